/* Looks things up in the record of a run, and copies it. */
#include "sim/engine/record.h"

#include <stdlib.h>

/* About as long as a radio backs off. */
#define MOMENT (10 * TICKS_PER_MS)

static int by_peer(const void *left, const void *right)
{
    const held_key *a = left, *b = right;
    return (a->peer > b->peer) - (a->peer < b->peer);
}

void record_sort_keys(held_key *keys, size_t count)
{
    qsort(keys, count, sizeof *keys, by_peer);
}

const stored_key *record_find_key(const run_record *record, uint32_t node, uint32_t peer)
{
    if (record->key_count == 0)
        return NULL;
    const size_t first = record->first_key[node];
    const held_key *held = bsearch(&(held_key){.peer = peer}, record->keys + first,
                                   record->first_key[node + 1] - first, sizeof *held, by_peer);
    return held ? &record->history[held->stored] : NULL;
}

mishaps *record_mishaps(const run_record *record, uint32_t node, uint32_t peer)
{
    const radio_link *link = links_find(&record->net.links, node, peer);
    return link ? &record->mishaps[link - record->net.links.all] : NULL;
}

void record_add_mishap(run_record *record, uint32_t node, uint32_t peer, uint8_t type,
                       pair_cause cause)
{
    const bool counts = record->mishaps && record->scored == TICKS_NEVER;
    mishaps *so_far = counts ? record_mishaps(record, node, peer) : NULL;
    if (so_far)
        mishaps_add(so_far, type, cause);
}

bool record_is_under_attack(const run_record *record, uint32_t node, ticks now)
{
    const ticks until = record->nodes[node].attacked_until;
    return until > 0 && now < until + MOMENT;
}

run_record record_copy(const run_record *record)
{
    run_record copy = *record;
    copy.nodes = memory_copy(copy.nodes, copy.net.nodes.count, sizeof *copy.nodes);
    copy.link_received =
        memory_copy(copy.link_received, copy.net.links.count, sizeof *copy.link_received);
    copy.mishaps = memory_copy(copy.mishaps, copy.net.links.count, sizeof *copy.mishaps);
    copy.history = memory_copy(copy.history, copy.history_count, sizeof *copy.history);
    return copy;
}

void record_revert(run_record *record, run_record copy)
{
    record->net = (network){0};
    record_free(record);
    *record = copy;
}

void record_free(run_record *record)
{
    network_free(&record->net);
    free(record->nodes);
    free(record->link_received);
    free(record->mishaps);
    free(record->link_opens);
    ledger_free(record->readings);
    free(record->history);
    free(record->keys);
    free(record->origins);
    free(record->known);
    free(record->link_works);
    free(record->first_key);
}
