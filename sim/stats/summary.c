/* Keeps running statistics of the current point. */
#include "sim/stats/summary.h"

#include <stdlib.h>

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_rstat.h>

#include "sim/stats/intervals.h"

typedef struct {
    gsl_rstat_workspace *values;
    double reciprocals; /* the sum of one over each run's trials */
} tally;

/* After one tally for each metric come those of the gain, over the runs that have both ratios. */
enum {
    TALLY_EARLIER = METRIC_COUNT,
    TALLY_LATER,
    TALLY_RISE,
    TALLY_COUNT,
};

struct summary {
    const study *study;
    uint64_t added;
    tally tallies[TALLY_COUNT];
    size_t t_runs; /* Student's t is slow to find, and mostly the same as the last time */
    double t;

    const sweep_axis *retransmissions; /* null if they are not swept */
};

summary *summary_new(const study *source)
{
    summary *self = memory_array(1, sizeof *self);
    self->study = source;
    for (size_t i = 0; i < TALLY_COUNT; i++)
        self->tallies[i].values = memory_require(gsl_rstat_alloc());

    self->retransmissions = sweep_find(&source->swept, SCENARIO_KEY(protocol.retransmissions));
    return self;
}

void summary_free(summary *self)
{
    for (size_t i = 0; i < TALLY_COUNT; i++)
        gsl_rstat_free(self->tallies[i].values);
    free(self);
}

static void add_if_defined(tally *sum, double value, double trials)
{
    if (!isfinite(value))
        return;
    gsl_rstat_add(value, sum->values);
    sum->reciprocals += 1 / trials;
}

static double trials_of(const metric_values *run, metric which)
{
    const metric whole = estimate_trials_in(which);
    return whole < METRIC_COUNT ? run->of[whole] : 1;
}

static void add_paired(summary *self, const metric_values *earlier, const metric_values *later)
{
    const double was = earlier->of[METRIC_SECURE_RATIO], is = later->of[METRIC_SECURE_RATIO];
    const double pairs = trials_of(later, METRIC_SECURE_RATIO);
    if (isnan(was) || isnan(is))
        return;
    add_if_defined(&self->tallies[TALLY_EARLIER], was, pairs);
    add_if_defined(&self->tallies[TALLY_LATER], is, pairs);
    add_if_defined(&self->tallies[TALLY_RISE], is - was, pairs);
}

/* Empties the tally. Every run weighs the same in a mean, so it is the harmonic mean of their
 * trials that decides its variance. */
static sample take(summary *self, size_t which)
{
    tally *sum = &self->tallies[which];
    const size_t runs = gsl_rstat_n(sum->values);
    sample taken = {runs, runs > 0 ? gsl_rstat_mean(sum->values) : NAN, NAN, NAN, NAN};
    if (runs > 1) {
        if (runs != self->t_runs)
            self->t = gsl_cdf_tdist_Pinv(0.975, (double)runs - 1);
        self->t_runs = runs;
        taken.t = self->t;
        taken.sd = gsl_rstat_sd(sum->values);
        taken.trials = (double)runs * (double)runs / sum->reciprocals;
    }
    gsl_rstat_reset(sum->values);
    sum->reciprocals = 0;
    return taken;
}

static estimate conclude_gain(summary *self)
{
    const sample earlier = take(self, TALLY_EARLIER), later = take(self, TALLY_LATER);
    return interval_of_gain(earlier, later, take(self, TALLY_RISE));
}

uint64_t summary_pairing(const summary *self)
{
    const sweep *swept = &self->study->swept;
    const sweep_axis *axis = self->retransmissions;
    const uint32_t runs = self->study->first.runs;
    if (!axis || sweep_index_at(swept, axis, (size_t)(self->added / runs)) == 0)
        return 0;
    return (uint64_t)sweep_stride(swept, axis) * runs;
}

bool summary_add(summary *self, const metric_values *run, const metric_values *earlier,
                 point_summary *out)
{
    const uint32_t runs = self->study->first.runs;
    const size_t point = (size_t)(self->added / runs);

    for (metric each = 0; each < METRIC_COUNT; each++)
        add_if_defined(&self->tallies[each], run->of[each], trials_of(run, each));
    if (earlier)
        add_paired(self, earlier, run);
    if (++self->added % runs != 0)
        return false;

    *out =
        (point_summary){.point = point, .has_gain = earlier != NULL, .gain = conclude_gain(self)};
    for (metric each = 0; each < METRIC_COUNT; each++)
        out->of[each] = interval_of_metric(each, take(self, each));
    intervals_keep_within_wholes(out->of);
    return true;
}
