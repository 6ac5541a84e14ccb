/* Admits frames to the receive queue, and clears it of those that lead nowhere. */
#include "proto/node/receiving.h"

#include "proto/fragment.h"
#include "proto/node/doubt.h"
#include "proto/node/reassembly.h"
#include "proto/node/report.h"
#include "proto/node/room.h"

static bool is_ours(const tinyake_node *node, const tinyake_frame *frame)
{
    if (frame->destination != node->party.identity->id && frame->destination != TINYAKE_BROADCAST)
        return false;
    const uint8_t type = tinyake_workspace_of(node) ? tinyake_message_type(frame) : frame->type;
    return frame->type == TINYAKE_DATA ||
           (type >= node->exchange->call && type <= node->exchange->last);
}

/* `sender` is the entry of the frame's source, if it has one. */
static tinyake_status screen(const tinyake_node *node, const tinyake_neighbor *sender,
                             const tinyake_frame *frame)
{
    if (frame->type != TINYAKE_DATA && !tinyake_is_admitting(node))
        return TINYAKE_CLOSED;

    /* A broken fragment is shown under the type of fragments, which is no message's. */
    tinyake_message message;
    tinyake_view_message(&message, node, frame);
    if (frame->source == node->party.identity->id || frame->source == TINYAKE_BROADCAST ||
        frame->size > TINYAKE_PAYLOAD_MAX ||
        (tinyake_is_fragment(frame) && message.type == TINYAKE_FRAGMENT) ||
        (frame->destination == TINYAKE_BROADCAST && message.type != node->exchange->call))
        return TINYAKE_MALFORMED;

    if (frame->type == TINYAKE_DATA) {
        if (frame->size < TINYAKE_DATA_OVERHEAD)
            return TINYAKE_MALFORMED;
        return sender && tinyake_neighbor_has_key(sender) ? TINYAKE_OK : TINYAKE_NO_KEY;
    }
    tinyake_pair pair;
    tinyake_view_pair(&pair, node, sender);
    return node->exchange->screen(&pair, &message);
}

static bool is_in_job(const tinyake_node *node, const tinyake_slot *slot)
{
    const tinyake_slot *own = node->job.slot;
    return slot == own || (own && tinyake_is_fragment(&slot->frame) &&
                           tinyake_fragments_match(&slot->frame, &own->frame));
}

/* A queue full of waiting messages would lock out the very calls that they wait for. In an open
 * node they give way to anything else, and Data takes the place of a handshake message, since
 * nobody has verified that yet. But handshakes have a right to a quarter of the queue, since Data
 * can be false too. Null if the arriving frame is the one to go. */
static tinyake_slot *slot_to_give_up(const tinyake_node *node, const tinyake_frame *arriving)
{
    const bool is_open = tinyake_is_open(node);
    if (is_open ? tinyake_is_waiting(node, arriving) : arriving->type != node->exchange->call)
        return NULL;
    const bool is_data = arriving->type == TINYAKE_DATA;
    tinyake_slot *newest = NULL; /* of the other kind */
    uint16_t handshakes = 0;
    for (tinyake_slot *slot = node->receiving.oldest; slot; slot = slot->next) {
        if (tinyake_is_waiting(node, &slot->frame))
            return slot;
        if (slot->frame.type != TINYAKE_DATA)
            handshakes++;
        if ((slot->frame.type == TINYAKE_DATA) != is_data && !is_in_job(node, slot))
            newest = slot;
    }
    const uint16_t share = node->config->queue / 4;
    return is_open && (is_data ? handshakes > share : handshakes < share) ? newest : NULL;
}

static void make_room(tinyake_node *node, const tinyake_frame *arriving)
{
    if (tinyake_workspace_of(node))
        tinyake_reassembly_make_room(node, arriving);
    tinyake_slot *slot = node->receiving.room == 0 ? slot_to_give_up(node, arriving) : NULL;
    if (slot) {
        const bool is_data = slot->frame.type == TINYAKE_DATA;
        tinyake_report_received(node, is_data ? TINYAKE_TRACE_QUEUE_FULL : TINYAKE_TRACE_EVICTED,
                                &slot->frame);
        tinyake_receiving_remove(node, slot);
    }

    /* All neighbors answer a newcomer at once, which can be more than its queue holds. */
    if (slot || arriving->type != TINYAKE_DATA)
        tinyake_doubt(node, TINYAKE_BROADCAST);
}

static void report_queued(const tinyake_node *node)
{
    const tinyake_slot *newest = node->receiving.oldest;
    while (newest->next)
        newest = newest->next;
    const bool waits = tinyake_is_waiting(node, &newest->frame);
    tinyake_report_received(node, waits ? TINYAKE_TRACE_WAITING : TINYAKE_TRACE_QUEUED,
                            &newest->frame);
}

static tinyake_status enqueue(tinyake_node *node, const tinyake_frame *frame)
{
    if (tinyake_is_fragment(frame) ? !tinyake_reassembly_fits(node, frame)
                                   : tinyake_queue_holds(&node->receiving, frame))
        return TINYAKE_REDUNDANT;
    if (node->receiving.room == 0)
        make_room(node, frame);
    return tinyake_queue_push(&node->receiving, frame, node->now) ? TINYAKE_OK : TINYAKE_QUEUE_FULL;
}

