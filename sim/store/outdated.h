/* Tells whether a folder's stored runs are what this program would store. Nothing here names a
 * version, a key or a column, so adding one of those needs no change to it. */
#ifndef SIM_OUTDATED_H
#define SIM_OUTDATED_H

#include "sim/store/manifest.h"
#include "sim/store/store.h"

/* Makes the store expect the runs of a manifest that was read from the folder, whichever version of
 * the program wrote it. */
store_state outdated_expect(run_store *store, const result_manifest *held);

/* Why the runs must be done again, to follow "they". Null if they need not be. The store is either
 * closed, or has been through outdated_expect(). */
const char *outdated_reason(arena *owner, const char *folder, const run_store *store,
                            const result_manifest *held);

#endif
