/* Passes a report on to the host. */
#include "proto/node/report.h"

#include "proto/fragment.h"
#include "proto/node/view.h"

enum {
    FIRST_DROP = TINYAKE_TRACE_TOO_LATE,
    FIRST_COUNTED = TINYAKE_TRACE_MALFORMED,
    LAST_COUNTED = TINYAKE_TRACE_GAVE_WAY,
};

#define COUNTS_AS(kind, event) [TINYAKE_TRACE_##kind - FIRST_COUNTED] = TINYAKE_EVENT_##event
static const uint8_t events[LAST_COUNTED + 1 - FIRST_COUNTED] = {
    COUNTS_AS(MALFORMED, REJECTED),
    COUNTS_AS(QUEUE_FULL, QUEUE_DROP),
    COUNTS_AS(EVICTED, QUEUE_DROP),
    COUNTS_AS(TABLE_FULL, TABLE_DROP),
    COUNTS_AS(THROTTLED, THROTTLED),
    COUNTS_AS(REJECTED, REJECTED),
    COUNTS_AS(PENDING_TIMEOUT, PENDING_EXPIRED),
    COUNTS_AS(WAITING_AT_END, PENDING_EXPIRED),
    COUNTS_AS(QUEUED_AT_END, UNFINISHED),
    COUNTS_AS(REASSEMBLY_TIMEOUT, REASSEMBLY_DROP),
    COUNTS_AS(INCOMPLETE_EVICTED, REASSEMBLY_DROP),
    COUNTS_AS(INCOMPLETE_AT_END, REASSEMBLY_DROP),
    COUNTS_AS(OVERLAPPED, REASSEMBLY_DROP),
    COUNTS_AS(SEND_QUEUE_FULL, QUEUE_DROP),
    COUNTS_AS(UNSENT_AT_END, UNFINISHED),
    COUNTS_AS(UNSENT_TO_REMOVED, UNFINISHED),
    COUNTS_AS(UNSEALED, DATA_DROP),
    COUNTS_AS(DISPLACED, TABLE_DROP),
    COUNTS_AS(KEYED, KEYED),
    COUNTS_AS(CONFIRMED, CONFIRMED),
    COUNTS_AS(KEY_DELETED, KEY_DELETED),
    COUNTS_AS(ESTABLISHMENT_OVER, ESTABLISHMENT_OVER),
    COUNTS_AS(STAGE_OVER, STAGE_OVER),
    COUNTS_AS(GAVE_WAY, KEY_DELETED),
};

static void emit(const tinyake_node *node, tinyake_trace trace)
{
    for (const tinyake_slot *slot = node->receiving.oldest; slot; slot = slot->next)
        if (&slot->frame != trace.frame) {
            trace.others++;
            if (tinyake_is_waiting(node, &slot->frame))
                trace.others_waiting++;
        }
    if (node->job.slot) {
        trace.job.frame = &node->job.slot->frame;
        trace.job.since_arrival_ms = node->now - node->job.slot->time;
    }
    if (trace.kind == TINYAKE_TRACE_VERIFIED) { /* at other times, the draft may be in the works */
        trace.job.replies = node->job.draft.replies;
        trace.job.keyed = node->job.draft.keyed;
    }
    node->trace(node->context, &trace);
}

static void count(const tinyake_node *node, tinyake_trace_kind kind, uint16_t peer)
{
    if ((int)kind >= FIRST_COUNTED && (int)kind <= LAST_COUNTED)
        node->notify(node->context, (tinyake_event)events[kind - FIRST_COUNTED], peer);
}

static void conclude(const tinyake_node *node, tinyake_trace_kind kind, uint16_t peer, uint8_t type,
                     const tinyake_frame *frame)
{
    const bool settles = kind == TINYAKE_TRACE_VERIFIED || kind == TINYAKE_TRACE_TOO_LATE ||
                         kind == TINYAKE_TRACE_REGISTRATION_TIMEOUT ||
                         kind == TINYAKE_TRACE_OUT_OF_TURN || kind == TINYAKE_TRACE_KEY_DELETED ||
                         kind == TINYAKE_TRACE_GAVE_WAY ||
                         ((int)kind >= FIRST_COUNTED && kind <= TINYAKE_TRACE_DISPLACED);
    if (!TINYAKE_HAS_TRACE || !settles || !node->conclude || kind == TINYAKE_TRACE_UNSEALED ||
        type == TINYAKE_DATA)
        return;
    if (type == TINYAKE_FRAGMENT)
        type = tinyake_message_type(frame);
    node->conclude(node->context, &(tinyake_outcome){kind, peer, type, frame});
}

void tinyake_report(const tinyake_node *node, tinyake_trace_kind kind, uint16_t peer)
{
    if (IS_TRACED(node))
        emit(node, (tinyake_trace){.kind = kind, .peer = peer});
    conclude(node, kind, peer, 0, NULL);
    count(node, kind, peer);
}

void tinyake_report_received(const tinyake_node *node, tinyake_trace_kind kind,
                             const tinyake_frame *frame)
{
    if (IS_TRACED(node))
        emit(node,
             (tinyake_trace){kind, frame->source, tinyake_message_type(frame), .frame = frame});
    conclude(node, kind, frame->source, frame->type, frame);

    /* Data has one counter for all the ways in which it is dropped. */
    const bool drops_data = frame->type == TINYAKE_DATA && (int)kind >= FIRST_DROP;
    count(node, drops_data ? TINYAKE_TRACE_UNSEALED : kind, frame->source);
}

void tinyake_report_unsent(const tinyake_node *node, tinyake_trace_kind kind,
                           const tinyake_outgoing *owed)
{
    if (IS_TRACED(node))
        emit(node, (tinyake_trace){kind, owed->destination, .type = owed->type});
    conclude(node, kind, owed->destination, owed->type, NULL);
    count(node, kind, owed->destination);
}
