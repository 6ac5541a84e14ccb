/* What decides a study's results: its values, the content of its inputs and the program's version.
 * Where the inputs lie is no part of it. */
#ifndef SIM_IDENTITY_H
#define SIM_IDENTITY_H

#include "sim/plan/plan.h"

typedef struct {
    const study *study;
    const char *version;
    const input_pin *inputs;
    size_t input_count;
} study_identity;

study_identity identity_of_plan(arena *owner, const plan *source);

/* Of a study that was read from a resolved scenario. It needs no input file. */
study_identity identity_of_resolved(const study *source);

/* The same for a plan and for its resolved scenario, on any machine. */
uint64_t identity_fingerprint(const study_identity *self);

/* Of a resolved scenario, without the keys that it leaves out because they were added later. */
uint64_t identity_fingerprint_as_written(const study_identity *self);

/* For each point, a checksum of what decides its runs. It does not matter whether a value is fixed,
 * swept or given by a case, so equal points of two studies have equal checksums. */
const uint64_t *identity_of_points(arena *owner, const study_identity *self);

/* What the study becomes when this program does it again. That of a later version stays as it is.
 */
study_identity identity_upgraded(const study_identity *self);

/* How `found` differs, such as "seed is 1, not 2". Null if it does not. */
const char *identity_difference(arena *owner, const study_identity *found,
                                const study_identity *wanted);

#endif
