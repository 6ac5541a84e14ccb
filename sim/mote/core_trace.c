/* Turns the core's reports into events of a pair's trace. The core cannot know one thing that the
 * trace tells: whether a frame in the peer's name came from an attacker. */
#include "sim/mote/core_trace.h"

#include <stdlib.h>

struct core_trace {
    pair_trace *pair;
    const tinyake_config *config;
    uint32_t side, stage;
    uint16_t newcomer; /* the sender of the latest frame to arrive, or TRACE_ATTACKER */
    trace_event job;   /* the start of the latest on a message in the peer's name */

    /* The places in the receive queue whose latest frame was an attacker's. */
    const tinyake_frame **forged;
    size_t forged_count;
    const tinyake_frame *arriving;
};

/* The event that each report becomes. */
#define SAME(name) [TINYAKE_TRACE_##name] = TRACE_##name
static const trace_kind kinds[TINYAKE_TRACE_KIND_COUNT] = {
    [TINYAKE_TRACE_ARRIVED] = TRACE_RECEIVED,
    SAME(QUEUED),
    SAME(WAITING),
    SAME(JOB_BEGUN),
    SAME(VERIFIED),
    SAME(ANSWERED_AGAIN),
    [TINYAKE_TRACE_INTRODUCED] = TRACE_CHALLENGED,
    [TINYAKE_TRACE_ROUNDS_OVER] = TRACE_ESTABLISHMENT_OVER,
    SAME(REGISTRATION_TIMEOUT),
    SAME(REMOVED_UNKEYED),
    [TINYAKE_TRACE_QUEUED_AT_STOP] = TRACE_QUEUED_AT_POWER_OFF,
    [TINYAKE_TRACE_UNSENT_AT_STOP] = TRACE_UNSENT_AT_POWER_OFF,
    SAME(SUPERSEDED),
    SAME(TOO_LATE),
    SAME(COPY),
    SAME(ALREADY_KEYED),
    SAME(OUT_OF_TURN),
    SAME(NO_KEY),
    [TINYAKE_TRACE_MALFORMED] = TRACE_REJECTED,
    SAME(QUEUE_FULL),
    SAME(EVICTED),
    SAME(TABLE_FULL),
    SAME(THROTTLED),
    SAME(REJECTED),
    SAME(PENDING_TIMEOUT),
    SAME(WAITING_AT_END),
    SAME(QUEUED_AT_END),
    SAME(REASSEMBLY_TIMEOUT),
    SAME(INCOMPLETE_EVICTED),
    SAME(INCOMPLETE_AT_END),
    SAME(OVERLAPPED),
    SAME(SEND_QUEUE_FULL),
    SAME(UNSENT_AT_END),
    SAME(UNSENT_TO_REMOVED),
    SAME(DISPLACED),
    SAME(KEYED),
    SAME(CONFIRMED),
    SAME(KEY_DELETED),
    SAME(GAVE_WAY),
    SAME(REPAIRING),
    SAME(OLD_KEY_WIPED),
};
_Static_assert(TINYAKE_TRACE_OLD_KEY_WIPED + 1 == TINYAKE_TRACE_KIND_COUNT,
               "a new kind of report needs an event");

core_trace *core_trace_new(pair_trace *pair, uint32_t node, const tinyake_config *config)
{
    if (!pair || (pair->nodes[0] != node && pair->nodes[1] != node))
        return NULL;
    core_trace *self = memory_array(1, sizeof *self);
    *self = (core_trace){.pair = pair, .config = config, .side = pair->nodes[1] == node};
    return self;
}

void core_trace_free(core_trace *self)
{
    if (self)
        free((void *)self->forged);
    free(self);
}

static void tell(const core_trace *self, ticks now, trace_event event)
{
    event.time = now;
    event.side = self->side;
    trace_add(self->pair, event);
}

void core_trace_boot(core_trace *self, ticks now)
{
    self->stage = 0;
    tell(self, now, (trace_event){.kind = TRACE_BOOTED});
}

void core_trace_power_off(core_trace *self, ticks now)
{
    tell(self, now, (trace_event){.kind = TRACE_POWERED_OFF});
}

