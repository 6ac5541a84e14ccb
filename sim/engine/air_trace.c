/* The radios give the reason for each loss. This adds who sent the frames that were in the way, and
 * tells each try once, however many copies its train has. */
#include "sim/engine/air_trace.h"

#include <stdlib.h>
#include <string.h>

/* No frame is on the air for longer. */
#define LONGEST_FRAME (5 * TICKS_PER_MS)

typedef struct {
    radio_frame frame;
    double power_mw;
} arrival;

/* The frames from one side to the other. */
typedef struct {
    const radio_link *link; /* null if there is none */
    radio_loss loss;        /* the latest report */
    arrival *others;        /* the recent frames of third radios that have reached the receiver */
    size_t other_count;

    /* Of the current try. */
    uint32_t copies;
    bool has_arrived, has_lost_ack;
    trace_event miss; /* of the latest copy, or rather of one for which the receiver was awake */
} direction;

struct air_trace {
    pair_trace *pair;
    radio_trace losses;
    direction from[2];
};

static void note_loss(void *context, const radio_loss *loss)
{
    air_trace *self = context;
    for (uint32_t side = 0; side < 2; side++)
        if (loss->sender == self->pair->nodes[side] &&
            loss->receiver == self->pair->nodes[1 - side])
            self->from[side].loss = *loss;
}

air_trace *air_trace_new(pair_trace *pair)
{
    air_trace *self = memory_array(1, sizeof *self);
    *self = (air_trace){pair,
                        {{pair->nodes[0], pair->nodes[1]}, note_loss, self, NULL},
                        {{.link = trace_link(pair, 0)}, {.link = trace_link(pair, 1)}}};
    return self;
}

void air_trace_free(air_trace *self)
{
    for (uint32_t side = 0; self && side < 2; side++)
        free(self->from[side].others);
    free(self);
}

const radio_trace *air_trace_losses(const air_trace *self)
{
    return &self->losses;
}

static void note_start(air_trace *self, uint32_t side, const radio_frame *frame)
{
    const pair_trace *pair = self->pair;
    direction *way = &self->from[side];
    const radio_link *link =
        links_find(&pair->record->net.links, frame->sender, pair->nodes[1 - side]);
    if (!link || link == way->link)
        return;

    size_t old = 0;
    while (old < way->other_count && way->others[old].frame.end < frame->start - LONGEST_FRAME)
        old++;
    if (old > 0)
        memmove(way->others, way->others + old, (way->other_count -= old) * sizeof *way->others);
    way->others = memory_grow(way->others, way->other_count, sizeof *way->others);
    way->others[way->other_count++] =
        (arrival){*frame, links_at(&pair->record->net.links, link, frame->start).power_mw};
}

/* Names the loudest of the frames that were in the way. */
static trace_event blame_others(const air_trace *self, const direction *way, trace_kind kind)
{
    const id_list *nodes = &self->pair->record->net.nodes;
    const radio_loss *loss = &way->loss;
    const bool is_named = loss->culprit != RADIO_ANY_SENDER;
    trace_event event = {.kind = kind};
    for (size_t i = 0; i < way->other_count; i++) {
        const arrival *other = &way->others[i];
        const uint32_t sender = other->frame.sender;
        if (other->frame.start > loss->time ||
            other->frame.end < (is_named ? loss->time : loss->since) ||
            (is_named && sender != loss->culprit))
            continue;
        event.frames = is_named ? 1 : event.frames + 1;
        if (other->power_mw > event.level_mw) {
            event.kind = other->frame.jams ? TRACE_JAMMED : kind;
            event.culprit = sender < nodes->count ? nodes->ids[sender] : TRACE_ATTACKER;
            event.level_mw = other->power_mw;
        }
    }
    return event;
}

static trace_event blame_chance(const radio_links *links, const radio_link *link, ticks time)
{
    link_measurement state = links_at(links, link, time);
    if (state.prr != 0)
        return (trace_event){.kind = TRACE_RANDOM_LOSS};
    while (state.prr == 0 && state.since <= time && state.since > 0) {
        time = state.since - 1;
        state = links_at(links, link, time);
    }
    return (trace_event){.kind = TRACE_DEAD_LINK, .dead_since = state.prr == 0 ? 0 : time + 1};
}

static trace_event latest_loss(const air_trace *self, uint32_t side)
{
    const direction *way = &self->from[side];
    const node_record *receiver = &self->pair->record->nodes[self->pair->nodes[1 - side]];
    if (!way->link)
        return (trace_event){.kind = TRACE_NO_LINK};
    switch (way->loss.reason) {
    case RADIO_LOST_TO_NOISE:
        return (trace_event){.kind = TRACE_NOISE, .level_mw = way->loss.noise_mw};
    case RADIO_LOST_BELOW_SENSITIVITY:
        return (trace_event){.kind = TRACE_TOO_WEAK};
    case RADIO_LOST_AT_RANDOM:
        return blame_chance(&self->pair->record->net.links, way->link, way->loss.time);
    case RADIO_LOST_TO_JAMMING:
        return (trace_event){.kind = TRACE_JAMMED};
    case RADIO_LOST_IN_COLLISION:
        return blame_others(self, way, TRACE_COLLISION);
    case RADIO_LOST_WHILE_LOCKED:
        return blame_others(self, way, TRACE_RADIO_LOCKED);
    case RADIO_LOST_WHILE_SENDING:
        return (trace_event){.kind = TRACE_RADIO_SENDING};
    case RADIO_LOST_WHILE_ASLEEP:
        return (trace_event){.kind = TRACE_ASLEEP};
    case RADIO_LOST_WHILE_OFF:
        break;
    }
    const bool has_booted = receiver->on_before > 0 || receiver->boot == TICKS_NEVER;
    return (trace_event){.kind = has_booted ? TRACE_SWITCHED_OFF : TRACE_NOT_BOOTED};
}

