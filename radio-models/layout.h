/* Places nodes in a square field. */
#ifndef RADIO_LAYOUT_H
#define RADIO_LAYOUT_H

#include "radio-models/stream.h"

typedef struct {
    double x_m, y_m, z_m;
} position;

double position_distance_m(position a, position b);

/* The smallest box around at least one position. */
typedef struct {
    position low, high;
} position_box;

position_box position_bounds(const position *positions, uint32_t count);

/* Lists the nodes so that those near each other mostly stay together. */
void layout_order(uint32_t *out, const position *positions, uint32_t count);

typedef enum {
    LAYOUT_GRID,    /* on the crossings of a grid, edges included */
    LAYOUT_UNIFORM, /* one anywhere in each cell */
    LAYOUT_RANDOM,  /* each anywhere */
} layout_kind;

/* Columns, and rows, of the smallest square that has room for the nodes. */
uint32_t layout_columns(uint32_t nodes);

/* Fills in `nodes` positions, row by row. */
void layout_place(position *out, uint32_t nodes, layout_kind kind, double field_m,
                  stream_origin streams);

#endif
