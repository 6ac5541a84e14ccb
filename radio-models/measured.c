/* Reception over measured links: on an idle channel, a frame arrives with its link's delivery ratio
 * of the moment, whatever its length. That ratio includes the site's noise, so none is added.
 *
 * What other frames do comes on top, by their RSSI. A receiver locks on to a frame that would have
 * arrived, and keeps it as long as it stays CAPTURE_RATIO above all others together. A frame that
 * would not have arrived still interferes, and is still sensed by its energy. */
#include "radio-models/ieee802154_curve.h"
#include "radio-models/states.h"

#define CAPTURE_RATIO 2.0                        /* 3 dB, as in Cooja's LogisticLoss */
#define SYNCHRONIZATION (10 * IEEE802154_SYMBOL) /* the preamble and the delimiter */

typedef struct {
    double arriving_mw;
    uint32_t arriving; /* frames */

    /* Of the frame that it is locked on to. */
    bool locked, spoiled;
    uint32_t sender;
    float signal_mw;
    ticks start;

    ticks busy_until; /* when carrier sense last had cause to say so */
    ticks assessing_from, deaf_until;
    stream reception;
} receiver;

/* What a link was when its sender last began a frame. */
typedef struct {
    const link_measurement *next; /* the first that did not hold yet */
    double prr;
    float power_mw;
} link_state;

typedef struct {
    const radio_links *links;
    const radio_model *model;
    double clear_below_mw;
    const radio_trace *trace;
    radio_states *sleepers;
    receiver *receivers;
    link_state *states;
} measured_air;

static void *open_air(const radio_setup *setup, radio_states *sleepers)
{
    const radio_links *links = setup->links;
    measured_air *air = REGION_ARRAY(setup->memory, measured_air, 1);
    *air = (measured_air){
        .links = links,
        .model = setup->model,
        .clear_below_mw = db_to_linear(setup->model->clear_below_dbm),
        .trace = setup->trace,
        .sleepers = sleepers,
        .receivers = REGION_ARRAY(setup->memory, receiver, links->nodes),
        .states = REGION_ARRAY(setup->memory, link_state, links->count),
    };
    for (uint32_t node = 0; node < links->nodes; node++)
        air->receivers[node].reception = stream_open(setup->streams, STREAM_RECEPTION, node);
    for (uint32_t i = 0; i < links->count; i++)
        air->states[i].next = links->histories[i].first;
    return air;
}

static bool is_busy(const measured_air *air, const receiver *self)
{
    return self->arriving_mw >= air->clear_below_mw || (self->locked && air->model->senses_frames);
}

static void plan_assessment(void *state, uint32_t node, ticks start)
{
    measured_air *air = state;
    air->receivers[node].assessing_from = start;
}

static bool is_clear(void *state, uint32_t node, ticks now)
{
    const measured_air *air = state;
    const receiver *self = &air->receivers[node];
    (void)now;
    return !is_busy(air, self) && self->busy_until <= self->assessing_from;
}

static void report(const measured_air *air, radio_loss loss)
{
    if (radio_is_traced(air->trace, loss.receiver))
        air->trace->report(air->trace->context, &loss);
}

/* Of the frame that the node is locked on to, if nothing has spoiled it before. */
static void spoil(measured_air *air, uint32_t node, ticks now, radio_loss_reason reason,
                  uint32_t culprit)
{
    receiver *self = &air->receivers[node];
    if (self->locked && !self->spoiled)
        report(air, (radio_loss){self->sender, node, now, reason, culprit, .since = self->start});
    self->spoiled = true;
}

static void turn_to_send(void *state, const radio_frame *frame, ticks now)
{
    measured_air *air = state;
    spoil(air, frame->sender, now, RADIO_LOST_WHILE_SENDING, frame->sender);
    air->receivers[frame->sender].locked = false;
    air->receivers[frame->sender].deaf_until = TICKS_NEVER;
}

static const link_state *catch_up(measured_air *air, uint32_t link, ticks now)
{
    const link_history *history = &air->links->histories[link];
    link_state *state = &air->states[link];
    for (; state->next < history->end && state->next->since <= now; state->next++) {
        state->prr = state->next->prr;
        state->power_mw = state->next->power_mw * history->boost;
    }
    return state;
}

static bool stands_out(const receiver *self, double signal_mw)
{
    return signal_mw >= CAPTURE_RATIO * (self->arriving_mw - signal_mw);
}

/* Until a frame's delimiter has passed, one that stands out from it takes the receiver over. */
static bool locks(measured_air *air, uint32_t node, const radio_frame *frame,
                  const link_state *link)
{
    receiver *self = &air->receivers[node];
    radio_loss loss = {frame->sender, node, frame->start, .culprit = RADIO_ANY_SENDER,
                       .since = frame->start};
    if (stream_uniform(&self->reception) >= link->prr) {
        loss.reason = RADIO_LOST_AT_RANDOM;
    } else if (frame->start < self->deaf_until) {
        loss.reason = RADIO_LOST_WHILE_SENDING;
    } else if (self->locked && frame->start - self->start >= SYNCHRONIZATION) {
        loss.reason = RADIO_LOST_WHILE_LOCKED;
        loss.culprit = self->sender;
    } else if (!stands_out(self, link->power_mw)) {
        loss.reason = RADIO_LOST_IN_COLLISION;
    } else {
        self->locked = true;
        self->spoiled = false;
        self->sender = frame->sender;
        self->signal_mw = link->power_mw;
        self->start = frame->start;
        return true;
    }
    report(air, loss);
    return false;
}

static uint32_t start_frame(uint32_t *taken_up, void *state, const radio_frame *frame)
{
    measured_air *air = state;
    const radio_links *links = air->links;
    const ticks now = frame->start;
    uint32_t count = 0;
    for (uint32_t i = links->first[frame->sender]; i < links->first[frame->sender + 1]; i++) {
        const link_state *link = catch_up(air, i, now);
        const uint32_t node = links_receiver(links, i);
        receiver *self = &air->receivers[node];
        self->arriving_mw += link->power_mw;
        self->arriving++;
        if (self->locked && !stands_out(self, self->signal_mw))
            spoil(air, node, now, RADIO_LOST_IN_COLLISION, RADIO_ANY_SENDER);
        if ((!air->sleepers || states_is_awake(air->sleepers, node, now)) &&
            locks(air, node, frame, link))
            taken_up[count++] = i;
        if (air->sleepers && link->power_mw >= air->clear_below_mw)
            states_sense(air->sleepers, node, frame);
    }
    return count;
}

static uint32_t end_frame(uint32_t *decoded, void *state, const radio_frame *frame)
{
    measured_air *air = state;
    const radio_links *links = air->links;
    uint32_t count = 0;
    air->receivers[frame->sender].deaf_until = frame->end + air->model->access->turnaround;
    for (uint32_t i = links->first[frame->sender]; i < links->first[frame->sender + 1]; i++) {
        receiver *self = &air->receivers[links_receiver(links, i)];
        if (is_busy(air, self))
            self->busy_until = frame->end;
        /* Back to exactly zero in silence, so that rounding cannot pile up. */
        self->arriving_mw = --self->arriving > 0 ? self->arriving_mw - air->states[i].power_mw : 0;
        if (!self->locked || self->sender != frame->sender)
            continue;
        self->locked = false;
        if (!self->spoiled)
            decoded[count++] = i;
    }
    return count;
}

const radio_reception radio_reception_measured = {
    .open = open_air,
    .plan_assessment = plan_assessment,
    .is_clear = is_clear,
    .turn_to_send = turn_to_send,
    .start_frame = start_frame,
    .end_frame = end_frame,
};
