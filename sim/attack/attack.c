/* Runs the attackers in the event loop, and hands in the keys that they come up with. */
#include "sim/attack/attack.h"

#include <stdlib.h>

#include "sim/attack/knowledge.h"
#include "sim/attack/tactics.h"
#include "sim/schemes/registry.h"

typedef struct {
    attacker tactics;
    bool has_started, has_heard, has_sent;
    ticks next_due;       /* of a flood's messages, or of a jammer's bursts */
    ticks burst_began;    /* TICKS_NEVER in a pause */
    ticks fragment_began; /* the latest that it could spoil */
} actor;

typedef struct {
    const attack_setup *setup;
    const tactics *tactics;
    const crypto_backend *backend;
    tinyake_crypto crypto;
    const traffic *motes;
    run_record *record;
    bool has_keys;
    ticks horizon; /* when the nodes are done, and nothing is left to attack */
    knowledge known;
    actor *actors;
    tinyake_frame last_heard;
    ticks last_heard_at;
} gang;

static bool is_active(const attacker_setup *setup, ticks now)
{
    return now >= setup->start && now < setup->stop;
}

static void receive(void *state, uint32_t hearer, ticks now, const tinyake_frame *frame)
{
    gang *all = state;
    actor *listener = &all->actors[hearer - all->record->net.nodes.count];
    attacker *self = &listener->tactics;
    if (!is_active(self->setup, now))
        return;
    listener->has_heard = true;

    if (now != all->last_heard_at || !tinyake_frame_equal(frame, &all->last_heard)) {
        all->last_heard = *frame;
        all->last_heard_at = now;
        knowledge_hear(&all->known, frame);
        for (uint32_t i = 0; i < all->setup->count; i++)
            if (all->setup->each[i].kind == ATTACK_REPLAY && is_active(&all->setup->each[i], now))
                tactics_plan(&all->actors[i].tactics, frame, now);
    }
    all->tactics->hear(self, frame, now);
}

static void capture_node(gang *all, uint32_t node, ticks now)
{
    node_record *victim = &all->record->nodes[node];
    if (now < victim->captured)
        victim->captured = now;
    knowledge_capture(&all->known, motes_capture(all->motes, node, now));
}

static uint32_t node_nearest(const network *net, uint32_t radio)
{
    if (net->seats && net->seats[radio].host != radio)
        return net->seats[radio].host;
    const position *at = net->positions;
    uint32_t nearest = 0;
    double least_m = INFINITY;
    for (uint32_t node = 0; node < net->nodes.count; node++) {
        const double distance_m = position_distance_m(at[node], at[radio]);
        if (distance_m < least_m) {
            least_m = distance_m;
            nearest = node;
        }
    }
    return nearest;
}

static bool anyone_captures(const attack_setup *setup)
{
    for (const attacker_setup *each = setup->each; each < setup->each + setup->count; each++)
        if (each->kind == ATTACK_CAPTURE || (each->kind == ATTACK_CLONE && each->nodes.count > 0))
            return true;
    return false;
}

static void capture(gang *all, const attacker_setup *setup, uint32_t radio, ticks now)
{
    const network *net = &all->record->net;
    uint32_t node = 0;
    for (uint32_t i = 0; i < setup->nodes.count; i++)
        if (id_list_find(&net->nodes, setup->nodes.ids[i], &node))
            capture_node(all, node, now);
    if (setup->nodes.count > 0)
        return;
    if (setup->kind == ATTACK_CAPTURE)
        capture_node(all, node_nearest(net, radio), now);
    else if (!anyone_captures(all->setup))
        capture_node(all, 0, now);
}

static void jam(tinyake_frame *outgoing, bool *sending, uint8_t size)
{
    *outgoing = (tinyake_frame){.type = FRAME_JAMMING, .size = size};
    *sending = true;
}

/* Pauses are exponential, so that no sender can fall into step with them. */
static ticks jam_in_bursts(actor *self, ticks now, tinyake_frame *outgoing, bool *sending)
{
    if (self->burst_began != TICKS_NEVER) {
        const double mean_s = ticks_to_s(now - self->burst_began) * self->tactics.setup->pause;
        self->next_due = now + ticks_from_s(-mean_s * log(stream_uniform(&self->tactics.dice)));
        self->burst_began = TICKS_NEVER;
    }
    if (now < self->next_due)
        return self->next_due;
    self->burst_began = now;
    jam(outgoing, sending, TINYAKE_PAYLOAD_MAX);
    return TICKS_NEVER;
}

/* Returns when its next frame is due. After one, it is attended again when its radio is free. */
static ticks send_due(const gang *all, actor *self, ticks now, tinyake_frame *outgoing,
                      bool *sending)
{
    attacker *planner = &self->tactics;
    const attack_kind kind = planner->setup->kind;
    if (kind == ATTACK_JAM)
        return jam_in_bursts(self, now, outgoing, sending);
    if (kind == ATTACK_FRAGMENT && now == self->fragment_began)
        jam(outgoing, sending, 0);

    const ticks period = planner->setup->period;
    if (kind == ATTACK_FLOOD && now >= self->next_due && planner->sent == planner->planned_count) {
        all->tactics->flood(planner, now);
        const ticks wait = period - (now - self->next_due) % period;
        self->next_due = wait < TICKS_NEVER - now ? now + wait : TICKS_NEVER;
    }
    if (planner->sent < planner->planned_count) {
        if (now < planner->planned[planner->sent].due)
            return planner->planned[planner->sent].due;
        *outgoing = planner->planned[planner->sent++].frame;
        *sending = true;
    }
    return kind == ATTACK_FLOOD && self->next_due > now ? self->next_due : TICKS_NEVER;
}

