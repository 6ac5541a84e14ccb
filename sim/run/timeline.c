/* Finds the spans in which both ends of a pair held the same key. */
#include "sim/run/timeline.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    uint64_t pair; /* the lower node, then the higher */
    const stored_key *key;
} pair_key;

static int by_pair_and_bytes(const void *left, const void *right)
{
    const pair_key *a = left, *b = right;
    return a->pair != b->pair ? (a->pair > b->pair) - (a->pair < b->pair)
                              : memcmp(a->key->key, b->key->key, sizeof a->key->key);
}

static int by_pair_bytes_and_time(const void *left, const void *right)
{
    const stored_key *a = ((const pair_key *)left)->key, *b = ((const pair_key *)right)->key;
    const int order = by_pair_and_bytes(left, right);
    return order != 0 ? order : (a->since > b->since) - (a->since < b->since);
}

static int by_time(const void *left, const void *right)
{
    const timeline_step *a = left, *b = right;
    return (a->time > b->time) - (a->time < b->time);
}

static pair_key *keys_of_neighbors(const run_record *record, const run_setup *setup, size_t *count)
{
    pair_key *keys = memory_array(record->history_count, sizeof *keys);
    *count = 0;
    for (size_t i = 0; i < record->history_count; i++) {
        const stored_key *key = &record->history[i];
        uint32_t peer = 0;
        if (id_list_find(&record->net.nodes, key->peer_id, &peer) &&
            run_are_neighbors(setup, &record->net.links, key->node, peer))
            keys[(*count)++] = (pair_key){key->node < peer ? (uint64_t)key->node << 32 | peer
                                                           : (uint64_t)peer << 32 | key->node,
                                          key};
    }
    qsort(keys, *count, sizeof *keys, by_pair_bytes_and_time);
    return keys;
}

/* Adds the changes at the start and the end of the time that both were held. */
static timeline_step *add_overlap(timeline_step *changes, size_t *count, const stored_key *a,
                                  const stored_key *b)
{
    const timeline_step start = {a->since > b->since ? a->since : b->since, 1};
    const timeline_step end = {a->until < b->until ? a->until : b->until, -1};
    if (a->node == b->node || start.time >= end.time)
        return changes;
    changes = memory_grow(changes, *count, sizeof start);
    changes[(*count)++] = start;
    changes = memory_grow(changes, *count, sizeof end);
    changes[(*count)++] = end;
    return changes;
}

timeline_step *timeline_of(const run_record *record, const run_setup *setup, size_t *count)
{
    size_t key_count = 0, change_count = 0;
    pair_key *keys = keys_of_neighbors(record, setup, &key_count);
    timeline_step *steps = NULL;
    for (size_t i = 0; i < key_count; i++)
        for (size_t j = i + 1; j < key_count && keys[j].key->since < keys[i].key->until &&
                               by_pair_and_bytes(&keys[i], &keys[j]) == 0;
             j++)
            steps = add_overlap(steps, &change_count, keys[i].key, keys[j].key);
    free(keys);

    *count = 0;
    if (!steps)
        return NULL;
    qsort(steps, change_count, sizeof *steps, by_time);
    int32_t secure_pairs = 0;
    for (size_t i = 0; i < change_count; i++) {
        secure_pairs += steps[i].secure_pairs;
        if (i + 1 == change_count || steps[i + 1].time != steps[i].time)
            steps[(*count)++] = (timeline_step){steps[i].time, secure_pairs};
    }
    return steps;
}

double timeline_reaches_s(const run_record *record, const run_setup *setup, size_t pairs)
{
    size_t count = 0, i = 0;
    timeline_step *steps = timeline_of(record, setup, &count);
    while (i < count && (size_t)steps[i].secure_pairs < pairs)
        i++;
    const double time_s =
        i < count && steps[i].time <= record->scored ? ticks_to_s(steps[i].time) : NAN;
    free(steps);
    return time_s;
}
