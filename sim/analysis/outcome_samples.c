/* Takes samples of an outcome, at a point or paired between two, and gives their intervals. */
#include "sim/analysis/outcome.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_rstat.h>

static double students_t(size_t runs)
{
    return runs > 1 ? gsl_cdf_tdist_Pinv(0.975, (double)runs - 1) : NAN;
}

/* Passes over the values that are not defined. `trials` are those of the same runs. */
static sample sample_of(const double *values, const double *trials, uint32_t count)
{
    gsl_rstat_workspace *tally = memory_require(gsl_rstat_alloc());
    double reciprocals = 0;
    for (uint32_t run = 0; run < count; run++)
        if (!isnan(values[run])) {
            gsl_rstat_add(values[run], tally);
            reciprocals += 1 / trials[run];
        }
    const size_t runs = gsl_rstat_n(tally);
    const sample taken = {runs, runs > 0 ? gsl_rstat_mean(tally) : NAN,
                          runs > 1 ? gsl_rstat_sd(tally) : NAN, students_t(runs),
                          (double)runs * (double)runs / reciprocals};
    gsl_rstat_free(tally);
    return taken;
}

/* A swept key is the same in every run, and may be endless. */
static sample sample_of_runs(const outcome *self, const double *values, const double *trials)
{
    const uint32_t runs = self->study->first.runs;
    return self->axis ? (sample){.runs = runs, .mean = values[0]} : sample_of(values, trials, runs);
}

sample outcome_sample(const outcome *self, size_t point)
{
    const size_t first = point * self->study->first.runs;
    return sample_of_runs(self, &self->values[first], &self->trials[first]);
}

sample outcome_forecast(sample values, size_t runs)
{
    return (sample){runs, values.mean, values.sd, students_t(runs),
                    values.trials * (double)runs / (double)values.runs};
}

/* One number for each run, or NaN in all of them where the run cannot be paired. */
typedef struct {
    double *own, *baseline, *differences;
    double *trials, *baseline_trials;
} paired_runs;

/* A line is a combination of the other keys. Yields its point that has the same step as this. */
static size_t point_on_line(const study *source, const sweep_axis *key, size_t line, size_t point)
{
    if (!key)
        return point;
    const size_t stride = sweep_stride(&source->swept, key);
    return line / stride * key->count * stride + line % stride +
           sweep_index_at(&source->swept, key, point) * stride;
}

static void subtract(const paired_runs *pairs, uint32_t runs)
{
    for (uint32_t run = 0; run < runs; run++) /* two endless times do not differ */
        pairs->differences[run] =
            pairs->own[run] == pairs->baseline[run] ? 0 : pairs->own[run] - pairs->baseline[run];
}

/* Of two rows of runs.csv. The partner may be null. */
static bool can_pair(const outcome *taken, const outcome *partner, size_t own, size_t other)
{
    return !isnan(taken->values[own] + taken->values[other]) &&
           !(partner && isnan(partner->values[own] + partner->values[other]));
}

combination_counts outcome_combinations(const outcome *self, const outcome *per, point_pair at)
{
    const study *source = self->study;
    const uint32_t runs = source->first.runs;
    combination_counts counts = {.swept = source->points / at.marginal->count};
    for (size_t line = 0; line < counts.swept; line++) {
        const size_t own = point_on_line(source, at.marginal, line, at.point) * runs;
        const size_t other = point_on_line(source, at.marginal, line, at.baseline) * runs;
        uint32_t paired = 0;
        for (uint32_t run = 0; run < runs; run++)
            paired += can_pair(self, per, own + run, other + run);
        counts.used += paired > 0;
        counts.complete += paired == runs;
    }
    return counts;
}

/* Takes only runs in which the outcome, and its partner if it has one, are defined at both points.
 */
