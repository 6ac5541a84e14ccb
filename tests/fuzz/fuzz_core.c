/* Runs three nodes under the model back end, with the input in charge of their air, clock and CPUs.
 * It chooses the scheme and the settings, and is then a row of moves. Moves draw on the frames that
 * the nodes have sent, so mutations reach past the checks that random bytes would fail. */
#include "crypto/model/backend.h"
#include "sim/kgc/folder.h"
#include "sim/mote/enrollment.h"
#include "sim/mote/generator.h"
#include "sim/plan/protocol.h"
#include "sim/schemes/registry.h"
#include "tests/fuzz/harness.h"

enum {
    NODES = 3,
    SCHEMES = 4,
    CURVES = 3,
    FRAMES_KEPT = 32,
    MESSAGES_MAX = 256,
    STEP_MS = 8,
    ROUND_MS = 1000,
    REPAIR_MS = 600, /* from the start of a round: its New1, and the replies that follow */
    HEALING_ROUNDS = 8,
};

/* seeds.py uses these numbers. */
typedef enum {
    MOVE_EXCHANGE, /* all nodes work, and hear each other */
    MOVE_WAIT,
    MOVE_SEND_DATA,
    MOVE_REPLAY,
    MOVE_ALTER,
    MOVE_INVENT,
    MOVE_HALF_A_JOB,
    MOVE_TAKE_FRAME, /* which nobody hears yet */
    MOVE_REBOOT,
    MOVE_COUNT,
} move;

typedef struct {
    tinyake_node core;
    tinyake_host host;
    generator secrets;
    bool busy, has_rebooted;
    tinyake_ms boot_time;
} mote;

typedef struct {
    uint16_t from, to;
    size_t size;
    bool delivered;
} message;

static struct world {
    const uint8_t *input, *end;
    scheme_setup scheme;
    tinyake_config config;
    tinyake_ms now;
    mote motes[NODES];
    tinyake_frame frames[FRAMES_KEPT];
    message messages[MESSAGES_MAX]; /* each byte of one is its number */
    size_t frame_count, message_count;
    bool dropped; /* a frame has found a queue full */
} world;

static uint16_t ids[NODES] = {0, 0x0102, 0xFFFE};

static uint8_t next_byte(void)
{
    return world.input < world.end ? *world.input++ : 0;
}

static mote *next_mote(void)
{
    return &world.motes[next_byte() % NODES];
}

static uint16_t next_address(void)
{
    const uint8_t choice = next_byte();
    return choice < NODES ? ids[choice] : choice == UINT8_MAX ? TINYAKE_BROADCAST : choice;
}

static uint16_t id_of(const mote *node)
{
    return node->host.identity->id;
}

static bool is_signed(void)
{
    return world.config.scheme == &tinyake_scheme_tinyake ||
           world.config.scheme == &tinyake_scheme_hardened;
}

static bool is_open(void)
{
    return world.config.admit == TINYAKE_ADMIT_ALWAYS;
}

static void on_event(void *context, tinyake_event event, uint16_t peer)
{
    const mote *node = context;
    REQUIRE(event < TINYAKE_EVENT_COUNT);
    world.dropped |= event == TINYAKE_EVENT_QUEUE_DROP;
    if (event != TINYAKE_EVENT_KEYED)
        return;
    REQUIRE(peer != id_of(node) && tinyake_node_key(&node->core, peer));
    REQUIRE(world.config.scheme == &tinyake_scheme_epki ||
            id_list_find(&(id_list){ids, NODES}, peer, NULL));
}

/* Without signatures, a replayed handshake brings an old key back, and old data with it. */
static void on_data(void *context, uint16_t peer, const uint8_t *data, size_t size)
{
    REQUIRE(size > 0 && data[0] < world.message_count);
    message *sent = &world.messages[data[0]];
    REQUIRE(sent->from == peer && sent->to == id_of(context) && sent->size == size);
    REQUIRE(memcmp(data, data + 1, size - 1) == 0);
    REQUIRE(!sent->delivered || !is_signed());
    sent->delivered = true;
}

static void boot(mote *node)
{
    node->busy = false;
    node->boot_time = world.now;
    tinyake_node_boot(&node->core, &world.config, &node->host, world.now);
}

