/* Seals and opens Data. */
#include "proto/node/data.h"

#include "crypto/bytes.h"
#include "proto/node/doubt.h"
#include "proto/node/probes.h"
#include "proto/node/repair.h"
#include "proto/node/report.h"
#include "proto/node/room.h"
#include "proto/node/sending.h"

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
    if (!neighbor || !tinyake_neighbor_has_key(neighbor)) {
        tinyake_repair_note_demand(node, peer);
        return TINYAKE_NO_KEY;
    }
    if (node->data_state != TINYAKE_DATA_NONE)
        return TINYAKE_QUEUE_FULL;
    address_data(node, peer, size, TINYAKE_DATA_PLAIN);
    tinyake_bytes_copy(node->data.payload + TINYAKE_COUNTER_SIZE, data, size);
    return TINYAKE_OK;
}

bool tinyake_data_is_at_rest(const tinyake_node *node)
{
    for (const tinyake_slot *slot = node->receiving.oldest; slot; slot = slot->next)
        if (slot->frame.type == TINYAKE_DATA)
            return false;
    return node->data_state == TINYAKE_DATA_NONE && !tinyake_probes_may_be_due(node);
}

/* 0 once all are used up, which takes a hundred days at the radio's full rate. */
static uint32_t next_counter(tinyake_node *node)
{
    return node->data_counter < TINYAKE_COUNTER_MAX ? ++node->data_counter : 0;
}

/* Entries may move. */
void tinyake_node_keep(tinyake_node *node, uint16_t peer)
{
    tinyake_neighbor *entry = tinyake_neighbors_find(&node->neighbors, peer);
    if (!tinyake_is_open(node) || !entry)
        return;
    entry->used = true;
    tinyake_repair_note_traffic(node, entry);
    tinyake_room_seat_guest(node);
}

/* Two probes have gone unanswered, so this node may be the guest of a full table. Every other one
 * of the rest is then sent as a claim. That would make the peer wipe its old key, so there must be
 * none. Data is a claim itself, and leaves all probes free to have the key confirmed. */
static bool claims_place(const tinyake_node *node, const tinyake_neighbor *probed)
{
    return probed->probes_left < TINYAKE_PROBES_WITH_CALLS && probed->probes_left % 2 == 1 &&
           !probed->key.confirmed && !probed->old_key.held && !probed->used &&
           tinyake_room_is_wanted(node);
}

/* False if none is due. */
static bool prepare_probe(tinyake_node *node)
{
    const tinyake_neighbor *probed;
    do
        probed = tinyake_probes_take(node);
    while (probed && tinyake_room_is_unclaimed(node, probed->id));
    if (!probed)
        return false;
    if (tinyake_is_open(node) && probed->probes_left < TINYAKE_PROBES_WITH_CALLS)
        tinyake_sending_call(node, probed->id, false);
    address_data(node, probed->id, 0, TINYAKE_DATA_SEALING);
    node->job.counter = next_counter(node);
    if (node->job.counter != 0 && !claims_place(node, probed))
        node->job.counter |= TINYAKE_PROBE;
    return true;
}

tinyake_job tinyake_data_begin_seal(tinyake_node *node)
{
    if (node->data_state == TINYAKE_DATA_PLAIN) {
        if (node->keeps_used_links)
            tinyake_node_keep(node, node->data.destination);
        node->data_state = TINYAKE_DATA_SEALING;
        node->job.counter = next_counter(node);
    } else if (node->data_state != TINYAKE_DATA_NONE || !prepare_probe(node)) {
        return TINYAKE_JOB_NONE;
    }
    const tinyake_neighbor *peer = tinyake_neighbors_find(&node->neighbors, node->data.destination);
    if (peer)
        node->job.draft.peer = *peer;
    node->job.draft.peer.id = node->data.destination;
    return TINYAKE_JOB_SEAL;
}

/* A guest that seals under a key which this node has lost cannot claim a place with its data, until
 * its probe is answered. */
