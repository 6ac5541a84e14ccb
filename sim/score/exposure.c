/* Looks each key of the history up among those that the attackers know. */
#include "sim/score/exposure.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static int by_bytes(const void *bytes, const void *known)
{
    return memcmp(bytes, ((const known_key *)known)->key, TINYAKE_KEY_MAX);
}

/* Of either end. */
static ticks first_capture(const run_record *record, const stored_key *key)
{
    uint32_t peer = key->node;
    if (!id_list_find(&record->net.nodes, key->peer_id, &peer))
        peer = key->node;
    const ticks here = record->nodes[key->node].captured, there = record->nodes[peer].captured;
    return here < there ? here : there;
}

/* Attackers who heard no handshake have only what lay in the captured nodes' memory. Finding no
 * other key there says nothing about the scheme. */
static void blank_untried(exposure *nodes, const run_record *record)
{
    const uint32_t count = record->net.nodes.count;
    bool any_exposed = false, any_past = false, any_capture = false;
    for (uint32_t node = 0; node < count; node++) {
        any_exposed |= nodes[node].exposed > 0;
        any_past |= nodes[node].exposed_past > 0;
        any_capture |= record->nodes[node].captured != TICKS_NEVER;
    }
    for (exposure *each = nodes; each < nodes + count; each++)
        *each = (exposure){any_exposed ? each->exposed : NAN, any_past ? each->exposed_past : NAN,
                           any_capture ? each->captured : NAN};
}

exposure *exposure_count(const run_record *record)
{
    exposure *nodes = memory_array(record->net.nodes.count, sizeof *nodes);
    for (size_t i = 0; record->known_count > 0 && i < record->history_count; i++) {
        const stored_key *key = &record->history[i];
        const known_key *known =
            bsearch(key->key, record->known, record->known_count, sizeof *known, by_bytes);
        if (!known)
            continue;

        const ticks captured = first_capture(record, key);
        exposure *holder = &nodes[key->node];
        holder->exposed += captured == TICKS_NEVER;
        holder->captured += captured != TICKS_NEVER;
        holder->exposed_past +=
            captured != TICKS_NEVER && key->stage_end <= captured && !known->only_in_service;
    }
    if (record->attackers_heard_nothing)
        blank_untried(nodes, record);
    return nodes;
}
