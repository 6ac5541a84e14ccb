/* Asks, answers, and asks again with a back-off. */
#include "net/broadcast_keys.h"

#include "crypto/bytes.h"
#include "net/stack.h"

/* A message is its kind, its sender's key, and the counter of that sender's latest broadcast. */
enum {
    GIVE,
    ASK,
    AT_KEY = 1,
    AT_COUNTER = AT_KEY + 16, /* padded, since TINYAKE_KEY_MAX differs between builds */
    MESSAGE_SIZE = AT_COUNTER + 4,
};

_Static_assert(AT_KEY + TINYAKE_KEY_MAX <= AT_COUNTER, "any key fits");

enum {
    TRIES = 6,
    REST_DOUBLINGS = 5, /* of the pace, before a peer is asked again */
    FAILURES_MAX = 8,   /* each doubles that rest */
};

static tinyake_broadcaster *find(const tinyake_broadcast_keys *self, uint16_t peer)
{
    for (uint16_t i = 0; i < self->count; i++)
        if (self->peers[i].id == peer)
            return &self->peers[i];
    return NULL;
}

tinyake_key *tinyake_broadcast_keys_find(const tinyake_broadcast_keys *self, uint16_t peer)
{
    tinyake_broadcaster *found = find(self, peer);
    return found && found->key.held ? &found->key : NULL;
}

static bool is_keyed(const tinyake_broadcast_keys *self, uint16_t peer)
{
    const tinyake_neighbor *entry =
        tinyake_neighbors_find(tinyake_node_neighbors(self->stack->node), peer);
    return entry && tinyake_neighbor_has_key(entry);
}

static void lose_key(tinyake_broadcast_keys *self, tinyake_broadcaster *peer)
{
    if (peer->key.held)
        tinyake_stack_announce(self->stack, TINYAKE_NEIGHBOR_LEFT, peer->id);
    tinyake_bytes_wipe(&peer->key, sizeof peer->key);
}

void tinyake_broadcast_keys_prune(tinyake_broadcast_keys *self)
{
    for (uint16_t i = self->count; self->may_have_lost_peers && i-- > 0;)
        if (!is_keyed(self, self->peers[i].id)) {
            lose_key(self, &self->peers[i]);
            self->peers[i] = self->peers[--self->count];
            tinyake_bytes_wipe(&self->peers[self->count], sizeof *self->peers);
        }
    self->may_have_lost_peers = false;
}

/* Null if there is no room. */
static tinyake_broadcaster *enter(tinyake_broadcast_keys *self, uint16_t id)
{
    tinyake_broadcaster *peer = find(self, id);
    if (!peer && self->count < self->capacity) {
        peer = &self->peers[self->count++];
        *peer = (tinyake_broadcaster){.id = id};
    }
    return peer;
}

/* Between one and two times the pace, doubled so often. */
static void pause_for(tinyake_broadcast_keys *self, tinyake_broadcaster *peer, tinyake_ms now,
                      uint8_t doublings)
{
    tinyake_ms least = self->pace_ms;
    for (; doublings > 0 && least < TINYAKE_SPAN_MAX / 8; doublings--)
        least *= 2;
    peer->since = now;
    peer->wait = least + tinyake_delay_draw(&self->generator, least);
}

static void start_asking(tinyake_broadcast_keys *self, tinyake_broadcaster *peer, tinyake_ms now)
{
    peer->asks_left = TRIES + 1; /* the last one is not sent, but ends the wait for an answer */
    pause_for(self, peer, now, 0);
}

static tinyake_ms wait_of(const tinyake_broadcaster *peer, tinyake_ms now)
{
    return now - peer->since >= peer->wait ? 0 : peer->wait - (now - peer->since);
}

void tinyake_broadcast_keys_miss(tinyake_broadcast_keys *self, tinyake_ms now, uint16_t id)
{
    tinyake_broadcaster *peer = is_keyed(self, id) ? enter(self, id) : NULL;
    if (peer && peer->asks_left == 0 && peer->gives_left == 0 && wait_of(peer, now) == 0)
        start_asking(self, peer, now);
    else if (!peer && tinyake_stack_seeks_neighbors(self->stack))
        self->stranger = id;
}

/* A peer's Data may be lost because it still seals under a key that this node has wiped. Being
 * asked under the new key confirms that key to it. */
static void notify(void *state, tinyake_ms now, tinyake_event event, uint16_t id)
{
    tinyake_broadcast_keys *self = state;
    if (event == TINYAKE_EVENT_KEY_DELETED || event == TINYAKE_EVENT_STAGE_OVER)
        self->is_stale = self->may_have_lost_peers = true;
    if (event == TINYAKE_EVENT_DATA_DROP && is_keyed(self, id))
        tinyake_broadcast_keys_miss(self, now, id);
    if (event != TINYAKE_EVENT_KEYED && event != TINYAKE_EVENT_CONFIRMED)
        return;
    tinyake_broadcaster *peer = enter(self, id);
    if (peer && !peer->key.held && peer->asks_left == 0) {
        peer->failures = 0;
        start_asking(self, peer, now);
    }
}

