/* Position files: tables of id, x and y, Cooja's simulations, and the start of a movement file. A
 * header may put the columns in another order, and give names, heights, other units, or latitude
 * and longitude. The nodes.csv of a run is a position file too. */
#ifndef SIM_POSITION_FILE_H
#define SIM_POSITION_FILE_H

#include "radio-models/layout.h"
#include "sim/input/notes.h"
#include "sim/input/table/roster.h"
#include "sim/system/files.h"

/* What a Cooja simulation says about its radio, which its positions do not bring along. */
typedef struct {
    bool is_given;
    size_t edges;               /* of a directed graph */
    double range_m;             /* of a unit disk; 0 for another medium */
    double send_loss, rim_loss; /* of that disk: 1 less its success_ratio_tx, and its _rx */
} cooja_medium;

typedef struct {
    node_set set;
    position *positions; /* in the order of the ids */
    cooja_medium medium;
} position_table;

bool position_file_parse(position_table *out, input_notes *notes, arena *owner,
                         const file_content *content, problem *error);

#endif
