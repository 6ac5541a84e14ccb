/* Carries packets between the services and the node, and seals and opens broadcasts. */
#include "net/stack.h"

#include "crypto/bytes.h"

/* Of the one packet. */
enum {
    NO_PACKET,
    IN_NODE, /* which seals it, and hands it to the radio */
    TO_SEAL, /* a broadcast */
    READY,
    ON_AIR,
};

enum {
    NO_JOB,
    NODE_JOB,
    DRAW_KEY,
    SEAL,
    OPEN,
    SERVICE_JOB,
};

/* The broadcast keys come first, if there is a node. */
static uint8_t first_service(const tinyake_stack *stack)
{
    return stack->node ? 0 : 1;
}

static tinyake_service service_at(const tinyake_stack *stack, uint8_t index)
{
    return index > 0 ? stack->setup.services[index - 1]
                     : (tinyake_service){&tinyake_broadcast_keys_ops, (void *)&stack->keys};
}

#define EACH_SERVICE(stack, index)                                                                 \
    for (uint8_t index = first_service(stack); (index) <= (stack)->setup.service_count; (index)++)

void tinyake_stack_announce(tinyake_stack *stack, tinyake_neighbor_change change, uint16_t peer)
{
    EACH_SERVICE (stack, i) {
        const tinyake_service each = service_at(stack, i);
        if (each.ops->neighbor_changed)
            each.ops->neighbor_changed(each.state, stack->now, change, peer);
    }
}

bool tinyake_stack_seeks_neighbors(const tinyake_stack *stack)
{
    EACH_SERVICE (stack, i) {
        const tinyake_service each = service_at(stack, i);
        if (each.ops->seeks_neighbors && each.ops->seeks_neighbors(each.state))
            return true;
    }
    return false;
}

/* ---- Up from the node ---- */

static void dispatch(tinyake_stack *stack, uint16_t peer, const uint8_t *data, size_t size,
                     bool is_broadcast)
{
    EACH_SERVICE (stack, i) {
        const tinyake_service each = service_at(stack, i);
        if (size == 0 || size > TINYAKE_DATA_MAX || each.ops->port != data[0] || !each.ops->receive)
            continue;
        if (each.ops->receive(each.state, stack->now, peer, is_broadcast, data + 1,
                              (uint8_t)(size - 1)))
            stack->to_keep = peer;
    }
}

static void deliver(void *context, uint16_t peer, const uint8_t *data, size_t size)
{
    dispatch(context, peer, data, size, false);
}

static void notify(void *context, tinyake_event event, uint16_t peer)
{
    tinyake_stack *stack = context;
    stack->notify(stack->context, event, peer);
    EACH_SERVICE (stack, i) {
        const tinyake_service each = service_at(stack, i);
        if (each.ops->notify)
            each.ops->notify(each.state, stack->now, event, peer);
    }
}

static void trace(void *context, const tinyake_trace *step)
{
    const tinyake_stack *stack = context;
    stack->trace(stack->context, step);
}

static void conclude(void *context, const tinyake_outcome *outcome)
{
    const tinyake_stack *stack = context;
    stack->conclude(stack->context, outcome);
}

void tinyake_stack_boot(tinyake_stack *stack, const tinyake_stack_setup *setup, tinyake_node *node,
                        const tinyake_config *config, const tinyake_host *host, tinyake_ms now)
{
    *stack = (tinyake_stack){.node = node, .now = now, .to_keep = TINYAKE_BROADCAST};
    stack->setup = *setup;
    EACH_SERVICE (stack, i) {
        const tinyake_service each = service_at(stack, i);
        if (each.ops->boot)
            each.ops->boot(each.state, now);
    }
    if (!node)
        return;

    stack->keys = (tinyake_broadcast_keys){
        .stack = stack,
        .peers = setup->broadcasters,
        .capacity = (uint16_t)(config->neighbors + (config->neighbors < UINT16_MAX)),
        .stranger = TINYAKE_BROADCAST,
        .generator = setup->seed,
        .pace_ms = setup->pace_ms,
        .is_stale = true,
    };
    stack->notify = host->notify;
    stack->trace = host->trace;
    stack->conclude = host->conclude;
    stack->context = host->context;
    tinyake_host own = *host;
    own.notify = notify;
    own.deliver = deliver;
    own.trace = TINYAKE_HAS_TRACE && host->trace ? trace : NULL;
    own.conclude = TINYAKE_HAS_TRACE && host->conclude ? conclude : NULL;
    own.context = stack;
    own.keeps_links_itself = true;
    tinyake_node_boot(node, config, &own, now);
}

