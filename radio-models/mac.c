/* The one state machine of medium access.
 *
 * A transmission has one try, and more while its acknowledgment fails to come. A try is one copy of
 * the frame or, if radios sleep, a train of them. An acknowledgment is a frame like any other on
 * the air, but its steps belong to the transmission that it answers. */
#include "radio-models/mac.h"

#include <string.h>

#include "radio-models/mac_timing.h"
#include "sim/system/prefetch.h"

enum {
    SHORT_FRAME_MAX = 18, /* aMaxSIFSFrameSize */
};

typedef struct {
    stream backoff;
    ticks acknowledging_until; /* and turning back */
} mac_node;

struct radio_mac {
    radio_setup setup;
    radio_access access;
    radio_reception reception;
    void *air;
    radio_states states;
    mac_node *nodes;
    uint32_t *links; /* for one step */

    /* For each link, whether its receiver has the sender's current frame, and so would drop another
     * copy by its sequence number. Null if no frame is ever repeated. */
    bool *has_frame;

    link_selection loud; /* the links that wake a sleeping node by their energy alone */
};

static const radio_backoff train_backoff = {
    .least = MAC_BACKOFF_MIN * TICKS_PER_JIFFY,
    .slot = TICKS_PER_JIFFY,
    .bounds = {MAC_TRAIN_FIRST_BACKOFF_END - MAC_BACKOFF_MIN,
               MAC_TRAIN_LATER_BACKOFF_END - MAC_BACKOFF_MIN,
               MAC_TRAIN_LATER_BACKOFF_END - MAC_BACKOFF_MIN},
};

static bool radios_sleep(const radio_mac *self)
{
    return self->setup.wake_interval > 0;
}

static bool sleeps(const radio_mac *self, uint32_t radio)
{
    return radios_sleep(self) && states_sleeps(&self->states, radio);
}

static uint32_t receiver_of(const radio_mac *self, uint32_t link)
{
    return links_receiver(self->setup.links, link);
}

radio_mac *mac_open(const radio_setup *setup)
{
    const uint32_t count = setup->links->nodes;
    radio_mac *self = REGION_ARRAY(setup->memory, radio_mac, 1);
    *self = (radio_mac){
        .setup = *setup,
        .access = *setup->model->access,
        .reception =
            links_are_measured(setup->links) ? radio_reception_measured : *setup->model->reception,
        .nodes = REGION_ARRAY(setup->memory, mac_node, count),
        .links = region_sparse_array(setup->memory, count, sizeof *self->links),
    };
    self->air = self->reception.open(setup, radios_sleep(self) ? &self->states : NULL);
    states_open(&self->states, setup);
    if (setup->retries > 0 || radios_sleep(self) || setup->has_single_tries)
        self->has_frame = REGION_ARRAY(setup->memory, bool, setup->links->count);
    if (radios_sleep(self))
        self->loud =
            links_select(setup->memory, setup->links, db_to_linear(setup->model->clear_below_dbm));
    for (uint32_t node = 0; node < count; node++)
        self->nodes[node].backoff = stream_open(setup->streams, STREAM_BACKOFF, node);
    return self;
}

radio_states *mac_states(radio_mac *self)
{
    return &self->states;
}

/* ---- Frames on the air ---- */

/* Returns the frame's start. */
static ticks turn_to_send(radio_mac *self, radio_frame *frame, ticks now, ticks start)
{
    frame->start = start;
    frame->end = start + radio_airtime(&self->access, frame->size);
    self->reception.turn_to_send(self->air, frame, now);
    return start;
}

typedef bool receiver_test(radio_states *states, uint32_t node, ticks frame_start);

/* Reception passes over the receivers that are asleep, and knows nothing of power. */
static void report_unless(radio_mac *self, receiver_test *is_there, radio_loss_reason reason,
                          const radio_frame *frame, ticks now)
{
    const radio_trace *trace = self->setup.trace;
    for (size_t i = 0; trace && i < 2; i++)
        if (!is_there(&self->states, trace->receivers[i], frame->start))
            trace->report(trace->context,
                          &(radio_loss){frame->sender, trace->receivers[i], now, .reason = reason});
}

static mac_step start_frame(radio_mac *self, const radio_frame *frame, mac_event event)
{
    const uint32_t taken_up = self->reception.start_frame(self->links, self->air, frame);
    states_add_sending(&self->states, frame);
    if (radios_sleep(self)) {
        const link_selection *loud = &self->loud;
        report_unless(self, states_is_awake, RADIO_LOST_WHILE_ASLEEP, frame, frame->start);
        for (uint32_t i = 0; i < taken_up; i++)
            states_sense(&self->states, receiver_of(self, self->links[i]), frame);
        for (uint32_t i = loud->first[frame->sender]; i < loud->first[frame->sender + 1]; i++)
            states_sense(&self->states, receiver_of(self, loud->all[i]), frame);
    }
    return (mac_step){event, frame->end, self->links, taken_up};
}

