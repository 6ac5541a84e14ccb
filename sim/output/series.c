/* Parses summary.csv, and checks it against its study. */
#include "sim/output/series.h"

#include <string.h>

#include "sim/output/csv.h"
#include "sim/output/names.h"
#include "sim/output/rows.h"

enum {
    SERIES_MAX = 128,
    NAME_LENGTH_MAX = 48,
    FIRST_VERSION_METRICS = METRIC_RECEPTIONS_PER_FRAME + 1,
};

/* Those after "point" and the swept keys. */
enum {
    COLUMN_METRIC,
    COLUMN_RUNS,
    COLUMN_MEAN,
    COLUMN_SD,
    COLUMN_LOW,
    COLUMN_HIGH,
    COLUMN_COUNT,
};

typedef struct {
    series_set *set;
    arena *owner;
    const study *study;
    row_reader rows;
    size_t point; /* that the rows are about by now */
} parser;

const series *series_find(const series_set *set, const char *name)
{
    for (size_t i = 0; i < set->count; i++)
        if (strcmp(set->all[i].name, name) == 0)
            return &set->all[i];
    return NULL;
}

static bool check_header(const parser *self, problem *error)
{
    static const char *const names[] = {"metric", "runs", "mean", "sd", "ci95_low", "ci95_high"};
    const sweep *swept = &self->study->swept;
    bool expected = strcmp(rows_text(&self->rows, 0), "point") == 0;
    for (size_t i = 0; expected && i < swept->count + COLUMN_COUNT; i++)
        expected =
            strcmp(rows_text(&self->rows, 1 + i),
                   i < swept->count ? swept->axes[i].spec->name : names[i - swept->count]) == 0;
    return expected ||
           BAD_INPUT(error, self->rows.line.at,
                     "these are not the columns of a summary of this folder's " RESULT_SCENARIO);
}

static bool check_swept_values(const parser *self, problem *error)
{
    const sweep *swept = &self->study->swept;
    for (size_t i = 0; i < swept->count; i++) {
        const char *found = rows_text(&self->rows, 1 + i);
        const char *expected = sweep_step_at(swept, &swept->axes[i], self->point, SWEEP_ROOM)->cell;
        if (!csv_holds(found, expected))
            return BAD_INPUT(error, self->rows.line.at,
                             "\"%.60s\" stands where " RESULT_SCENARIO " has \"%.60s\"", found,
                             expected);
    }
    return true;
}

static bool require(const parser *self, const char *name, problem *error)
{
    const series *found = series_find(self->set, name);
    return (found && !isnan(found->values[self->point].runs)) ||
           BAD_INPUT(error, self->rows.line.at, "point %zu ends without a row for %s", self->point,
                     name);
}

static bool end_point(parser *self, problem *error)
{
    const sweep *swept = &self->study->swept;
    const sweep_axis *paired = sweep_find(swept, SCENARIO_KEY(protocol.retransmissions));
    bool whole = !paired || sweep_index_at(swept, paired, self->point) == 0 ||
                 require(self, SUMMARY_GAIN_NAME, error);
    for (size_t each = 0; whole && each < FIRST_VERSION_METRICS; each++)
        whole = require(self, metric_name((metric)each), error);
    self->point++;
    return whole;
}

/* Null if this cannot be a metric. */
static const series *find_or_add(parser *self, const char *name)
{
    const series *known = series_find(self->set, name);
    const size_t length = strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789_");
    if (known || length == 0 || length > NAME_LENGTH_MAX || name[length] ||
        self->set->count == SERIES_MAX)
        return known;

    series *added = &self->set->all[self->set->count++];
    *added = (series){ARENA_FORMAT(self->owner, "%s", name),
                      ARENA_ARRAY(self->owner, series_value, self->study->points)};
    for (size_t point = 0; point < self->study->points; point++)
        added->values[point] = SERIES_VALUE_NONE;
    return added;
}

static bool read_row(parser *self, problem *error)
{
    const row_reader *row = &self->rows;
    const origin at = row->line.at;
    const size_t first = 1 + self->study->swept.count;
    uint64_t point = 0;
    if (*rows_text(row, first + COLUMN_RUNS) == '\0')
        return BAD_INPUT(error, at, "this row has too few fields");
    if (!number_parse_whole(&point, rows_text(row, 0)) || point >= self->study->points ||
        (point != self->point && point != self->point + 1))
        return BAD_INPUT(error, at, "point \"%.20s\" is out of place", rows_text(row, 0));
    if ((point != self->point && !end_point(self, error)) || !check_swept_values(self, error))
        return false;

    const char *name = rows_text(row, first + COLUMN_METRIC);
    const series *target = find_or_add(self, name);
    if (!target)
        return BAD_INPUT(error, at, "\"%.60s\" is not the name of a metric", name);
    series_value *value = &target->values[point];
    if (!isnan(value->runs))
        return BAD_INPUT(error, at, "point %zu has %s twice", self->point, name);
    return rows_number(&value->runs, row, first + COLUMN_RUNS, error) &&
           rows_number(&value->mean, row, first + COLUMN_MEAN, error) &&
           rows_number(&value->low, row, first + COLUMN_LOW, error) &&
           rows_number(&value->high, row, first + COLUMN_HIGH, error);
}

value_range series_range(const char *name)
{
    const metric which = metric_named(name);
    if (which < METRIC_COUNT)
        return metric_range(which);
    return strcmp(name, SUMMARY_GAIN_NAME) == 0 ? RANGE_OF_GAIN
                                                : (value_range){-INFINITY, INFINITY};
}

static void cut(series_value *value, value_range possible)
{
    const estimate kept = estimate_within(series_estimate(*value), possible);
    *value = (series_value){value->runs, kept.mean, kept.low, kept.high, kept.is_cut};
}

static void cut_series(const series *self, const series_set *set, size_t points)
{
    const value_range possible = series_range(self->name);
    for (size_t point = 0; point < points; point++)
        cut(&self->values[point], possible);
    metric whole = metric_named(self->name);
    while (whole < METRIC_COUNT && (whole = metric_part_of(whole)) < METRIC_COUNT) {
        const series *limits = series_find(set, metric_name(whole));
        for (size_t point = 0; limits && point < points; point++)
            cut(&self->values[point], (value_range){0, limits->values[point].high});
    }
}

bool series_read(series_set *out, arena *owner, const char *path, const study *source,
                 problem *error)
{
    *out = (series_set){ARENA_ARRAY(owner, series, SERIES_MAX), 0};
    parser self = {.set = out, .owner = owner, .study = source};
    bool read = rows_open(&self.rows, path, error) && check_header(&self, error);
    while (read && rows_next(&self.rows, error))
        read = read_row(&self, error);
    read = read && !self.rows.broken;
    while (read && self.point < source->points)
        read = end_point(&self, error);
    for (size_t i = 0; read && i < out->count; i++)
        cut_series(&out->all[i], out, source->points);
    rows_close(&self.rows);
    return read;
}
