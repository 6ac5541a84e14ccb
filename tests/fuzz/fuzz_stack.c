/* Runs three stacks with collection under the model back end, with the input in charge of their
 * air, clock and CPUs. The last node is captured: the input may also send any packet under its
 * keys. */
#include "crypto/model/backend.h"
#include "net/collection.h"
#include "net/stack.h"
#include "sim/mote/enrollment.h"
#include "sim/mote/generator.h"
#include "sim/schemes/registry.h"
#include "tests/fuzz/harness.h"

enum {
    NODES = 3,
    TABLE = 2,
    QUEUE = 4,
    PAYLOAD = 4,
    FRAMES_KEPT = 16,
};

/* seeds.py uses these numbers. */
typedef enum {
    MOVE_EXCHANGE,
    MOVE_WAIT,
    MOVE_SUBMIT,
    MOVE_SAY,
    MOVE_REPLAY, /* with one byte of the frame changed, or none */
    MOVE_HALF_A_JOB,
    MOVE_REBOOT,
    MOVE_COUNT,
} move;

typedef struct {
    tinyake_node core;
    tinyake_host host;
    generator secrets;
    tinyake_stack stack;
    tinyake_stack_setup setup;
    tinyake_service services[2];
    tinyake_collection collection;
    int queued;
    bool busy;
} mote;

static struct {
    const uint8_t *input, *end;
    bool has_keys, wants_to_say, has_said;
    tinyake_config config;
    tinyake_service_ops captor;
    tinyake_ms now;
    uint32_t submitted;
    mote motes[NODES];
    tinyake_frame frames[FRAMES_KEPT];
    size_t frame_count;
} air;

static uint8_t take_byte(void)
{
    return air.input < air.end ? *air.input++ : 0;
}

static bool say(void *state, tinyake_ms now, tinyake_packet *packet)
{
    (void)state, (void)now;
    if (!air.wants_to_say)
        return false;
    air.wants_to_say = false;
    air.has_said = true;
    const uint8_t peer = take_byte();
    packet->peer = peer == NODES ? TINYAKE_BROADCAST : peer;
    packet->size = take_byte();
    for (uint8_t i = 0; i < packet->size && i < TINYAKE_PACKET_MAX; i++)
        packet->bytes[i] = take_byte();
    return true;
}

static void on_reading(void *context, tinyake_reading_event event, const tinyake_reading *reading,
                       uint16_t peer)
{
    mote *node = context;
    (void)peer;
    node->queued += (event == TINYAKE_READING_QUEUED) - (event >= TINYAKE_READING_HANDED_ON);
    REQUIRE(node->queued >= 0 && node->queued <= QUEUE);
    if (air.has_keys && !air.has_said)
        REQUIRE(reading->origin < NODES && reading->sequence < air.submitted &&
                reading->size == PAYLOAD && memcmp(reading->bytes, "true", PAYLOAD) == 0);
}

static void on_event(void *context, tinyake_event event, uint16_t peer)
{
    (void)context, (void)peer;
    REQUIRE(event < TINYAKE_EVENT_COUNT);
}

static void boot(mote *node)
{
    tinyake_collection_stop(&node->collection);
    REQUIRE(node->queued == 0);
    node->busy = false;
    tinyake_stack_boot(&node->stack, &node->setup, air.has_keys ? &node->core : NULL, &air.config,
                       &node->host, air.now);
}

/* False if it had nothing to do. */
static bool step_cpu(mote *node)
{
    if (!node->busy)
        return node->busy = tinyake_stack_begin_job(&node->stack, air.now);
    tinyake_stack_work(&node->stack);
    tinyake_stack_end_job(&node->stack, air.now);
    node->busy = false;
    return true;
}

static void spread(const tinyake_frame *frame, const mote *sender)
{
    for (mote *each = air.motes; each < air.motes + NODES; each++)
        if (each != sender)
            tinyake_stack_receive(&each->stack, air.now, frame);
}

static void serve(mote *node, tinyake_send_outcome outcome)
{
    tinyake_frame frame;
    tinyake_ms when = 0;
    while (step_cpu(node))
        continue;
    if (tinyake_stack_take_frame(&node->stack, air.now, &frame)) {
        REQUIRE(frame.source == node->setup.id && frame.size <= TINYAKE_PAYLOAD_MAX);
        REQUIRE((frame.type == TINYAKE_PLAIN) == !air.has_keys);
        air.frames[air.frame_count++ % FRAMES_KEPT] = frame;
        spread(&frame, node);
        tinyake_stack_sent(&node->stack, air.now, outcome);
    }
    REQUIRE(!tinyake_stack_deadline(&node->stack, &when) || !tinyake_reached(air.now, when));
}

