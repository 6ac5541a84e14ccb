/* Writes the axes and the plot command of each panel. */
#include "sim/plot/chart.h"

#include "sim/plot/wording.h"

enum {
    TICKED_STEPS_MAX = 13,
    DENSE_STEPS = 40,
    LOGARITHMIC_SPAN = 30,
    SORTED_LINES_MIN = 5,
};

/* 1, 10, 100 span decades, but 1..100 are still evenly spaced. */
static axis_range x_range(const chart_axis *x)
{
    const double low = x->steps[0].at, high = x->steps[x->count - 1].at;
    const bool spans_decades = x->key->type != KEY_SEED && low > 0 &&
                               high >= LOGARITHMIC_SPAN * low &&
                               x->steps[(x->count - 1) / 2].at < low + (high - low) / 4;
    return axis_widen((axis_range){low, high, spans_decades,
                                   x->key->type == KEY_COUNT || x->key->type == KEY_SEED});
}

/* A few values are ticked themselves, if their labels stay clear of each other. */
static void write_x_axis(figure *target, const chart_axis *x, axis_range range, double length)
{
    const double characters = (double)target->columns * length / target->format.width;
    axis_tick marks[TICKED_STEPS_MAX];
    bool legible = x->count <= TICKED_STEPS_MAX;
    double end = -INFINITY; /* of the label before */
    for (size_t i = 0; legible && i < x->count; i++) {
        const double at = x->steps[i].at, half = (double)label_length(x->steps[i].cell) / 2;
        const double middle =
            characters * (range.logarithmic ? log(at / range.low) / log(range.high / range.low)
                                            : (at - range.low) / (range.high - range.low));
        marks[i] = (axis_tick){at, x->steps[i].cell};
        legible = middle - half >= end + 1 && half <= 4;
        end = middle + half;
    }
    if (legible)
        axis_write_ticks(target, "x", range, marks, x->count);
    else
        axis_write(target, "x", range, length);
}

/* Over a few whole numbers, a few lines stand a little apart so that all their bars show. */
static double shift_of(const chart *shape, axis_range x, size_t line)
{
    const double count = (double)shape->line_count, span = x.high - x.low;
    if (x.logarithmic || !x.whole || span > TICKED_STEPS_MAX + 1)
        return 0;
    return ((double)line - (count - 1) / 2) * fmin(span / 130, fmin(span / 18, 0.25) / count);
}

static double height_of(const chart *shape, const measure *shown, const chart_line *line)
{
    double sum = 0, count = 0;
    series_value value;
    for (size_t step = 0; step < shape->axes->count; step++)
        if (chart_value(&value, shape, shown, 0, line, &step) && !isnan(value.mean)) {
            sum += value.mean;
            count++;
        }
    return sum / count;
}

/* Many named lines are easier to find if the legend lists them as they lie, from the top. */
static void sort_legend(legend *key, const chart *shape, const measure *shown)
{
    if (shown->count > 1 || key->count < SORTED_LINES_MIN || !shape->by_color || shape->by_shape ||
        !wording_needs_no_key(shape->by_color->spec))
        return;
    for (size_t line = 1; line < key->count; line++) {
        const legend_entry moved = key->entries[line];
        const double height = height_of(shape, shown, &shape->lines[line]);
        legend_entry *place = &key->entries[line];
        for (; place > key->entries &&
               height_of(shape, shown, &shape->lines[place[-1].style - 1]) < height;
             place--)
            place[0] = place[-1];
        *place = moved;
    }
}

/* The first line is drawn last, so that it lies on top. */
static void plot_lines(figure *target, const chart *shape, size_t part, const char *manner)
{
    const size_t steps = shape->axes->count;
    figure_print(target, "plot");
    for (size_t i = shape->line_count; i-- > 0;) {
        const chart_line *line = &shape->lines[i];
        const double shift = shift_of(shape, x_range(shape->axes), i);
        const char *data =
            ARENA_FORMAT(&target->memory, "data index %zu using %s:2", part * shape->line_count + i,
                         shift == 0 ? "1" : ARENA_FORMAT(&target->memory, "($1 %+.4f)", shift));
        if (line->source->study.first.runs > 1)
            figure_print(target,
                         " \\\n    %s:3:4 with yerrorbars linestyle %zu linewidth %g dashtype "
                         "solid pointtype -1,",
                         data, i + 1, steps > DENSE_STEPS ? 0.5 : 1);
        figure_print(target, " \\\n    %s with %s linestyle %zu", data, manner, i + 1);
        if (steps > DENSE_STEPS && shape->axes->key->type != KEY_SEED)
            figure_print(target, " pointinterval %zu", steps / 12);
        figure_print(target, i > 0 ? "," : "\n");
    }
}

void line_chart_draw(figure *target, const chart *shape, const measure *shown)
{
    const bool dense = shape->axes->count > DENSE_STEPS;
    /* Nothing lies between two seeds, so no line joins them. */
    const char *manner = shape->axes->key->type == KEY_SEED ? "points" : "linespoints";
    const double frame = figure_frame_height(target, shown->count);
    const axis_range x = x_range(shape->axes);
    legend key = chart_legend(target, shape, manner, dense ? 0.6 : 1);
    sort_legend(&key, shape, shown);
    legend_reserve(target, &key, (frame + target->line) * (double)shown->count);
    const double length = target->format.width - 6 * target->line - target->beside;
    const char *x_label = chart_axis_label(target, shape->axes, x.logarithmic);

    target->has_headings = shown->parts->label != NULL;
    chart_write_data(target, shape, shown);
    figure_divide(target, shown->count, frame + 2 * target->line,
                  figure_text_height(target, x_label, length));
    write_x_axis(target, shape->axes, x, length);
    figure_print(target, "%s", dense ? "set errorbars 0\n" : "");

    /* Panels line up if each has room for the longest ticks of any. */
    size_t longest = 0;
    for (size_t part = 0; part < shown->count; part++) {
        const size_t own =
            axis_longest_label(target, measure_range(shown, part, shape->sources), frame);
        longest = own > longest ? own : longest;
    }
    if (shown->count > 1)
        figure_print(target, "set lmargin %zu\n", longest + 6);

    for (size_t part = 0; part < shown->count; part++) {
        const axis_range y = measure_range(shown, part, shape->sources);
        figure_panel(target, part, shown->parts[part].label);
        axis_write(target, "y", y, frame);
        figure_label(target, "ylabel", measure_axis_label(target, shown, y), frame);
        if (part + 1 == shown->count)
            figure_label(target, "xlabel", x_label, length);
        plot_lines(target, shape, part, manner);
    }
    legend_draw(target, &key);
}
