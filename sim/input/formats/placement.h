/* The nodes of a position file as they were read, in its order, whatever its format. */
#ifndef SIM_PLACEMENT_H
#define SIM_PLACEMENT_H

#include "sim/input/formats/position_file.h"

#define COORDINATE_MAX_M 1e8

typedef struct {
    const char *id, *name; /* as they were written; null where the file has none */
    uint32_t line;
    position at; /* in meters, or with longitude and latitude in degrees for x and y */
} placed_node;

typedef struct {
    const char *path;
    placed_node *all;
    uint32_t count;
    bool in_degrees;
    cooja_medium medium;
    bool wants_edges; /* or else they are only counted */
    link_row *edges;
    arena memory;
} placement;

/* Copies the node's texts. */
bool placement_add(placement *self, placed_node node, problem *error);

/* Gives ids to the nodes, of which there is at least one, and puts them in a field of meters. */
bool placement_finish(position_table *out, input_notes *notes, arena *owner, placement *self,
                      problem *error);

void placement_free(placement *self);

/* Of Cooja's simulations (.csc), the motes' ids and positions and the medium are taken. The text is
 * UTF-8. */
bool cooja_file_recognize(const file_content *text);

/* Adds at least one mote, or fails. */
bool cooja_file_read(placement *out, input_notes *notes, const file_content *text, problem *error);

#endif