static void reboot(mote *node)
{
    node->has_rebooted = true;
    boot(node);
}

static bool do_half_a_job(mote *node)
{
    if (!node->busy)
        return node->busy = tinyake_node_begin_job(&node->core, world.now);
    tinyake_node_work(&node->core);
    tinyake_node_end_job(&node->core, world.now);
    node->busy = false;
    return true;
}

/* Null if the node has none. */
static const tinyake_frame *take_frame(mote *node)
{
    tinyake_frame frame, *kept = &world.frames[world.frame_count % FRAMES_KEPT];
    uint8_t bytes[TINYAKE_FRAME_MAX];
    if (!tinyake_node_take_frame(&node->core, world.now, &frame))
        return NULL;
    REQUIRE(frame.source == id_of(node) && frame.size <= TINYAKE_PAYLOAD_MAX);
    REQUIRE(tinyake_frame_decode(kept, bytes, tinyake_frame_encode(bytes, &frame, 0)));
    REQUIRE(tinyake_frame_equal(kept, &frame));
    world.frame_count++;
    return kept;
}

/* Each of the low bits of `deaf` keeps the frame from one node. */
static void put_on_air(const tinyake_frame *frame, uint8_t deaf)
{
    for (size_t i = 0; i < NODES; i++)
        if (!(deaf >> i & 1))
            tinyake_node_receive(&world.motes[i].core, world.now, frame);
}

static void exchange(void)
{
    for (size_t i = 0; i < NODES; i++) {
        while (do_half_a_job(&world.motes[i]))
            continue;
        for (const tinyake_frame *frame; (frame = take_frame(&world.motes[i]));)
            put_on_air(frame, (uint8_t)(1 << i));
    }
}

static void send_data(mote *node, uint16_t peer, size_t size)
{
    const message wanted = {.from = id_of(node), .to = peer};
    uint8_t data[UINT8_MAX];
    memset(data, (uint8_t)world.message_count, sizeof data);
    if (world.message_count == MESSAGES_MAX ||
        tinyake_node_send(&node->core, world.now, wanted.to, data, size) != TINYAKE_OK)
        return;
    world.messages[world.message_count] = wanted;
    world.messages[world.message_count++].size = size;
}

static void send_next_data(mote *node)
{
    const uint16_t peer = next_address();
    send_data(node, peer, next_byte());
}

/* Counting back from the latest. */
static tinyake_frame next_old_frame(void)
{
    return world.frames[(world.frame_count - 1 - next_byte()) % FRAMES_KEPT];
}

static tinyake_frame next_altered_frame(void)
{
    tinyake_frame frame = next_old_frame();
    const uint8_t fields = next_byte();
    if (fields & 1)
        frame.source = next_address();
    if (fields & 2)
        frame.destination = next_address();
    if (fields & 4)
        frame.type = next_byte();
    if (fields & 8)
        frame.size = next_byte();
    if (fields & 16) {
        const size_t at = next_byte() % TINYAKE_PAYLOAD_MAX;
        frame.payload[at] ^= next_byte();
    }
    if (fields & 32) {
        const tinyake_frame other = next_old_frame();
        memcpy(frame.payload, other.payload, next_byte() % TINYAKE_PAYLOAD_MAX);
    }
    return frame;
}

/* Any bytes, of any length, with the checksum that the radio would want. */
static void invent_frame(void)
{
    const size_t size = next_byte();
    uint8_t *bytes = memory_array(size, 1);
    for (size_t i = 0; i + 2 < size; i++)
        bytes[i] = next_byte();
    if (size >= 2) {
        const uint16_t checksum = tinyake_checksum(bytes, size - 2);
        bytes[size - 2] = (uint8_t)checksum;
        bytes[size - 1] = (uint8_t)(checksum >> 8);
    }
    tinyake_frame frame;
    if (tinyake_frame_decode(&frame, bytes, size))
        put_on_air(&frame, 0);
    free(bytes);
}

