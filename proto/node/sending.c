/* Queues handshake messages, and turns them into frames when they are due. */
#include "proto/node/sending.h"

#include "crypto/bytes.h"
#include "proto/fragment.h"
#include "proto/node/doubt.h"
#include "proto/node/report.h"
#include "proto/node/view.h"

static void owe(tinyake_node *node, uint16_t destination, uint8_t type, tinyake_ms due)
{
    const tinyake_outgoing owed = {due, destination, type};

    /* An open node answers without limit what costs it no cryptography. Copies would let a flood
     * fill the queue. */
    if (tinyake_is_open(node) && tinyake_outbox_holds(&node->sending, destination, type))
        return;
    if (tinyake_outbox_push(&node->sending, owed))
        return;
    tinyake_doubt(node, TINYAKE_BROADCAST);
    tinyake_report_unsent(node, TINYAKE_TRACE_SEND_QUEUE_FULL, &owed);
}

/* All who heard a call finish the same computation at the same time. Sent at once, their replies
 * would collide. */
static tinyake_ms time_of_reply(tinyake_node *node)
{
    return node->now + tinyake_delay_draw(&node->reply_generator, node->config->reply_jitter_ms);
}

/* A queue of one has no room for both. */
static void owe_call(tinyake_node *node, uint16_t peer, bool knocks, tinyake_ms due)
{
    if (TINYAKE_HAS_ADMISSION && knocks && node->sending.capacity - node->sending.count > 1)
        owe(node, peer, TINYAKE_DATA, due);
    owe(node, peer, node->exchange->call, due);
}

void tinyake_sending_broadcast_call(tinyake_node *node, bool knocks)
{
    owe_call(node, TINYAKE_BROADCAST, knocks, node->call_due);
}

void tinyake_sending_call(tinyake_node *node, uint16_t peer, bool knocks)
{
    owe_call(node, peer, knocks, time_of_reply(node));
}

void tinyake_sending_answer(tinyake_node *node, const tinyake_neighbor *peer,
                            tinyake_call_place call)
{
    const tinyake_ms due = time_of_reply(node);
    if (call == TINYAKE_CALL_BEFORE)
        owe(node, peer->id, node->exchange->call, due);
    tinyake_pair pair;
    tinyake_view_pair(&pair, node, peer);
    for (uint8_t type = 0; (type = node->exchange->answer(&pair, type)) != 0;)
        owe(node, peer->id, type, due);
    if (call == TINYAKE_CALL_AFTER)
        owe(node, peer->id, node->exchange->call, due);
}

/* Only a guarded node that is not open has nothing to say to a peer that it has removed. */
static bool may_call_strangers(const tinyake_node *node)
{
    return !node->exchange->guarded || tinyake_is_open(node);
}

/* A message goes out as it is stored now, and an answer not at all if its receiver has been
 * removed.
 */
static bool compose(uint8_t *out, size_t *size, tinyake_node *node, const tinyake_outgoing *owed)
{
    if (TINYAKE_HAS_ADMISSION && owed->type == TINYAKE_DATA) { /* a knock */
        tinyake_bytes_wipe(out, *size = TINYAKE_DATA_OVERHEAD);
        return true;
    }

    const tinyake_neighbor *peer = NULL;
    if (owed->destination != TINYAKE_BROADCAST &&
        !(peer = tinyake_neighbors_find_registered(&node->neighbors, owed->destination)) &&
        !(owed->type == node->exchange->call && may_call_strangers(node))) {
        tinyake_report_unsent(node, TINYAKE_TRACE_UNSENT_TO_REMOVED, owed);
        return false;
    }

    tinyake_pair pair;
    tinyake_view_pair(&pair, node, peer);
    const bool written = node->exchange->write(out, size, &pair, owed->type);
    if (!written && IS_TRACED(node))
        tinyake_report_unsent(node, TINYAKE_TRACE_SUPERSEDED, owed);
    return written;
}

static void cut_next_frame(tinyake_frame *frame, tinyake_workspace *space)
{
    frame->destination = space->owed.destination;
    space->sent = tinyake_message_cut(frame, space->owed.type, space->serial, space->outgoing,
                                      space->size, space->sent);
}

bool tinyake_sending_take(tinyake_node *node, tinyake_frame *frame)
{
    tinyake_workspace *space = tinyake_workspace_of(node);
    frame->source = node->party.identity->id;
    if (space && space->sent < space->size) {
        cut_next_frame(frame, space);
        return true;
    }

    const bool may_be_long = space && space->longest > TINYAKE_PAYLOAD_MAX;
    tinyake_outgoing owed;
    size_t size = 0;
    do {
        if (!tinyake_outbox_take(&node->sending, &owed, node->now))
            return false;
    } while (!compose(may_be_long ? space->outgoing : frame->payload, &size, node, &owed));

    if (may_be_long) {
        space->owed = owed;
        space->size = size;
        space->sent = 0;
        space->serial++;
        cut_next_frame(frame, space);
    } else {
        frame->destination = owed.destination;
        frame->type = owed.type;
        frame->size = (uint8_t)size;
    }
    return true;
}

bool tinyake_sending_is_due(const tinyake_node *node)
{
    const tinyake_workspace *space = tinyake_workspace_of(node);
    for (uint16_t i = 0; i < node->sending.count; i++)
        if (tinyake_reached(node->now, node->sending.entries[i].due))
            return true;
    return space && space->sent < space->size;
}

void tinyake_sending_consider(const tinyake_node *node, tinyake_ms *earliest)
{
    for (uint16_t i = 0; i < node->sending.count; i++)
        tinyake_consider(node, earliest, node->sending.entries[i].due);
}

void tinyake_sending_clear(tinyake_node *node, tinyake_trace_kind reason)
{
    tinyake_workspace *space = tinyake_workspace_of(node);
    if (space && space->sent < space->size) {
        tinyake_report_unsent(node, reason, &space->owed);
        space->sent = space->size;
    }
    for (uint16_t i = 0; i < node->sending.count; i++)
        tinyake_report_unsent(node, reason, &node->sending.entries[i]);
    node->sending.count = 0;
}
