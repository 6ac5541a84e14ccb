/* The bench's nodes with a stack each, on links that a test makes and cuts. Frames and jobs take no
 * time. Every node runs collection, and a service that sends what the test gives it. */
#ifndef TESTS_MESH_H
#define TESTS_MESH_H

#include "net/collection.h"
#include "net/stack.h"
#include "tests/fixtures/bench.h"

enum {
    PACE_MS = 100,
    USAGE_MS = 600000,
    STAGE_MS = 2000 + USAGE_MS,
    SETTLED_MS = 60000, /* by when keys and routes are there, and any peer may be asked again */
    PAYLOAD = 4,
    READING_EVENTS = TINYAKE_READING_LOST_AT_STOP + 1,
};

typedef struct {
    const char *to_say;
    uint16_t to;
    uint8_t claimed_size; /* if not 0, it is given in place of the true one */
    tinyake_send_outcome outcome;
    uint32_t outcomes, heard, changes[2];
    uint16_t heard_from;
    char text[TINYAKE_PACKET_MAX + 1];
} talker;

typedef struct {
    uint16_t id;
    bench_node *below; /* null without keys */
    tinyake_stack stack;
    tinyake_service services[2];
    tinyake_broadcaster broadcasters[BENCH_CAPACITY + 1];
    talker talker;
    tinyake_collection collection;
    tinyake_route routes[BENCH_NODES];
    uint8_t queue[TINYAKE_COLLECTION_QUEUE * (1 + TINYAKE_READING_HEADER + PAYLOAD)];

    uint32_t events[READING_EVENTS], frames;
    tinyake_reading delivered; /* the latest, whose bytes are in `payload` */
    uint8_t payload[PAYLOAD];
    tinyake_frame packet; /* the latest that it sent */
} mesh_node;

typedef struct {
    bench *keys; /* null without them */
    tinyake_ms now;
    bool reaches[BENCH_NODES][BENCH_NODES];
    mesh_node nodes[BENCH_NODES];
} mesh;

static inline bool talker_offer(void *state, tinyake_ms now, tinyake_packet *packet)
{
    talker *self = state;
    (void)now;
    if (!self->to_say)
        return false;
    packet->peer = self->to;
    packet->size = self->claimed_size ? self->claimed_size : (uint8_t)strlen(self->to_say);
    memcpy(packet->bytes, self->to_say, strlen(self->to_say));
    self->to_say = NULL;
    return true;
}

static inline void talker_sent(void *state, tinyake_ms now, uint16_t peer,
                               tinyake_send_outcome outcome)
{
    talker *self = state;
    (void)now;
    assert_int_equal(peer, self->to);
    self->outcome = outcome;
    self->outcomes++;
}

static inline bool talker_receive(void *state, tinyake_ms now, uint16_t peer, bool is_broadcast,
                                  const uint8_t *bytes, uint8_t size)
{
    talker *self = state;
    (void)now, (void)is_broadcast;
    self->heard++;
    self->heard_from = peer;
    memcpy(self->text, bytes, size);
    self->text[size] = '\0';
    return false;
}

static inline void talker_note(void *state, tinyake_ms now, tinyake_neighbor_change change,
                               uint16_t peer)
{
    (void)now, (void)peer;
    ((talker *)state)->changes[change]++;
}

static const tinyake_service_ops talker_ops = {.port = TINYAKE_PORT_USER,
                                               .neighbor_changed = talker_note,
                                               .receive = talker_receive,
                                               .offer = talker_offer,
                                               .sent = talker_sent};

static inline void mesh_note_reading(void *context, tinyake_reading_event event,
                                     const tinyake_reading *reading, uint16_t peer)
{
    mesh_node *node = context;
    (void)peer;
    node->events[event]++;
    if (event == TINYAKE_READING_DELIVERED) {
        node->delivered = *reading;
        memcpy(node->payload, reading->bytes, reading->size);
    }
}

static inline void mesh_note_event(void *context, tinyake_event event, uint16_t peer)
{
    (void)peer;
    ((bench_node *)context)->events[event]++;
}

static inline void mesh_boot(mesh *self, mesh_node *node)
{
    bench_node *below = node->below;
    const tinyake_stack_setup setup = {
        .id = node->id,
        .services = node->services,
        .service_count = 2,
        .broadcasters = node->broadcasters,
        .random = {fill_seeded, below ? &below->secrets : NULL},
        .seed = node->id,
        .pace_ms = PACE_MS,
    };
    if (!below) {
        tinyake_stack_boot(&node->stack, &setup, NULL, NULL, NULL, self->now);
        return;
    }
    const tinyake_host host = {
        .identity = &below->identity,
        .crypto = meter_interface(&below->meter),
        .random = setup.random,
        .round_seed = node->id,
        .reply_seed = ~(uint32_t)node->id,
        .neighbors = below->neighbors,
        .receive_slots = below->receive_slots,
        .send_slots = below->send_slots,
        .notify = mesh_note_event,
        .context = below,
    };
    tinyake_stack_boot(&node->stack, &setup, &below->core, &below->config, &host, self->now);
}