static paired_runs pair_runs(arena *owner, const outcome *taken, const outcome *partner,
                             point_pair at)
{
    const study *source = taken->study;
    const uint32_t runs = source->first.runs;
    const size_t lines = at.marginal ? source->points / at.marginal->count : 1;
    const paired_runs pairs = {ARENA_ARRAY(owner, double, runs), ARENA_ARRAY(owner, double, runs),
                               ARENA_ARRAY(owner, double, runs), ARENA_ARRAY(owner, double, runs),
                               ARENA_ARRAY(owner, double, runs)};
    for (uint32_t run = 0; run < runs; run++) {
        double defined = 0;
        for (size_t line = 0; line < lines; line++) {
            const size_t own = point_on_line(source, at.marginal, line, at.point) * runs + run;
            const size_t other = point_on_line(source, at.marginal, line, at.baseline) * runs + run;
            if (!can_pair(taken, partner, own, other))
                continue;
            pairs.own[run] += taken->values[own];
            pairs.baseline[run] += taken->values[other];
            pairs.trials[run] += taken->trials[own];
            pairs.baseline_trials[run] += taken->trials[other];
            defined++;
        }
        /* The lines of a run share their chance, so together they are worth the trials of one. */
        const double weight = defined > 0 ? defined : NAN;
        pairs.own[run] /= weight;
        pairs.baseline[run] /= weight;
        pairs.trials[run] /= weight;
        pairs.baseline_trials[run] /= weight;
    }
    subtract(&pairs, runs);
    return pairs;
}

static sample differences_at(const outcome *self, point_pair at)
{
    arena scratch = {0};
    const paired_runs pairs = pair_runs(&scratch, self, NULL, at);
    const sample taken = sample_of_runs(self, pairs.differences, pairs.trials);
    arena_free(&scratch);
    return taken;
}

sample outcome_difference(const outcome *self, size_t point, size_t baseline)
{
    return differences_at(self, (point_pair){point, baseline, NULL});
}

sample outcome_contrast(const outcome *self, const sweep_axis *key, size_t step, size_t baseline,
                        double comparisons)
{
    const size_t stride = sweep_stride(&self->study->swept, key);
    sample taken = differences_at(self, (point_pair){step * stride, baseline * stride, key});
    if (taken.runs > 1)
        taken.t = gsl_cdf_tdist_Qinv(0.025 / comparisons, (double)taken.runs - 1);
    return taken;
}

static estimate exactly(sample values)
{
    return (estimate){values.runs, values.mean, 0, values.mean, .high = values.mean};
}

static double most_of_sum(const outcome *self)
{
    double most = 0;
    for (size_t i = 0; i < self->term_count; i++)
        most += metric_range(self->terms[i]).high;
    return most;
}

/* The most that the outcome's mean can be at a point: no more than that of its whole. */
static double most_at(const outcome *self, size_t point)
{
    const uint32_t runs = self->study->first.runs;
    if (!self->ceilings)
        return most_of_sum(self);
    return interval_of_mean(
               sample_of(&self->ceilings[point * runs], &self->trials[point * runs], runs))
        .high;
}

estimate outcome_interval(const outcome *self, size_t point, sample values)
{
    if (self->axis)
        return exactly(values);
    return estimate_within(interval_of_metric(self->alone, values),
                           (value_range){0, most_at(self, point)});
}

estimate outcome_interval_of_difference(const outcome *self, sample differences)
{
    if (self->axis)
        return exactly(differences);
    const double most = most_of_sum(self);
    return estimate_within(interval_of_difference(self->alone, differences),
                           (value_range){-most, most});
}

/* The same as most_at(), on average over the lines of a marginal comparison. */
static double most_over_lines(const outcome *self, const sweep_axis *key, size_t point)
{
    const size_t lines = key ? self->study->points / key->count : 1;
    double sum = 0;
    for (size_t line = 0; line < lines; line++)
        sum += most_at(self, point_on_line(self->study, key, line, point));
    return sum / (double)lines;
}

/* Replaces the tops by values whose mean is the quotient of the two means. To first order, each
 * run moves that quotient by its residual over the mean of the bottoms. */
