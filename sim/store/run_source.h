/* A result folder whose runs another study may share. A run is shared if its number is the same,
 * and its point has the same values, wherever the two studies have that point. */
#ifndef SIM_RUN_SOURCE_H
#define SIM_RUN_SOURCE_H

#include "sim/store/folder.h"

typedef struct keyed_point keyed_point;

/* All zeros is a source that is closed. */
typedef struct {
    arena memory;
    study study;
    result_manifest manifest;
    study_identity identity; /* as if this version had made the runs */
    result_folder folder;
    bool is_borrowed;          /* whether its store belongs to whoever has locked the folder */
    const keyed_point *points; /* in the order of their identities */
} run_source;

/* `locked` is null unless this process has the folder open already. Close the source even if this
 * fails. */
bool run_source_open(run_source *out, const char *path, const result_folder *locked,
                     problem *error);
void run_source_close(run_source *self);

typedef struct {
    uint64_t stored; /* by the source */
    uint64_t shared; /* of those, how many the other study has, in any of its shards */
} run_overlap;

run_overlap run_source_overlap(const run_source *self, const result_manifest *other);

/* Stores the shared runs in a folder that was opened for `other`, and waits until that store is on
 * the disk. Outdated runs are left out, to be done again. It changes nothing in the source. */
bool run_source_copy(const run_source *self, result_folder *to, const result_manifest *other,
                     problem *error);

#endif