static inline void mesh_link(mesh *self, size_t a, size_t b, bool works)
{
    self->reaches[a][b] = self->reaches[b][a] = works;
}

/* A chain, whose first node is the sink. All have just booted. */
static inline mesh *mesh_new(bool has_keys, tinyake_ms now)
{
    mesh *self = memory_array(1, sizeof *self);
    self->keys = has_keys ? bench_new((tinyake_suite){.curve = TINYAKE_SECP160R1}) : NULL;
    self->now = now;
    for (size_t i = 0; i < BENCH_NODES; i++) {
        mesh_node *node = &self->nodes[i];
        node->id = (uint16_t)(0x8100 + i);
        if (has_keys) {
            node->below = &self->keys->nodes[i];
            node->below->config.queue = BENCH_CAPACITY;
            node->below->config.usage_ms = USAGE_MS;
        }
        node->services[0] = (tinyake_service){&talker_ops, &node->talker};
        node->services[1] = (tinyake_service){&tinyake_collection_ops, &node->collection};
        node->collection.setup = (tinyake_collection_setup){
            .id = node->id,
            .is_sink = i == 0,
            .seed = (uint32_t)i,
            .neighbors = node->routes,
            .neighbor_capacity = BENCH_NODES,
            .queue = node->queue,
            .queue_capacity = TINYAKE_COLLECTION_QUEUE,
            .payload_max = PAYLOAD,
            .report = mesh_note_reading,
            .context = node,
        };
        if (i > 0)
            mesh_link(self, i - 1, i, true);
        mesh_boot(self, node);
    }
    return self;
}

static inline void mesh_free(mesh *self)
{
    if (self->keys)
        bench_free(self->keys);
    free(self);
}

/* Does the node's jobs, and sends one frame. False if it had none. */
static inline bool mesh_serve(mesh *self, size_t from)
{
    mesh_node *node = &self->nodes[from];
    tinyake_frame frame;
    while (tinyake_stack_begin_job(&node->stack, self->now)) {
        tinyake_stack_work(&node->stack);
        tinyake_stack_end_job(&node->stack, self->now);
    }
    if (!tinyake_stack_take_frame(&node->stack, self->now, &frame))
        return false;
    node->frames++;
    if (tinyake_is_packet(&frame))
        node->packet = frame;
    bool is_done = frame.destination == TINYAKE_BROADCAST;
    for (size_t to = 0; to < BENCH_NODES; to++)
        if (self->reaches[from][to]) {
            tinyake_stack_receive(&self->nodes[to].stack, self->now, &frame);
            is_done |= frame.destination == self->nodes[to].id && self->reaches[to][from];
        }
    tinyake_stack_sent(&node->stack, self->now, is_done ? TINYAKE_SENT : TINYAKE_UNACKNOWLEDGED);
    return true;
}

/* The clock jumps from one deadline to the next, so a deadline that is missing shows. */
static inline void mesh_run(mesh *self, tinyake_ms left_ms)
{
    for (;;) {
        bool has_sent = false;
        for (size_t i = 0; i < BENCH_NODES; i++)
            has_sent |= mesh_serve(self, i);
        if (has_sent)
            continue;
        if (left_ms == 0)
            return;
        tinyake_ms step_ms = left_ms, when;
        for (size_t i = 0; i < BENCH_NODES; i++)
            if (tinyake_stack_deadline(&self->nodes[i].stack, &when) && when - self->now < step_ms)
                step_ms = when - self->now;
        assert_true(step_ms > 0);
        self->now += step_ms;
        left_ms -= step_ms;
    }
}

static inline void mesh_say(mesh *self, mesh_node *node, uint16_t to, const char *text)
{
    node->talker.to = to;
    node->talker.to_say = text;
    mesh_run(self, 0);
}

static inline void mesh_inject(mesh *self, mesh_node *node, const tinyake_frame *frame)
{
    tinyake_stack_receive(&node->stack, self->now, frame);
    mesh_run(self, 0);
}

/* cmocka's fixtures: a chain that has settled. */
static inline int mesh_with_keys(void **state)
{
    mesh_run(*state = mesh_new(true, 0), SETTLED_MS);
    return 0;
}

static inline int mesh_without_keys(void **state)
{
    mesh_run(*state = mesh_new(false, 0), SETTLED_MS);
    return 0;
}

static inline int mesh_teardown(void **state)
{
    mesh_free(*state);
    return 0;
}

#define WITH_KEYS(test) cmocka_unit_test_setup_teardown(test, mesh_with_keys, mesh_teardown)
#define WITHOUT_KEYS(test) cmocka_unit_test_setup_teardown(test, mesh_without_keys, mesh_teardown)
#define MESH ((mesh *)*state)
#define NODE(index) (&MESH->nodes[index])

#endif
