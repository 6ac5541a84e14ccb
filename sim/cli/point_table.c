/* Gathers the cells of a table, and lines them up. */
#include "sim/cli/point_table.h"

#include <stdlib.h>
#include <string.h>

#include "sim/output/csv.h"
#include "sim/plot/wording.h"
#include "sim/scenario/caption.h"
#include "sim/scenario/curves.h"

void point_table_text(point_table *self, const char *text)
{
    self->cells = memory_grow((void *)self->cells, self->count, sizeof *self->cells);
    self->cells[self->count++] = text;
}

static void end_row(point_table *self)
{
    if (self->ending)
        point_table_text(self, self->ending);
    point_table_text(self, NULL);
}

point_table point_table_begin(const study *source, const sweep_axis *only, bool is_csv)
{
    point_table self = {.study = source, .only = only, .is_csv = is_csv};
    if (!only)
        point_table_text(&self, "point");
    for (const sweep_axis *axis = source->swept.axes;
         axis < source->swept.axes + source->swept.count; axis++)
        if (!only || axis == only)
            point_table_text(&self, is_csv ? axis->spec->name : caption_key(axis->spec));
    self.ending = is_csv && curves_are_mixed(source) ? "curve" : NULL;
    return self;
}

void point_table_head_estimate(point_table *self, const char *name)
{
    point_table_text(self, name);
    if (!self->is_csv)
        return;
    point_table_text(self, ARENA_FORMAT(&self->memory, "%s_ci95_low", name));
    point_table_text(self, ARENA_FORMAT(&self->memory, "%s_ci95_high", name));
}

/* A step of one key may stand for points on several curves. */
static const char *curve_of_row(const point_table *self, size_t point)
{
    const sweep *swept = &self->study->swept;
    const char *found = curves_at(self->study, point);
    for (size_t other = 0; self->only && other < self->study->points; other++) {
        if (sweep_index_at(swept, self->only, other) != sweep_index_at(swept, self->only, point))
            continue;
        const char *curve = curves_at(self->study, other);
        if (found && curve && curve != found)
            return "mixed";
        found = found ? found : curve;
    }
    return found ? found : "";
}

void point_table_row(point_table *self, size_t point)
{
    const sweep *swept = &self->study->swept;
    end_row(self);
    if (self->ending)
        self->ending = curve_of_row(self, point);
    if (!self->only)
        point_table_text(self, ARENA_FORMAT(&self->memory, "%zu", point));
    for (const sweep_axis *axis = swept->axes; axis < swept->axes + swept->count; axis++) {
        if (self->only && axis != self->only)
            continue;
        sweep_room room;
        const sweep_step *step = sweep_step_at(swept, axis, point, &room);
        point_table_text(
            self,
            ARENA_FORMAT(&self->memory, "%s",
                         self->is_csv ? step->cell : caption_step(&self->memory, axis, step)));
    }
}

void point_table_estimate(point_table *self, estimate value)
{
    const uint32_t runs = self->study->first.runs;
    const bool is_partial = value.runs > 0 && value.runs < runs;
    self->is_partial |= is_partial;
    if (!self->is_csv) {
        const char *text = wording_of_estimate(&self->memory, series_value_of(value));
        point_table_text(self, is_partial ? ARENA_FORMAT(&self->memory, "%s (%zu of %u runs)", text,
                                                         value.runs, runs)
                                          : text);
        return;
    }
    const double numbers[] = {value.mean, value.low, value.high};
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        point_table_text(self,
                         isnan(numbers[i]) ? "" : ARENA_FORMAT(&self->memory, "%.10g", numbers[i]));
}

void point_table_remark(point_table *self, const char *text)
{
    const char **last = &self->cells[self->count - 1];
    if (!self->is_csv)
        *last = ARENA_FORMAT(&self->memory, "%s (%s)", *last, text);
}

static void print_csv(const point_table *self)
{
    for (size_t i = 0; i < self->count; i++) {
        if (!self->cells[i])
            putchar('\n');
        else if (i == 0 || !self->cells[i - 1])
            csv_first_text(stdout, self->cells[i]);
        else
            csv_text(stdout, self->cells[i]);
    }
}

static int characters_in(const char *text)
{
    int count = 0;
    for (; *text; text++)
        count += (*text & 0xC0) != 0x80;
    return count;
}

static void print_columns(point_table *self)
{
    int *widths = ARENA_ARRAY(&self->memory, int, self->count);
    for (size_t i = 0, column = 0; i < self->count; column = self->cells[i++] ? column + 1 : 0)
        if (self->cells[i] && characters_in(self->cells[i]) > widths[column])
            widths[column] = characters_in(self->cells[i]);

    for (size_t i = 0, column = 0; i < self->count; column = self->cells[i++] ? column + 1 : 0) {
        const char *cell = self->cells[i];
        if (cell)
            printf("%s%*s", cell, self->cells[i + 1] ? widths[column] - characters_in(cell) + 2 : 0,
                   "");
        else
            putchar('\n');
    }
}

void point_table_print_assumption(const study *source, bool is_csv, const char *shown)
{
    const char *name = metric_name(METRIC_LIFETIME_DAYS);
    arena scratch = {0};
    if (strstr(shown, name))
        fprintf(is_csv ? stderr : stdout, "%s%s holds if %s\n", is_csv ? "" : "  ", name,
                caption_life(&scratch, source));
    arena_free(&scratch);
}

void point_table_print(point_table *self)
{
    end_row(self);
    if (self->is_csv)
        print_csv(self);
    else
        print_columns(self);
    fflush(stdout);
    if (self->is_csv && self->is_partial)
        fputs("Some means leave out runs in which a metric is empty; without --csv, the table says "
              "which.\n",
              stderr);
    free((void *)self->cells);
    arena_free(&self->memory);
}
