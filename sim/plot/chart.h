/* The points of one or more sweeps, arranged as steps along up to two keys, and a line for each
 * folder and each combination of the other keys. */
#ifndef SIM_CHART_H
#define SIM_CHART_H

#include "sim/plot/legend.h"
#include "sim/plot/measure.h"

enum {
    CHART_KEYS_MAX = 2,
};

/* The swept keys that a figure is drawn against. Every folder sweeps them. */
typedef struct {
    const key_spec *keys[CHART_KEYS_MAX];
    size_t count;
} chart_keys;

typedef struct {
    double at; /* its value; for names, 0, 1, 2 and so on */
    const char *cell, *label, *curve;
    size_t *indexes; /* in each folder, 1 more than which step of its sweep this is; 0 for none */
} chart_step;

typedef struct {
    const key_spec *key;
    bool numeric;
    chart_step *steps; /* numbers rise */
    size_t count;
} chart_axis;

typedef struct {
    const results *source;
    size_t first_point;
    line_style style;
    const char *title; /* empty if there is nothing to tell it from */
} chart_line;

typedef struct {
    results_set sources;
    chart_axis axes[CHART_KEYS_MAX];
    size_t axis_count;
    chart_line *lines;
    size_t line_count;
    /* In a lone folder, the other keys with more than one value: if there is just one, or two that
     * share out color and shape. Else null. */
    const sweep_axis *by_color, *by_shape;
} chart;

/* Of the keys that all folders sweep: retransmissions, or else the last with more than one value,
 * where any other goes before the cases. There may be none. */
chart_keys chart_default_keys(results_set sources);

/* Leaves out lines on which no part has a value. Of more lines or steps than a figure has
 * room for, it takes an even sample, and notes that in the figure. */
chart chart_arrange(figure *target, results_set sources, chart_keys against, const measure *shown);

/* `steps` has one for each axis. False if the line's folder has no such point. */
bool chart_value(series_value *out, const chart *self, const measure *shown, size_t part,
                 const chart_line *line, const size_t *steps);

/* For a chart with one axis: a block of x, mean, low and high for each part and line. */
void chart_write_data(figure *target, const chart *self, const measure *shown);

/* The key's name, with the unit of its values if they are numbers. */
const char *chart_axis_label(figure *target, const chart_axis *axis, bool logarithmic);

/* Defines the styles, from 1 up in the order of the lines, and lists them in a legend. `manner` is
 * gnuplot's. */
legend chart_legend(figure *target, const chart *self, const char *manner, double mark_size);

/* Draws a measure against a key whose values are numbers, with a panel for each part. */
void line_chart_draw(figure *target, const chart *shape, const measure *shown);

/* Cividis, which rises evenly in gray and for the color-blind. */
#define HEAT_MAP_PALETTE                                                                           \
    "set palette defined (0 '#00224E', 1 '#434E6C', 2 '#7D7C78', 3 '#BCAE6C', 4 '#FEE838')\n"

/* Draws a metric over two keys as colored cells, with a panel for each line of the chart. */
void heat_map_draw(figure *target, const chart *shape, const measure *shown);

/* Against a key whose values are names: a row for each, and a panel for each part. */
void row_chart_draw(figure *target, const chart *shape, const measure *shown);

/* Against no key: a row for each part and line, with its numbers written out. */
void row_chart_draw_values(figure *target, const chart *shape, const measure *shown);

/* Against no key: a bar for each line, made of its parts. Above it stands the `total`, or for null
 * their sum. */
void row_chart_draw_stacks(figure *target, const chart *shape, const measure *shown,
                           const measure *total);

#endif
