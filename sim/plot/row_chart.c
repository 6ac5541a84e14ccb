/* Writes the rows, and their dots or bars. Only dots stay honest on a log scale. */
#include "sim/plot/chart.h"

#include "sim/plot/wording.h"

enum {
    LOGARITHMIC_SPAN = 30,
};

/* Of the figure's width, what the names of rows may take. */
#define NAMES_SHARE 0.45

static void plot_dots(figure *target, const chart *shape, size_t part)
{
    const double count = (double)shape->line_count;
    figure_print(target, "plot");
    for (size_t i = 0; i < shape->line_count; i++) {
        const char *data =
            ARENA_FORMAT(&target->memory, "data index %zu using 2:($1 %+.3f)",
                         part * shape->line_count + i, ((double)i - (count - 1) / 2) / (count + 1));
        figure_print(target,
                     "%s \\\n    %s:3:4 with xerrorbars linestyle %zu linewidth 1 dashtype solid "
                     "pointtype -1, "
                     "\\\n    %s with points linestyle %zu",
                     i > 0 ? "," : "", data, i + 1, data, i + 1);
    }
    figure_print(target, "\n");
}

/* Yields the length that is left for the other axis. */
static double write_rows(figure *target, const chart_axis *names, double frame)
{
    const bool named = !wording_needs_no_key(names->key);
    const size_t room = (size_t)(NAMES_SHARE * (double)target->columns);
    axis_tick *rows = ARENA_ARRAY(&target->memory, axis_tick, names->count);
    double margin = 0;
    for (size_t i = 0; i < names->count; i++) {
        rows[i] =
            (axis_tick){(double)i, label_shorten(&target->memory, names->steps[i].label, room)};
        margin = fmax(margin, (double)label_length(rows[i].label) + (named ? 7 : 2));
    }
    if (named)
        figure_label(target, "ylabel", chart_axis_label(target, names, false),
                     frame + target->line);
    axis_write_ticks(target, "y", (axis_range){.low = (double)names->count - 0.5, .high = -0.5},
                     rows, names->count);
    figure_print(target,
                 "set grid xtics noytics\nset ytics scale 0\nset lmargin %.0f; set rmargin 3\n"
                 "do for [row = 1:%zu:2] {\n    set object rectangle from graph 0, first row - 0.5 "
                 "to graph 1, first row + 0.5 \\\n        behind fillcolor rgb '#F3F3F3' fillstyle "
                 "solid noborder\n}\n",
                 margin, names->count - 1);
    return target->format.width * (1 - (margin + 3) / (double)target->columns);
}

void row_chart_draw(figure *target, const chart *shape, const measure *shown)
{
    const double row_lines = fmax(1.2, 0.45 * ((double)shape->line_count + 1));
    const double frame = target->line * fmax(5, row_lines * (double)shape->axes->count);
    const double length = write_rows(target, shape->axes, frame);
    target->has_headings = shown->parts->label != NULL;
    const char *label = target->has_headings ? shown->panel_label : shown->label;
    const legend key = chart_legend(target, shape, "points", 1);
    legend_reserve(target, &key, 0);

    chart_write_data(target, shape, shown);
    figure_divide(target, shown->count,
                  frame + 2 * target->line + figure_text_height(target, label, length), 0);
    for (size_t part = 0; part < shown->count; part++) {
        const axis_range x = measure_range(shown, part, shape->sources);
        figure_panel(target, part, shown->parts[part].label);
        axis_write(target, "x", x, length);
        figure_label(target, "xlabel", measure_axis_label(target, shown, x), length);
        plot_dots(target, shape, part);
    }
    legend_draw(target, &key);
}

static axis_range range_of_rows(const measure *shown, double low, double high)
{
    if (shown->count > 1 && !shown->is_share && low > 0 && high >= LOGARITHMIC_SPAN * low)
        return measure_widen(shown, (axis_range){low / 2, high * 2, .logarithmic = true});
    return measure_widen(shown, (axis_range){fmin(low, 0),
                                             shown->is_share || high <= 0 ? fmax(high, 1) : high,
                                             .whole = high <= 0 && !shown->is_share});
}

