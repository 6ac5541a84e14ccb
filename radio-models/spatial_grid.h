/* Finds the nodes near a node without looking at all of them. */
#ifndef RADIO_SPATIAL_GRID_H
#define RADIO_SPATIAL_GRID_H

#include <stddef.h>

#include "radio-models/layout.h"

typedef struct spatial_grid spatial_grid;

typedef struct {
    position at;
    uint32_t node;
} spatial_member;

/* Nodes that lie side by side in one row of cells. */
typedef struct {
    const spatial_member *first, *end;
} spatial_strip;

/* For at least one node. */
spatial_grid *spatial_grid_new(const position *positions, uint32_t nodes);
void spatial_grid_free(spatial_grid *grid);

/* Lists strips that have all the nodes within `radius_m` of `center`, and few others, and returns
 * their number. The radius may be infinite. The list is the caller's until the next search. */
size_t spatial_grid_search(spatial_grid *grid, position center, double radius_m,
                           const spatial_strip **strips);

/* In square meters. */
static inline double spatial_distance_squared(position a, position b)
{
    const double dx = a.x_m - b.x_m, dy = a.y_m - b.y_m, dz = a.z_m - b.z_m;
    return dx * dx + dy * dy + dz * dz;
}

#endif