static void make_move(move which)
{
    tinyake_frame frame;
    switch (which) {
    case MOVE_EXCHANGE:
        exchange();
        break;
    case MOVE_WAIT:
        world.now += (tinyake_ms)STEP_MS * next_byte();
        break;
    case MOVE_SEND_DATA:
        send_next_data(next_mote());
        break;
    case MOVE_REPLAY:
    case MOVE_ALTER:
        frame = which == MOVE_REPLAY ? next_old_frame() : next_altered_frame();
        put_on_air(&frame, next_byte());
        break;
    case MOVE_INVENT:
        invent_frame();
        break;
    case MOVE_HALF_A_JOB:
        do_half_a_job(next_mote());
        break;
    case MOVE_TAKE_FRAME:
        take_frame(next_mote());
        break;
    case MOVE_REBOOT:
    case MOVE_COUNT:
        reboot(next_mote());
        break;
    }
}

static bool keys_differ(const mote *a, const mote *b)
{
    const uint8_t *here = tinyake_node_key(&a->core, id_of(b)),
                  *there = tinyake_node_key(&b->core, id_of(a));
    return here && there && memcmp(here, there, TINYAKE_KEY_MAX) != 0;
}

/* Only an open node has a guest, and keeps an old key beside a confirmed one. */
static void check_table(const mote *node)
{
    const tinyake_neighbors *table = tinyake_node_neighbors(&node->core);
    REQUIRE(table->count <= world.config.neighbors);
    REQUIRE(!table->guest || (is_open() && table->count == world.config.neighbors));
    for (size_t i = 0; i < tinyake_neighbors_total(table); i++) {
        const tinyake_neighbor *entry = tinyake_neighbors_at(table, i);
        REQUIRE(tinyake_neighbors_find(table, entry->id) == entry);
        REQUIRE(entry->registered || tinyake_neighbor_has_key(entry));
        REQUIRE(is_open() || !(entry->key.confirmed && entry->old_key.held));
        REQUIRE(entry->old_key.held ||
                memcmp(entry->old_key.bytes, (uint8_t[TINYAKE_KEY_MAX]){0}, TINYAKE_KEY_MAX) == 0);
    }
}

/* After a reboot, a pair may need a round to agree again. check_repair() gives it one. Open nodes
 * change keys at other times too, and check_healing() is for them. */
static void check_nodes(void)
{
    for (size_t i = 0; i < NODES; i++) {
        mote *a = &world.motes[i], *b = &world.motes[(i + 1) % NODES];
        tinyake_ms when = 0;
        tinyake_node_advance(&a->core, world.now);
        REQUIRE(!tinyake_node_deadline(&a->core, &when) || !tinyake_reached(world.now, when));
        check_table(a);
        if (world.config.scheme == &tinyake_scheme_hardened && !is_open() && !a->has_rebooted &&
            !b->has_rebooted && tinyake_node_stage(&a->core) == tinyake_node_stage(&b->core))
            REQUIRE(!keys_differ(a, b));
    }
}

/* Whether the node is in a round that began at least REPAIR_MS ago, but within the calm, and is not
 * the first of its stage. */
static bool has_had_a_round(const mote *node, tinyake_ms calm_ms)
{
    const tinyake_ms establishment_ms = (world.config.retransmissions + 1U) * ROUND_MS;
    const tinyake_ms stage_ms = establishment_ms + world.config.usage_ms;
    const tinyake_ms age_ms = world.now - node->boot_time, into_stage_ms = age_ms % stage_ms;
    return age_ms / stage_ms <= world.config.renewals && into_stage_ms >= ROUND_MS + REPAIR_MS &&
           into_stage_ms < establishment_ms && into_stage_ms - ROUND_MS < calm_ms;
}

/* Once the input has ended nothing is lost, and a round makes all keys agree under a scheme that
 * replaces them. */
static void check_repair(void)
{
    exchange();
    world.dropped = false;
    for (tinyake_ms calm_ms = 0; calm_ms < 2 * ROUND_MS && !world.dropped; calm_ms += STEP_MS) {
        for (size_t i = 0; i < NODES; i++) {
            const mote *a = &world.motes[i], *b = &world.motes[(i + 1) % NODES];
            if (has_had_a_round(a, calm_ms) && has_had_a_round(b, calm_ms))
                REQUIRE(!keys_differ(a, b));
        }
        world.now += STEP_MS;
        exchange();
    }
}

