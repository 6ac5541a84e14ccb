/* The neighbor table, searched from the front: it has a handful of entries. */
#include "proto/neighbors.h"

#include "crypto/bytes.h"

tinyake_neighbor *tinyake_neighbors_find(const tinyake_neighbors *table, uint16_t id)
{
    tinyake_neighbor *entry = table->entries;
    for (uint16_t left = table->count; left > 0; left--, entry++)
        if (entry->id == id)
            return entry;
    return TINYAKE_HAS_ADMISSION && table->guest && table->guest->id == id ? table->guest : NULL;
}

tinyake_neighbor *tinyake_neighbors_find_registered(const tinyake_neighbors *table, uint16_t id)
{
    tinyake_neighbor *entry = tinyake_neighbors_find(table, id);
    return entry && entry->registered ? entry : NULL;
}

void tinyake_neighbors_store(tinyake_neighbors *table, const tinyake_neighbor *neighbor)
{
    tinyake_neighbor *entry = tinyake_neighbors_find(table, neighbor->id);
    if (!entry)
        entry = &table->entries[table->count++];
    *entry = *neighbor;
}

void tinyake_neighbors_unregister(tinyake_neighbors *table, tinyake_neighbor *neighbor)
{
    neighbor->registered = false;
    if (tinyake_neighbor_has_key(neighbor))
        return;
    tinyake_neighbor *last = tinyake_neighbors_at(table, tinyake_neighbors_total(table) - 1);
    *neighbor = *last;
    tinyake_bytes_wipe(last, sizeof *last);
    if (TINYAKE_HAS_ADMISSION && table->guest)
        table->guest = NULL;
    else
        table->count--;
}
