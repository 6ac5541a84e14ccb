/* Gives each keyed neighbor this node's broadcast key, and keeps theirs. The stack runs this
 * service itself; a host only lends it a table.
 *
 * One message asks for the peer's key, and bears the asker's. The answer bears the peer's. Both are
 * sealed under the pairwise key, so an exchange also shows that the link works both ways. A node
 * asks when it has stored a pairwise key, and when it cannot open a neighbor's frame. It
 * draws a new key when a stage ends or a pairwise key is deleted, so that a peer who has lost its
 * link finds out.
 *
 * Every keyed neighbor knows a node's broadcast key, and so could forge its broadcasts. */
#ifndef TINYAKE_BROADCAST_KEYS_H
#define TINYAKE_BROADCAST_KEYS_H

#include "net/service.h"

typedef struct {
    uint16_t id;
    uint8_t asks_left;
    uint8_t failures; /* series of asks in a row that got no answer */
    uint8_t gives_left;
    tinyake_ms since, wait; /* until the next message to it, or until it may be asked again */
    tinyake_key key;
} tinyake_broadcaster;

typedef struct tinyake_stack tinyake_stack;

/* The fields are private. */
typedef struct {
    tinyake_stack *stack;
    tinyake_broadcaster *peers;
    uint16_t count, capacity;
    uint16_t stranger; /* to seek a key with; TINYAKE_BROADCAST if there is none */
    uint32_t generator;
    tinyake_ms pace_ms;
    tinyake_key own; /* its counter is that of the latest broadcast */
    bool is_stale, may_have_lost_peers;
} tinyake_broadcast_keys;

extern const tinyake_service_ops tinyake_broadcast_keys_ops;

/* Null if the peer's key is not known. */
tinyake_key *tinyake_broadcast_keys_find(const tinyake_broadcast_keys *self, uint16_t peer);

/* For a frame that could not be opened. */
void tinyake_broadcast_keys_miss(tinyake_broadcast_keys *self, tinyake_ms now, uint16_t id);

/* Gives up the peers whose pairwise keys have gone. For when the node is not in one of its calls.
 */
void tinyake_broadcast_keys_prune(tinyake_broadcast_keys *self);

#endif
