/* Reads an outcome from runs.csv, and knows what it can be. */
#include "sim/analysis/outcome.h"

#include <string.h>

#include "sim/output/names.h"
#include "sim/output/rows.h"
#include "sim/scenario/subject.h"

/* The columns that are read. */
enum {
    COLUMN_POINT,
    COLUMN_RUN,
    COLUMN_TRIALS,
    COLUMN_CEILING,
    COLUMN_DEAD,
    COLUMN_TERMS,
    COLUMNS_MAX = COLUMN_TERMS + OUTCOME_TERMS_MAX,
};

static bool find_metric(metric *out, const study *source, const char *name, origin at,
                        problem *error)
{
    suggestion near = suggestion_for(name);
    for (*out = 0; *out < METRIC_COUNT; ++*out) {
        if (strcmp(metric_name(*out), name) == 0)
            return true;
        suggestion_offer(&near, metric_name(*out), metric_name(*out));
    }
    for (size_t i = 0; i < source->swept.count; i++) {
        const char *key = source->swept.axes[i].spec->name, *dot = strrchr(key, '.');
        if (strcmp(key, name) == 0)
            return BAD_INPUT(error, at, "%s is a swept key, and only metrics can be added up", key);
        suggestion_offer(&near, key, key);
        suggestion_offer(&near, dot ? dot + 1 : key, key);
    }
    return BAD_INPUT(error, at, "\"%.60s\" is neither a metric nor a swept key%s", name,
                     *near.text ? near.text : "; the header of " RESULT_RUNS " lists them");
}

static bool read_row(outcome *self, size_t row, const row_reader *rows, const size_t *columns,
                     size_t count, problem *error)
{
    const uint32_t runs = self->study->first.runs;
    double cells[COLUMNS_MAX] = {0};
    for (size_t i = 0; i < count; i++)
        if (!rows_number(&cells[i], rows, columns[i], error))
            return false;
    const size_t point = row / runs;
    if (point >= self->study->points || cells[COLUMN_POINT] != (double)point ||
        cells[COLUMN_RUN] != (double)(row % runs) || !rows_is_whole(rows))
        return BAD_INPUT(error, rows->line.at,
                         "this is not the row that " RESULT_SCENARIO
                         " has here; \"tinyake run\" repairs the tables");
    self->trials[row] = estimate_trials_in(self->alone) < METRIC_COUNT ? cells[COLUMN_TRIALS] : 1;
    if (self->ceilings)
        self->ceilings[row] = cells[COLUMN_CEILING];
    const bool is_outlasted = self->outlasted && cells[COLUMN_DEAD] == 0;
    if (is_outlasted)
        self->outlasted[point]++;
    for (size_t i = COLUMN_TERMS; i < count; i++)
        self->values[row] +=
            is_outlasted && self->terms[i - COLUMN_TERMS] == METRIC_FIRST_DEATH_DAYS
                ? subject_length_s(self->study, point) / S_PER_DAY
                : cells[i];
    return true;
}

static bool read_columns(outcome *self, const char *path, const char *const *names, size_t count,
                         problem *error)
{
    size_t columns[COLUMNS_MAX], row = 0;
    row_reader rows;
    bool read = rows_open(&rows, path, error) && rows_find(columns, &rows, names, error);
    while (read && rows_next(&rows, error))
        read = read_row(self, row++, &rows, columns, count, error);
    read = read && !rows.broken &&
           (row == self->study->points * self->study->first.runs ||
            BAD_INPUT(error, rows.line.at, "the runs after this one are missing"));
    rows_close(&rows);
    return read;
}

/* The outcome's term that this metric is or lies in. METRIC_COUNT if there is none. */
static metric term_holding(const outcome *self, metric part)
{
    for (; part < METRIC_COUNT; part = metric_part_of(part))
        for (size_t i = 0; i < self->term_count; i++)
            if (self->terms[i] == part)
                return part;
    return METRIC_COUNT;
}

static bool are_apart(metric a, metric b)
{
    return a != b && metric_is_slice(a) && metric_is_slice(b) &&
           metric_part_of(a) == metric_part_of(b);
}

double outcome_most_per(const outcome *top, const outcome *bottom)
{
    double most = top->axis ? INFINITY : 0;
    for (size_t i = 0; i < top->term_count; i++) {
        const metric whole = term_holding(bottom, top->terms[i]);
        double overlapping = 0;
        for (size_t j = 0; j < top->term_count; j++)
            overlapping += term_holding(bottom, top->terms[j]) == whole &&
                           !are_apart(top->terms[i], top->terms[j]);
        most = fmax(most, whole < METRIC_COUNT ? overlapping : INFINITY);
    }
    return most;
}

