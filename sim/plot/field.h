/* Where the nodes of a run stood, and what became of its neighbor pairs. */
#ifndef SIM_FIELD_H
#define SIM_FIELD_H

#include "sim/score/delivery.h"
#include "sim/score/score.h"
#include "sim/system/memory.h"
#include "sim/system/problem.h"

enum {
    FIELD_PAIRS_MAX = 20000,
    FIELD_CELLS = 40, /* along the longer side, at most */
    FIELD_STATES = 4,
};

typedef struct field_node {
    uint16_t id;
    position at;
    const char *name; /* empty if it has none */

    /* Only of a tree. A node counts as routed only if its parents lead to a live sink. */
    node_state state;
    const struct field_node *parent; /* null without one */
} field_node;

typedef struct {
    position from, to;
    pair_state state;
} field_pair;

typedef struct {
    size_t pairs, secure;
} field_cell;

typedef struct {
    field_node *nodes;
    size_t node_count; /* 0 if the nodes have no positions; then nothing else is filled in */
    position low, high;
    field_pair *pairs; /* all of them, unless there are more than FIELD_PAIRS_MAX */
    size_t pair_count, in_state[FIELD_STATES];
    size_t cells_across;
    double cell_m;
    /* By row and column, from `low`. A pair counts where its middle is. */
    field_cell cells[FIELD_CELLS][FIELD_CELLS];
} field;

/* From a run's nodes.csv and links.csv, which must agree. Only a run with traffic has a tree. */
bool field_read(field *out, arena *owner, const char *nodes_path, const char *links_path,
                bool with_tree, problem *error);

#endif
