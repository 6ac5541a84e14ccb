/* Something that a user asks about each point of a result folder, with its value in every run: a
 * metric, a sum of metrics such as compute_mj+radio_mj, or a swept number. */
#ifndef SIM_OUTCOME_H
#define SIM_OUTCOME_H

#include "sim/output/results.h"
#include "sim/stats/intervals.h"

enum {
    OUTCOME_TERMS_MAX = 8,
};

typedef struct {
    const char *name;
    const study *study;
    const sweep_axis *axis; /* null unless it is a swept key, which chance has no part in */
    metric alone;           /* METRIC_COUNT unless it is a single metric */
    double *values;         /* in the order of runs.csv; NaN where it is not defined */
    double *trials;         /* that each value rests on */
    metric terms[OUTCOME_TERMS_MAX]; /* of the sum; a swept key has none */
    size_t term_count;
    double *ceilings; /* the values of a metric that it never exceeds; null if there is none */
    /* For each point, the runs in which no node died. There first_death_days is taken to be the
     * length of the run, which is less than the truth. Null unless that metric is a term. */
    uint32_t *outlasted;
} outcome;

bool outcome_read(outcome *out, results *source, const char *text, origin at, problem *error);

/* Whether a sample leaves out runs in a way that may flatter it, as when a time is empty because
 * nothing happened. A ratio is only empty where there was nothing to try, which flatters nobody. */
bool outcome_hides_runs(const outcome *self, sample values);

/* Whether the mean at a point is only a lower bound, as some of its runs were outlasted. */
static inline bool outcome_is_bound(const outcome *self, size_t point)
{
    return self->outlasted && self->outlasted[point] > 0;
}

/* What a reader must know before choosing by it. Null if nothing. */
const char *outcome_caveat(const outcome *self);

/* The most that the quotient of two outcomes can be in a run. */
double outcome_most_per(const outcome *top, const outcome *bottom);

/* Over the runs of a point in which it is defined. */
sample outcome_sample(const outcome *self, size_t point);

/* The same of each run's value at a point, less that of the same run at the baseline. */
sample outcome_difference(const outcome *self, size_t point, size_t baseline);

/* The same between two steps of a key, each run's difference being its mean over the other keys.
 * The sample's t is Bonferroni's for so many comparisons. */
sample outcome_contrast(const outcome *self, const sweep_axis *key, size_t step, size_t baseline,
                        double comparisons);

/* For a single metric, this is the interval of summary.csv. The sample is of that point. */
estimate outcome_interval(const outcome *self, size_t point, sample values);
estimate outcome_interval_of_difference(const outcome *self, sample differences);

/* Two points, whose runs are paired by their numbers. */
typedef struct {
    size_t point, baseline; /* the same, to take a point by itself */
    /* Unless this is null, only the two points' steps of this key count, and a run's value at a
     * step is its mean over all other keys. */
    const sweep_axis *marginal;
} point_pair;

/* In these, `per` may be null. If it is not, the mean of the outcome is divided by that of `per`.
 */

/* The combinations of the other keys in a marginal comparison. */
typedef struct {
    size_t swept;
    size_t used;     /* that have a value on both sides in some run */
    size_t complete; /* in every run */
} combination_counts;

combination_counts outcome_combinations(const outcome *self, const outcome *per, point_pair at);

/* At the point, less the same runs at the baseline if that is another point. With `per`, this is
 * the quotient of the two differences, with the delta method's interval. */
estimate outcome_less(const outcome *self, const outcome *per, point_pair at);

/* At the point, over the same at the baseline. */
estimate outcome_over(const outcome *self, const outcome *per, point_pair at);

/* What a sample would be with this many runs, if its mean and deviation stayed as they are. */
sample outcome_forecast(sample values, size_t runs);

#endif
