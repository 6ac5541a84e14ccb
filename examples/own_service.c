/* A service of your own: an alarm that spreads from node to node in authenticated broadcasts. The
 * first half of this file is the service, which would run on a mote as it is. The second half is a
 * host with three nodes in a chain, whose wires lose nothing.
 *
 *     cc -o own_service own_service.c $(pkg-config --cflags --libs tinyake)
 */
#include <stdio.h>
#include <stdlib.h>
#include <sys/random.h>

#include <tinyake/tinyake.h>

/* ---- The service ---- */

typedef struct {
    uint8_t number; /* of the latest alarm that this node knows of */
    uint16_t heard_from;
    tinyake_trickle timer;
} alarm_service;

static void alarm_boot(void *state, tinyake_ms now)
{
    alarm_service *self = state;
    self->number = 0;
    tinyake_trickle_start(&self->timer, now);
}

static void alarm_raise(alarm_service *self, tinyake_ms now)
{
    self->number++;
    tinyake_trickle_restart(&self->timer, now);
}

/* The stack has verified the packet, but its sender may run other code, so check its size. */
static bool alarm_receive(void *state, tinyake_ms now, uint16_t peer, bool is_broadcast,
                          const uint8_t *bytes, uint8_t size)
{
    alarm_service *self = state;
    if (!is_broadcast || size != 1 || bytes[0] == self->number)
        return false;
    if (bytes[0] > self->number) {
        self->number = bytes[0];
        self->heard_from = peer;
    }
    tinyake_trickle_restart(&self->timer, now); /* one of the two had old news */
    return false;
}

static bool alarm_offer(void *state, tinyake_ms now, tinyake_packet *packet)
{
    alarm_service *self = state;
    if (!tinyake_trickle_fire(&self->timer, now))
        return false;
    packet->peer = TINYAKE_BROADCAST;
    packet->bytes[0] = self->number;
    packet->size = 1;
    return true;
}

static tinyake_ms alarm_wait(const void *state, tinyake_ms now)
{
    const alarm_service *self = state;
    return tinyake_trickle_wait(&self->timer, now);
}

static const tinyake_service_ops alarm_ops = {
    .port = TINYAKE_PORT_USER,
    .boot = alarm_boot,
    .receive = alarm_receive,
    .offer = alarm_offer,
    .wait = alarm_wait,
};

/* ---- A host. examples/two_nodes.c explains what it lends the node. ---- */

enum {
    MOTES = 3,
    NEIGHBORS = 2,
    QUEUE = 4,
    ALARM_MS = 30000,
    END_MS = 40000,
};

typedef struct {
    tinyake_node node;
    tinyake_identity identity;
    tinyake_neighbor neighbors[NEIGHBORS];
    tinyake_slot receive_slots[QUEUE];
    tinyake_outgoing send_slots[QUEUE];

    tinyake_stack stack;
    tinyake_broadcaster broadcasters[NEIGHBORS + 1];
    tinyake_service service;
    alarm_service alarm;
} mote;

static mote motes[MOTES];

static const tinyake_config config = {
    .scheme = &tinyake_scheme_tinyake,
    .round_ms = 10000,
    .jitter_ms = 1000,
    .usage_ms = END_MS,
    .pending_timeout_ms = TINYAKE_NEVER,
    .registration_timeout_ms = TINYAKE_NEVER,
    .neighbors = NEIGHBORS,
    .queue = QUEUE,
};

static void fill(void *state, uint8_t *out, size_t size)
{
    (void)state;
    if (getentropy(out, size) != 0)
        abort();
}

static const tinyake_random system_random = {.fill = fill};

static void ignore(void *context, tinyake_event event, uint16_t peer)
{
    (void)context, (void)event, (void)peer;
}

static void deploy(mote *self, uint16_t id, const tinyake_crypto *crypto,
                   const tinyake_scalar *kgc_secret)
{
    tinyake_identity *own = &self->identity;
    tinyake_point public_key;
    own->id = id;
    tinyake_scalar_draw(&own->private_key, crypto->suite, &system_random);
    crypto->ops->derive_public(crypto->backend, &public_key, &own->private_key);
    crypto->ops->derive_public(crypto->backend, &own->kgc_key, kgc_secret);
    tinyake_certificate_issue(own->certificate, crypto, kgc_secret, id, id, &public_key);

    uint32_t seeds[4];
    fill(NULL, (uint8_t *)seeds, sizeof seeds);
    self->alarm.timer =
        (tinyake_trickle){.shortest_ms = 200, .longest_ms = 60000, .generator = seeds[0]};
    self->service = (tinyake_service){&alarm_ops, &self->alarm};
    const tinyake_stack_setup setup = {
        .id = id,
        .services = &self->service,
        .service_count = 1,
        .broadcasters = self->broadcasters,
        .random = system_random,
        .seed = seeds[1],
        .pace_ms = 500,
    };
    const tinyake_host host = {
        .identity = own,
        .crypto = *crypto,
        .random = system_random,
        .round_seed = seeds[2],
        .reply_seed = seeds[3],
        .neighbors = self->neighbors,
        .receive_slots = self->receive_slots,
        .send_slots = self->send_slots,
        .notify = ignore,
    };
    tinyake_stack_boot(&self->stack, &setup, &self->node, &config, &host, 0);
}

/* Gives a mote the CPU, and carries one frame to the motes beside it. */
static void serve(int index, tinyake_ms now)
{
    tinyake_stack *stack = &motes[index].stack;
    tinyake_frame frame;
    while (tinyake_stack_begin_job(stack, now)) {
        tinyake_stack_work(stack);
        tinyake_stack_end_job(stack, now);
    }
    if (!tinyake_stack_take_frame(stack, now, &frame))
        return;
    for (int other = 0; other < MOTES; other++)
        if (abs(other - index) == 1)
            tinyake_stack_receive(&motes[other].stack, now, &frame);
    tinyake_stack_sent(stack, now, TINYAKE_SENT);
}

int main(void)
{
    static tinyake_comb generator;
    tinyake_crypto crypto;
    tinyake_scalar kgc_secret;
    tinyake_comb_build(&generator, &tinyake_ec_secp160r1, NULL);
    const tinyake_portable curve = {.curve = &tinyake_ec_secp160r1, .generator = &generator};
    tinyake_portable_open(&crypto, &curve);
    tinyake_scalar_draw(&kgc_secret, crypto.suite, &system_random);
    for (int i = 0; i < MOTES; i++)
        deploy(&motes[i], (uint16_t)(i + 1), &crypto, &kgc_secret);

    /* A host that saves power would sleep until tinyake_stack_deadline() instead. */
    for (tinyake_ms now = 0; now < END_MS; now++) {
        if (now == ALARM_MS)
            alarm_raise(&motes[0].alarm, now);
        for (int i = 0; i < MOTES; i++)
            serve(i, now);
    }

    for (const mote *each = &motes[1]; each < motes + MOTES; each++)
        printf("node %u hears alarm %u from node %u\n", each->identity.id, each->alarm.number,
               each->alarm.heard_from);
    return motes[MOTES - 1].alarm.number == 1 ? EXIT_SUCCESS : EXIT_FAILURE;
}
