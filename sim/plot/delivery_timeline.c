/* Reads delivery.csv, and draws two panels over one axis of time. */
#include "sim/plot/delivery_timeline.h"

#include "sim/engine/delivery_series.h"
#include "sim/output/rows.h"
#include "sim/plot/axis.h"
#include "sim/plot/legend.h"
#include "sim/plot/wording.h"
#include "sim/scenario/caption.h"

enum {
    START,
    END,
    MADE,
    DELIVERED,
    NODES_ON,
    COLUMNS,
};

typedef struct {
    double spans[DELIVERY_SPANS][COLUMNS];
} course;

static bool read_span(double out[COLUMNS], const row_reader *row, const size_t *columns,
                      problem *error)
{
    for (size_t i = 0; i < COLUMNS; i++) {
        if (!rows_number(&out[i], row, columns[i], error))
            return false;
        if (!(out[i] >= 0) || isinf(out[i]))
            return BAD_INPUT(error, row->line.at, "a number is missing, or is below 0");
    }
    if (out[END] < out[START])
        return BAD_INPUT(error, row->line.at, "the time runs backwards");
    return out[DELIVERED] <= out[MADE] ||
           BAD_INPUT(error, row->line.at, "more readings are delivered than were made");
}

static bool read_course(course *out, const char *path, problem *error)
{
    static const char *const names[COLUMNS + 1] = {"start_s", "end_s", "readings_made",
                                                   "readings_delivered", "nodes_on"};
    size_t columns[COLUMNS], count = 0;
    row_reader rows;
    bool read = rows_open(&rows, path, error) && rows_find(columns, &rows, names, error);
    for (; read && rows_next(&rows, error); count++)
        read = count >= DELIVERY_SPANS || read_span(out->spans[count], &rows, columns, error);
    read = read && !rows.broken &&
           (count == DELIVERY_SPANS ||
            BAD_INPUT(error, rows.line.at, "it has %zu spans, and a run has %d", count,
                      DELIVERY_SPANS));
    rows_close(&rows);
    return read;
}

/* A step for each group of spans. Where no reading was made, the line has a gap. */
static void write_ratios(FILE *out, const course *shown, size_t group, time_unit unit)
{
    fprintf(out, "# time (%s), delivery ratio\n", unit.name);
    for (size_t first = 0; first < DELIVERY_SPANS; first += group) {
        const size_t end = first + group < DELIVERY_SPANS ? first + group : DELIVERY_SPANS;
        double made = 0, delivered = 0;
        for (size_t i = first; i < end; i++) {
            made += shown->spans[i][MADE];
            delivered += shown->spans[i][DELIVERED];
        }
        const double times[] = {shown->spans[first][START], shown->spans[end - 1][END]};
        for (size_t i = 0; i < COUNT_OF(times); i++)
            if (made > 0)
                fprintf(out, "%.10g %.10g\n", times[i] / unit.seconds, delivered / made);
            else
                fprintf(out, "%.10g NaN\n", times[i] / unit.seconds);
    }
    fputs("\n\n", out);
}

/* Yields the most that were on. */
static double write_nodes(FILE *out, const course *shown, time_unit unit)
{
    double most = 1;
    fprintf(out, "# time (%s), nodes that are on\n", unit.name);
    for (size_t i = 0; i < DELIVERY_SPANS; i++) {
        fprintf(out, "%.10g %.10g\n", shown->spans[i][END] / unit.seconds,
                shown->spans[i][NODES_ON]);
        most = fmax(most, shown->spans[i][NODES_ON]);
    }
    return most;
}

static void draw(figure *target, run_view run, const course *shown)
{
    arena *owner = &target->memory;
    const double end_s = fmax(shown->spans[DELIVERY_SPANS - 1][END], 1e-3);
    const time_unit unit = caption_time_unit(end_s);

    /* In less than a period, only some of the senders report. */
    const double span_s = end_s / DELIVERY_SPANS;
    const double period_s = study_values(&run.source->study, run.id.point).traffic.period_s;
    const double group = fmin(ceil(period_s / span_s), DELIVERY_SPANS);
    write_ratios(target->data.stream, shown, (size_t)group, unit);
    const double most = write_nodes(target->data.stream, shown, unit);

    figure_note(target,
                "The ratio is that of the readings made in each %s, whenever they arrived, and has "
                "a gap where none was made. A node that is off or dead makes none. Live nodes "
                "include the sinks.",
                caption_time(owner, group * span_s));
    run_view_caption(target, run);

    const double frame = figure_frame_height(target, 2), width = target->format.width;
    figure_divide(target, 2, frame + 2 * target->line, target->line);
    axis_write(target, "x", (axis_range){.high = end_s / unit.seconds}, width - 6 * target->line);
    figure_print(target, "set lmargin 9\n");
    const struct {
        const char *label;
        axis_range range;
    } panels[] = {
        {"Delivery ratio", {.high = 1.04}},
        {"Live nodes", {.high = 1.04 * most, .whole = true}},
    };
    for (size_t i = 0; i < COUNT_OF(panels); i++) {
        figure_panel(target, i, NULL);
        axis_write(target, "y", panels[i].range, frame);
        figure_label(target, "ylabel", panels[i].label, frame);
        if (i + 1 == COUNT_OF(panels))
            figure_label(target, "xlabel", ARENA_FORMAT(owner, "Time (%s)", unit.name), width);
        style_define(target, 1, style_numbered(0), 1);
        figure_print(target, "plot data index %zu using 1:2 with lines linestyle 1\n", i);
    }
}

bool delivery_timeline_figure(figure *target, run_view run, problem *error)
{
    target->title = "Delivery and live nodes over time";
    const char *path = run_view_path(target, run, OUTPUT_DELIVERY);
    course *shown = ARENA_ARRAY(&target->memory, course, 1);
    if (!path)
        return true;
    if (!read_course(shown, path, error))
        return false;
    draw(target, run, shown);
    return true;
}
