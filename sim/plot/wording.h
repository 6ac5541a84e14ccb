/* Plain words for metrics, keys and values, as a reader of a figure wants them. */
#ifndef SIM_WORDING_H
#define SIM_WORDING_H

#include "sim/output/series.h"

typedef struct {
    const char *label; /* with the unit */
    double factor;     /* from the value in summary.csv to that unit */
    bool is_share;     /* it ends at 1 */
} metric_wording;

/* A metric or a key that has no words here goes by its name. */
metric_wording wording_of_metric(const char *name);
const char *wording_of_key(const key_spec *key);

/* The value of a swept key at one of its steps. */
const char *wording_of_step(arena *owner, const sweep_axis *axis, size_t index);

/* Whether its values need no key beside them, as "grid" does not and "4" does. */
bool wording_needs_no_key(const key_spec *key);

/* The same value, after its key if it needs that: "queue 4". */
const char *wording_of_setting(arena *owner, const sweep_axis *axis, size_t index);

/* A label without its capital, unless it begins with a name such as New1 or CPU. */
const char *wording_in_sentence(arena *owner, const char *label);

/* About four digits, with no exponent unless the number is extreme: "0.9312", "12,480". */
const char *wording_of_number(arena *owner, double value);

/* For a legend: "secure (1,200)". */
const char *wording_of_count(arena *owner, const char *name, size_t count);

/* "0.9312 ± 0.0123", "1.000 [0.656, 1.000]", or without an interval the mean alone. */
const char *wording_of_estimate(arena *owner, series_value value);

/* The same for a metric at a point, in the unit of its label. */
const char *wording_of_value(arena *owner, const series *shown, size_t point);

/* What the values of a study are: "means of 10 runs, with 95% intervals". */
const char *wording_of_basis(arena *owner, const study *source);

/* So many decimals, or as many more as it takes for a value below 1 not to be printed as 1. */
int wording_decimals_short_of_one(double value, int decimals);

#endif
