/* What a figure of the summary shows: one or more metrics on the same kind of axis. */
#ifndef SIM_MEASURE_H
#define SIM_MEASURE_H

#include "sim/output/results.h"
#include "sim/plot/axis.h"

enum {
    MEASURE_PARTS_MAX = 8,
};

typedef struct {
    const char *metric;
    const char *label; /* null for a lone part that the measure's label describes */
} measure_part;

typedef struct {
    const char *label;       /* of the axis, with the unit */
    const char *panel_label; /* a shorter one, for when each part has a panel */
    double factor;           /* from the values in summary.csv to that unit */
    bool is_share, per_node;
    bool without_sinks; /* among those nodes */
    measure_part parts[MEASURE_PARTS_MAX];
    size_t count;
} measure;

/* The one metric of this name, in its usual words. */
measure measure_of_metric(const char *name);

/* All NaN if the folder does not have the metric. Without an interval, both ends are the mean. */
series_value measure_at(const measure *self, size_t part, const results *source, size_t point);

/* Whether the part is defined anywhere; or, with `besides_zero`, anywhere other than 0. */
bool measure_has_value(const measure *self, size_t part, results_set sources, bool besides_zero);

/* Adds a margin to an axis, as far as the measure can go. */
axis_range measure_widen(const measure *self, axis_range values);

/* Holds all values of the part with their intervals and that margin; for shares, which are there to
 * be compared, those of all parts. It includes 0, or for a share 1, unless the values need a log
 * scale. */
axis_range measure_range(const measure *self, size_t part, results_set sources);

/* The name of an axis of this range. */
const char *measure_axis_label(figure *target, const measure *self, axis_range range);

#endif
