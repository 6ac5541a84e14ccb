/* Looks things up in the record of a run, and copies it. */
#include "sim/engine/record.h"

#include <stdlib.h>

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

run_record record_copy(const run_record *record)
{
    run_record copy = *record;
    copy.nodes = memory_copy(copy.nodes, copy.net.nodes.count, sizeof *copy.nodes);
    copy.link_received =
        memory_copy(copy.link_received, copy.net.links.count, sizeof *copy.link_received);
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
    free(record->history);
    free(record->keys);
    free(record->known);
    free(record->link_works);
    free(record->first_key);
}
