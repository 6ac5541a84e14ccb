/* Chooses a chart's steps, lines and styles. */
#include "sim/plot/chart.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "sim/plot/wording.h"
#include "sim/scenario/caption.h"
#include "sim/stats/intervals.h"

enum {
    POINTS_MAX = 20, /* against no key */
    LINES_MAX = LEGEND_ENTRIES_MAX,
    NUMBERS_MAX = 2400, /* over all lines */
    NAMES_MAX = 144,    /* likewise */
    ROWS_MAX = 40,      /* of names, or either way in a heat map */
    HEAT_MAPS_MAX = 6,
    SEED_MAX = 1000000, /* that is still placed by its value */
};

static const sweep_axis *axis_in(const results *source, const key_spec *key)
{
    return sweep_find_named(&source->study.swept, key->name);
}

chart_keys chart_default_keys(results_set sources)
{
    const sweep *swept = &sources.all->study.swept;
    chart_keys chosen = {0};
    int best = 0;
    for (const sweep_axis *axis = swept->axes; axis < swept->axes + swept->count; axis++) {
        int rank = axis->count == 1                                      ? 1
                   : strcmp(axis->spec->name, "case") == 0               ? 2
                   : axis->key != SCENARIO_KEY(protocol.retransmissions) ? 3
                                                                         : 4;
        for (size_t i = 1; i < sources.count; i++)
            rank = axis_in(&sources.all[i], axis->spec) ? rank : -1;
        if (rank >= best) {
            chosen = (chart_keys){{axis->spec}, 1};
            best = rank;
        }
    }
    return chosen;
}

/* Which of `total` things the one of this index is, in an even sample that has both ends. */
static size_t sampled(size_t index, size_t kept, size_t total)
{
    return kept < 2 ? 0 : (size_t)((uint64_t)index * (total - 1) / (kept - 1));
}

static size_t keep_at_most(figure *target, size_t total, size_t limit, const char *what)
{
    if (total > limit)
        figure_note(target, "This is an even sample: %zu of %zu %s.", limit, total, what);
    return total > limit ? limit : total;
}

static bool is_drawn_against(const chart *self, const sweep_axis *axis)
{
    for (size_t i = 0; i < self->axis_count; i++)
        if (strcmp(self->axes[i].key->name, axis->spec->name) == 0)
            return true;
    return false;
}

static void add_lines(figure *target, chart *self, const results *source, const measure *shown)
{
    const sweep *swept = &source->study.swept;
    bool *begins_line = ARENA_ARRAY(&target->memory, bool, source->study.points);
    for (size_t point = 0; point < source->study.points; point++) {
        size_t first = point;
        for (size_t i = 0; i < self->axis_count; i++) {
            const sweep_axis *axis = axis_in(source, self->axes[i].key);
            first -= sweep_index_at(swept, axis, point) * sweep_stride(swept, axis);
        }
        for (size_t part = 0; part < shown->count; part++)
            begins_line[first] |= !isnan(measure_at(shown, part, source, point).mean);
    }
    for (size_t point = 0; point < source->study.points; point++)
        if (begins_line[point])
            self->lines[self->line_count++] = (chart_line){source, .first_point = point};
}

static size_t index_on(const sweep_axis *axis, const chart_line *line)
{
    return sweep_index_at(&line->source->study.swept, axis, line->first_point);
}

/* Points that share one key's value are easier to compare than a sample across all keys. */
static void hold_default_key(figure *target, chart *self)
{
    const sweep_axis *held = axis_in(self->sources.all, chart_default_keys(self->sources).keys[0]);
    const size_t middle = (held->count - 1) / 2;
    chart_line *kept = ARENA_ARRAY(&target->memory, chart_line, self->line_count);
    size_t count = 0;
    for (size_t i = 0; i < self->line_count; i++)
        if (index_on(held, &self->lines[i]) == middle)
            kept[count++] = self->lines[i];
    if (count < 2)
        return;
    self->lines = kept;
    self->line_count = count;
    figure_note(target, "Only the points with %s are drawn.",
                wording_of_setting(&target->memory, held, middle));
}

static void choose_lines(figure *target, chart *self, const measure *shown)
{
    size_t points = 0;
    for (size_t i = 0; i < self->sources.count; i++)
        points += self->sources.all[i].study.points;
    self->lines = ARENA_ARRAY(&target->memory, chart_line, points);
    for (size_t i = 0; i < self->sources.count; i++)
        add_lines(target, self, &self->sources.all[i], shown);

    if (self->axis_count == 0 && self->line_count > POINTS_MAX && self->sources.count == 1 &&
        self->sources.all->study.swept.count > 1)
        hold_default_key(target, self);

    const size_t total = self->line_count;
    const size_t limits[] = {POINTS_MAX, LINES_MAX, HEAT_MAPS_MAX};
    self->line_count = keep_at_most(target, total, limits[self->axis_count],
                                    self->axis_count == 2 ? "panels" : "lines");
    for (size_t i = 0; i < self->line_count; i++)
        self->lines[i] = self->lines[sampled(i, self->line_count, total)];
}