static bool is_to_be_answered(const tinyake_node *node, const tinyake_frame *frame)
{
    if (!tinyake_room_is_unclaimed(node, frame->source))
        return tinyake_session_is_probe(frame);
    return tinyake_session_is_probe(frame) ? node->neighbors.guest->tried
                                           : frame->size == TINYAKE_DATA_OVERHEAD;
}

/* A frame waits until there is room for its answer. */
tinyake_job tinyake_data_begin_open(tinyake_node *node, const tinyake_frame *frame)
{
    node->job.counter = 0;
    if (is_to_be_answered(node, frame)) {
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
    const bool is_empty = node->data.size == TINYAKE_DATA_OVERHEAD;
    const tinyake_key *key = is_empty ? &peer->key : tinyake_neighbor_data_key(peer);
    if (!key->held || node->job.counter == 0)
        return false;
    tinyake_session_seal(&node->data, &node->party.crypto, key, node->job.counter);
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

/* A probe under the new key shows that the peer holds it, but not that it has stopped sealing under
 * the old one. Any other frame does. A node that is not open does not wait for that. */
static bool retires_old_key(const tinyake_node *node, const tinyake_neighbor *before,
                            const tinyake_frame *frame)
{
    const bool is_under_new_key = node->job.draft.peer.key.counter != before->key.counter;
    return is_under_new_key && !(tinyake_is_open(node) && tinyake_session_is_probe(frame));
}

static void note_heard(const tinyake_node *node, tinyake_neighbor *peer)
{
    peer->quiet = false;
    if (peer->key.confirmed && !peer->old_key.held) {
        peer->probes_left = 0;
        peer->time = node->now;
    }
}

/* The entry is still there, since nothing removes a key during a job. */
static void accept_data(tinyake_node *node, tinyake_frame *frame)
{
    tinyake_neighbor *peer = &node->job.draft.peer;
    tinyake_neighbor *entry = tinyake_neighbors_find(&node->neighbors, peer->id);
    const bool confirms = peer->key.confirmed && !entry->key.confirmed;
    const bool retires = peer->old_key.held && retires_old_key(node, entry, frame);
    if (IS_TRACED(node))
        tinyake_report_received(node, TINYAKE_TRACE_VERIFIED, frame);
    if (retires)
        tinyake_bytes_wipe(&peer->old_key, sizeof peer->old_key);
    if (tinyake_is_open(node))
        note_heard(node, peer);
    *entry = *peer;
    if (confirms)
        tinyake_report(node, TINYAKE_TRACE_CONFIRMED, peer->id);
    if (retires && tinyake_is_open(node) && IS_TRACED(node))
        tinyake_report(node, TINYAKE_TRACE_OLD_KEY_WIPED, peer->id);
    if (frame->size > TINYAKE_DATA_OVERHEAD
            ? node->keeps_used_links
            : tinyake_room_is_unclaimed(node, peer->id) && !tinyake_session_is_probe(frame))
        tinyake_node_keep(node, peer->id);
    else
        tinyake_room_seat_guest(node);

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
    if (node->job.slot && node->job.verified) {
        accept_data(node, &node->job.slot->frame);
    } else if (node->job.slot) {
        tinyake_report_received(node, TINYAKE_TRACE_REJECTED, &node->job.slot->frame);
        tinyake_doubt(node, node->job.draft.peer.id);
        if (tinyake_room_is_unclaimed(node, node->job.draft.peer.id))
            node->neighbors.guest->tried = true;
    } else if (!node->job.verified) {
        tinyake_report(node, TINYAKE_TRACE_UNSEALED, node->job.draft.peer.id);
    }
}

bool tinyake_data_take(tinyake_node *node, tinyake_frame *frame)
{
    if (node->data_state != TINYAKE_DATA_SEALED)
        return false;
    *frame = node->data;
    node->data_state = TINYAKE_DATA_NONE;
    return true;
}
