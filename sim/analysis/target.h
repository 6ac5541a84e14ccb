/* A condition that a point must meet, such as secure_ratio>=0.95 or case=flooded. */
#ifndef SIM_TARGET_H
#define SIM_TARGET_H

#include "sim/analysis/outcome.h"

/* From the worst to the best. */
typedef enum {
    TARGET_MISSED, /* by the whole interval, or the outcome is empty in runs that may have missed it
                    */
    TARGET_OPEN,   /* the limit lies within the interval, or there is none */
    TARGET_MET,    /* by the whole interval */
} target_verdict;

typedef struct {
    const char *text;
    outcome of; /* of an equation, only its study and axis */
    bool is_equation;
    size_t step; /* that an equation asks for */
    bool at_least, strictly;
    double limit;
} target;

bool target_read(target *out, results *source, const char *text, origin at, problem *error);

target_verdict target_judge(const target *self, size_t point);

/* The same for a sample of its outcome, which may be a forecast. */
target_verdict target_judge_sample(const target *self, size_t point, sample values);

/* Which step of an axis a user means by a value, however it is spelled. */
bool target_find_step(size_t *out, const sweep_axis *axis, const char *value, origin at,
                      problem *error);

/* Null, with a problem, unless the study sweeps a key of this name. */
const sweep_axis *target_find_axis(const study *source, const char *name, origin at,
                                   problem *error);

#endif
