/* Writes the cells, and labels as many rows, columns and cells as there is room for. */
#include "sim/plot/chart.h"

#include "sim/plot/wording.h"

enum {
    LOGARITHMIC_SPAN = 1000,
    COLOR_BAR_CHARACTERS = 6, /* with its name and gaps, but without its ticks */
};

/* Also notes the longest arm of any interval, which a cell has no room to show. */
static axis_range write_cells(figure *target, const chart *shape, const measure *shown)
{
    FILE *out = target->data.stream;
    double low = INFINITY, high = -INFINITY, arm = 0;
    fputs("# column, row, mean, and the ends of its 95% interval. One block for each panel.\n",
          out);
    for (const chart_line *line = shape->lines; line < shape->lines + shape->line_count; line++) {
        fprintf(out, "# %s%s%s\n", shown->parts->metric, *line->title ? ": " : "", line->title);
        for (size_t cell = 0; cell < shape->axes[0].count * shape->axes[1].count; cell++) {
            const size_t steps[] = {cell % shape->axes[0].count, cell / shape->axes[0].count};
            series_value value;
            if (!chart_value(&value, shape, shown, 0, line, steps) || isnan(value.mean))
                continue;
            fprintf(out, "%zu %zu %.10g %.10g %.10g # %s; %s\n", steps[0], steps[1], value.mean,
                    value.low, value.high, shape->axes[0].steps[steps[0]].label,
                    shape->axes[1].steps[steps[1]].label);
            low = fmin(low, value.mean);
            high = fmax(high, value.mean);
            arm = fmax(arm, fmax(value.mean - value.low, value.high - value.mean));
        }
        fputs("\n\n", out);
    }
    if (arm > 0)
        figure_note(target, "No interval reaches further than %s from its mean.",
                    wording_of_number(&target->memory, arm));
    if (high - low > 1e-6 * fabs(high))
        return (axis_range){low, high, .logarithmic = low > 0 && high >= LOGARITHMIC_SPAN * low};
    return (axis_range){.low = fmin(low, 0), .high = shown->is_share || high <= 0 ? 1 : high};
}

static const char *tick_label(figure *target, const chart_axis *axis, size_t step)
{
    return label_shorten(&target->memory,
                         axis->numeric ? axis->steps[step].cell : axis->steps[step].label,
                         target->columns * 9 / 20);
}

static double longest_tick(figure *target, const chart_axis *axis)
{
    double longest = 0;
    for (size_t step = 0; step < axis->count; step++)
        longest = fmax(longest, (double)label_length(tick_label(target, axis, step)));
    return longest;
}

/* `crowding` is the room that a label needs, in cells. Names run down the page, as in a list. */
static void write_ticks(figure *target, const char *name, const chart_axis *axis, double crowding)
{
    const double end = (double)axis->count - 0.5;
    const bool downward = *name == 'y' && !axis->numeric;
    axis_tick *marks = ARENA_ARRAY(&target->memory, axis_tick, axis->count);
    size_t count = 0;
    for (size_t step = 0; step < axis->count; step += (size_t)ceil(crowding))
        marks[count++] = (axis_tick){(double)step, tick_label(target, axis, step)};
    axis_write_ticks(target, name,
                     (axis_range){.low = downward ? end : -0.5, .high = downward ? -0.5 : end},
                     marks, count);
}

/* Of the numbers in cells this many characters wide. Null if they have no room. */
static const char *cell_format(figure *target, axis_range values, double characters)
{
    const double largest = fmax(fabs(values.low), fabs(values.high));
    const int wanted = largest < 10 ? 2 : largest < 100 ? 1 : 0;
    const int decimals = (int)fmax(wanted, fmin(6, ceil(-log10(values.high - values.low)) + 1));
    const char *format = ARENA_FORMAT(&target->memory, "%%.%df", decimals);
    if (values.logarithmic)
        return characters > sizeof "1.2e+10" ? "%.2g" : NULL;
    return snprintf(NULL, 0, "%.*f", decimals, largest) + (values.low < 0) <= characters ? format
                                                                                         : NULL;
}

void heat_map_draw(figure *target, const chart *shape, const measure *shown)
{
    const chart_axis *x = &shape->axes[0], *y = &shape->axes[1];
    const axis_range values = write_cells(target, shape, shown);
    const double character = target->format.width / (double)target->columns;
    const double frame =
        fmax(fmax(0.8 * figure_frame_height(target, shape->line_count), 10 * target->line),
             target->line * fmin(1.2 * (double)y->count, y->numeric ? 24 : INFINITY));
    const char *name = measure_axis_label(target, shown, values);
    const double name_lines = figure_text_height(target, name, frame + target->line) / target->line;
    const double left = longest_tick(target, y) + (wording_needs_no_key(y->key) ? 2 : 6);
    const double right = (double)axis_longest_label(target, values, frame) + COLOR_BAR_CHARACTERS +
                         2 * (name_lines - 1);
    const double length = target->format.width - (left + right) * character;
    const double cell_characters = length / character / (double)x->count;
    const double cell_lines = frame / target->line / (double)y->count;
    const bool upright = !x->numeric && longest_tick(target, x) + 1 > cell_characters;

    figure_print(target,
                 "unset grid\nset border 0\nset tics scale 0\n" HEAT_MAP_PALETTE
                 "set lmargin %.0f; set rmargin %.0f\n",
                 left, right);
    write_ticks(target, "x", x, (upright ? 1.8 : longest_tick(target, x) + 1) / cell_characters);
    write_ticks(target, "y", y, 1 / cell_lines);
    figure_print(target, "%s", upright ? "set xtics rotate by 90 right\n" : "");
    axis_write(target, "cb", values, frame);
    figure_label(target, "cblabel", name, frame + target->line);
    figure_print(target, "set cblabel offset %.1f, 0\n", name_lines - 0.5);
    if (!wording_needs_no_key(y->key))
        figure_label(target, "ylabel", chart_axis_label(target, y, false), frame);
    const double below =
        (upright ? longest_tick(target, x) * character : 0) +
        (wording_needs_no_key(x->key)
             ? 0
             : figure_label(target, "xlabel", chart_axis_label(target, x, false), length));
    target->has_headings = *shape->lines->title != '\0';
    figure_divide(target, shape->line_count, frame + 2 * target->line + below, 0);

    const char *format = cell_lines >= 1 ? cell_format(target, values, cell_characters) : NULL;
    if (format)
        figure_print(target, "ink(value) = value < %.10g ? 0xFFFFFF : 0x000000\n",
                     values.logarithmic ? sqrt(values.low * values.high)
                                        : (values.low + values.high) / 2);
    for (size_t line = 0; line < shape->line_count; line++) {
        figure_panel(target, line, shape->lines[line].title);
        figure_print(
            target,
            "plot data index %zu using 1:2:(0.5):(0.5):3 with boxxyerror fillcolor palette "
            "fillstyle solid noborder",
            line);
        if (format)
            figure_print(target,
                         ", \\\n    data index %zu using 1:2:(sprintf('%s', $3)):(ink($3)) with "
                         "labels font face(type - 1) textcolor rgb variable",
                         line, format);
        figure_print(target, "\n");
    }
}