/* The nearest metric that the sum never exceeds, or METRIC_COUNT. */
static metric ceiling_of(const outcome *self)
{
    metric whole = metric_part_of(self->terms[0]);
    while (whole < METRIC_COUNT &&
           outcome_most_per(self, &(outcome){.terms = {whole}, .term_count = 1}) > 1)
        whole = metric_part_of(whole);
    return whole;
}

static bool read_metrics(outcome *self, results *source, origin at, problem *error)
{
    const char *names[COLUMNS_MAX + 1] = {"point", "run", "run", "run", "run"};
    size_t count = COLUMN_TERMS;
    metric term = METRIC_COUNT;
    for (char *rest = ARENA_FORMAT(&source->memory, "%s", self->name); rest; count++) {
        if (count == COLUMNS_MAX)
            return BAD_INPUT(error, at, "a sum has at most %d metrics", OUTCOME_TERMS_MAX);
        if (!find_metric(&term, self->study, strsep(&rest, "+"), at, error))
            return false;
        names[count] = metric_name(term);
        self->terms[self->term_count++] = term;
    }
    self->alone = count == COLUMN_TERMS + 1 ? term : METRIC_COUNT;
    if (estimate_trials_in(self->alone) < METRIC_COUNT)
        names[COLUMN_TRIALS] = metric_name(estimate_trials_in(self->alone));
    if (term_holding(self, METRIC_FIRST_DEATH_DAYS) < METRIC_COUNT) {
        names[COLUMN_DEAD] = metric_name(METRIC_DEAD_NODES);
        self->outlasted = ARENA_ARRAY(&source->memory, uint32_t, self->study->points);
    }
    const metric ceiling = ceiling_of(self);
    if (ceiling < METRIC_COUNT && results_series(source, ceiling)) {
        names[COLUMN_CEILING] = metric_name(ceiling);
        self->ceilings =
            ARENA_ARRAY(&source->memory, double, self->study->points * self->study->first.runs);
    }
    return read_columns(self, arena_keep(&source->memory, path_join(source->folder, RESULT_RUNS)),
                        names, count, error);
}

static bool read_swept(outcome *self, origin at, problem *error)
{
    const study *source = self->study;
    for (size_t row = 0; row < source->points * source->first.runs; row++) {
        sweep_room room;
        const char *cell =
            sweep_step_at(&source->swept, self->axis, row / source->first.runs, &room)->cell;
        self->trials[row] = 1;
        if (self->axis->spec->endless_word && strcmp(cell, self->axis->spec->endless_word) == 0)
            self->values[row] = self->axis->spec->endless;
        else if (!number_parse(&self->values[row], cell))
            return BAD_INPUT(error, at, "%s is not a number: it has the value %.60s", self->name,
                             cell);
    }
    return true;
}

bool outcome_read(outcome *out, results *source, const char *text, origin at, problem *error)
{
    const study *held = &source->study;
    const size_t rows = held->points * held->first.runs;
    char *name = ARENA_ARRAY(&source->memory, char, strlen(text) + 1), *end = name;
    for (const char *c = text; *c; c++)
        if (*c != ' ')
            *end++ = *c;
    *out = (outcome){
        .name = name,
        .study = held,
        .axis = sweep_find_named(&held->swept, name),
        .alone = METRIC_COUNT,
        .values = ARENA_ARRAY(&source->memory, double, rows),
        .trials = ARENA_ARRAY(&source->memory, double, rows),
    };
    return out->axis ? read_swept(out, at, error) : read_metrics(out, source, at, error);
}

bool outcome_hides_runs(const outcome *self, sample values)
{
    return values.runs < self->study->first.runs && estimate_trials_in(self->alone) == METRIC_COUNT;
}

const char *outcome_caveat(const outcome *self)
{
    for (size_t point = 0; self->outlasted && point < self->study->points; point++)
        if (outcome_is_bound(self, point))
            return "In some runs no node died. Their first_death_days counts here as the length of "
                   "the run, which is less than the truth; a longer duration, or lifetime_days, "
                   "tells such points apart.";
    for (size_t i = 0; i < self->term_count; i++)
        if (metric_caveat(self->terms[i]) && self->terms[i] != METRIC_FIRST_DEATH_DAYS)
            return metric_caveat(self->terms[i]);
    return NULL;
}
