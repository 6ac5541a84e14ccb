/* 95% confidence intervals from the runs of one point. docs/reference/results.md gives the reasons.
 */
#ifndef SIM_INTERVALS_H
#define SIM_INTERVALS_H

#include <math.h>
#include <stddef.h>

#include "sim/score/metrics.h"

#define SUMMARY_GAIN_NAME "secure_ratio_gain"

/* Over the runs in which the metric is defined. NaN where there are too few. */
typedef struct {
    size_t runs;
    double mean, sd;
    double low, high; /* the ends of the 95% interval */
    bool is_cut;      /* whether the mean plus or minus a margin would reach what cannot be */
} estimate;

#define ESTIMATE_NONE ((estimate){.mean = NAN, .sd = NAN, .low = NAN, .high = NAN})
#define RANGE_OF_GAIN ((value_range){-1, INFINITY})

/* Cuts the interval to what is possible. The truth lies there, so it is covered as often. */
estimate estimate_within(estimate value, value_range possible);

typedef struct {
    size_t point;
    estimate of[METRIC_COUNT];
    /* Past the first step of a retransmission sweep: the mean secure ratio over that of the same
     * runs one step before, less one. */
    bool has_gain;
    estimate gain;
} point_summary;

/* The metric that counts what a share or a rate rests on in a run. METRIC_COUNT for any other. */
static inline metric estimate_trials_in(metric which)
{
    return which == METRIC_RECEPTIONS_PER_FRAME ? METRIC_FRAMES_SENT : metric_share_of(which);
}

/* What may stand after a plus-minus sign: the longer arm of the interval. NaN if both ends must be
 * given, because one was cut or the other arm is much shorter. */
double estimate_margin(estimate value);

/* Whether two means of shares are both defined, and further apart than rounding puts them. */
bool estimate_means_differ(double a, double b);

/* One value from each run. With fewer than two runs, there is no interval. */
typedef struct {
    size_t runs;
    double mean, sd;
    double t;      /* Student's, for a 95% interval from this many runs */
    double trials; /* pairs, nodes or frames that the values rest on, over all runs */
} sample;

/* Student's interval. It ignores the trials. */
estimate interval_of_mean(sample values);

/* For shares from 0 to 1: Wilson's interval, at Korn and Graubard's effective number of trials. */
estimate interval_of_share(sample shares);

/* Whichever of those suits the metric, or for events per trial a wider one, within the metric's
 * range. METRIC_COUNT stands for a sum of several, which the caller must cut. */
estimate interval_of_metric(metric which, sample values);

/* Cuts the interval of each part, among those of all metrics, where that of its whole ends. */
void intervals_keep_within_wholes(estimate all[METRIC_COUNT]);

/* For each run's value of a metric less that of the same run at another point. Between shares or
 * rates, it leaves room for rare events. */
estimate interval_of_difference(metric which, sample differences);

/* The quotient of the means of two paired shares, less one. `rise` holds each run's later share
 * less its earlier one. Not defined if the earlier share is 0 throughout. */
estimate interval_of_gain(sample earlier, sample later, sample rise);

/* The quotient of the means of two paired samples of a metric, with Fieller's interval. It has no
 * upper end if the baseline cannot be told from 0, and is not defined if that is 0 throughout. */
estimate interval_of_quotient(metric which, sample baseline, sample values, sample differences);

#endif
