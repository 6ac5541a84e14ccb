/* Measures fields of nodes, and makes the three layouts of the paper. */
#include "radio-models/layout.h"

#include <math.h>
#include <stdlib.h>

#include "sim/system/memory.h"

double position_distance_m(position a, position b)
{
    return hypot(hypot(a.x_m - b.x_m, a.y_m - b.y_m), a.z_m - b.z_m);
}

position_box position_bounds(const position *positions, uint32_t count)
{
    position low = positions[0], high = positions[0];
    for (const position *at = positions; at < positions + count; at++) {
        low = (position){fmin(low.x_m, at->x_m), fmin(low.y_m, at->y_m), fmin(low.z_m, at->z_m)};
        high =
            (position){fmax(high.x_m, at->x_m), fmax(high.y_m, at->y_m), fmax(high.z_m, at->z_m)};
    }
    return (position_box){low, high};
}

/* A share from 0 to 1 as 16 bits, each with a zero before it. */
static uint64_t spread_bits(double share)
{
    uint64_t bits = (uint64_t)(share * UINT16_MAX);
    bits = (bits | bits << 8) & 0x00FF00FF;
    bits = (bits | bits << 4) & 0x0F0F0F0F;
    bits = (bits | bits << 2) & 0x33333333;
    return (bits | bits << 1) & 0x55555555;
}

static int by_value(const void *a, const void *b)
{
    return (*(const uint64_t *)a > *(const uint64_t *)b) -
           (*(const uint64_t *)a < *(const uint64_t *)b);
}

/* Morton's order, by the bits of x and y in turns. */
void layout_order(uint32_t *out, const position *positions, uint32_t count)
{
    const position_box box = position_bounds(positions, count);
    const double side_m = fmax(fmax(box.high.x_m - box.low.x_m, box.high.y_m - box.low.y_m), 1);
    uint64_t *keys = memory_array(count, sizeof *keys);
    for (uint32_t node = 0; node < count; node++)
        keys[node] = spread_bits((positions[node].y_m - box.low.y_m) / side_m) << 33 |
                     spread_bits((positions[node].x_m - box.low.x_m) / side_m) << 32 | node;
    qsort(keys, count, sizeof *keys, by_value);
    for (uint32_t rank = 0; rank < count; rank++)
        out[rank] = (uint32_t)keys[rank];
    free(keys);
}

uint32_t layout_columns(uint32_t nodes)
{
    return (uint32_t)ceil(sqrt(nodes));
}

static double coordinate(layout_kind kind, uint32_t cell, uint32_t cells, double field_m,
                         stream *random)
{
    switch (kind) {
    case LAYOUT_GRID:
        return cell == 0 ? 0 : field_m * cell / (cells - 1);
    case LAYOUT_UNIFORM:
        return field_m * (cell + stream_uniform(random)) / cells;
    case LAYOUT_RANDOM:
        break;
    }
    return field_m * stream_uniform(random);
}

void layout_place(position *out, uint32_t nodes, layout_kind kind, double field_m,
                  stream_origin streams)
{
    const uint32_t columns = layout_columns(nodes);
    for (uint32_t node = 0; node < nodes; node++) {
        stream random = stream_open(streams, STREAM_PLACEMENT, node);
        out[node].x_m = coordinate(kind, node % columns, columns, field_m, &random);
        out[node].y_m = coordinate(kind, node / columns, columns, field_m, &random);
        out[node].z_m = 0;
    }
}