static int by_place(const void *a, const void *b)
{
    const chart_step *left = a, *right = b;
    return (left->at > right->at) - (left->at < right->at);
}

/* A value that an earlier folder has too is one step for both, unless one is marked with another
 * curve. */
static void add_steps(figure *target, const chart *self, chart_axis *out, size_t folder,
                      const measure *shown)
{
    arena *owner = &target->memory;
    const sweep_axis *axis = axis_in(&self->sources.all[folder], out->key);
    /* Nothing comes before the first number of retransmissions, so it has no gain. */
    const bool skips_first = axis->count > 1 &&
                             axis->key == SCENARIO_KEY(protocol.retransmissions) &&
                             strcmp(shown->parts->metric, SUMMARY_GAIN_NAME) == 0;
    const size_t earlier = out->count, total = axis->count - skips_first;
    const size_t kept = keep_at_most(target, total, NUMBERS_MAX, "values");
    for (size_t i = 0; i < kept; i++) {
        const size_t index = skips_first + sampled(i, kept, total);
        const char *cell = ARENA_FORMAT(owner, "%s", sweep_step_of(axis, index, SWEEP_ROOM)->cell);
        const char *curve = sweep_step_of(axis, index, SWEEP_ROOM)->curve;
        chart_step *step = out->steps;
        while (step < out->steps + earlier &&
               (strcmp(step->cell, cell) != 0 || step->curve != curve))
            step++;
        if (step == out->steps + earlier) {
            step = &out->steps[out->count++];
            *step = (chart_step){0, cell, wording_of_step(owner, axis, index), curve,
                                 ARENA_ARRAY(owner, size_t, self->sources.count)};
            out->numeric = out->numeric && number_parse(&step->at, cell) &&
                           (out->key->type != KEY_SEED || step->at <= SEED_MAX);
        }
        step->indexes[folder] = index + 1;
    }
}

static chart_axis choose_steps(figure *target, const chart *self, const key_spec *key,
                               const measure *shown)
{
    const key_type type = key->type;
    chart_axis axis = {.key = key};
    axis.numeric =
        type == KEY_COUNT || type == KEY_QUANTITY || type == KEY_SOURCE || type == KEY_SEED;
    axis.steps = ARENA_ARRAY(&target->memory, chart_step, self->sources.count * NUMBERS_MAX);
    for (size_t folder = 0; folder < self->sources.count; folder++)
        add_steps(target, self, &axis, folder, shown);
    if (axis.numeric)
        qsort(axis.steps, axis.count, sizeof *axis.steps, by_place);

    const size_t total = axis.count, names = NAMES_MAX / self->line_count;
    const size_t limit = self->axis_count == 2 ? ROWS_MAX
                         : axis.numeric        ? NUMBERS_MAX / self->line_count
                         : names < ROWS_MAX    ? names
                                               : ROWS_MAX;
    axis.count = keep_at_most(target, total, limit, "values");
    for (size_t i = 0; i < axis.count; i++) {
        axis.steps[i] = axis.steps[sampled(i, axis.count, total)];
        axis.steps[i].at = axis.numeric ? axis.steps[i].at : (double)i;
    }
    return axis;
}

/* The key with fewer values gets the colors, of which fewer can be told apart in gray. */
static void share_out_styles(chart *self)
{
    const sweep *swept = &self->sources.all->study.swept;
    const sweep_axis *others[COUNT_OF(swept->axes)];
    size_t count = 0;
    for (const sweep_axis *axis = swept->axes; axis < swept->axes + swept->count; axis++)
        if (!is_drawn_against(self, axis) && axis->count > 1)
            others[count++] = axis;
    if (count == 1)
        self->by_color = others[0];
    if (count != 2)
        return;
    const bool swap = others[1]->count < others[0]->count ||
                      (others[1]->count == STYLE_COLORS && others[0]->count <= STYLE_SHAPES);
    const sweep_axis *color = others[swap], *shape = others[!swap];
    if (color->count <= STYLE_COLORS && shape->count <= STYLE_SHAPES) {
        self->by_color = color;
        self->by_shape = shape;
    }
}

