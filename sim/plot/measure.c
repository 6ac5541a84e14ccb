/* Looks values up in the summaries, and finds the range that shows them. */
#include "sim/plot/measure.h"

#include "sim/plot/wording.h"

enum {
    LOGARITHMIC_SPAN = 1000,
};

measure measure_of_metric(const char *name)
{
    const metric_wording words = wording_of_metric(name);
    return (measure){
        words.label, words.label, words.factor, words.is_share, .parts = {{.metric = name}},
        .count = 1};
}

series_value measure_at(const measure *self, size_t part, const results *source, size_t point)
{
    const series *found = series_find(&source->summary, self->parts[part].metric);
    if (!found)
        return SERIES_VALUE_NONE;
    const series_value value = found->values[point];
    const double nodes =
        self->per_node ? results_series(source, METRIC_NODES)->values[point].mean : 1;
    const series *sinks = self->without_sinks ? results_series(source, METRIC_SINKS) : NULL;
    const double by =
        self->factor / fmax(nodes - (sinks ? fmax(sinks->values[point].mean, 0) : 0), 1);
    return (series_value){value.runs, by * value.mean,
                          by * (isnan(value.low) ? value.mean : value.low),
                          by * (isnan(value.high) ? value.mean : value.high), value.is_cut};
}

bool measure_has_value(const measure *self, size_t part, results_set sources, bool besides_zero)
{
    for (const results *source = sources.all; source < sources.all + sources.count; source++)
        for (size_t point = 0; point < source->study.points; point++) {
            const double mean = measure_at(self, part, source, point).mean;
            if (!isnan(mean) && (!besides_zero || mean != 0))
                return true;
        }
    return false;
}

axis_range measure_widen(const measure *self, axis_range values)
{
    const value_range possible = series_range(self->parts->metric);
    axis_range wide = axis_widen(values);
    wide.low = fmax(wide.low, self->factor * possible.low);
    wide.high = fmin(wide.high, self->factor * possible.high);
    return wide;
}

static axis_range range_of_values(const measure *self, size_t part, results_set sources)
{
    double low = INFINITY, high = -INFINITY, least_mean = INFINITY;
    for (size_t each = 0; each < self->count; each++)
        for (size_t i = 0; i < sources.count && (each == part || self->is_share); i++)
            for (size_t point = 0; point < sources.all[i].study.points; point++) {
                const series_value value = measure_at(self, each, &sources.all[i], point);
                least_mean = fmin(least_mean, value.mean);
                low = fmin(low, value.low);
                high = fmax(high, value.high);
            }
    if (self->is_share)
        return (axis_range){.low = fmin(low, 0.9), .high = 1};
    if (low > 0 && high >= LOGARITHMIC_SPAN * least_mean)
        return (axis_range){low, high, .logarithmic = true};
    return (axis_range){.low = fmin(low, 0), .high = high > 0 || low < 0 ? fmax(high, 0) : 1};
}

axis_range measure_range(const measure *self, size_t part, results_set sources)
{
    return measure_widen(self, range_of_values(self, part, sources));
}

const char *measure_axis_label(figure *target, const measure *self, axis_range range)
{
    const char *label = target->has_headings ? self->panel_label : self->label;
    return range.logarithmic ? ARENA_FORMAT(&target->memory, "%s, log scale", label) : label;
}
