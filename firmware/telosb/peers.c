/* Keeps a list of ids beside the node's neighbor table. */
#include "firmware/telosb/peers.h"

#include "firmware/telosb/variant.h"

static uint16_t count;

void peers_start(void)
{
    count = 0;
}

uint16_t peers_count(void)
{
    return count;
}

void peers_add(uint16_t peer, const tinyake_neighbors *table)
{
    for (uint16_t i = 0; i < count; i++)
        if (variant_peers[i] == peer)
            return;
    if (count < table->capacity + PEERS_GUESTS)
        variant_peers[count++] = peer;
}

uint16_t peers_take_lost(const tinyake_neighbors *table)
{
    for (uint16_t i = 0; i < count; i++) {
        const uint16_t peer = variant_peers[i];
        const tinyake_neighbor *entry = tinyake_neighbors_find(table, peer);
        if (!entry || !tinyake_neighbor_has_key(entry)) {
            variant_peers[i] = variant_peers[--count];
            return peer;
        }
    }
    return TINYAKE_BROADCAST;
}

uint16_t peers_count_renewed(const tinyake_neighbors *table)
{
    uint16_t renewed = 0;
    for (size_t i = 0; i < tinyake_neighbors_total(table); i++)
        renewed += tinyake_neighbors_at(table, i)->key.held;
    return renewed;
}
