/* Sorts nodes into square cells, about one to a cell, stored row after row. */
#include "radio-models/spatial_grid.h"

#include <math.h>
#include <stdlib.h>

#include "sim/system/memory.h"

#define ROW_SLACK 1.001 /* in cells: a row's own height, and enough for rounding */

struct spatial_grid {
    position corner;
    double cell_m;
    uint32_t side;   /* cells */
    uint32_t *first; /* for each cell and one more, its first member */
    spatial_member *members;
    spatial_strip *strips;
};

static uint32_t cell_along(const spatial_grid *grid, double from_corner_m)
{
    const double cell = from_corner_m / grid->cell_m;
    return cell <= 0 ? 0 : cell < grid->side ? (uint32_t)cell : grid->side - 1;
}

static size_t cell_of(const spatial_grid *grid, position at)
{
    return (size_t)cell_along(grid, at.y_m - grid->corner.y_m) * grid->side +
           cell_along(grid, at.x_m - grid->corner.x_m);
}

static void fit(spatial_grid *grid, const position *positions, uint32_t nodes)
{
    const position_box box = position_bounds(positions, nodes);
    const position low = box.low, high = box.high;
    grid->corner = low;
    grid->side = layout_columns(nodes);
    grid->cell_m = fmax(fmax(high.x_m - low.x_m, high.y_m - low.y_m), 1) / grid->side;
}

spatial_grid *spatial_grid_new(const position *positions, uint32_t nodes)
{
    spatial_grid *grid = memory_array(1, sizeof *grid);
    fit(grid, positions, nodes);
    const size_t cells = (size_t)grid->side * grid->side;
    grid->first = memory_array(cells + 1, sizeof *grid->first);
    grid->members = memory_array(nodes, sizeof *grid->members);
    grid->strips = memory_array(grid->side, sizeof *grid->strips);

    /* A counting sort: each cell is filled from its end, which leaves `first` at its start. */
    for (uint32_t node = 0; node < nodes; node++)
        grid->first[cell_of(grid, positions[node])]++;
    for (size_t cell = 1; cell <= cells; cell++)
        grid->first[cell] += grid->first[cell - 1];
    for (uint32_t node = 0; node < nodes; node++)
        grid->members[--grid->first[cell_of(grid, positions[node])]] =
            (spatial_member){positions[node], node};
    return grid;
}

void spatial_grid_free(spatial_grid *grid)
{
    free(grid->first);
    free(grid->members);
    free(grid->strips);
    free(grid);
}

size_t spatial_grid_search(spatial_grid *grid, position center, double radius_m,
                           const spatial_strip **strips)
{
    const double x_m = center.x_m - grid->corner.x_m, y_m = center.y_m - grid->corner.y_m;
    const uint32_t own = cell_along(grid, y_m), top = cell_along(grid, y_m + radius_m);
    size_t count = 0;
    for (uint32_t row = cell_along(grid, y_m - radius_m); row <= top; row++) {
        const double rows_off = row > own ? row - own : own - row;
        const double gap_m = rows_off > ROW_SLACK ? (rows_off - ROW_SLACK) * grid->cell_m : 0;
        const double half_m = gap_m < radius_m ? sqrt(radius_m * radius_m - gap_m * gap_m) : 0;
        const uint32_t *first = grid->first + (size_t)row * grid->side;
        grid->strips[count++] =
            (spatial_strip){grid->members + first[cell_along(grid, x_m - half_m)],
                            grid->members + first[cell_along(grid, x_m + half_m) + 1]};
    }
    *strips = grid->strips;
    return count;
}