/* Returns the number of self->links over which it has arrived. */
static uint32_t end_frame(radio_mac *self, const radio_frame *frame)
{
    const uint32_t decoded = self->reception.end_frame(self->links, self->air, frame);
    if (states_are_all_powered(&self->states, frame->start))
        return decoded;

    uint32_t arrived = 0;
    report_unless(self, states_is_powered, RADIO_LOST_WHILE_OFF, frame, frame->end);
    for (uint32_t i = 0; i < decoded; i++) {
        const uint32_t link = self->links[arrived] = self->links[i];
        arrived += states_is_powered(&self->states, receiver_of(self, link), frame->start);
    }
    return arrived;
}

/* ---- The steps of a transmission. Those that return ticks give the time of the next. ---- */

static ticks send_now(radio_mac *self, mac_transmission *sent, ticks now, ticks from)
{
    sent->phase = MAC_PHASE_TURNING;
    states_expect_sending(&self->states, sent->frame.sender);
    return turn_to_send(self, &sent->frame, now, from + self->access.turnaround);
}

static ticks back_off(radio_mac *self, mac_transmission *sent, ticks from)
{
    const uint32_t sender = sent->frame.sender;
    const radio_backoff *rule = sent->copy > 0 ? &train_backoff : &self->access.backoff;
    const uint32_t stage =
        sent->busy < RADIO_BACKOFF_STAGES ? sent->busy : RADIO_BACKOFF_STAGES - 1;
    const ticks start =
        from + rule->least +
        rule->slot * stream_below(&self->nodes[sender].backoff, rule->bounds[stage]);
    sent->phase = MAC_PHASE_BACKING_OFF;
    self->reception.plan_assessment(self->air, sender, start);
    return start + self->access.assessment;
}

static ticks begin_copy(radio_mac *self, mac_transmission *sent, ticks now, ticks from)
{
    sent->busy = 0;
    return self->access.senses_carrier ? back_off(self, sent, from)
                                       : send_now(self, sent, now, from);
}

static ticks end_with(mac_transmission *sent, mac_event outcome, ticks when)
{
    sent->phase = MAC_PHASE_SPACING;
    sent->outcome = outcome;
    return when;
}

static ticks spacing_after(const radio_mac *self, const mac_transmission *sent)
{
    return sent->frame.size > SHORT_FRAME_MAX ? self->access.spacing : self->access.short_spacing;
}

static bool has_power(radio_mac *self, const mac_transmission *sent)
{
    return states_is_powered(&self->states, sent->frame.sender, sent->handed_over);
}

/* A copy has not been acknowledged, and the sender is free from `from` on. */
static ticks go_on(radio_mac *self, mac_transmission *sent, ticks now, ticks from)
{
    const bool train_goes_on = from < sent->train_end;
    if (!train_goes_on && !sent->wants_ack)
        return end_with(sent, MAC_SENT, from + spacing_after(self, sent));
    if (!train_goes_on && sent->retry == sent->retries)
        return end_with(sent, MAC_UNACKNOWLEDGED, from);
    if (!has_power(self, sent))
        return end_with(sent, MAC_POWER_LOST, from);

    sent->copy = train_goes_on ? sent->copy + 1 : 0;
    sent->retry += !train_goes_on;
    return begin_copy(self, sent, now, from);
}

static mac_step finish(radio_mac *self, const mac_transmission *sent, mac_event outcome, ticks now)
{
    if (sleeps(self, sent->frame.sender) && has_power(self, sent))
        states_release(&self->states, sent->frame.sender, now);
    return (mac_step){.event = outcome, .next = TICKS_NEVER};
}

static mac_step assess(radio_mac *self, mac_transmission *sent, ticks now)
{
    const uint32_t sender = sent->frame.sender;
    const bool is_clear = self->reception.is_clear(self->air, sender, now) &&
                          self->nodes[sender].acknowledging_until <= now - self->access.assessment;
    if (is_clear)
        return (mac_step){MAC_WAITS, .next = send_now(self, sent, now, now)};

    sent->busy++;
    if (sent->copy == 0 && sent->busy == self->access.assessments_max)
        return finish(self, sent, MAC_ACCESS_FAILED, now);
    const bool train_is_over = sent->copy > 0 && now >= sent->train_end;
    return (mac_step){MAC_WAITS, .next = train_is_over ? go_on(self, sent, now, now)
                                                       : back_off(self, sent, now)};
}

static mac_step start_copy(radio_mac *self, mac_transmission *sent, ticks now)
{
    sent->phase = MAC_PHASE_SENDING;
    if (sent->copy == 0 && radios_sleep(self) && !sent->frame.jams)
        sent->train_end = now + self->setup.wake_interval + MAC_TRAIN_MARGIN_MS * TICKS_PER_MS;
    return start_frame(self, &sent->frame, MAC_FRAME_BEGINS);
}

