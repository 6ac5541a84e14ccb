/* Seals and opens Data, and times the probes. */
#include "proto/node/data.h"

#include "crypto/bytes.h"
#include "proto/node/report.h"
#include "proto/node/sending.h"
#include "proto/node/view.h"

enum {
    PROBES = 3, /* one in each third of the first half of usage */

    /* An open node probes at once, and then after waits that double up to a round. With the later
     * probes goes its call, which repairs the link if the peer has no key or another one. */
    OPEN_PROBES = 6,
    OPEN_CALLS = 4,
};

static void address_data(tinyake_node *node, uint16_t peer, size_t size, tinyake_data_state state)
{
    node->data.source = node->party.identity->id;
    node->data.destination = peer;
    node->data.type = TINYAKE_DATA;
    node->data.size = (uint8_t)(TINYAKE_DATA_OVERHEAD + size);
    node->data_state = state;
}

tinyake_status tinyake_data_offer(tinyake_node *node, uint16_t peer, const uint8_t *data,
                                  size_t size)
{
    const tinyake_neighbor *neighbor = tinyake_neighbors_find(&node->neighbors, peer);
    if (size == 0 || size > TINYAKE_DATA_MAX)
        return TINYAKE_MALFORMED;
    if (!neighbor || !tinyake_neighbor_has_key(neighbor))
        return TINYAKE_NO_KEY;
    if (node->data_state != TINYAKE_DATA_NONE)
        return TINYAKE_QUEUE_FULL;
    address_data(node, peer, size, TINYAKE_DATA_PLAIN);
    tinyake_bytes_copy(node->data.payload + TINYAKE_COUNTER_SIZE, data, size);
    return TINYAKE_OK;
}

static tinyake_ms open_wait(tinyake_node *node, uint8_t probes_left)
{
    tinyake_ms half = node->config->round_ms;
    for (; probes_left > 0; probes_left--)
        half /= 2;
    return half + tinyake_delay_draw(&node->probe_generator, half);
}

static void time_next_probe(tinyake_node *node, tinyake_neighbor *peer)
{
    if (tinyake_is_open(node)) {
        peer->time = node->now + open_wait(node, peer->probes_left);
        return;
    }

    const tinyake_ms third = node->config->usage_ms / (2 * PROBES);
    peer->time = node->round_end + tinyake_delay_draw(&node->probe_generator, third);
    for (uint8_t round = 0; round < node->rounds_left; round++)
        peer->time += node->config->round_ms;
    for (uint8_t left = PROBES; left > peer->probes_left; left--)
        peer->time += third;
}

void tinyake_data_plan_probes(tinyake_node *node, tinyake_neighbor *peer)
{
    if (tinyake_is_open(node)) {
        peer->probes_left = OPEN_PROBES;
        peer->time = node->now + node->config->reply_jitter_ms;
    } else if (node->config->usage_ms == 0) {
        return;
    } else {
        peer->probes_left = PROBES;
        time_next_probe(node, peer);

        /* An old key is there to be captured until the new one is confirmed. */
        if (node->exchange->guarded && peer->old_key.held) {
            peer->probes_left++;
            peer->time = node->now + node->config->reply_jitter_ms;
        }
    }
    if (!node->probing || tinyake_reached(node->probe_due, peer->time))
        node->probe_due = peer->time;
    node->probing = true;
}

static void postpone_probe(tinyake_neighbor *peer, tinyake_ms delay)
{
    if (peer->probes_left > 0)
        peer->time += delay;
}

void tinyake_data_postpone_probes(tinyake_node *node, tinyake_ms delay)
{
    if (tinyake_is_open(node))
        return;
    node->probe_due += delay;
    postpone_probe(&node->job.draft.peer, delay);
    for (uint16_t i = 0; i < node->neighbors.count; i++)
        postpone_probe(&node->neighbors.entries[i], delay);
}

/* Null unless one is due. No probe is due before node->probe_due, which spares most searches. */
static tinyake_neighbor *next_to_probe(tinyake_node *node)
{
    if (!node->probing || !tinyake_reached(node->now, node->probe_due))
        return NULL;

    tinyake_neighbor *first = NULL, *entry = node->neighbors.entries;
    for (uint16_t left = node->neighbors.count; left > 0; left--, entry++)
        if (entry->key.held && !entry->key.confirmed && entry->probes_left > 0 &&
            (!first || !tinyake_reached(entry->time, first->time)))
            first = entry;
    node->probing = first != NULL;
    if (!first)
        return NULL;
    node->probe_due = first->time;
    return tinyake_reached(node->now, first->time) ? first : NULL;
}

bool tinyake_data_is_at_rest(const tinyake_node *node)
{
    for (const tinyake_slot *slot = node->receiving.oldest; slot; slot = slot->next)
        if (slot->frame.type == TINYAKE_DATA)
            return false;
    return node->data_state == TINYAKE_DATA_NONE &&
           !(node->probing && tinyake_reached(node->now, node->probe_due));
}

