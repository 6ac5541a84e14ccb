/* Each node and attacker has a timer, and so has each frame that a radio is busy with. Most events
 * are those of the few frames, whose queue is small enough to stay in the cache.
 *
 * Each step of the MAC is an event with a type. The counters, the sniffer and a pair's trace follow
 * those, and change nothing in the run. */
#include "sim/engine/loop.h"

#include "sim/engine/air_trace.h"
#include "sim/engine/counters.h"
#include "sim/engine/interference.h"
#include "sim/engine/timers.h"
#include "sim/system/prefetch.h"

/* TOSSIM's radio waits for a clear channel without limit. Under noise that gets stuck high, that
 * would be a run without end. */
#define JAMMED_AFTER (600 * TICKS_PER_S)

/* How many events ahead the two hints come, on average. */
enum {
    AHEAD = 16,
    JUST_AHEAD = 4,
};

typedef enum {
    RADIO_FREE,
    RADIO_BUSY,
    RADIO_AWAITED, /* it is busy, and the actor has more to do once it is not */
} radio_use;

/* Few radios are busy at a time, so they share a pool of these. */
typedef struct slot {
    struct slot *next_free;
    ticks waiting_since;
    uint32_t addressee; /* as a destination of the MAC */
    transmission sent;
} slot;

typedef struct loop {
    traffic nodes, attackers;
    uint32_t count;  /* of the nodes */
    uint32_t actors; /* with the attackers */
    run_record *record;
    timer_queue actor_timers, frame_timers;
    uint64_t turns;

    radio_mac *mac;
    bool radios_sleep, has_power_events;
    uint8_t *radios;     /* the radio_use of each actor */
    uint32_t *addressed; /* for one frame */
    slot *pool, *first_free;
    uint32_t last_used; /* the slots after it have never been touched, and take no memory */

    radio_counters counters;
    const frame_tap *tap;
    air_trace *trace;
    interference *attacks; /* null unless attackers send */
} loop;

_Static_assert(2 * NODES_MAX <= 1 << TIMER_ID_BITS, "all timers have an id");

static uint32_t timer_of(const loop *self, const slot *held)
{
    return (uint32_t)(held - self->pool);
}

static void expect(const loop *self, uint32_t node)
{
    timers_expect(&self->actor_timers, node);
    if (self->nodes.expect && node < self->count)
        self->nodes.expect(self->nodes.state, node);
}

static void expect_next(const loop *self, uint32_t node)
{
    if (self->nodes.expect_next && node < self->count)
        self->nodes.expect_next(self->nodes.state, node);
}

static void expect_receiver(const loop *self, uint32_t node)
{
    prefetch(&self->record->nodes[node], offsetof(node_record, radio));
    expect(self, node);
}

static uint32_t destination_of(const loop *self, const tinyake_frame *frame)
{
    uint32_t node = 0;
    if (frame->destination == TINYAKE_BROADCAST)
        return MAC_BROADCAST;
    return id_list_find(&self->record->net.nodes, frame->destination, &node) ? node : MAC_NOBODY;
}

static bool is_packet(const loop *self, const transmission *sent, uint32_t sender)
{
    return self->nodes.sent && sender < self->count && tinyake_is_packet(&sent->frame);
}

static void hand_over(loop *self, slot *fresh, uint32_t sender, ticks now)
{
    transmission *sent = &fresh->sent;
    const uint32_t size = (uint32_t)sent->frame.size + TINYAKE_FRAME_OVERHEAD;
    self->first_free = fresh->next_free ? fresh->next_free : &self->pool[++self->last_used];
    fresh->waiting_since = now;
    fresh->addressee = destination_of(self, &sent->frame);
    timers_set(&self->frame_timers, timer_of(self, fresh),
               sent->frame.type == FRAME_JAMMING
                   ? mac_jam(&sent->mac, self->mac, sender, size, now)
                   : mac_send(&sent->mac, self->mac, sender, fresh->addressee, size,
                              is_packet(self, sent, sender) ? MAC_SINGLE_TRY : MAC_AS_SET_UP, now));
}

static ticks let_act(loop *self, uint32_t actor, ticks now, tinyake_frame *outgoing, bool *sending)
{
    if (actor >= self->count)
        return self->attackers.attend(self->attackers.state, actor, now, outgoing, sending);
    if (!self->has_power_events)
        return self->nodes.attend(self->nodes.state, actor, now, outgoing, sending);

    const node_record *node = &self->record->nodes[actor];
    const ticks boot = node->boot, on_before = node->on_before;
    const ticks next = self->nodes.attend(self->nodes.state, actor, now, outgoing, sending);
    if (node->boot != boot)
        states_cut_power(mac_states(self->mac), actor, boot + (node->on_before - on_before),
                         node->boot);
    return next;
}

static bool is_at_rest(const loop *self, uint32_t actor)
{
    const traffic *nodes = &self->nodes;
    return actor < self->count && nodes->is_at_rest && nodes->is_at_rest(nodes->state, actor);
}