/* Above its dot or bar, a row has its name at the left and its numbers at the right. */
static void label_row(figure *target, size_t row, const char *name, series_value value)
{
    arena *owner = &target->memory;
    const size_t room = target->columns - 7;
    const char *number = label_shorten(owner, wording_of_estimate(owner, value), room - 4);
    figure_print(target, "set label %s at graph 0, first %zu - 0.38\n",
                 label_quote(owner, label_shorten(owner, name, room - label_length(number)), false),
                 row);
    figure_print(target, "set label %s at graph 1, first %zu - 0.38 right\n",
                 label_quote(owner, number, false), row);
}

static void frame_rows(figure *target, const measure *shown, size_t count, axis_range x)
{
    const double length = target->format.width - 3 * target->line;
    const double foot =
        figure_label(target, "xlabel", measure_axis_label(target, shown, x), length);
    figure_divide(target, 1, (2.35 * (double)count + 2.5) * target->line, foot);
    figure_panel(target, 0, NULL);
    axis_write(target, "x", x, length);
    figure_print(target,
                 "set yrange [%zu - 0.6:-0.6]\nset ytics 1 format '' scale 0\nset border 1\n"
                 "set lmargin 3; set rmargin 4\n",
                 count);
}

void row_chart_draw_values(figure *target, const chart *shape, const measure *shown)
{
    const size_t count = shown->count * shape->line_count;
    double low = INFINITY, high = -INFINITY;
    fputs("# row, mean, and the ends of its 95% interval.\n", target->data.stream);
    for (size_t row = 0; row < count; row++) {
        const chart_line *line = &shape->lines[row % shape->line_count];
        const size_t part = row / shape->line_count;
        const series_value value = measure_at(shown, part, line->source, line->first_point);
        const char *label = shown->parts[part].label ? shown->parts[part].label : "";
        label_row(target, row,
                  ARENA_FORMAT(&target->memory, "%s%s%s", label, *label && *line->title ? ", " : "",
                               line->title),
                  value);
        low = fmin(low, value.low);
        high = fmax(high, value.high);
        fprintf(target->data.stream, "%zu %.10g %.10g %.10g # %s %s\n", row, value.mean, value.low,
                value.high, shown->parts[part].metric, line->title);
    }

    frame_rows(target, shown, count, range_of_rows(shown, low, high));
    style_define(target, 1, style_numbered(0), 1);
    figure_print(target, "plot data using 2:1:3:4 with xerrorbars linestyle 1\n");
}

void row_chart_draw_stacks(figure *target, const chart *shape, const measure *shown,
                           const measure *total)
{
    /* Neighbors differ in gray too. */
    static const char *const colors[] = {"#D55E00", "#A6D4F0", "#00406B", "#F2F2F2"};
    FILE *out = target->data.stream;
    legend key = {0};
    fputs("# row", out);
    for (size_t part = 0; part < shown->count; part++) {
        fprintf(out, ", %s", shown->parts[part].metric);
        style_define(target, part + 1,
                     (line_style){colors[part % COUNT_OF(colors)], "solid", 0, 0.6}, 1);
        legend_add(&key, (legend_entry){shown->parts[part].label, part + 1, "boxes"});
    }
    fprintf(out, ". Means of: %s\n", shown->label);

    double longest = 0;
    for (size_t row = 0; row < shape->line_count; row++) {
        const chart_line *line = &shape->lines[row];
        double sum = 0;
        fprintf(out, "%zu", row);
        for (size_t part = 0; part < shown->count; part++) {
            const double mean = measure_at(shown, part, line->source, line->first_point).mean;
            fprintf(out, " %.10g", mean);
            sum += isnan(mean) ? 0 : mean;
        }
        fprintf(out, " # %s\n", line->title);
        label_row(target, row, line->title,
                  total ? measure_at(total, 0, line->source, line->first_point)
                        : (series_value){1, sum, sum, sum, false});
        longest = fmax(longest, sum);
    }

    legend_reserve(target, &key, 0);
    frame_rows(target, shown, shape->line_count,
               (axis_range){.high = longest > 0 ? 1.01 * longest : 1});
    figure_print(target,
                 "unset grid\nset style fill solid border linecolor rgb '#555555'\n"
                 "plot for [part = 1:%zu] data using 1:1:(sum [i = 2:part] column(i)): \\\n"
                 "    (sum [i = 2:part + 1] column(i)):($1 - 0.14):($1 + 0.18) with boxxyerror "
                 "linestyle part\n",
                 shown->count);
    legend_draw(target, &key);
}