/* 0 once all are used up, which takes a hundred days at the radio's full rate. */
static uint32_t next_counter(tinyake_node *node)
{
    return node->data_counter < TINYAKE_COUNTER_MAX ? ++node->data_counter : 0;
}

tinyake_job tinyake_data_begin_seal(tinyake_node *node)
{
    const tinyake_neighbor *peer;
    if (node->data_state == TINYAKE_DATA_PLAIN) {
        peer = tinyake_neighbors_find(&node->neighbors, node->data.destination);
        node->data_state = TINYAKE_DATA_SEALING;
    } else {
        tinyake_neighbor *probed =
            node->data_state == TINYAKE_DATA_NONE ? next_to_probe(node) : NULL;
        if (!probed)
            return TINYAKE_JOB_NONE;
        probed->probes_left--;
        time_next_probe(node, probed);
        if (tinyake_is_open(node) && probed->probes_left < OPEN_CALLS)
            tinyake_sending_call(node, probed->id);
        address_data(node, probed->id, 0, TINYAKE_DATA_SEALING);
        peer = probed;
    }
    if (peer)
        node->job.draft.peer = *peer;
    node->job.draft.peer.id = node->data.destination;
    node->job.counter = next_counter(node);
    return TINYAKE_JOB_SEAL;
}

/* A probe waits until there is room for its answer. */
tinyake_job tinyake_data_begin_open(tinyake_node *node, const tinyake_frame *frame)
{
    node->job.counter = 0;
    if (tinyake_session_is_probe(frame)) {
        if (node->data_state != TINYAKE_DATA_NONE)
            return TINYAKE_JOB_NONE;
        address_data(node, frame->source, 0, TINYAKE_DATA_SEALING);
        node->job.counter = next_counter(node);
    }
    return TINYAKE_JOB_OPEN;
}

bool tinyake_data_seal(tinyake_node *node)
{
    const tinyake_neighbor *peer = &node->job.draft.peer;
    const bool is_probe = node->data.size == TINYAKE_DATA_OVERHEAD;
    const tinyake_key *key = is_probe ? &peer->key : tinyake_neighbor_data_key(peer);
    if (!key->held || node->job.counter == 0)
        return false;
    tinyake_session_seal(&node->data, &node->party.crypto, key,
                         node->job.counter | (is_probe ? TINYAKE_PROBE : 0));
    return true;
}

bool tinyake_data_open(tinyake_node *node)
{
    const tinyake_crypto *crypto = &node->party.crypto;
    tinyake_neighbor *peer = &node->job.draft.peer;
    tinyake_frame *frame = &node->job.slot->frame;

    tinyake_key *key = &peer->key;
    if (!tinyake_session_open(frame, crypto, key)) {
        key = &peer->old_key;
        if (!tinyake_session_open(frame, crypto, key))
            return false;
    }
    if (node->job.counter != 0)
        tinyake_session_seal(&node->data, crypto, key, node->job.counter);
    return true;
}

static void accept_data(tinyake_node *node, tinyake_frame *frame)
{
    tinyake_neighbor *peer = &node->job.draft.peer;
    const tinyake_neighbor *entry = tinyake_neighbors_find(&node->neighbors, peer->id);
    const bool confirms = peer->key.confirmed && !(entry && entry->key.confirmed);
    if (IS_TRACED(node))
        tinyake_report_received(node, TINYAKE_TRACE_VERIFIED, frame);
    if (confirms)
        tinyake_bytes_wipe(&peer->old_key, sizeof peer->old_key);
    tinyake_neighbors_store(&node->neighbors, peer);
    if (confirms)
        tinyake_report(node, TINYAKE_TRACE_CONFIRMED, peer->id);

    uint8_t *data = frame->payload + TINYAKE_COUNTER_SIZE;
    const size_t size = (size_t)frame->size - TINYAKE_DATA_OVERHEAD;
    if (size > 0 && node->deliver)
        node->deliver(node->context, peer->id, data, size);
    tinyake_bytes_wipe(data, size);
}

void tinyake_data_end(tinyake_node *node)
{
    if (node->data_state == TINYAKE_DATA_SEALING) {
        const bool sealed = node->job.verified && node->job.counter != 0;
        node->data_state = sealed ? TINYAKE_DATA_SEALED : TINYAKE_DATA_NONE;
        if (!sealed)
            tinyake_bytes_wipe(&node->data, sizeof node->data);
    }
    if (node->job.slot && node->job.verified)
        accept_data(node, &node->job.slot->frame);
    else if (node->job.slot)
        tinyake_report_received(node, TINYAKE_TRACE_REJECTED, &node->job.slot->frame);
    else if (!node->job.verified)
        tinyake_report(node, TINYAKE_TRACE_UNSEALED, node->job.draft.peer.id);
}

bool tinyake_data_take(tinyake_node *node, tinyake_frame *frame)
{
    if (node->data_state != TINYAKE_DATA_SEALED)
        return false;
    *frame = node->data;
    node->data_state = TINYAKE_DATA_NONE;
    return true;
}