static void attend(loop *self, uint32_t actor, ticks now)
{
    slot *fresh = self->first_free;
    const bool is_free = self->radios[actor] == RADIO_FREE;
    bool sending = false;
    timers_set(&self->actor_timers, actor,
               let_act(self, actor, now, is_free ? &fresh->sent.frame : NULL, &sending));
    if (sending)
        hand_over(self, fresh, actor, now);
    if (sending || !is_free)
        self->radios[actor] = is_at_rest(self, actor) ? RADIO_BUSY : RADIO_AWAITED;
}

/* If the sender's timer is due too, this is its turn. */
static void free_radio(loop *self, slot *done, ticks now)
{
    const uint32_t sender = transmission_sender(&done->sent);
    const bool is_awaited = self->radios[sender] == RADIO_AWAITED;
    self->radios[sender] = RADIO_FREE;
    done->next_free = self->first_free;
    self->first_free = done;
    if (is_awaited || timers_is_due(&self->actor_timers, sender, now))
        attend(self, sender, now);
}

static uint32_t receiver_of(const loop *self, uint32_t link)
{
    return links_receiver(&self->record->net.links, link);
}

/* Receivers come in order, so the attackers among them are the last. */
static uint32_t count_nodes_among(const loop *self, const mac_step *step)
{
    uint32_t count = step->link_count;
    while (self->actors > self->count && count > 0 &&
           receiver_of(self, step->links[count - 1]) >= self->count)
        count--;
    return count;
}

static void alert_attackers(loop *self, const transmission *sent, const mac_step *step, ticks now)
{
    if (!self->attackers.sense || transmission_sender(sent) >= self->count)
        return;
    for (uint32_t i = count_nodes_among(self, step); i < step->link_count; i++) {
        const uint32_t radio = receiver_of(self, step->links[i]);
        self->attackers.sense(self->attackers.state, radio, now, &sent->frame);
        attend(self, radio, now);
    }
}

/* What one attacker hears, all of them know. */
static void tell_attackers(loop *self, uint32_t hearer, const tinyake_frame *frame, ticks now)
{
    self->attackers.receive(self->attackers.state, hearer, now, frame);
    for (uint32_t actor = self->count; actor < self->actors; actor++)
        attend(self, actor, now);
}

/* The radio chip filters by address, so a node never sees what it only overhears. */
static bool is_addressed(const slot *held, uint32_t node)
{
    return held->addressee == MAC_BROADCAST || held->addressee == node;
}

/* Of the first so many links of a step, lists the receivers that the frame is addressed to. */
static uint32_t list_addressed(loop *self, const slot *held, const mac_step *step, uint32_t links)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < links; i++) {
        const uint32_t node = self->addressed[count] = receiver_of(self, step->links[i]);
        counters_expect_received(&self->counters, step->links[i]);
        count += is_addressed(held, node);
    }
    return count;
}

static void deliver(loop *self, const slot *held, const mac_step *step, ticks now)
{
    const transmission *sent = &held->sent;
    const uint32_t links = count_nodes_among(self, step);
    if (transmission_sender(sent) < self->count)
        for (uint32_t i = step->link_count; i-- > links;)
            tell_attackers(self, receiver_of(self, step->links[i]), &sent->frame, now);

    const uint32_t count = self->nodes.receive ? list_addressed(self, held, step, links) : 0;
    for (uint32_t i = 0; held->addressee == MAC_BROADCAST && i < count; i++)
        expect_receiver(self, self->addressed[i]);
    for (uint32_t i = 0; i < count; i++) {
        expect_next(self, self->addressed[i]);
        self->nodes.receive(self->nodes.state, self->addressed[i], now, &sent->frame);
        attend(self, self->addressed[i], now);
    }
    for (uint32_t i = 0; i < links; i++)
        counters_add_received(&self->counters, sent, step->links[i],
                              is_addressed(held, receiver_of(self, step->links[i])));
}

static void report(loop *self, transmission *sent, const mac_step *step, ticks now)
{
    if (step->event == MAC_FRAME_BEGINS && transmission_is_first_copy(sent))
        sent->sequence = (uint8_t)counters_frames_sent(&self->counters, transmission_sender(sent));
    counters_add_step(&self->counters, sent, step->event);
    if (self->tap)
        sniffer_add_step(self->tap, sent, step->event);
    if (self->trace)
        air_trace_add_step(self->trace, sent, step, now);
    if (self->attacks)
        interference_add_step(self->attacks, sent, step, now);
}

static bool keep_waiting(const loop *self, const slot *held, ticks now, problem *error)
{
    const uint32_t sender = transmission_sender(&held->sent);
    if (sender < self->count)
        prefetch(&self->record->nodes[sender], offsetof(node_record, cpu_cycles));
    return now - held->waiting_since <= JAMMED_AFTER ||
           FAILED(error, "a radio that sends as node %u has found the channel busy for %.0f s",
                  held->sent.frame.source, ticks_to_s(JAMMED_AFTER));
}

