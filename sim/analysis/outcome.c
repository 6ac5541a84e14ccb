/* Reads an outcome from runs.csv, and takes samples of it. */
#include "sim/analysis/outcome.h"

#include <stdlib.h>
#include <string.h>

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_rstat.h>

#include "sim/output/names.h"
#include "sim/output/rows.h"

enum {
    TERMS_MAX = 8,
};

/* The columns that are read. */
enum {
    COLUMN_POINT,
    COLUMN_RUN,
    COLUMN_TRIALS,
    COLUMN_TERMS,
    COLUMNS_MAX = COLUMN_TERMS + TERMS_MAX,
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
        cells[COLUMN_RUN] != (double)(row % runs) || rows->line.count != rows->columns)
        return BAD_INPUT(error, rows->line.at,
                         "this is not the row that " RESULT_SCENARIO
                         " has here; \"tinyake run\" repairs the tables");
    self->trials[row] = estimate_trials_in(self->alone) < METRIC_COUNT ? cells[COLUMN_TRIALS] : 1;
    for (size_t i = COLUMN_TERMS; i < count; i++)
        self->values[row] += cells[i];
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

static bool read_metrics(outcome *self, results *source, origin at, problem *error)
{
    const char *names[COLUMNS_MAX + 1] = {"point", "run", "run"};
    size_t count = COLUMN_TERMS;
    metric term = METRIC_COUNT;
    for (char *rest = ARENA_FORMAT(&source->memory, "%s", self->name); rest; count++) {
        if (count == COLUMNS_MAX)
            return BAD_INPUT(error, at, "a sum has at most %d metrics", TERMS_MAX);
        if (!find_metric(&term, self->study, strsep(&rest, "+"), at, error))
            return false;
        names[count] = metric_name(term);
    }
    self->alone = count == COLUMN_TERMS + 1 ? term : METRIC_COUNT;
    if (estimate_trials_in(self->alone) < METRIC_COUNT)
        names[COLUMN_TRIALS] = metric_name(estimate_trials_in(self->alone));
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

/* The caller frees the values. */
static double *values_at(const outcome *self, size_t point, const size_t *baseline)
{
    const uint32_t runs = self->study->first.runs;
    double *values = memory_array(runs, sizeof *values);
    for (uint32_t run = 0; run < runs; run++) {
        const double own = self->values[point * runs + run];
        const double other = baseline ? self->values[*baseline * runs + run] : 0;
        values[run] = own == other ? 0 : own - other; /* a swept time may be endless */
    }
    return values;
}

static sample sample_at(const outcome *self, size_t point, const size_t *baseline)
{
    const uint32_t runs = self->study->first.runs;
    double *values = values_at(self, point, baseline);
    const sample taken = self->axis ? (sample){.runs = runs, .mean = values[0]}
                                    : sample_of(values, &self->trials[point * runs], runs);
    free(values);
    return taken;
}

sample outcome_sample(const outcome *self, size_t point)
{
    return sample_at(self, point, NULL);
}

sample outcome_difference(const outcome *self, size_t point, size_t baseline)
{
    return sample_at(self, point, &baseline);
}

sample outcome_contrast(const outcome *self, const sweep_axis *key, size_t step, size_t baseline,
                        double comparisons)
{
    const uint32_t runs = self->study->first.runs;
    const size_t stride = sweep_stride(&self->study->swept, key);
    double *values = memory_array(runs, sizeof *values),
           *trials = memory_array(runs, sizeof *trials);
    for (uint32_t run = 0; run < runs; run++) {
        double defined = 0;
        for (size_t line = 0; line < self->study->points / key->count; line++) {
            const size_t first = line / stride * key->count * stride + line % stride;
            const size_t row = (first + step * stride) * runs + run;
            const double difference =
                self->values[row] - self->values[(first + baseline * stride) * runs + run];
            if (!isnan(difference)) {
                values[run] += difference;
                trials[run] += self->trials[row];
                defined++;
            }
        }
        /* The lines of a run share their chance, so together they are worth the trials of one. */
        values[run] = defined > 0 ? values[run] / defined : NAN;
        trials[run] /= fmax(defined, 1);
    }
    sample taken = sample_of(values, trials, runs);
    if (taken.runs > 1)
        taken.t = gsl_cdf_tdist_Qinv(0.025 / comparisons, (double)taken.runs - 1);
    free(trials);
    free(values);
    return taken;
}

estimate outcome_interval(const outcome *self, sample values)
{
    if (self->axis)
        return (estimate){values.runs, values.mean, 0, values.mean, values.mean};
    return interval_of_metric(self->alone, values);
}

estimate outcome_interval_of_difference(const outcome *self, sample differences)
{
    return self->axis ? outcome_interval(self, differences)
                      : interval_of_difference(self->alone, differences);
}

estimate outcome_quotient(const outcome *top, const outcome *bottom, size_t point,
                          const size_t *baseline)
{
    const uint32_t runs = top->study->first.runs;
    double *tops = values_at(top, point, baseline), *bottoms = values_at(bottom, point, baseline);
    double top_sum = 0, bottom_sum = 0, defined = 0;
    for (uint32_t run = 0; run < runs; run++)
        if (!isnan(tops[run] + bottoms[run])) {
            top_sum += tops[run];
            bottom_sum += bottoms[run];
            defined++;
        }

    /* To first order, each run moves the quotient by its residual over the mean of the bottoms. */
    const double quotient = bottom_sum != 0 ? top_sum / bottom_sum : NAN;
    for (uint32_t run = 0; run < runs; run++)
        tops[run] = quotient + (tops[run] - quotient * bottoms[run]) * defined / bottom_sum;
    const estimate result = interval_of_mean(sample_of(tops, &top->trials[point * runs], runs));
    free(bottoms);
    free(tops);
    return result;
}

sample outcome_forecast(sample values, size_t runs)
{
    return (sample){runs, values.mean, values.sd, students_t(runs),
                    values.trials * (double)runs / (double)values.runs};
}
