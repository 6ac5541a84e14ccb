/* The number of secure neighbor pairs over time, by the keys of each end's stage at that time. */
#ifndef SIM_RUN_TIMELINE_H
#define SIM_RUN_TIMELINE_H

#include "sim/run/run.h"

typedef struct {
    ticks time;
    int32_t secure_pairs;
} timeline_step;

/* One for each time at which a pair changed, in order. The caller frees the list. */
timeline_step *timeline_of(const run_record *record, const run_setup *setup, size_t *count);

/* When so many pairs were first secure at once, up to the scoring. NaN if they never were. */
double timeline_reaches_s(const run_record *record, const run_setup *setup, size_t pairs);

#endif
