/* Something that a user asks about each point of a result folder, with its value in every run: a
 * metric, a sum of metrics such as compute_mj+radio_mj, or a swept number. */
#ifndef SIM_OUTCOME_H
#define SIM_OUTCOME_H

#include "sim/output/results.h"
#include "sim/stats/intervals.h"

typedef struct {
    const char *name;
    const study *study;
    const sweep_axis *axis; /* null unless it is a swept key, which chance has no part in */
    metric alone;           /* METRIC_COUNT unless it is a single metric */
    double *values;         /* in the order of runs.csv; NaN where it is not defined */
    double *trials;         /* that each value rests on */
} outcome;

bool outcome_read(outcome *out, results *source, const char *text, origin at, problem *error);

/* Over the runs of a point in which it is defined. */
sample outcome_sample(const outcome *self, size_t point);

/* The same of each run's value at a point, less that of the same run at the baseline. */
sample outcome_difference(const outcome *self, size_t point, size_t baseline);

/* The same between two steps of a key, each run's difference being its mean over the other keys.
 * The sample's t is Bonferroni's for so many comparisons. */
sample outcome_contrast(const outcome *self, const sweep_axis *key, size_t step, size_t baseline,
                        double comparisons);

/* For a single metric, these are the intervals of summary.csv. */
estimate outcome_interval(const outcome *self, sample values);
estimate outcome_interval_of_difference(const outcome *self, sample differences);

/* The mean of one outcome over that of another, paired by run, with the delta method's interval.
 * Unless `baseline` is null, both are taken less their values there. */
estimate outcome_quotient(const outcome *top, const outcome *bottom, size_t point,
                          const size_t *baseline);

/* What a sample would be with this many runs, if its mean and deviation stayed as they are. */
sample outcome_forecast(sample values, size_t runs);

#endif