void tinyake_receiving_report_ignored(const tinyake_node *node, const tinyake_neighbor *sender,
                                      const tinyake_frame *frame)
{
    const bool keyed = sender && sender->key.held;
    tinyake_report_received(node, keyed ? TINYAKE_TRACE_ALREADY_KEYED : TINYAKE_TRACE_OUT_OF_TURN,
                            frame);
}

tinyake_status tinyake_receiving_admit(tinyake_node *node, const tinyake_frame *frame)
{
    static const uint8_t reasons[] = {
        [TINYAKE_CLOSED] = TINYAKE_TRACE_TOO_LATE, [TINYAKE_MALFORMED] = TINYAKE_TRACE_MALFORMED,
        [TINYAKE_REDUNDANT] = TINYAKE_TRACE_COPY,  [TINYAKE_QUEUE_FULL] = TINYAKE_TRACE_QUEUE_FULL,
        [TINYAKE_NO_KEY] = TINYAKE_TRACE_NO_KEY,
    };
    if (!is_ours(node, frame))
        return TINYAKE_NOT_OURS;
    if (tinyake_is_open(node) && tinyake_is_knock(frame)) {
        /* Its sender may lack this node's certificate. A broadcast call fetches that by itself. */
        if (tinyake_room_invite(node, frame->source) && frame->destination != TINYAKE_BROADCAST)
            tinyake_doubt(node, frame->source);
        return TINYAKE_OK;
    }
    if (IS_TRACED(node))
        tinyake_report_received(node, TINYAKE_TRACE_ARRIVED, frame);

    const tinyake_neighbor *sender = tinyake_neighbors_find(&node->neighbors, frame->source);
    tinyake_status status = screen(node, sender, frame);
    if (status == TINYAKE_REDUNDANT) {
        if (IS_TRACED(node))
            tinyake_receiving_report_ignored(node, sender, frame);
        return status;
    }

    if (status == TINYAKE_NO_KEY && tinyake_is_open(node))
        tinyake_room_note_keyless(node, frame);
    if (status == TINYAKE_OK)
        status = enqueue(node, frame);
    if (status != TINYAKE_OK)
        tinyake_report_received(node, (tinyake_trace_kind)reasons[status], frame);
    else if (IS_TRACED(node))
        report_queued(node);
    return status;
}

tinyake_slot *tinyake_receiving_remove(tinyake_node *node, tinyake_slot *slot)
{
    if (tinyake_is_fragment(&slot->frame))
        tinyake_reassembly_remove_others(node, slot);
    return tinyake_queue_remove(&node->receiving, slot);
}

/* It waits, and nothing in the queue will release it. */
static bool is_stranded(const tinyake_node *node, const tinyake_slot *slot)
{
    return tinyake_is_waiting(node, &slot->frame) &&
           !tinyake_queue_holds_from(&node->receiving, slot->frame.source,
                                     (tinyake_frame_type)node->exchange->call);
}

static void expire_stranded(tinyake_node *node, tinyake_ms timeout, tinyake_trace_kind reason)
{
    /* Slots are in order of arrival, so the first young one ends the search. */
    tinyake_slot *slot = timeout == TINYAKE_NEVER ? NULL : node->receiving.oldest;
    while (slot && node->now - slot->time >= timeout) {
        if (is_stranded(node, slot)) {
            tinyake_report_received(node, reason, &slot->frame);
            slot = tinyake_queue_remove(&node->receiving, slot);
        } else {
            slot = slot->next;
        }
    }
}

void tinyake_receiving_expire(tinyake_node *node)
{
    const tinyake_config *config = node->config;
    expire_stranded(node, config->pending_timeout_ms, TINYAKE_TRACE_PENDING_TIMEOUT);
    if (tinyake_workspace_of(node))
        tinyake_reassembly_expire(node, config->reassembly_timeout_ms,
                                  TINYAKE_TRACE_REASSEMBLY_TIMEOUT);
}

void tinyake_receiving_consider(const tinyake_node *node, tinyake_ms *earliest)
{
    const tinyake_ms timeout = node->config->pending_timeout_ms;
    const tinyake_slot *slot = timeout == TINYAKE_NEVER ? NULL : node->receiving.oldest;
    while (slot && !is_stranded(node, slot))
        slot = slot->next;
    if (slot)
        tinyake_consider(node, earliest, slot->time + timeout);
    if (tinyake_workspace_of(node))
        tinyake_reassembly_consider(node, earliest);
}

void tinyake_receiving_close(tinyake_node *node)
{
    expire_stranded(node, 0, TINYAKE_TRACE_WAITING_AT_END);
    if (tinyake_workspace_of(node))
        tinyake_reassembly_expire(node, 0, TINYAKE_TRACE_INCOMPLETE_AT_END);
    for (tinyake_slot *slot = node->receiving.oldest; slot;) {
        if (slot->frame.type == TINYAKE_DATA || is_in_job(node, slot)) {
            slot = slot->next;
        } else {
            tinyake_report_received(node, TINYAKE_TRACE_QUEUED_AT_END, &slot->frame);
            slot = tinyake_receiving_remove(node, slot);
        }
    }
}