static ticks plan_ack(radio_mac *self, mac_transmission *sent, ticks now)
{
    sent->phase = MAC_PHASE_ACK_DUE;
    sent->ack = (radio_frame){.sender = sent->destination, .size = MAC_ACK_SIZE};
    turn_to_send(self, &sent->ack, now, now + self->access.ack_delay);
    self->nodes[sent->destination].acknowledging_until = sent->ack.end + self->access.turnaround;
    return sent->ack.start;
}

/* Takes repeats off the list, and returns whether the destination has received this copy. */
static bool accept_copy(radio_mac *self, const mac_transmission *sent, mac_step *step, ticks now)
{
    const uint32_t arrived = step->link_count;
    bool reached = false;
    step->link_count = 0;
    for (uint32_t i = 0; i < arrived; i++) {
        const uint32_t link = self->links[i], receiver = receiver_of(self, link);
        const bool is_destination = receiver == sent->destination;
        if (sleeps(self, receiver) && (is_destination || sent->destination == MAC_BROADCAST))
            states_linger(&self->states, receiver, now);
        reached |= is_destination;
        self->links[step->link_count] = link;
        step->link_count += !self->has_frame[link];
        self->has_frame[link] = true;
    }
    return reached;
}

static mac_step end_copy(radio_mac *self, mac_transmission *sent, ticks now)
{
    mac_step step = {MAC_FRAME_ENDS, .links = self->links, end_frame(self, &sent->frame)};
    if (sent->frame.jams)
        step.link_count = 0;
    if (self->has_frame && accept_copy(self, sent, &step, now) && sent->wants_ack)
        step.next = plan_ack(self, sent, now);
    else
        step.next = go_on(self, sent, now, sent->wants_ack ? now + self->access.ack_wait : now);
    return step;
}

static mac_step end_ack(radio_mac *self, mac_transmission *sent, ticks now)
{
    const uint32_t arrived = end_frame(self, &sent->ack);
    for (const uint32_t *link = self->links; link < self->links + arrived; link++)
        if (receiver_of(self, *link) == sent->frame.sender)
            return (mac_step){MAC_ACK_ENDS,
                              end_with(sent, MAC_SENT, now + spacing_after(self, sent)), link, 1};
    return (mac_step){MAC_ACK_ENDS,
                      .next = go_on(self, sent, now, sent->frame.end + self->access.ack_wait)};
}

void mac_expect(const radio_mac *self, uint32_t node)
{
    prefetch(&self->nodes[node], 1);
    prefetch(&self->setup.links->first[node], 1);
    prefetch(&self->setup.links->rank_of[node], 1);
}

ticks mac_send(mac_transmission *out, radio_mac *self, uint32_t sender, uint32_t destination,
               uint32_t frame_size, mac_service service, ticks now)
{
    const bool is_single = service == MAC_SINGLE_TRY;
    const uint32_t *first = &self->setup.links->first[sender];
    *out = (mac_transmission){
        .frame = {.sender = sender, .size = frame_size},
        .destination = destination,
        .wants_ack = destination != MAC_BROADCAST &&
                     (is_single || self->setup.retries > 0 || radios_sleep(self)),
        .retries = is_single ? 0 : self->setup.retries,
        .handed_over = now,
    };
    if (self->has_frame)
        memset(self->has_frame + first[0], 0, (first[1] - first[0]) * sizeof *self->has_frame);
    if (sleeps(self, sender))
        states_hold(&self->states, sender, now);
    return begin_copy(self, out, now, now);
}

ticks mac_jam(mac_transmission *out, radio_mac *self, uint32_t sender, uint32_t frame_size,
              ticks now)
{
    *out = (mac_transmission){
        .frame = {.sender = sender, .size = frame_size, .jams = true},
        .destination = MAC_NOBODY,
        .handed_over = now,
    };
    return send_now(self, out, now, now);
}

mac_step mac_advance(radio_mac *self, mac_transmission *sent, ticks now)
{
    switch (sent->phase) {
    case MAC_PHASE_BACKING_OFF:
        return assess(self, sent, now);
    case MAC_PHASE_TURNING:
        return start_copy(self, sent, now);
    case MAC_PHASE_SENDING:
        return end_copy(self, sent, now);
    case MAC_PHASE_ACK_DUE:
        sent->phase = MAC_PHASE_ACK_ON_AIR;
        return start_frame(self, &sent->ack, MAC_ACK_BEGINS);
    case MAC_PHASE_ACK_ON_AIR:
        return end_ack(self, sent, now);
    case MAC_PHASE_SPACING:
        break;
    }
    return finish(self, sent, sent->outcome, now);
}