static void tell(air_trace *self, trace_event event, uint32_t side, const transmission *sent,
                 ticks now)
{
    event.time = now;
    event.side = side;
    event.tries = sent->mac.retry + 1;
    event.frame = trace_frame_of(&sent->frame, false);
    trace_add(self->pair, event);
}

static bool lists_link(const air_trace *self, const mac_step *step, const radio_link *link)
{
    for (uint32_t i = 0; i < step->link_count; i++)
        if (&self->pair->record->net.links.all[step->links[i]] == link)
            return true;
    return false;
}

/* Does nothing for a try that has been told. */
static void end_try(air_trace *self, uint32_t side, const transmission *sent, ticks now)
{
    direction *way = &self->from[side];
    way->miss.copies = way->copies;
    if (way->copies > 0 && !way->has_arrived)
        tell(self, way->miss, 1 - side, sent, now);
    way->copies = 0;
    way->has_arrived = way->has_lost_ack = false;
}

static void end_copy(air_trace *self, uint32_t side, const transmission *sent, const mac_step *step,
                     ticks now)
{
    direction *way = &self->from[side];
    const bool is_new = lists_link(self, step, way->link);
    way->copies++;
    if (!way->has_arrived && (is_new || sent->mac.phase == MAC_PHASE_ACK_DUE)) {
        way->has_arrived = true;
        tell(self, (trace_event){.kind = is_new ? TRACE_RECEIVED : TRACE_REPEAT_DROPPED}, 1 - side,
             sent, now);
    } else if (!way->has_arrived &&
               (way->copies == 1 || way->loss.reason != RADIO_LOST_WHILE_ASLEEP)) {
        way->miss = latest_loss(self, side);
    }
    if (sent->mac.phase != MAC_PHASE_ACK_DUE && !mac_is_in_train(&sent->mac))
        end_try(self, side, sent, now);
}

static void end_ack(air_trace *self, uint32_t side, const transmission *sent, const mac_step *step,
                    ticks now)
{
    direction *way = &self->from[side];
    if (step->link_count > 0) {
        tell(self, (trace_event){.kind = TRACE_ACKNOWLEDGED, .copies = way->copies}, side, sent,
             now);
    } else if (!way->has_lost_ack) {
        trace_event event = latest_loss(self, 1 - side);
        event.cause = event.kind;
        event.kind = TRACE_ACK_LOST;
        tell(self, event, side, sent, now);
        way->has_lost_ack = true;
    }
}

static void follow(air_trace *self, uint32_t side, const transmission *sent, const mac_step *step,
                   ticks now)
{
    const mac_event event = step->event;
    const bool try_begins = event == MAC_FRAME_BEGINS && sent->mac.copy == 0;
    if (try_begins || step->next == TICKS_NEVER)
        end_try(self, side, sent, now);

    if (try_begins)
        tell(self, (trace_event){.kind = sent->mac.retry > 0 ? TRACE_RETRIED : TRACE_SENT}, side,
             sent, now);
    else if (event == MAC_FRAME_ENDS)
        end_copy(self, side, sent, step, now);
    else if (event == MAC_ACK_ENDS)
        end_ack(self, side, sent, step, now);
    else if (event == MAC_UNACKNOWLEDGED)
        tell(self, (trace_event){.kind = TRACE_UNACKNOWLEDGED}, side, sent, now);
    else if (event == MAC_ACCESS_FAILED)
        tell(self, (trace_event){.kind = TRACE_CHANNEL_BUSY}, side, sent, now);
}

void air_trace_add_step(air_trace *self, const transmission *sent, const mac_step *step, ticks now)
{
    pair_trace *pair = self->pair;
    const uint16_t destination = sent->frame.destination;
    pair->attacker_delivers = transmission_sender(sent) >= pair->record->net.nodes.count;
    for (uint32_t side = 0; side < 2; side++) {
        if (step->event == MAC_FRAME_BEGINS || step->event == MAC_ACK_BEGINS)
            note_start(self, side,
                       step->event == MAC_ACK_BEGINS ? &sent->mac.ack : &sent->mac.frame);
        if (transmission_sender(sent) == pair->nodes[side] &&
            (destination == TINYAKE_BROADCAST || destination == pair->ids[1 - side]))
            follow(self, side, sent, step, now);
    }
}
