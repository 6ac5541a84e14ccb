/* The formulas of the intervals. */
#include "sim/stats/intervals.h"

#include <math.h>

#define ARMS_DIFFER_BY 0.1

#define Z 1.959963984540054 /* the normal distribution's counterpart of Student's t */

static double square(double value)
{
    return value * value;
}

static double students_margin(sample values)
{
    return values.t * values.sd / sqrt((double)values.runs);
}

static estimate around(sample values, double margin)
{
    return (estimate){values.runs, values.mean, values.sd, values.mean - margin,
                      .high = values.mean + margin};
}

static double longer_arm(estimate value)
{
    return fmax(value.mean - value.low, value.high - value.mean);
}

estimate estimate_within(estimate value, value_range possible)
{
    const double arm = longer_arm(value);
    value.is_cut |=
        arm > 0 && (value.mean - arm <= possible.low || value.mean + arm >= possible.high);
    if (value.low < possible.low)
        value.low = fmin(possible.low, value.mean);
    if (value.high > possible.high)
        value.high = fmax(possible.high, value.mean);
    return value;
}

estimate interval_of_mean(sample values)
{
    return around(values, students_margin(values));
}

/* How many independent trials would give Student's margin. Pairs that fail together count for less
 * than their number, but runs are independent, and each is worth at least one. */
static double effective_trials(sample shares)
{
    const double margin = students_margin(shares), p = shares.mean;
    const double trials = margin > 0 ? p * (1 - p) * square(Z / margin) : shares.trials;
    return fmax(fmin(trials, shares.trials), (double)shares.runs);
}

/* With a continuity correction of half a trial, which never takes a share all the way to 0. */
static double wilson_low(double share, double trials)
{
    if (share <= 0)
        return 0;
    const double p = share - fmin(0.5 / trials, share / 2), c = square(Z) / (2 * trials);
    return square(p) / (p + c + sqrt(square(c) + 2 * c * p * (1 - p)));
}

estimate interval_of_share(sample shares)
{
    estimate result = around(shares, NAN);
    if (shares.runs > 1) {
        const double trials = effective_trials(shares);
        result.low = wilson_low(shares.mean, trials);
        result.high = 1 - wilson_low(1 - shares.mean, trials);
    }
    return result;
}

/* The longer arm of the score interval for a Poisson count. Runs that all agree leave room for
 * Z^2, or nearly four, events among all their trials. */
static double rare_event_margin(sample rates)
{
    const double c = square(Z) / (2 * rates.trials);
    return c + hypot(students_margin(rates), c);
}

estimate interval_of_metric(metric which, sample values)
{
    if (which == METRIC_COUNT)
        return interval_of_mean(values);
    const estimate found = which == METRIC_RECEPTIONS_PER_FRAME
                               ? around(values, rare_event_margin(values))
                           : metric_is_share(which) ? interval_of_share(values)
                                                    : interval_of_mean(values);
    return estimate_within(found, metric_range(which));
}

void intervals_keep_within_wholes(estimate all[METRIC_COUNT])
{
    for (metric part = 0; part < METRIC_COUNT; part++)
        for (metric whole = metric_part_of(part); whole < METRIC_COUNT;
             whole = metric_part_of(whole))
            all[part] = estimate_within(all[part], (value_range){0, all[whole].high});
}

estimate interval_of_difference(metric which, sample differences)
{
    return estimate_trials_in(which) < METRIC_COUNT
               ? around(differences, rare_event_margin(differences))
               : interval_of_mean(differences);
}

/* Fieller's bound, with each variance taken from the arm of its interval that pulls the quotient
 * down (Donner and Zou's method). It is the lower root q of
 * (top - q bottom)^2 = margin^2 + (q arm)^2 - 2 correlation margin q arm. */
static double quotient_low(double top, double margin, estimate bottom, double correlation)
{
    const bool is_positive = top > margin;
    const double arm = is_positive ? bottom.high - bottom.mean : bottom.mean - bottom.low;
    const double a = square(bottom.mean) - square(arm), c = square(top) - square(margin);
    const double b = top * bottom.mean - correlation * margin * arm;
    const double root = sqrt(fmax(square(b) - a * c, 0));
    return is_positive ? c / (b + root) : (b - root) / a;
}

/* Of two paired samples, from their deviations and that of their differences. */
static double covariance_of(sample a, sample b, sample differences)
{
    return (square(a.sd) + square(b.sd) - square(differences.sd)) / 2;
}

/* The mean of `top` over that of `bottom`, whose own interval is `below`. */
static estimate fieller(sample top, double margin, estimate below, double covariance)
{
    if (!(below.mean > 0))
        return ESTIMATE_NONE;
    const double quotient = top.mean / below.mean, spread = top.sd * below.sd;
    if (top.runs < 2)
        return (estimate){top.runs, quotient, NAN, NAN, .high = NAN};

    const double correlation = spread > 0 ? fmax(-1, fmin(covariance / spread, 1)) : 0;
    const double variance =
        square(top.sd) - 2 * quotient * covariance + square(quotient * below.sd);
    const bool is_bounded = below.low > 0;
    return (estimate){
        .runs = top.runs,
        .mean = quotient,
        .sd = sqrt(fmax(variance, 0)) / below.mean,
        .low = is_bounded || top.mean > margin
                   ? fmin(quotient_low(top.mean, margin, below, correlation), quotient)
                   : -INFINITY,
        .high = is_bounded
                    ? fmax(0 - quotient_low(-top.mean, margin, below, -correlation), quotient)
                    : INFINITY,
    };
}

estimate interval_of_gain(sample earlier, sample later, sample rise)
{
    const double covariance = covariance_of(earlier, later, rise) - square(earlier.sd);
    return estimate_within(
        fieller(rise, rare_event_margin(rise), interval_of_share(earlier), covariance),
        RANGE_OF_GAIN);
}

estimate interval_of_quotient(metric which, sample baseline, sample values, sample differences)
{
    estimate found;
    if (metric_is_share(which)) {
        found = interval_of_gain(baseline, values, differences);
        found.mean += 1;
        found.low += 1;
        found.high += 1;
    } else {
        /* The margins of a difference are those that no range has cut. */
        found = fieller(values, longer_arm(interval_of_difference(which, values)),
                        interval_of_difference(which, baseline),
                        covariance_of(baseline, values, differences));
    }
    return estimate_within(found, (value_range){0, INFINITY});
}

double estimate_margin(estimate value)
{
    const double longer = longer_arm(value),
                 shorter = fmin(value.mean - value.low, value.high - value.mean);
    return !value.is_cut && shorter >= (1 - ARMS_DIFFER_BY) * longer ? longer : NAN;
}

bool estimate_means_differ(double a, double b)
{
    return fabs(a - b) > 1e-9;
}
