/* Checks that some folders are all the shards of one study, each once, and either finished or
 * outdated. */
#ifndef SIM_SHARD_SET_H
#define SIM_SHARD_SET_H

#include "sim/store/folder.h"

typedef struct {
    const char *path;
    shard part;
    uint64_t family;      /* the same for shards of one study, whichever version ran them */
    uint64_t fingerprint; /* of its store */
    size_t metrics;       /* that its runs have */
    bool finished;
    const char *outdated; /* why its runs must be done again; null if they need not be */
} shard_folder;

typedef struct {
    arena memory;
    study study;
    result_manifest manifest; /* of the whole, in the words of the first shard */
    shard_folder *shards;     /* by number */
    size_t count;
} shard_set;

typedef struct {
    void (*fault)(void *context, const problem *fault);
    void *context;
} fault_observer;

/* The first shard whose runs must be done again. Null if there is none. */
const shard_folder *shard_set_outdated(const shard_set *self);

/* For when outdated runs cannot be done again. If one earlier version finished all the shards,
 * makes the manifest that of a folder of that version, which takes their runs as they are. */
bool shard_set_keep_version(shard_set *self);

/* Tells the observer of every fault that it finds, and then fails as bad input. It reads no input
 * of the study, and writes nothing. Free the set even if this fails. */
bool shard_set_read(shard_set *out, const char *const *paths, size_t count, fault_observer observer,
                    problem *error);
void shard_set_free(shard_set *self);

/* Copies the runs of every shard that is not outdated. The folder must be open for their study, and
 * must not be one of the shards. */
bool merge_shards(const shard_set *set, result_folder *folder, problem *error);

#endif