void tinyake_stack_receive(tinyake_stack *stack, tinyake_ms now, const tinyake_frame *frame)
{
    const bool is_broadcast = frame->destination == TINYAKE_BROADCAST;
    stack->now = now;
    if (frame->source == stack->setup.id || frame->source == TINYAKE_BROADCAST ||
        frame->size > TINYAKE_PAYLOAD_MAX) {
        if (stack->node)
            tinyake_node_receive(stack->node, now, frame); /* which counts it as malformed */
    } else if (!stack->node) {
        if (frame->type == TINYAKE_PLAIN && (is_broadcast || frame->destination == stack->setup.id))
            dispatch(stack, frame->source, frame->payload, frame->size, is_broadcast);
    } else if (frame->type != TINYAKE_SEALED_BROADCAST) {
        tinyake_node_receive(stack->node, now, frame);
    } else if (!tinyake_broadcast_keys_find(&stack->keys, frame->source)) {
        tinyake_broadcast_keys_miss(&stack->keys, now, frame->source);
    } else if (is_broadcast && frame->size > TINYAKE_DATA_OVERHEAD &&
               stack->heard_count < TINYAKE_STACK_BROADCASTS) {
        stack->heard[(stack->first_heard + stack->heard_count++) % TINYAKE_STACK_BROADCASTS] =
            *frame;
    }
}

/* ---- Down to the radio ---- */

static void conclude_packet(tinyake_stack *stack, tinyake_send_outcome outcome)
{
    const tinyake_service sender = service_at(stack, stack->sender);
    stack->sending = NO_PACKET;
    if (sender.ops->sent)
        sender.ops->sent(sender.state, stack->now, stack->outgoing.destination, outcome);
}

/* `data` is the port and then the packet, within the outgoing frame. */
static void send_packet(tinyake_stack *stack, const tinyake_packet *packet, uint8_t *data)
{
    tinyake_frame *frame = &stack->outgoing;
    const uint8_t size = (uint8_t)(packet->size + 1);
    frame->source = stack->setup.id;
    frame->destination = packet->peer;
    if (packet->size > TINYAKE_PACKET_MAX) {
        conclude_packet(stack, TINYAKE_UNSEALED);
    } else if (!stack->node) {
        frame->type = TINYAKE_PLAIN;
        frame->size = size;
        stack->sending = READY;
    } else if (packet->peer == TINYAKE_BROADCAST) {
        frame->type = TINYAKE_SEALED_BROADCAST;
        frame->size = (uint8_t)(size + TINYAKE_DATA_OVERHEAD);
        stack->sending = TO_SEAL;
    } else {
        const tinyake_status status =
            tinyake_node_send(stack->node, stack->now, packet->peer, data, size);
        tinyake_bytes_wipe(data, size);
        stack->sending = IN_NODE;
        if (status != TINYAKE_OK)
            conclude_packet(stack, TINYAKE_UNSEALED);
        else if (packet->keeps_link)
            stack->to_keep = packet->peer;
    }
}

static bool can_take_packet(const tinyake_stack *stack)
{
    return stack->sending == NO_PACKET && (!stack->node || tinyake_node_can_send(stack->node));
}

/* A service whose packet could not be sealed is not asked again at once, so this ends. */
static void take_packet(tinyake_stack *stack)
{
    if (stack->node && stack->sending == IN_NODE && tinyake_node_can_send(stack->node))
        conclude_packet(stack, TINYAKE_UNSEALED); /* its key went before its turn came */
    EACH_SERVICE (stack, i) {
        const tinyake_service each = service_at(stack, i);
        uint8_t *data = stack->outgoing.payload + (stack->node ? TINYAKE_COUNTER_SIZE : 0);
        tinyake_packet packet = {.bytes = data + 1};
        if (!can_take_packet(stack) || !each.ops->offer ||
            !each.ops->offer(each.state, stack->now, &packet))
            continue;
        data[0] = each.ops->port;
        stack->sender = i;
        send_packet(stack, &packet, data);
    }
}

bool tinyake_stack_take_frame(tinyake_stack *stack, tinyake_ms now, tinyake_frame *frame)
{
    stack->now = now;
    if (!stack->node || !tinyake_node_take_frame(stack->node, now, frame)) {
        if (stack->sending != READY)
            return false;
        *frame = stack->outgoing;
    }
    if (tinyake_is_packet(frame))
        stack->sending = ON_AIR;
    return true;
}

void tinyake_stack_sent(tinyake_stack *stack, tinyake_ms now, tinyake_send_outcome outcome)
{
    stack->now = now;
    if (stack->sending == ON_AIR)
        conclude_packet(stack, outcome);
}

/* ---- Jobs ---- */

/* What a broadcast takes is over in milliseconds, so it goes before the node's public-key work. */
static uint8_t begin_own_job(tinyake_stack *stack)
{
    tinyake_broadcast_keys *keys = &stack->keys;
    if (keys->is_stale || keys->own.counter == TINYAKE_COUNTER_MAX) {
        keys->is_stale = true;
        return DRAW_KEY;
    }
    if (stack->sending == TO_SEAL) {
        keys->own.counter++;
        stack->job_key = keys->own;
        return SEAL;
    }
    if (stack->heard_count == 0)
        return NO_JOB;
    const tinyake_key *key =
        tinyake_broadcast_keys_find(keys, stack->heard[stack->first_heard].source);
    if (key)
        stack->job_key = *key;
    return OPEN;
}

