/* Sends beacons, and forwards readings from one queue. */
#include "net/collection.h"

#include "crypto/bytes.h"

enum {
    AT_FLAGS,
    AT_BEACON_SEQUENCE,
    AT_PARENT,
    AT_BEACON_COST = AT_PARENT + 2,
    BEACON_SIZE = AT_BEACON_COST + 2,
    PULL = 0x80, /* its sender has no route, and asks for beacons */
};

enum {
    AT_HOPS,
    AT_COST,
    AT_ORIGIN = AT_COST + 2,
    AT_SEQUENCE = AT_ORIGIN + 2,
};

_Static_assert(AT_SEQUENCE + 4 == TINYAKE_READING_HEADER, "the payload follows");

/* Each pause is up to twice as long. The first lets the parent forward before the next frame comes.
 */
enum {
    PAUSE_MS = 7,
    LOOP_PAUSE_MS = 28, /* lets a beacon mend the loop first */
    COST_JUMP = 2 * TINYAKE_ONE_TRY,
};

/* A sleeping radio's beacon is a train, which keeps every neighbor awake. So its intervals are at
 * least so many wake intervals. */
#define SHORTEST_INTERVAL_MS UINT32_C(128)
#define LONGEST_INTERVAL_MS UINT32_C(512000)
#define SHORTEST_IN_WAKES UINT32_C(16)
#define LONGEST_IN_WAKES UINT32_C(1000)

static tinyake_ms longer(tinyake_ms a, tinyake_ms b)
{
    return a > b ? a : b;
}

static void boot(void *state, tinyake_ms now)
{
    tinyake_collection *self = state;
    const tinyake_collection_setup setup = self->setup;
    const uint16_t cost = setup.is_sink ? 0 : TINYAKE_NO_ROUTE;
    *self = (tinyake_collection){
        .setup = setup,
        .routes = {setup.neighbors, 0, setup.neighbor_capacity, setup.id, TINYAKE_BROADCAST, cost},
        .beacons = {.shortest_ms =
                        longer(SHORTEST_INTERVAL_MS, SHORTEST_IN_WAKES * setup.wake_interval_ms),
                    .longest_ms =
                        longer(LONGEST_INTERVAL_MS, LONGEST_IN_WAKES * setup.wake_interval_ms),
                    .generator = setup.seed},
        .advertised_cost = cost,
        .generator = ~setup.seed,
    };
    tinyake_trickle_start(&self->beacons, now);
}

static bool has_route(const tinyake_collection *self)
{
    return self->routes.cost < TINYAKE_NO_ROUTE;
}

static bool seeks_neighbors(const void *state)
{
    return !has_route(state);
}

static void choose_parent(tinyake_collection *self, tinyake_ms now)
{
    if (self->setup.is_sink)
        return;
    tinyake_routes_choose(&self->routes);
    const uint16_t cost = self->routes.cost, told = self->advertised_cost;
    if ((cost > told ? cost - told : told - cost) > COST_JUMP ||
        (told < TINYAKE_NO_ROUTE) != has_route(self))
        tinyake_trickle_restart(&self->beacons, now);
}

/* A new neighbor needs a few beacons to estimate the link. */
static void neighbor_changed(void *state, tinyake_ms now, tinyake_neighbor_change change,
                             uint16_t peer)
{
    tinyake_collection *self = state;
    if (change == TINYAKE_NEIGHBOR_JOINED) {
        tinyake_trickle_restart(&self->beacons, now);
    } else {
        tinyake_routes_forget(&self->routes, peer);
        choose_parent(self, now);
    }
}

/* ---- The queue. A slot is the packet's size, and then the packet. ---- */

static uint8_t *slot_at(const tinyake_collection *self, uint8_t place)
{
    const tinyake_collection_setup *setup = &self->setup;
    const uint8_t index = (uint8_t)((self->first + place) % setup->queue_capacity);
    return setup->queue + tinyake_collection_queue_size(index, setup->payload_max);
}

static tinyake_reading reading_in(const uint8_t *packet, uint8_t size)
{
    return (tinyake_reading){
        tinyake_get_be16(packet + AT_ORIGIN), tinyake_get_be32(packet + AT_SEQUENCE),
        packet[AT_HOPS], (uint8_t)(size - TINYAKE_READING_HEADER), packet + TINYAKE_READING_HEADER};
}

static void report(const tinyake_collection *self, tinyake_reading_event event,
                   const tinyake_reading *reading, uint16_t peer)
{
    self->setup.report(self->setup.context, event, reading, peer);
}

