/* Position files: tables of id, x and y, and Cooja's simulations. A header may put the columns in
 * another order, and give names, heights, other units, or latitude and longitude. The nodes.csv of
 * a run is a position file too. */
#ifndef SIM_POSITION_FILE_H
#define SIM_POSITION_FILE_H

#include "radio-models/layout.h"
#include "sim/input/notes.h"
#include "sim/input/table/roster.h"
#include "sim/system/files.h"

typedef struct {
    node_set set;
    position *positions; /* in the order of the ids */
} position_table;

bool position_file_parse(position_table *out, input_notes *notes, arena *owner,
                         const file_content *content, problem *error);

#endif