static uint8_t begin_service_job(tinyake_stack *stack)
{
    EACH_SERVICE (stack, i) {
        const tinyake_service each = service_at(stack, i);
        stack->worker = i;
        if (each.ops->begin_job && each.ops->begin_job(each.state, stack->now))
            return SERVICE_JOB;
    }
    return NO_JOB;
}

bool tinyake_stack_begin_job(tinyake_stack *stack, tinyake_ms now)
{
    tinyake_node *node = stack->node;
    stack->now = now;
    if (node) {
        tinyake_node_advance(node, now);
        tinyake_broadcast_keys_prune(&stack->keys);
    }
    if (stack->job != NO_JOB)
        return false;

    take_packet(stack);
    if (node && stack->to_keep != TINYAKE_BROADCAST) {
        tinyake_node_keep(node, stack->to_keep);
        stack->to_keep = TINYAKE_BROADCAST;
    }
    if (node)
        stack->job = begin_own_job(stack);
    if (node && stack->job == NO_JOB && tinyake_node_begin_job(node, now))
        stack->job = NODE_JOB;
    if (node && stack->job == NO_JOB)
        stack->job = begin_service_job(stack);
    return stack->job != NO_JOB;
}

void tinyake_stack_work(tinyake_stack *stack)
{
    if (stack->job == NO_JOB || stack->worked)
        return;
    const tinyake_crypto *crypto = &tinyake_node_party(stack->node)->crypto;
    const tinyake_random *random = &stack->setup.random;
    stack->worked = true;
    if (stack->job == NODE_JOB) {
        tinyake_node_work(stack->node);
    } else if (stack->job == DRAW_KEY) {
        random->fill(random->state, stack->job_key.bytes, tinyake_key_size(crypto->suite));
        stack->job_key.held = true;
    } else if (stack->job == SEAL) {
        tinyake_session_seal(&stack->outgoing, crypto, &stack->job_key, stack->job_key.counter);
    } else if (stack->job == OPEN) {
        stack->verified =
            tinyake_session_open(&stack->heard[stack->first_heard], crypto, &stack->job_key);
    } else {
        const tinyake_service worker = service_at(stack, stack->worker);
        if (worker.ops->work)
            worker.ops->work(worker.state, crypto);
    }
}

static void end_open(tinyake_stack *stack)
{
    const tinyake_frame *frame = &stack->heard[stack->first_heard];
    tinyake_key *key = tinyake_broadcast_keys_find(&stack->keys, frame->source);
    if (stack->verified && key) {
        key->counter = stack->job_key.counter;
        dispatch(stack, frame->source, frame->payload + TINYAKE_COUNTER_SIZE,
                 (size_t)frame->size - TINYAKE_DATA_OVERHEAD, true);
    } else {
        tinyake_broadcast_keys_miss(&stack->keys, stack->now, frame->source);
    }
    stack->first_heard = (uint8_t)((stack->first_heard + 1) % TINYAKE_STACK_BROADCASTS);
    stack->heard_count--;
}

void tinyake_stack_end_job(tinyake_stack *stack, tinyake_ms now)
{
    stack->now = now;
    if (stack->job == NODE_JOB) {
        tinyake_node_end_job(stack->node, now);
    } else if (stack->job == DRAW_KEY && stack->worked) {
        stack->keys.own = stack->job_key;
        stack->keys.is_stale = false;
    } else if (stack->job == SEAL && stack->worked) {
        stack->sending = READY;
    } else if (stack->job == OPEN) {
        end_open(stack);
    } else if (stack->job == SERVICE_JOB) {
        const tinyake_service worker = service_at(stack, stack->worker);
        if (worker.ops->end_job)
            worker.ops->end_job(worker.state, now);
    }
    tinyake_bytes_wipe(&stack->job_key, sizeof stack->job_key);
    stack->job = NO_JOB;
    stack->worked = stack->verified = false;
}

/* What is due already waits for the CPU or the radio, and the host calls when either is free. But a
 * service that was passed over for an unsealed packet has nothing else to wait for. */
bool tinyake_stack_deadline(const tinyake_stack *stack, tinyake_ms *when)
{
    tinyake_ms least = stack->node && tinyake_node_deadline(stack->node, when) ? *when - stack->now
                                                                               : TINYAKE_NEVER;
    EACH_SERVICE (stack, i) {
        const tinyake_service each = service_at(stack, i);
        tinyake_ms wait = each.ops->wait ? each.ops->wait(each.state, stack->now) : TINYAKE_NEVER;
        if (wait == 0)
            wait = stack->job == NO_JOB && can_take_packet(stack) ? 1 : TINYAKE_NEVER;
        if (wait < least)
            least = wait;
    }
    *when = stack->now + least;
    return least != TINYAKE_NEVER;
}