static void report_first(const tinyake_collection *self, tinyake_reading_event event, uint16_t peer)
{
    const uint8_t *slot = slot_at(self, 0);
    const tinyake_reading reading = reading_in(slot + 1, slot[0]);
    report(self, event, &reading, peer);
}

static void remove_first(tinyake_collection *self, tinyake_reading_event event, uint16_t peer)
{
    report_first(self, event, peer);
    self->first = (uint8_t)((self->first + 1) % self->setup.queue_capacity);
    self->count--;
    self->tries = 0;
}

/* A repeat comes when an acknowledgment was lost. A reading that has come round a loop has made
 * more hops, and must go on. A sink has no such worry. */
static bool has_seen(const tinyake_collection *self, const tinyake_reading *reading)
{
    for (uint8_t i = 0; i < self->seen_count; i++)
        if (self->seen[i].origin == reading->origin &&
            self->seen[i].sequence == reading->sequence &&
            (self->seen[i].hops == reading->hops || self->setup.is_sink))
            return true;
    return false;
}

static void remember(tinyake_collection *self, const tinyake_reading *reading)
{
    self->seen[self->next_seen].origin = reading->origin;
    self->seen[self->next_seen].sequence = reading->sequence;
    self->seen[self->next_seen].hops = reading->hops;
    self->next_seen = (uint8_t)((self->next_seen + 1) % TINYAKE_COLLECTION_CACHE);
    if (self->seen_count < TINYAKE_COLLECTION_CACHE)
        self->seen_count++;
}

static tinyake_reading_event fate_of(const tinyake_collection *self, const tinyake_reading *reading)
{
    if (has_seen(self, reading))
        return TINYAKE_READING_REPEATED;
    if (self->setup.is_sink)
        return TINYAKE_READING_DELIVERED;
    if (reading->hops == UINT8_MAX)
        return TINYAKE_READING_LOOPED;
    if (self->count == self->setup.queue_capacity || reading->size > self->setup.payload_max)
        return has_route(self) ? TINYAKE_READING_QUEUE_FULL : TINYAKE_READING_NO_ROUTE;
    return TINYAKE_READING_QUEUED;
}

static void take(tinyake_collection *self, const tinyake_reading *reading, uint16_t from)
{
    const tinyake_reading_event fate = fate_of(self, reading);
    if (fate == TINYAKE_READING_QUEUED) {
        uint8_t *slot = slot_at(self, self->count++), *packet = slot + 1;
        slot[0] = (uint8_t)(TINYAKE_READING_HEADER + reading->size);
        packet[AT_HOPS] = reading->hops;
        tinyake_put_be16(packet + AT_ORIGIN, reading->origin);
        tinyake_put_be32(packet + AT_SEQUENCE, reading->sequence);
        tinyake_bytes_copy(packet + TINYAKE_READING_HEADER, reading->bytes, reading->size);
    }
    if (fate == TINYAKE_READING_QUEUED || fate == TINYAKE_READING_DELIVERED)
        remember(self, reading);
    report(self, fate, reading, from);
}

void tinyake_collection_submit(tinyake_collection *self, uint32_t sequence, const uint8_t *bytes,
                               uint8_t size)
{
    take(self, &(tinyake_reading){self->setup.id, sequence, 0, size, bytes}, self->setup.id);
}

void tinyake_collection_stop(tinyake_collection *self)
{
    while (self->count > 0)
        remove_first(self, TINYAKE_READING_LOST_AT_STOP, self->setup.id);
}

/* ---- Packets ---- */

static void pause_for(tinyake_collection *self, tinyake_ms now, tinyake_ms least_ms)
{
    self->paused_since = now;
    self->pause_ms = least_ms + tinyake_delay_draw(&self->generator, least_ms);
}

/* True if the link is one of the tree. A newcomer could take its entry before the first reading. */
static bool hear_beacon(tinyake_collection *self, tinyake_ms now, uint16_t sender,
                        const uint8_t *beacon)
{
    const tinyake_advertisement said = {beacon[AT_BEACON_SEQUENCE],
                                        tinyake_get_be16(beacon + AT_PARENT),
                                        tinyake_get_be16(beacon + AT_BEACON_COST)};
    if (!self->setup.is_sink)
        tinyake_routes_hear(&self->routes, sender, &said);
    choose_parent(self, now);
    if ((beacon[AT_FLAGS] & PULL) && has_route(self))
        tinyake_trickle_restart(&self->beacons, now);
    return said.parent == self->setup.id || sender == self->routes.parent;
}