/* Once the input has ended nothing is lost, and one node tries to send five times in a round. That
 * must arrive, if there is room for all and a handshake does not time out. */
static void check_healing(void)
{
    const tinyake_config *config = &world.config;
    const size_t first = world.message_count;
    if (config->neighbors < NODES - 1 || config->queue < 2 * (NODES - 1) ||
        config->pending_timeout_ms < ROUND_MS / 4 ||
        config->registration_timeout_ms < ROUND_MS / 4 || first > MESSAGES_MAX - 5 * HEALING_ROUNDS)
        return;
    for (tinyake_ms calm_ms = 0;
         world.message_count == first || !world.messages[world.message_count - 1].delivered;
         calm_ms += STEP_MS) {
        REQUIRE(calm_ms < HEALING_ROUNDS * ROUND_MS);
        if (calm_ms % (ROUND_MS / 5) == 0)
            send_data(&world.motes[0], ids[1], 1);
        world.now += STEP_MS;
        exchange();
    }
}

static void choose_settings(tinyake_suite *suite)
{
    static const tinyake_ms timeouts[] = {TINYAKE_NEVER, 400, 50, 1};
    const uint8_t kind = next_byte(), room = next_byte(), times = next_byte();
    *suite = (tinyake_suite){kgc_curves[(kind & 127) / SCHEMES % CURVES], kind >> 7};
    world.scheme = (scheme_setup){.descriptor = registry_schemes[kind % SCHEMES], .suite = *suite};
    world.config = (tinyake_config){
        .scheme = world.scheme.descriptor->scheme,
        .neighbors = (uint16_t)(4 - (room & 3)),
        .queue = (uint16_t)(8 - (room >> 2 & 7)),
        .renewals = (uint16_t)(room >> 6),
        .retransmissions = room >> 5 & 1,
        .round_ms = ROUND_MS,
        .jitter_ms = times & 1 ? 200 : 0,
        .reply_jitter_ms = times & 2 ? 40 : 0,
        .usage_ms = times & 4 ? 0 : 1200,
        .pending_timeout_ms = timeouts[times >> 3 & 3],
        .registration_timeout_ms = timeouts[times >> 5 & 3],
    };
    if ((kind & 127) / (SCHEMES * CURVES) % 2 == 1 && world.config.scheme->always)
        world.config.admit = TINYAKE_ADMIT_ALWAYS;
    world.now = times >> 7 ? UINT32_MAX - 500 : 0; /* the clock wraps */
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    tinyake_suite suite;
    world = (struct world){.input = data, .end = data + size};
    choose_settings(&suite);
    if (protocol_largest_payload(world.config.scheme, suite) > TINYAKE_PAYLOAD_MAX)
        return 0;

    region storage = {0};
    tinyake_crypto crypto;
    enrollment enrolled;
    tinyake_model_open(&crypto, suite);
    enrollment_make(&enrolled, &storage, &world.scheme, &(id_list){ids, NODES}, NULL, &crypto,
                    (stream_origin){0});
    for (uint32_t i = 0; i < NODES; i++) {
        mote *node = &world.motes[i];
        generator_seed(&node->secrets, stream_open((stream_origin){0}, STREAM_CRYPTO, i), true);
        node->host = (tinyake_host){
            .identity = &enrolled.identities[i],
            .roster = &enrolled.roster,
            .crypto = crypto,
            .random = generator_interface(&node->secrets),
            .round_seed = i,
            .reply_seed = NODES + i,
            .neighbors = REGION_ARRAY(&storage, tinyake_neighbor, world.config.neighbors),
            .receive_slots = REGION_ARRAY(&storage, tinyake_slot, world.config.queue),
            .send_slots = REGION_ARRAY(&storage, tinyake_outgoing, world.config.queue),
            .notify = on_event,
            .deliver = on_data,
            .context = node,
        };
        boot(node);
    }
    while (world.input < world.end) {
        make_move((move)(next_byte() % MOVE_COUNT));
        check_nodes();
    }
    if (is_open())
        check_healing();
    else if (world.config.scheme == &tinyake_scheme_hardened)
        check_repair();
    region_free(&storage);
    return 0;
}
