/* Reads timeline.csv, and draws it as a staircase. */
#include "sim/plot/timeline.h"

#include <stdlib.h>

#include "sim/output/rows.h"
#include "sim/plot/chart.h"
#include "sim/plot/conditions.h"
#include "sim/plot/wording.h"
#include "sim/scenario/duration.h"
#include "sim/scenario/subject.h"

enum {
    ROUNDS_MARKED_MAX = 8,
    STAGES_MARKED_MAX = 12,
    POOLED_RUNS_MAX = 200,
    TIMES = 600, /* at which a distribution is drawn */
};

/* A change of less than this is far less than a pixel, and is merged into the next. */
#define VISIBLE_CHANGE 0.0005

typedef struct {
    double time_s, ratio;
} moment;

/* The caller frees `all`. */
typedef struct {
    moment *all;
    size_t count;
} moments;

static void append(moments *self, moment next)
{
    self->all = memory_grow(self->all, self->count, sizeof next);
    self->all[self->count++] = next;
}

static bool read_moment(moment *out, const row_reader *row, const size_t columns[2], moment before,
                        problem *error)
{
    if (!rows_number(&out->time_s, row, columns[0], error) ||
        !rows_number(&out->ratio, row, columns[1], error))
        return false;
    if (!(out->time_s >= before.time_s))
        return BAD_INPUT(error, row->line.at, "the time is missing, or runs backwards");
    return !(out->ratio < 0 || out->ratio > 1) ||
           BAD_INPUT(error, row->line.at, "a ratio must lie between 0 and 1");
}

/* Keeps the moments that can be seen, and the last. */
static bool read_moments(moments *out, const char *path, problem *error)
{
    static const char *const names[] = {"time_s", "secure_ratio", NULL};
    size_t columns[2], count = 0;
    row_reader rows;
    moment kept = {-1, -1}, last = {0, NAN};
    bool read = rows_open(&rows, path, error) && rows_find(columns, &rows, names, error);
    for (; read && rows_next(&rows, error); count++) {
        read = read_moment(&last, &rows, columns, last, error);
        if (read && fabs(last.ratio - kept.ratio) >= VISIBLE_CHANGE)
            append(out, kept = last);
    }
    if (!out->all || kept.time_s != last.time_s)
        append(out, last);
    read = read && !rows.broken &&
           (count >= 2 || BAD_INPUT(error, rows.line.at, "it ends before the run does"));
    rows_close(&rows);
    return read;
}

/* The stages, or the rounds of the only one. Nodes that boot at different times have none in
 * common. A span too short for its name gets its number, or only the line at its start. */
static void mark_schedule(figure *target, const scenario *values, double end_s)
{
    const bool by_stage = values->protocol.stages > 1;
    const uint32_t count =
        by_stage ? values->protocol.stages : values->protocol.retransmissions + 1;
    const double span_s = by_stage ? scenario_stage_s(values) : values->protocol.round_s;
    const double characters_per_s = (double)(target->columns - 10) / end_s;
    if (values->boot_spread_s > 0 || count == 1 ||
        count > (by_stage ? STAGES_MARKED_MAX : ROUNDS_MARKED_MAX))
        return;
    figure_print(target, "set tmargin 1.6\n");
    for (uint32_t i = 0; i < count && i * span_s < end_s; i++) {
        const double start_s = i * span_s, length_s = fmin(span_s, end_s - start_s);
        const char *name = length_s * characters_per_s < 7 ? "" : by_stage ? "Stage " : "Round ";
        if (i > 0)
            figure_print(target,
                         "set arrow from first %.10g, graph 0 to first %.10g, graph 1 nohead "
                         "linecolor rgb '#777777' dashtype (2, 4)\n",
                         start_s, start_s);
        if (length_s * characters_per_s >= 2)
            figure_print(
                target,
                "set label '%s%u' at first %.10g, graph 1 offset 0, 0.7 center textcolor rgb "
                "'#555555'\n",
                name, i + 1, start_s + length_s / 2);
    }
}

static void write_frame(figure *target, const legend *key, const char *y_label, double end_s)
{
    const double frame = figure_frame_height(target, 1);
    legend_reserve(target, key, frame + target->line);
    figure_divide(target, 1, frame + 3 * target->line, 0);
    figure_panel(target, 0, NULL);
    axis_write(target, "x", (axis_range){.high = fmax(end_s, 1e-3)},
               target->format.width - 6 * target->line - target->beside);
    axis_write(target, "y", (axis_range){.high = 1}, 7 * target->line);
    figure_label(target, "xlabel", "Time (s)", frame);
    figure_label(target, "ylabel", y_label, frame + target->line / 2);
}

static void draw_timeline(figure *target, run_view run, moments shown)
{
    const moment last = shown.all[shown.count - 1];
    const scenario values = study_values(&run.source->study, run.id.point);
    fputs("# time in seconds, secure-connection ratio\n", target->data.stream);
    for (size_t i = 0; i < shown.count; i++)
        fprintf(target->data.stream, "%.10g %.10g\n", shown.all[i].time_s, shown.all[i].ratio);

    figure_note(target, "The ratio ends at %s.", wording_of_number(&target->memory, last.ratio));
    if (values.protocol.stages > 1)
        figure_note(target, "Only the current stage's keys count, so each stage starts anew; the "
                            "confirmed keys of the one before still carry Data.");
    run_view_caption(target, run);
    write_frame(target, &(legend){0}, wording_of_metric(metric_name(METRIC_SECURE_RATIO)).label,
                last.time_s);
    mark_schedule(target, &values, last.time_s);
    style_define(target, 1, style_numbered(0), 1);
    figure_print(target, "plot data using 1:2 with steps linestyle 1\n");
}