static bool receive(void *state, tinyake_ms now, uint16_t id, bool is_broadcast,
                    const uint8_t *bytes, uint8_t size)
{
    tinyake_broadcast_keys *self = state;
    tinyake_broadcaster *peer = is_broadcast || size != MESSAGE_SIZE ? NULL : enter(self, id);
    if (!peer)
        return false;
    const bool joins = !peer->key.held;
    const uint32_t counter = tinyake_get_be32(bytes + AT_COUNTER);
    if (joins || counter > peer->key.counter ||
        !tinyake_bytes_equal(peer->key.bytes, bytes + AT_KEY, TINYAKE_KEY_MAX))
        peer->key.counter = counter;
    peer->key.held = true;
    tinyake_bytes_copy(peer->key.bytes, bytes + AT_KEY, TINYAKE_KEY_MAX);

    peer->asks_left = peer->failures = 0;
    peer->gives_left = bytes[0] == ASK ? TRIES : 0;
    pause_for(self, peer, now, REST_DOUBLINGS);
    if (peer->gives_left > 0)
        peer->wait = 0;
    if (joins)
        tinyake_stack_announce(self->stack, TINYAKE_NEIGHBOR_JOINED, peer->id);
    return false;
}

static void write_message(const tinyake_broadcast_keys *self, tinyake_packet *packet, uint16_t peer,
                          uint8_t kind)
{
    packet->peer = peer;
    packet->size = MESSAGE_SIZE;
    tinyake_bytes_wipe(packet->bytes, MESSAGE_SIZE);
    packet->bytes[0] = kind;
    tinyake_bytes_copy(packet->bytes + AT_KEY, self->own.bytes, TINYAKE_KEY_MAX);
    tinyake_put_be32(packet->bytes + AT_COUNTER, self->own.counter);
}

/* False if it has nothing for this peer. */
static bool offer_to(tinyake_broadcast_keys *self, tinyake_broadcaster *peer, tinyake_ms now,
                     tinyake_packet *packet)
{
    if (peer->gives_left > 0) {
        peer->gives_left--;
        pause_for(self, peer, now, 0);
        write_message(self, packet, peer->id, GIVE);
        return true;
    }
    if (--peer->asks_left > 0) {
        pause_for(self, peer, now, (uint8_t)(TRIES - peer->asks_left));
        write_message(self, packet, peer->id, ASK);
        return true;
    }
    lose_key(self, peer);
    pause_for(self, peer, now, (uint8_t)(REST_DOUBLINGS + peer->failures));
    if (peer->failures < FAILURES_MAX)
        peer->failures++;
    return false;
}

static bool is_in_exchange(const tinyake_broadcaster *peer)
{
    return peer->asks_left > 0 || peer->gives_left > 0;
}

/* A message for a stranger cannot be sealed, and that makes the node seek a key with it. */
static bool offer(void *state, tinyake_ms now, tinyake_packet *packet)
{
    tinyake_broadcast_keys *self = state;
    if (self->is_stale)
        return false;
    for (tinyake_broadcaster *peer = self->peers; peer < self->peers + self->count; peer++)
        if (is_in_exchange(peer) && wait_of(peer, now) == 0 && offer_to(self, peer, now, packet))
            return true;
    if (self->stranger == TINYAKE_BROADCAST)
        return false;
    write_message(self, packet, self->stranger, ASK);
    self->stranger = TINYAKE_BROADCAST;
    return true;
}

static void sent(void *state, tinyake_ms now, uint16_t id, tinyake_send_outcome outcome)
{
    tinyake_broadcaster *peer = find(state, id);
    if (peer && peer->asks_left == 0 && outcome == TINYAKE_SENT) {
        peer->gives_left = 0;
        pause_for(state, peer, now, REST_DOUBLINGS);
    }
}

static tinyake_ms wait(const void *state, tinyake_ms now)
{
    const tinyake_broadcast_keys *self = state;
    tinyake_ms least = self->is_stale || self->stranger != TINYAKE_BROADCAST ? 0 : TINYAKE_NEVER;
    for (const tinyake_broadcaster *peer = self->peers; peer < self->peers + self->count; peer++)
        if (is_in_exchange(peer) && wait_of(peer, now) < least)
            least = wait_of(peer, now);
    return least;
}

const tinyake_service_ops tinyake_broadcast_keys_ops = {
    .port = TINYAKE_PORT_BROADCAST_KEYS,
    .notify = notify,
    .receive = receive,
    .offer = offer,
    .sent = sent,
    .wait = wait,
};
