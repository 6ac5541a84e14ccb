/* The slots of all receive queues of a run. Only those that hold a frame take memory, and the one
 * that is lent next is still in the cache. */
#ifndef SIM_SLOT_POOL_H
#define SIM_SLOT_POOL_H

#include "proto/node.h"
#include "sim/system/huge_pages.h"
#include "sim/system/region.h"

typedef struct {
    tinyake_slot *untouched, *returned;
} slot_pool;

/* For queues that together hold this many frames. One more slot may be on loan to a full one. */
static inline slot_pool slot_pool_open(region *owner, size_t frames)
{
    tinyake_slot *all = region_sparse_array(owner, frames + 1, sizeof *all);
    prefer_huge_pages(all, frames * sizeof *all);
    return (slot_pool){all, NULL};
}

/* Collect from this node before lending to any again. */
static inline void slot_pool_lend(slot_pool *self, tinyake_node *core)
{
    tinyake_slot *slot = self->returned;
    if (slot)
        self->returned = slot->next;
    tinyake_node_lend_slot(core, slot ? slot : self->untouched++);
}

static inline void slot_pool_collect(slot_pool *self, tinyake_node *core)
{
    for (tinyake_slot *slot; (slot = tinyake_node_return_slot(core));) {
        slot->next = self->returned;
        self->returned = slot;
    }
}

#endif
