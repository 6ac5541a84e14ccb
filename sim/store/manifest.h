/* A result folder's manifest, which says what it holds: its scenario.yaml, under a first line that
 * tells it from a user's own, and in a shard a second that says which. */
#ifndef SIM_MANIFEST_H
#define SIM_MANIFEST_H

#include "sim/store/identity.h"
#include "sim/store/shard.h"

typedef struct {
    const char *resolved; /* the scenario, without those lines */
    study_identity identity;
    shard part;
    uint64_t fingerprint; /* that its store has */
    size_t metrics;       /* that its runs are to have: the first so many */
} result_manifest;

result_manifest manifest_of_plan(arena *owner, const plan *source, shard part);

/* Fills in the text and the shard. The text is null if no run has claimed the folder. */
bool manifest_read(result_manifest *out, arena *owner, const char *folder, problem *error);

/* Fills in the identity and the fingerprint too. Free the study even if this fails. */
bool manifest_parse(result_manifest *self, study *out, arena *owner, const char *folder,
                    problem *error);

/* Writes scenario.yaml and, in a shard, the note that says so. Leaves alone what is right already.
 */
bool manifest_write(const result_manifest *self, const char *folder, problem *error);

#endif