/* The last frame of a handshake's message, which is its only one if it is short. The broadcast that
 * calls for a handshake is left alone unless the scheme has no other message. So the sender spends
 * the most, and earlier fragments fill the receiver's queue. */
static bool is_worth_spoiling(const knowledge *known, const tinyake_frame *frame)
{
    const tinyake_exchange *exchange = tinyake_exchange_of(known->config->scheme);
    const uint8_t type = tinyake_message_type(frame);
    const bool spares_call = scheme_has_replies(known->scheme->descriptor);
    tinyake_fragment part;
    return type >= exchange->call + spares_call && type <= exchange->last &&
           (!tinyake_fragment_decode(&part, frame) || part.offset + part.size == part.message_size);
}

static void sense(void *state, uint32_t radio, ticks now, const tinyake_frame *frame)
{
    gang *all = state;
    if (is_worth_spoiling(&all->known, frame))
        all->actors[radio - all->record->net.nodes.count].fragment_began = now;
}

static ticks attend(void *state, uint32_t radio, ticks now, tinyake_frame *outgoing, bool *sending)
{
    gang *all = state;
    actor *self = &all->actors[radio - all->record->net.nodes.count];
    const attacker_setup *setup = self->tactics.setup;
    if (now < setup->start)
        return setup->start;

    if (!self->has_started && (setup->kind == ATTACK_CAPTURE || setup->kind == ATTACK_CLONE))
        capture(all, setup, radio, now);
    self->has_started = true;
    if (!outgoing || now >= setup->stop || now >= all->horizon)
        return TICKS_NEVER;
    const ticks next = send_due(all, self, now, outgoing, sending);
    self->has_sent |= *sending;
    return next;
}

static bool reaches_a_node(const network *net, uint32_t radio)
{
    for (uint32_t i = net->links.first[radio]; i < net->links.first[radio + 1]; i++)
        if (links_receiver(&net->links, i) < net->nodes.count)
            return true;
    return false;
}

/* A capture needs no link, an eavesdropper must hear, and all others must be heard. */
static bool was_idle(const gang *all, uint32_t index)
{
    const network *net = &all->record->net;
    const actor *self = &all->actors[index];
    if (!all->has_keys && !attack_harms_plain_traffic(self->tactics.setup->kind))
        return true;
    if (self->tactics.setup->kind == ATTACK_CAPTURE)
        return false;
    if (self->tactics.setup->kind == ATTACK_EAVESDROP)
        return !self->has_heard;
    return !self->has_sent || !reaches_a_node(net, net->nodes.count + index);
}

static bool finish(void *state, problem *error)
{
    gang *all = state;
    for (uint32_t i = 0; i < all->setup->count; i++)
        if (was_idle(all, i) && all->record->idle_attackers++ == 0)
            all->record->first_idle_attacker = i;
    if (scheme_takes_turns(all->known.config->scheme))
        deduce_keys_of_turns(&all->known);
    else
        deduce_keys_of_shares(&all->known, all->record);
    knowledge_sort_keys(&all->known);
    all->record->known = all->known.keys;
    all->record->known_count = all->known.key_count;
    all->record->attackers_heard_nothing =
        all->known.heard_count == 0 && all->known.recorded.heard_count == 0;
    all->known.keys = NULL;
    return all->backend->check_sound(&all->crypto, error);
}

static void close_gang(void *state)
{
    gang *all = state;
    all->backend->close(&all->crypto);
    for (uint32_t i = 0; i < all->setup->count; i++)
        tactics_free(&all->actors[i].tactics);
    knowledge_free(&all->known);
    free(all->actors);
    free(all);
}

static bool start(traffic *out, const void *attackers, const motes_setup *victims,
                  const traffic *motes, run_record *record, stream_origin streams, problem *error)
{
    const attack_setup *setup = attackers;
    tinyake_crypto crypto;
    if (!victims->crypto->open(&crypto, victims->scheme.suite, error))
        return false;

    gang *all = memory_array(1, sizeof *all);
    *all = (gang){
        .setup = setup,
        .tactics =
            scheme_takes_turns(victims->config.scheme) ? &tactics_for_turns : &tactics_for_shares,
        .backend = victims->crypto,
        .crypto = crypto,
        .motes = motes,
        .record = record,
        .has_keys = motes_make_keys(victims),
        .horizon = motes_horizon(motes),
        .actors = memory_array(setup->count, sizeof *all->actors),
    };
    generator secrets;
    generator_seed(&secrets, stream_open(streams, STREAM_ATTACK, 0), true);
    knowledge_open(&all->known, victims, crypto, secrets);
    for (uint32_t i = 0; i < setup->count; i++)
        all->actors[i] = (actor){
            .tactics = {.setup = &setup->each[i],
                        .known = &all->known,
                        .dice = stream_open(streams, STREAM_ATTACK, i + 1)},
            .next_due = setup->each[i].start,
            .burst_began = TICKS_NEVER,
            .fragment_began = TICKS_NEVER,
        };
    *out = (traffic){.state = all,
                     .receive = receive,
                     .sense = sense,
                     .attend = attend,
                     .finish = finish,
                     .close = close_gang};
    return true;
}

adversary attack_adversary(const attack_setup *setup)
{
    bool sends = false;
    for (uint32_t i = 0; i < setup->count; i++)
        sends |= setup->each[i].kind != ATTACK_EAVESDROP && setup->each[i].kind != ATTACK_CAPTURE;
    return (adversary){setup, setup->count, start, sends};
}
