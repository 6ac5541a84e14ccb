/* The collection tree of a run with traffic, as a layer of its map. */
#ifndef SIM_PLOT_TREE_H
#define SIM_PLOT_TREE_H

#include "sim/plot/field.h"
#include "sim/plot/legend.h"

typedef struct {
    figure *target;
    const field *shown;
    size_t first_style; /* it takes the numbers from this one up */
    double mark_size;   /* of the nodes that it rings */
} tree_layer;

/* Defines its styles, and adds to the legend and the caption. */
void tree_explain(const tree_layer *self, legend *key);

/* Adds items to an open plot command, each ended by a comma, with their data from `block` on.
 * Yields the next free block. */
size_t tree_plot(const tree_layer *self, size_t block);

#endif
