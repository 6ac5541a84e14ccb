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
                      values.mean + margin};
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

/* Student's interval, widened for events too rare to have shown in the runs. */
static estimate interval_of_rate(sample rates)
{
    estimate result = around(rates, rare_event_margin(rates));
    if (result.low < 0)
        result.low = 0;
    return result;
}

estimate interval_of_metric(metric which, sample values)
{
    if (which == METRIC_RECEPTIONS_PER_FRAME)
        return interval_of_rate(values);
    return metric_is_share(which) ? interval_of_share(values) : interval_of_mean(values);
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

estimate interval_of_gain(sample earlier, sample later, sample rise)
{
    if (!(earlier.mean > 0))
        return (estimate){0, NAN, NAN, NAN, NAN};
    const double gain = rise.mean / earlier.mean;
    if (rise.runs < 2)
        return (estimate){rise.runs, gain, NAN, NAN, NAN};

    const double covariance = (square(later.sd) - square(earlier.sd) - square(rise.sd)) / 2;
    const double spread = earlier.sd * rise.sd;
    const double correlation = spread > 0 ? fmax(-1, fmin(covariance / spread, 1)) : 0;
    const double variance = square(rise.sd) - 2 * gain * covariance + square(gain * earlier.sd);
    const double margin = rare_event_margin(rise);
    const estimate bottom = interval_of_share(earlier);
    return (estimate){
        .runs = rise.runs,
        .mean = gain,
        .sd = sqrt(fmax(variance, 0)) / earlier.mean,
        .low = fmax(quotient_low(rise.mean, margin, bottom, correlation), -1),
        .high = -quotient_low(-rise.mean, margin, bottom, -correlation),
    };
}

double estimate_margin(double mean, double low, double high)
{
    const double longer = fmax(mean - low, high - mean), shorter = fmin(mean - low, high - mean);
    return shorter >= (1 - ARMS_DIFFER_BY) * longer ? longer : NAN;
}

bool estimate_means_differ(double a, double b)
{
    return fabs(a - b) > 1e-9;
}
