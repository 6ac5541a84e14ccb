/* Keeps the events of a pair's trace. */
#include "sim/engine/pair_trace.h"

#include <string.h>

#include "proto/fragment.h"

/* Empty Data with the counter 0, which no key ever seals. */
static bool is_knock(const tinyake_frame *frame)
{
    static const uint8_t zero[TINYAKE_COUNTER_SIZE] = {0};
    return frame->type == TINYAKE_DATA && frame->size == TINYAKE_DATA_OVERHEAD &&
           memcmp(frame->payload, zero, sizeof zero) == 0;
}

trace_frame trace_frame_of(const tinyake_frame *frame, bool forged)
{
    trace_frame label = {
        .type = tinyake_message_type(frame),
        .is_broadcast = frame->destination == TINYAKE_BROADCAST,
        .is_packet = tinyake_is_packet(frame),
        .is_probe = frame->type == TINYAKE_DATA && tinyake_session_is_probe(frame),
        .is_knock = is_knock(frame),
        .forged = forged,
    };
    tinyake_fragment part;
    if (tinyake_fragment_decode(&part, frame)) {
        label.serial = part.serial;
        label.fragments = (uint8_t)tinyake_message_frames(part.message_size);
        label.fragment = (uint8_t)(1 + part.offset / TINYAKE_FRAGMENT_SIZE);
    }
    return label;
}

void trace_add(pair_trace *self, trace_event event)
{
    if (event.frame.is_packet && event.kind >= TRACE_SENT) {
        self->packets_sent += event.kind == TRACE_SENT;
        return;
    }
    self->events = memory_grow(self->events, self->count, sizeof event);
    self->events[self->count++] = event;
}

uint32_t trace_sender(const trace_event *event)
{
    const bool at_sender = (event->kind >= TRACE_SENT && event->kind < TRACE_RECEIVED) ||
                           (trace_is_failure(event->kind) && event->kind < TRACE_NO_LINK);
    return at_sender ? event->side : 1 - event->side;
}

const radio_link *trace_link(const pair_trace *self, uint32_t side)
{
    return links_find(&self->record->net.links, self->nodes[side], self->nodes[1 - side]);
}