static size_t place_among_forged(const core_trace *self, const tinyake_frame *queued)
{
    size_t place = 0;
    while (place < self->forged_count && self->forged[place] != queued)
        place++;
    return place;
}

static void note_origin(core_trace *self, const tinyake_frame *queued)
{
    const size_t place = place_among_forged(self, queued);
    if (place < self->forged_count)
        self->forged[place] = self->forged[--self->forged_count];
    if (self->newcomer != TRACE_ATTACKER)
        return;
    self->forged = memory_grow((void *)self->forged, self->forged_count, sizeof(const void *));
    self->forged[self->forged_count++] = queued;
}

static trace_frame label_of(const core_trace *self, const tinyake_trace *step)
{
    if (!step->frame) /* the only Data in the send queue is a knock */
        return (trace_frame){.type = step->type,
                             .is_broadcast = step->type && step->peer == TINYAKE_BROADCAST,
                             .is_knock = step->type == TINYAKE_DATA};
    if (step->frame == self->arriving)
        return trace_frame_of(step->frame, self->newcomer == TRACE_ATTACKER);

    /* Once it has been queued, a fragment stands for its message. */
    trace_frame label =
        trace_frame_of(step->frame, place_among_forged(self, step->frame) < self->forged_count);
    if (step->kind != TINYAKE_TRACE_QUEUED)
        label.fragment = 0;
    return label;
}

static void tell_stage_over(core_trace *self, ticks now)
{
    if (self->stage < self->config->renewals)
        tell(self, now, (trace_event){.kind = TRACE_STAGE_BEGUN, .stage = ++self->stage});
    else if (self->config->usage_ms > 0)
        tell(self, now, (trace_event){.kind = TRACE_USAGE_OVER});
}

static bool is_worth_telling(const core_trace *self, const tinyake_trace *step)
{
    if (step->peer != self->pair->ids[1 - self->side] &&
        (step->peer != TINYAKE_BROADCAST || step->frame))
        return false;
    switch (step->kind) {
    case TINYAKE_TRACE_ARRIVED: /* the radio tells of the peer's own frames */
        return self->newcomer == TRACE_ATTACKER;
    case TINYAKE_TRACE_QUEUED:
    case TINYAKE_TRACE_JOB_BEGUN: /* Data is opened a few milliseconds later, as a rule */
        return step->type != TINYAKE_DATA;
    case TINYAKE_TRACE_UNSEALED:
    case TINYAKE_TRACE_ESTABLISHMENT_OVER:
        return false;
    default:
        return true;
    }
}

static trace_event event_of(core_trace *self, ticks now, const tinyake_trace *step)
{
    trace_event event = {.kind = kinds[step->kind],
                         .frame = label_of(self, step),
                         .culprit = self->newcomer,
                         .frames = step->others,
                         .waiting = step->others_waiting,
                         .replies = step->job.replies,
                         .keyed = step->job.keyed};
    if (step->kind == TINYAKE_TRACE_JOB_BEGUN) {
        event.time = now;
        event.took = TICKS_PER_MS * step->job.since_arrival_ms;
        self->job = event;
    } else if (step->kind == TINYAKE_TRACE_VERIFIED && step->type != TINYAKE_DATA) {
        event.took = now - self->job.time;
    } else if (step->kind == TINYAKE_TRACE_KEYED) {
        event.frame = self->job.frame;
    } else if (step->kind == TINYAKE_TRACE_DISPLACED) {
        event.culprit = step->job.frame->source;
    } else if (step->kind == TINYAKE_TRACE_REPAIRING) {
        event.frame.is_broadcast = step->peer == TINYAKE_BROADCAST;
    }
    return event;
}

void core_trace_add(core_trace *self, ticks now, const tinyake_trace *step)
{
    if (step->kind == TINYAKE_TRACE_ARRIVED) {
        self->arriving = step->frame;
        self->newcomer = self->pair->attacker_delivers ? TRACE_ATTACKER : step->peer;
    } else if (step->kind == TINYAKE_TRACE_QUEUED || step->kind == TINYAKE_TRACE_WAITING) {
        note_origin(self, step->frame);
    }

    if (step->kind == TINYAKE_TRACE_STAGE_OVER)
        tell_stage_over(self, now);
    else if (is_worth_telling(self, step))
        tell(self, now, event_of(self, now, step));
}
