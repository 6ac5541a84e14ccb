/* Sets of node ids. */
#ifndef SIM_ID_LIST_H
#define SIM_ID_LIST_H

#include <stddef.h>

#include "sim/system/problem.h"

enum {
    ID_MAX = 65534, /* the next is the broadcast address */
    NODES_MAX = ID_MAX + 1,
};

/* Ascending. Its owner frees `ids`. */
typedef struct {
    uint16_t *ids;
    uint32_t count;
} id_list;

/* The ids whose flags, NODES_MAX in all, are set. */
id_list id_list_of(const bool *present);

/* The ids from 0 up to `count`. */
id_list id_list_dense(uint32_t count);

/* False if the id is not in the list. `index` may be null. */
bool id_list_find(const id_list *list, uint16_t id, uint32_t *index);

/* The same for the nodes of a run, of which there is at least one. A miss is bad input. */
bool id_list_require(const id_list *nodes, uint16_t id, uint32_t *index, origin at, problem *error);

#endif