static void divide(double *tops, const double *bottoms, uint32_t runs)
{
    double top_sum = 0, bottom_sum = 0, defined = 0;
    for (uint32_t run = 0; run < runs; run++)
        if (!isnan(tops[run])) {
            top_sum += tops[run];
            bottom_sum += bottoms[run];
            defined++;
        }
    const double quotient = bottom_sum != 0 ? top_sum / bottom_sum : NAN;
    for (uint32_t run = 0; run < runs; run++)
        tops[run] = quotient + (tops[run] - quotient * bottoms[run]) * defined / bottom_sum;
}

static bool counts_pairs(metric which)
{
    while (which < METRIC_COUNT && which != METRIC_NEIGHBOR_PAIRS)
        which = metric_part_of(which);
    return which == METRIC_NEIGHBOR_PAIRS;
}

/* Whether the quotient is a share of pairs. One of energy has no trials. */
static bool is_share(const outcome *part, const outcome *whole)
{
    for (size_t i = 0; i < whole->term_count; i++)
        if (!counts_pairs(whole->terms[i]))
            return false;
    return outcome_most_per(part, whole) <= 1 && outcome_most_per(whole, part) > 1;
}

/* The sample of what divide() leaves. Its trials are all that the bottoms count. */
static sample sample_of_shares(const double *shares, const double *bottoms, uint32_t runs)
{
    sample taken = sample_of(shares, bottoms, runs);
    taken.trials = 0;
    for (uint32_t run = 0; run < runs; run++)
        taken.trials += isnan(shares[run]) ? 0 : bottoms[run];
    return taken;
}

estimate outcome_less(const outcome *self, const outcome *per, point_pair at)
{
    const bool is_alone = at.point == at.baseline;
    if (!per && is_alone)
        return outcome_interval(self, at.point, outcome_sample(self, at.point));
    if (!per) {
        const estimate found = outcome_interval_of_difference(self, differences_at(self, at));
        return self->ceilings
                   ? estimate_within(found,
                                     (value_range){-most_over_lines(self, at.marginal, at.baseline),
                                                   most_over_lines(self, at.marginal, at.point)})
                   : found;
    }

    arena scratch = {0};
    const uint32_t runs = self->study->first.runs;
    const paired_runs top = pair_runs(&scratch, self, per, at),
                      bottom = pair_runs(&scratch, per, self, at);
    double *values = is_alone ? top.own : top.differences;
    divide(values, is_alone ? bottom.own : bottom.differences, runs);
    const estimate found = is_alone && is_share(self, per)
                               ? interval_of_share(sample_of_shares(values, bottom.own, runs))
                               : interval_of_mean(sample_of(values, top.trials, runs));
    arena_free(&scratch);
    /* One difference over another can be anything, and a swept number may be negative. */
    if (!is_alone || found.mean < 0)
        return found;
    return estimate_within(found, (value_range){0, outcome_most_per(self, per)});
}

estimate outcome_over(const outcome *self, const outcome *per, point_pair at)
{
    arena scratch = {0};
    const uint32_t runs = self->study->first.runs;
    const paired_runs top = pair_runs(&scratch, self, per, at);
    const paired_runs bottom = per ? pair_runs(&scratch, per, self, at) : (paired_runs){0};
    if (per) {
        divide(top.own, bottom.own, runs);
        divide(top.baseline, bottom.baseline, runs);
        for (uint32_t run = 0; run < runs; run++)
            if (isnan(top.own[run] + top.baseline[run]))
                top.own[run] = top.baseline[run] = NAN;
        subtract(&top, runs);
    }
    const estimate found =
        self->axis && !per
            ? exactly((sample){.runs = runs,
                               .mean = *top.baseline != 0 ? *top.own / *top.baseline : NAN})
        : per && is_share(self, per)
            ? interval_of_quotient(METRIC_SECURE_RATIO, /* or any other share */
                                   sample_of_shares(top.baseline, bottom.baseline, runs),
                                   sample_of_shares(top.own, bottom.own, runs),
                                   sample_of_shares(top.differences, bottom.own, runs))
            : interval_of_quotient(per ? METRIC_COUNT : self->alone,
                                   sample_of(top.baseline, top.baseline_trials, runs),
                                   sample_of(top.own, top.trials, runs),
                                   sample_of(top.differences, top.trials, runs));
    arena_free(&scratch);
    return found;
}