static void make_move(uint8_t choice)
{
    const move which = (move)(choice % MOVE_COUNT);
    if (which == MOVE_EXCHANGE) {
        for (size_t i = 0; i < NODES; i++)
            serve(&air.motes[i], (tinyake_send_outcome)(choice / MOVE_COUNT % TINYAKE_UNSEALED));
        return;
    }
    const uint8_t value = take_byte();
    mote *node = &air.motes[value % NODES];
    if (which == MOVE_WAIT) {
        air.now += (tinyake_ms)value * value;
    } else if (which == MOVE_SUBMIT) {
        tinyake_collection_submit(&node->collection, air.submitted++, (const uint8_t *)"true",
                                  PAYLOAD);
    } else if (which == MOVE_SAY) {
        air.captor.port = value;
        air.wants_to_say = true;
        serve(&air.motes[NODES - 1], TINYAKE_SENT);
    } else if (which == MOVE_REPLAY) {
        tinyake_frame frame = air.frames[(air.frame_count - 1 - value) % FRAMES_KEPT];
        const size_t at = take_byte() % sizeof frame;
        ((uint8_t *)&frame)[at] ^= take_byte();
        spread(&frame, NULL);
    } else if (which == MOVE_HALF_A_JOB) {
        step_cpu(node);
    } else {
        boot(node);
    }
}

static void equip(mote *node, uint16_t id, region *storage)
{
    generator_seed(&node->secrets, stream_open((stream_origin){0}, STREAM_CRYPTO, id), true);
    node->host.random = generator_interface(&node->secrets);
    node->host.neighbors = REGION_ARRAY(storage, tinyake_neighbor, TABLE);
    node->host.receive_slots = REGION_ARRAY(storage, tinyake_slot, QUEUE);
    node->host.send_slots = REGION_ARRAY(storage, tinyake_outgoing, QUEUE);
    node->host.notify = on_event;
    node->services[0] = (tinyake_service){&tinyake_collection_ops, &node->collection};
    node->services[1] = (tinyake_service){&air.captor, NULL};
    node->setup = (tinyake_stack_setup){
        .id = id,
        .services = node->services,
        .service_count = id == NODES - 1 ? 2 : 1,
        .broadcasters = memory_array(TABLE + 1, sizeof(tinyake_broadcaster)),
        .random = node->host.random,
        .seed = id,
        .pace_ms = 50,
    };
    node->collection.setup = (tinyake_collection_setup){
        .id = id,
        .is_sink = id == 0,
        .seed = id,
        .neighbors = memory_array(TABLE, sizeof(tinyake_route)),
        .neighbor_capacity = TABLE,
        .queue = memory_array(tinyake_collection_queue_size(QUEUE, PAYLOAD), 1),
        .queue_capacity = QUEUE,
        .payload_max = PAYLOAD,
        .report = on_reading,
        .context = node,
    };
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static uint16_t ids[NODES] = {0, 1, 2};
    const scheme_setup scheme = {.descriptor = registry_schemes[0],
                                 .suite = {.curve = TINYAKE_SECP160R1}};
    memset(&air, 0, sizeof air);
    air.input = data;
    air.end = data + size;
    const uint8_t settings = take_byte();
    air.has_keys = settings & 1;
    air.now = settings & 2 ? UINT32_MAX - 2000 : 0;
    air.captor.offer = say;
    air.config = (tinyake_config){
        .scheme = scheme.descriptor->scheme,
        .round_ms = 1000,
        .usage_ms = 60000,
        .renewals = 1,
        .pending_timeout_ms = TINYAKE_NEVER,
        .registration_timeout_ms = TINYAKE_NEVER,
        .neighbors = settings & 8 ? 1 : TABLE,
        .queue = QUEUE,
        .admit = settings & 4 ? TINYAKE_ADMIT_ALWAYS : TINYAKE_ADMIT_ESTABLISHMENT,
    };

    region storage = {0};
    tinyake_crypto crypto;
    enrollment enrolled;
    tinyake_model_open(&crypto, scheme.suite);
    enrollment_make(&enrolled, &storage, &scheme, &(id_list){ids, NODES}, NULL, &crypto,
                    (stream_origin){0});
    for (size_t i = 0; i < NODES; i++) {
        air.motes[i].host = (tinyake_host){.identity = &enrolled.identities[i], .crypto = crypto};
        equip(&air.motes[i], ids[i], &storage);
        boot(&air.motes[i]);
    }
    while (air.input < air.end)
        make_move(take_byte());

    for (mote *each = air.motes; each < air.motes + NODES; each++) {
        free(each->setup.broadcasters);
        free(each->collection.setup.neighbors);
        free(each->collection.setup.queue);
    }
    region_free(&storage);
    return 0;
}