static bool advance_radio(loop *self, slot *held, ticks now, problem *error)
{
    transmission *sent = &held->sent;
    const uint32_t sender = transmission_sender(sent);
    if (sent->mac.phase == MAC_PHASE_SENDING && held->addressee < self->count)
        expect_receiver(self, held->addressee);
    const mac_step step = mac_advance(self->mac, &sent->mac, now);
    timers_set(&self->frame_timers, timer_of(self, held), step.next);
    if (step.event == MAC_WAITS)
        return keep_waiting(self, held, now, error);

    report(self, sent, &step, now);
    held->waiting_since = now;
    if (step.event == MAC_FRAME_BEGINS) {
        alert_attackers(self, sent, &step, now);
    } else if (step.event == MAC_FRAME_ENDS) {
        if (sent->mac.phase == MAC_PHASE_SPACING && self->radios[sender] == RADIO_AWAITED)
            expect(self, sender); /* its radio is about to be free */
        deliver(self, held, &step, now);
    } else if (step.next == TICKS_NEVER) {
        if (is_packet(self, sent, sender))
            self->nodes.sent(self->nodes.state, sender, now,
                             step.event == MAC_SENT            ? TINYAKE_SENT
                             : step.event == MAC_ACCESS_FAILED ? TINYAKE_CHANNEL_BUSY
                                                               : TINYAKE_UNACKNOWLEDGED);
        free_radio(self, held, now);
    }
    return true;
}

/* Lets a node that is due soon arrive from memory while the events before it run. */
static void look_ahead(const loop *self, uint32_t last_timer)
{
    const uint32_t id = timer_id(timers_first_near(&self->actor_timers, last_timer, AHEAD));
    if (id < self->count)
        mac_expect(self->mac, id);
    if (id < self->actors)
        expect(self, id);
    expect_next(self, timer_id(timers_first_near(&self->actor_timers, last_timer, JUST_AHEAD)));
}

/* A run lasts for as long as nodes have events. An attacker's frame keeps sleeping nodes awake. */
bool loop_run_until(loop *self, ticks time, problem *error)
{
    for (;;) {
        const timer_entry actor = timers_first(&self->actor_timers);
        const timer_entry frame = timers_first(&self->frame_timers);
        if (actor.time >= time && frame.time >= time)
            return true;
        if (timer_precedes(actor, frame)) {
            if (timer_id(actor) < self->count)
                self->record->end = actor.time;
            attend(self, timer_id(actor), actor.time);
            look_ahead(self, timer_id(actor));
        } else {
            slot *held = &self->pool[timer_id(frame)];
            if (transmission_sender(&held->sent) < self->count || self->radios_sleep)
                self->record->end = frame.time;
            if (!advance_radio(self, held, frame.time, error))
                return false;
        }
    }
}

static void open_radios(loop *self, const loop_setup *setup)
{
    radio_setup radio = setup->radio;
    if (setup->trace) {
        self->trace = air_trace_new(setup->trace);
        radio.trace = air_trace_losses(self->trace);
    }
    if (setup->attackers_send) {
        self->attacks = interference_open(radio.memory, self->record, radio.trace);
        radio.trace = interference_losses(self->attacks);
    }
    bool *is_sink = REGION_ARRAY(radio.memory, bool, self->count);
    for (uint32_t node = 0; node < self->count; node++)
        is_sink[node] = self->record->nodes[node].is_sink;
    radio.never_sleeps = is_sink;
    radio.has_single_tries = setup->nodes.sent != NULL;
    self->mac = mac_open(&radio);
    self->radios_sleep = radio.wake_interval > 0;
    for (uint32_t node = 0; node < self->count; node++)
        if (self->record->nodes[node].boot > 0)
            states_cut_power(mac_states(self->mac), node, 0, self->record->nodes[node].boot);

    self->radios = REGION_ARRAY(radio.memory, uint8_t, self->actors);
    self->addressed = region_sparse_array(radio.memory, self->actors, sizeof *self->addressed);
    self->pool = self->first_free =
        region_sparse_array(radio.memory, self->actors + 1, sizeof *self->pool);
}

loop *loop_open(run_record *record, const loop_setup *setup)
{
    region *memory = setup->radio.memory;
    loop *self = REGION_ARRAY(memory, loop, 1);
    *self = (loop){
        .nodes = setup->nodes,
        .attackers = setup->attackers,
        .count = record->net.nodes.count,
        .actors = record->net.nodes.count + setup->attacker_count,
        .record = record,
        .counters = counters_open(record, memory),
        .has_power_events = setup->has_power_events,
        .tap = setup->tap,
    };
    open_radios(self, setup);
    if (self->nodes.meet_radios)
        self->nodes.meet_radios(self->nodes.state, mac_states(self->mac));
    timers_init(&self->actor_timers, memory, self->actors, &self->turns);
    timers_init(&self->frame_timers, memory, self->actors, &self->turns);
    for (uint32_t actor = 0; actor < self->actors; actor++)
        attend(self, actor, 0);
    return self;
}

bool loop_finish(loop *self, ticks end, problem *error)
{
    if (!loop_run_until(self, end, error))
        return false;
    if (end != TICKS_NEVER)
        self->record->end = end;
    counters_finish(&self->counters, mac_states(self->mac));
    return true;
}

void loop_close(loop *self)
{
    air_trace_free(self->trace);
}
