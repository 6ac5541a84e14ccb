/* Reads summary.csv back, as a series of values for each metric. */
#ifndef SIM_SERIES_H
#define SIM_SERIES_H

#include "sim/scenario/study.h"
#include "sim/stats/intervals.h"

/* NaN where the cell is empty. */
typedef struct {
    double runs, mean, low, high;
    bool is_cut; /* as in an estimate */
} series_value;

#define SERIES_VALUE_NONE ((series_value){NAN, NAN, NAN, NAN, false})

static inline series_value series_value_of(estimate value)
{
    return (series_value){(double)value.runs, value.mean, value.low, value.high, value.is_cut};
}

static inline estimate series_estimate(series_value value)
{
    return (estimate){
        .mean = value.mean, .low = value.low, .high = value.high, .is_cut = value.is_cut};
}

/* What a metric or the gain can be. A name from a later version has no limits. */
value_range series_range(const char *name);

typedef struct {
    const char *name;     /* lower-case letters, digits and underscores */
    series_value *values; /* one for each point; all NaN where the file has no row */
} series;

/* The metrics are those of the file, which an earlier or a later version may have written. */
typedef struct {
    series *all;
    size_t count;
} series_set;

/* The set has at least the metrics that every version writes. Intervals are cut to what is
 * possible, which earlier versions did not do. */
bool series_read(series_set *out, arena *owner, const char *path, const study *source,
                 problem *error);

/* Null if there is no such metric. */
const series *series_find(const series_set *set, const char *name);

#endif
