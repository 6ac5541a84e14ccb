/* The neighbor table: everyone with whom this node has a handshake under way, or a key. */
#ifndef TINYAKE_NEIGHBORS_H
#define TINYAKE_NEIGHBORS_H

#include "crypto/crypto.h"
#include "proto/clock.h"
#include "proto/frame.h"

/* A build that never runs under TINYAKE_ADMIT_ALWAYS may set this to 0, and has no code for it. */
#ifndef TINYAKE_HAS_ADMISSION
#define TINYAKE_HAS_ADMISSION 1
#endif

enum {
    TINYAKE_KEY_SIZE = 10, /* a share, and the pairwise key, on the paper's curves */
    TINYAKE_KEY_MAX = TINYAKE_FIELD_MAX / 2,
    TINYAKE_NEW1_START = 4,
    TINYAKE_PEER_ALLOWANCES = 3,

    /* Without secp256r1, as on a mote, the longest is the paper's: 110 bytes. The hardened
     * scheme keeps 14 bytes of its own behind its New2, which fit into those. The paper's
     * needs 8 more to admit at any time. */
    TINYAKE_NEW2_MAX = TINYAKE_HAS_SECP256R1 ? TINYAKE_PAYLOAD_MAX + 14
                                             : 4 * TINYAKE_FIELD_MAX + TINYAKE_KEY_MAX +
                                                   TINYAKE_MAC_MAX + 8 * TINYAKE_HAS_ADMISSION,
};

static inline size_t tinyake_key_size(tinyake_suite suite)
{
    return tinyake_field_size(suite) > 20 ? TINYAKE_KEY_MAX : TINYAKE_KEY_SIZE;
}

typedef struct {
    bool held;
    bool confirmed;                 /* the peer has shown that it holds the key too */
    uint8_t bytes[TINYAKE_KEY_MAX]; /* zero beyond tinyake_key_size() */
    uint32_t counter;               /* of the latest Data frame accepted under it */
} tinyake_key;

typedef struct {
    uint16_t id;
    bool registered;     /* a handshake with it has begun in this stage */
    uint8_t probes_left; /* for the key */

    /* When it registered. Once it is keyed, when the next probe is due or, if none is left, when it
     * was last heard. */
    tinyake_ms time;
    tinyake_key key; /* of this stage */

    /* Seals Data until `key` is confirmed. It goes then or, under TINYAKE_ADMIT_ALWAYS, once the
     * peer has shown that it no longer seals under it; and at the latest when this stage ends. */
    tinyake_key old_key;

    /* Only under TINYAKE_ADMIT_ALWAYS. */
    uint16_t serial; /* of the latest of its certificates that has verified */
    uint8_t spent[TINYAKE_PEER_ALLOWANCES];
    bool used : 1;        /* the link has carried an application's data in this stage */
    bool quiet : 1;       /* no Data has come from it since this stage, or the probing, began */
    bool tried : 1;       /* Data that did not open has come from it, as a guest */
    unsigned recalls : 5; /* how far the back-off of its recalls has got, for this key and stage */

    /* The rest belongs to the paper's exchange, and means something only while it is registered.
     *
     * The first two recognize its New1 in 6 bytes instead of 90. Forging a match gains nothing over
     * replaying the New1 itself. */
    uint16_t new1_checksum;
    uint8_t new1_start[TINYAKE_NEW1_START];
    tinyake_point public_key;
    uint8_t new2[TINYAKE_NEW2_MAX]; /* this node's reply, kept to be sent again */
} tinyake_neighbor;

typedef struct {
    tinyake_neighbor *entries; /* the first `count` are in use, in no particular order */
    uint16_t count, capacity;

    /* Under TINYAKE_ADMIT_ALWAYS, a full table may have one entry more, which lies in the node. It
     * moves into the table when another one goes. Null without one. */
    tinyake_neighbor *guest;
} tinyake_neighbors;

/* The entries in use, with the guest as the last. */
static inline size_t tinyake_neighbors_total(const tinyake_neighbors *table)
{
    return (size_t)table->count + (TINYAKE_HAS_ADMISSION && table->guest);
}

static inline tinyake_neighbor *tinyake_neighbors_at(const tinyake_neighbors *table, size_t index)
{
    return TINYAKE_HAS_ADMISSION && index == table->count ? table->guest : &table->entries[index];
}

static inline bool tinyake_neighbor_has_key(const tinyake_neighbor *neighbor)
{
    return neighbor->key.held || neighbor->old_key.held;
}

/* The one under which the application's data is sealed. */
static inline const tinyake_key *tinyake_neighbor_data_key(const tinyake_neighbor *neighbor)
{
    return neighbor->old_key.held && !neighbor->key.confirmed ? &neighbor->old_key : &neighbor->key;
}

/* Null if the id has no entry. */
tinyake_neighbor *tinyake_neighbors_find(const tinyake_neighbors *table, uint16_t id);

/* Null too if the entry is only there for an old key. */
tinyake_neighbor *tinyake_neighbors_find_registered(const tinyake_neighbors *table, uint16_t id);

/* Replaces the entry with this id, or else adds one, for which there must be room. */
void tinyake_neighbors_store(tinyake_neighbors *table, const tinyake_neighbor *neighbor);

/* The entry stays only if it holds a key. If it goes, the last entry moves into the gap. */
void tinyake_neighbors_unregister(tinyake_neighbors *table, tinyake_neighbor *neighbor);

#endif