bool timeline_figure(figure *target, run_view run, problem *error)
{
    target->title = "Secure-connection ratio over time";
    target->skipped = subject_lacks_keys_at(&run.source->study, run.id.point);
    const char *path = target->skipped ? NULL : run_view_path(target, run, OUTPUT_TIMELINE);
    if (!path)
        return true;
    moments shown = {0};
    const bool read = read_moments(&shown, path, error);
    if (read && isnan(shown.all[shown.count - 1].ratio))
        target->skipped = "this run had no neighbor pairs";
    else if (read)
        draw_timeline(target, run, shown);
    free(shown.all);
    return read;
}

static int by_time(const void *a, const void *b)
{
    const moment *left = a, *right = b;
    return (left->time_s > right->time_s) - (left->time_s < right->time_s);
}

/* Gathers each run's changes of the ratio in its first stage. Counts the runs that have pairs. */
static bool pool_changes(moments *out, uint32_t *pooled, figure *target, const chart_line *line,
                         problem *error)
{
    const scenario values = study_values(&line->source->study, line->first_point);
    const double end_s = values.protocol.stages > 1 ? scenario_stage_s(&values) : INFINITY;
    bool read = true;
    for (uint32_t run = 0; read && run < values.runs && run < POOLED_RUNS_MAX; run++) {
        const char *path = run_view_path(target, (run_view){line->source, {line->first_point, run}},
                                         OUTPUT_TIMELINE);
        moments own = {0};
        read = !path || read_moments(&own, path, error);
        if (path && read && !isnan(own.all[own.count - 1].ratio)) {
            ++*pooled;
            for (size_t i = 0; i < own.count && own.all[i].time_s < end_s; i++) {
                const double change = own.all[i].ratio - (i > 0 ? own.all[i - 1].ratio : 0);
                if (fabs(change) > 0)
                    append(out, (moment){own.all[i].time_s, change});
            }
        }
        free(own.all);
    }
    return read;
}

static void write_distribution(FILE *out, moments changes, uint32_t runs, double end_s)
{
    double sum = 0;
    size_t next = 0;
    if (changes.all)
        qsort(changes.all, changes.count, sizeof *changes.all, by_time);
    for (size_t i = 0; i <= TIMES; i++) {
        const double time_s = end_s * (double)i / TIMES;
        for (; next < changes.count && changes.all[next].time_s <= time_s; next++)
            sum += changes.all[next].ratio;
        fprintf(out, "%.6g %.6f\n", time_s, sum / runs);
    }
    fputs("\n\n", out);
}

static void draw_distributions(figure *target, const chart *shape, double end_s, uint32_t fewest)
{
    figure_note(target, "Time counts from the start of a run, and only its first stage is shown. "
                        "A line ends below 1 by the share of pairs that get no key.");
    figure_note(target, "Simulated: each line is the mean of at least %u run%s.", fewest,
                fewest == 1 ? "" : "s");
    target->conditions = conditions_of(&target->memory, shape->sources, NULL);
    const legend key = chart_legend(target, shape, "linespoints", 0.9);
    write_frame(target, &key, "Share of pairs with a key", end_s);
    figure_print(target, "plot");
    /* Marks stand at other times on each line, so that lines which coincide still show. */
    for (size_t i = 0; i < shape->line_count; i++)
        figure_print(target,
                     "%s \\\n    data index %zu with linespoints linestyle %zu pointinterval %zu",
                     i > 0 ? "," : "", i, i + 1, TIMES / 5 + 7 * i);
    figure_print(target, "\n");
    legend_draw(target, &key);
}

bool time_to_key_figure(figure *target, results_set sources, problem *error)
{
    arena *owner = &target->memory;
    const measure ratio = measure_of_metric(metric_name(METRIC_SECURE_RATIO));
    const chart shape = chart_arrange(target, sources, (chart_keys){0}, &ratio);
    moments *changes = ARENA_ARRAY(owner, moments, shape.line_count);
    uint32_t *runs = ARENA_ARRAY(owner, uint32_t, shape.line_count), fewest = UINT32_MAX;
    double end_s = 1e-3;
    target->title = "Distribution of the time to a shared key";
    target->skipped = shape.line_count == 0 ? "no run had neighbor pairs that make keys" : NULL;
    for (size_t i = 0; i < shape.line_count; i++) {
        const bool read = pool_changes(&changes[i], &runs[i], target, &shape.lines[i], error);
        arena_keep(owner, changes[i].all);
        if (!read)
            return false;
        for (size_t j = 0; j < changes[i].count; j++)
            end_s = fmax(end_s, 1.08 * changes[i].all[j].time_s);
        fewest = runs[i] < fewest ? runs[i] : fewest;
    }
    if (target->skipped)
        return true;

    FILE *out = target->data.stream;
    fputs("# time in seconds, share of neighbor pairs with a key. One block for each line.\n", out);
    for (size_t i = 0; i < shape.line_count; i++) {
        fprintf(out, "# %s\n", shape.lines[i].title);
        write_distribution(out, changes[i], runs[i], end_s);
    }
    draw_distributions(target, &shape, end_s, fewest);
    return true;
}
