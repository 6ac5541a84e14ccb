/* Keeps each peer's time for its next probe, and the earliest of those in the node. */
#include "proto/node/probes.h"

#include "proto/node/view.h"

enum {
    PROBES = 3, /* one in each third of the first half of usage */
};

static void time_next(tinyake_node *node, tinyake_neighbor *peer)
{
    if (tinyake_is_open(node)) {
        peer->time = node->now + tinyake_back_off(node, TINYAKE_SLOW_PROBES - peer->probes_left);
        return;
    }

    const tinyake_ms third = node->config->usage_ms / (2 * PROBES);
    peer->time = node->round_end + tinyake_delay_draw(&node->probe_generator, third);
    for (uint8_t round = 0; round < node->rounds_left; round++)
        peer->time += node->config->round_ms;
    for (uint8_t left = PROBES; left > peer->probes_left; left--)
        peer->time += third;
}

static void note_time(tinyake_node *node, const tinyake_neighbor *peer)
{
    if (!node->probing || tinyake_reached(node->probe_due, peer->time))
        node->probe_due = peer->time;
    node->probing = true;
}

void tinyake_probes_restart(tinyake_node *node, tinyake_neighbor *peer, uint8_t left)
{
    peer->probes_left = left;
    peer->time =
        node->now + tinyake_delay_draw(&node->probe_generator, node->config->reply_jitter_ms);
    note_time(node, peer);
}

void tinyake_probes_plan(tinyake_node *node, tinyake_neighbor *peer)
{
    if (tinyake_is_open(node)) {
        peer->probes_left = TINYAKE_OPEN_PROBES;
        peer->time = node->now + node->config->reply_jitter_ms;
        peer->quiet = true;
    } else if (node->config->usage_ms == 0) {
        return;
    } else {
        peer->probes_left = PROBES;
        time_next(node, peer);

        /* An old key is there to be captured until the new one is confirmed. */
        if (node->exchange->guarded && peer->old_key.held) {
            peer->probes_left++;
            peer->time = node->now + node->config->reply_jitter_ms;
        }
    }
    note_time(node, peer);
}

static void postpone(tinyake_neighbor *peer, tinyake_ms delay)
{
    if (peer->probes_left > 0)
        peer->time += delay;
}

void tinyake_probes_postpone(tinyake_node *node, tinyake_ms delay)
{
    if (tinyake_is_open(node))
        return;
    node->probe_due += delay;
    postpone(&node->job.draft.peer, delay);
    for (uint16_t i = 0; i < node->neighbors.count; i++)
        postpone(&node->neighbors.entries[i], delay);
}

/* An open node also probes a confirmed key, until it has the answer that it wants. */
static bool awaits_probe(const tinyake_node *node, const tinyake_neighbor *peer)
{
    return peer->key.held && peer->probes_left > 0 &&
           (!peer->key.confirmed || tinyake_is_open(node));
}

/* No probe is due before node->probe_due, which spares most searches. */
tinyake_neighbor *tinyake_probes_take(tinyake_node *node)
{
    if (!tinyake_probes_may_be_due(node))
        return NULL;

    tinyake_neighbor *first = NULL;
    for (size_t i = 0, total = tinyake_neighbors_total(&node->neighbors); i < total; i++) {
        tinyake_neighbor *entry = tinyake_neighbors_at(&node->neighbors, i);
        if (awaits_probe(node, entry) && (!first || !tinyake_reached(entry->time, first->time)))
            first = entry;
    }
    node->probing = first != NULL;
    if (!first)
        return NULL;
    node->probe_due = first->time;
    if (!tinyake_reached(node->now, first->time))
        return NULL;
    first->probes_left--;
    time_next(node, first);
    return first;
}