static const char *title_of(arena *owner, const chart *self, const chart_line *line)
{
    const sweep *swept = &line->source->study.swept;
    const char *title = self->sources.count > 1 ? line->source->label : "";
    for (const sweep_axis *axis = swept->axes; axis < swept->axes + swept->count; axis++) {
        if (is_drawn_against(self, axis) || axis->count == 1)
            continue;
        /* In a legend, a lone key is the heading. */
        const size_t index = index_on(axis, line);
        title = ARENA_FORMAT(owner, "%s%s%s", title, *title ? ", " : "",
                             self->by_color && !self->by_shape && self->axis_count == 1
                                 ? wording_of_step(owner, axis, index)
                                 : wording_of_setting(owner, axis, index));
    }
    return title;
}

chart chart_arrange(figure *target, results_set sources, chart_keys against, const measure *shown)
{
    assert(against.count <= CHART_KEYS_MAX);
    chart self = {sources, .axis_count = against.count};
    for (size_t i = 0; i < against.count; i++)
        self.axes[i].key = against.keys[i];
    choose_lines(target, &self, shown);
    for (size_t i = 0; i < against.count && self.line_count > 0; i++)
        self.axes[i] = choose_steps(target, &self, against.keys[i], shown);
    if (sources.count == 1)
        share_out_styles(&self);
    for (size_t i = 0; i < self.line_count; i++) {
        chart_line *line = &self.lines[i];
        line->title = title_of(&target->memory, &self, line);
        line->style = self.by_shape ? style_crossed(index_on(self.by_color, line),
                                                    index_on(self.by_shape, line))
                                    : style_numbered(i);
    }
    return self;
}

bool chart_value(series_value *out, const chart *self, const measure *shown, size_t part,
                 const chart_line *line, const size_t *steps)
{
    size_t point = line->first_point;
    for (size_t i = 0; i < self->axis_count; i++) {
        const size_t index =
            self->axes[i].steps[steps[i]].indexes[line->source - self->sources.all];
        if (index == 0)
            return false;
        point += (index - 1) *
                 sweep_stride(&line->source->study.swept, axis_in(line->source, self->axes[i].key));
    }
    *out = measure_at(shown, part, line->source, point);
    return true;
}

void chart_write_data(figure *target, const chart *self, const measure *shown)
{
    FILE *out = target->data.stream;
    const chart_axis *x = self->axes;
    fputs("# x, mean, and the ends of its 95% interval. One block for each line.\n", out);
    for (size_t part = 0; part < shown->count; part++)
        for (const chart_line *line = self->lines; line < self->lines + self->line_count; line++) {
            fprintf(out, "# %s%s%s\n", shown->parts[part].metric, *line->title ? ": " : "",
                    line->title);
            series_value y;
            for (size_t step = 0; step < x->count; step++)
                if (chart_value(&y, self, shown, part, line, &step))
                    fprintf(out, "%.10g %.10g %.10g %.10g%s%s\n", x->steps[step].at, y.mean, y.low,
                            y.high, x->numeric ? "" : " # ",
                            x->numeric ? "" : x->steps[step].label);
            fputs("\n\n", out);
        }
}

const char *chart_axis_label(figure *target, const chart_axis *axis, bool logarithmic)
{
    const char *name = wording_of_key(axis->key);
    const char *unit = axis->numeric ? dimension_base_unit(axis->key->unit) : "";
    if (logarithmic)
        return ARENA_FORMAT(&target->memory, "%s (%s%slog scale)", name, unit, *unit ? ", " : "");
    return *unit ? ARENA_FORMAT(&target->memory, "%s (%s)", name, unit) : name;
}

legend chart_legend(figure *target, const chart *self, const char *manner, double mark_size)
{
    const bool has_heading = self->by_color && !self->by_shape && self->axis_count == 1 &&
                             !wording_needs_no_key(self->by_color->spec);
    legend key = {.heading = has_heading ? wording_of_key(self->by_color->spec) : NULL};
    for (size_t i = 0; i < self->line_count; i++) {
        style_define(target, i + 1, self->lines[i].style, mark_size);
        legend_add(&key, (legend_entry){self->by_shape ? "" : self->lines[i].title, i + 1, manner});
    }

    /* With two keys, there is an entry for each color and one for each shape. */
    if (!self->by_color || !self->by_shape)
        return key;
    const size_t colors = self->by_color->count;
    for (size_t i = 0; i < colors + self->by_shape->count; i++) {
        const bool is_color = i < colors;
        line_style style = is_color ? style_crossed(i, 0) : style_crossed(0, i - colors);
        style.color = is_color ? style.color : "#777777";
        const char *text = wording_of_setting(
            &target->memory, is_color ? self->by_color : self->by_shape, is_color ? i : i - colors);
        style_define(target, self->line_count + i + 1, style, mark_size);
        legend_add(&key, (legend_entry){text, self->line_count + i + 1, manner});
    }
    return key;
}
