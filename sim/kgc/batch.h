/* Adds the nodes of one "kgc issue" to a KGC folder, so that a stop at any step loses nothing.
 *
 * Their files are first written to a draft, which counts for nothing and is thrown away after a
 * stop. Renaming the draft commits it. Delivery then raises the counter and moves the files to the
 * other nodes', and can be repeated until it has ended. The caller holds the lock throughout. */
#ifndef SIM_KGC_BATCH_H
#define SIM_KGC_BATCH_H

#include "sim/kgc/folder.h"

/* Makes an empty draft. `draft` is a view of the folder, in which the nodes are the draft's. */
bool kgc_batch_begin(kgc_folder *draft, const kgc_folder *folder, problem *error);
bool kgc_batch_discard(const kgc_folder *folder, problem *error);
bool kgc_batch_commit(const kgc_folder *folder, problem *error);

/* Whether a batch is committed, but not yet wholly delivered. */
bool kgc_batch_is_pending(const kgc_folder *folder);

/* Delivers the pending batch, if any, and sets the flags of its nodes among NODES_MAX. It drops a
 * node whose id or serial number an earlier release has given out in the meantime. */
bool kgc_batch_deliver(bool *delivered, const kgc_folder *folder, problem *error);

#endif