/* A child's cost is above its parent's. If not, it has missed news, and the two may be in a loop.
 */
static void hear_reading(tinyake_collection *self, tinyake_ms now, uint16_t child,
                         const uint8_t *packet, uint8_t size)
{
    tinyake_reading reading = reading_in(packet, size);
    if (reading.hops < UINT8_MAX)
        reading.hops++;
    if (tinyake_get_be16(packet + AT_COST) <= self->routes.cost) {
        tinyake_trickle_restart(&self->beacons, now);
        pause_for(self, now, longer(LOOP_PAUSE_MS, self->setup.wake_interval_ms));
    }
    take(self, &reading, child);
}

static bool receive(void *state, tinyake_ms now, uint16_t peer, bool is_broadcast,
                    const uint8_t *bytes, uint8_t size)
{
    if (is_broadcast)
        return size == BEACON_SIZE && hear_beacon(state, now, peer, bytes);
    if (size < TINYAKE_READING_HEADER)
        return false;
    hear_reading(state, now, peer, bytes, size);
    return true;
}

static tinyake_ms wait_to_forward(const tinyake_collection *self, tinyake_ms now)
{
    const tinyake_ms paused_ms = now - self->paused_since;
    if (self->count == 0 || !has_route(self))
        return TINYAKE_NEVER;
    return paused_ms < self->pause_ms ? self->pause_ms - paused_ms : 0;
}

static tinyake_ms wait(const void *state, tinyake_ms now)
{
    const tinyake_collection *self = state;
    const tinyake_ms beacon = tinyake_trickle_wait(&self->beacons, now),
                     reading = wait_to_forward(self, now);
    return beacon < reading ? beacon : reading;
}

static bool offer(void *state, tinyake_ms now, tinyake_packet *packet)
{
    tinyake_collection *self = state;
    uint8_t *bytes = packet->bytes;
    if (tinyake_trickle_fire(&self->beacons, now)) {
        packet->peer = TINYAKE_BROADCAST;
        packet->size = BEACON_SIZE;
        bytes[AT_FLAGS] = has_route(self) ? 0 : PULL;
        bytes[AT_BEACON_SEQUENCE] = self->sequence++;
        tinyake_put_be16(bytes + AT_PARENT, self->routes.parent);
        tinyake_put_be16(bytes + AT_BEACON_COST, self->advertised_cost = self->routes.cost);
        return true;
    }
    if (wait_to_forward(self, now) > 0)
        return false;
    const uint8_t *slot = slot_at(self, 0);
    packet->peer = self->routes.parent;
    packet->size = slot[0];
    packet->keeps_link = true;
    tinyake_bytes_copy(bytes, slot + 1, slot[0]);
    tinyake_put_be16(bytes + AT_COST, self->routes.cost);
    return true;
}

/* Two trains that met at a parent would meet again unless they wait for about a wake interval. */
static void sent(void *state, tinyake_ms now, uint16_t peer, tinyake_send_outcome outcome)
{
    tinyake_collection *self = state;
    if (peer == TINYAKE_BROADCAST || self->count == 0)
        return;
    if (outcome == TINYAKE_UNSEALED) {
        tinyake_routes_forget(&self->routes, peer);
    } else if (outcome != TINYAKE_CHANNEL_BUSY) {
        report_first(self, TINYAKE_READING_TRIED, peer);
        tinyake_routes_note_try(&self->routes, peer, outcome == TINYAKE_SENT);
    }
    choose_parent(self, now);

    if (outcome == TINYAKE_SENT)
        remove_first(self, TINYAKE_READING_HANDED_ON, peer);
    else if (outcome == TINYAKE_UNACKNOWLEDGED && ++self->tries == TINYAKE_READING_TRIES)
        remove_first(self, TINYAKE_READING_GIVEN_UP, peer);
    pause_for(self, now,
              outcome == TINYAKE_SENT ? PAUSE_MS
                                      : longer(PAUSE_MS, self->setup.wake_interval_ms / 2));
}

const tinyake_service_ops tinyake_collection_ops = {
    .port = TINYAKE_PORT_COLLECTION,
    .boot = boot,
    .neighbor_changed = neighbor_changed,
    .receive = receive,
    .offer = offer,
    .sent = sent,
    .wait = wait,
    .seeks_neighbors = seeks_neighbors,
};
