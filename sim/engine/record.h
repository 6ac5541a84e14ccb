/* What happened in one run, as it was observed: the input to scoring. */
#ifndef SIM_RECORD_H
#define SIM_RECORD_H

#include "net/stack.h"
#include "radio-models/states.h"
#include "sim/engine/ledger.h"
#include "sim/engine/mishaps.h"
#include "sim/network/network.h"

typedef struct {
    ticks boot;       /* the latest; while it is off, the next, or TICKS_NEVER */
    ticks first_call; /* when that of its stage went on the air; TICKS_NEVER until then */
    ticks sending;    /* time on the air, while it was on */
    ticks receiving;  /* time spent on the frames of handshake_bytes_received */
    uint64_t frames_sent, frames_received, fragments_sent;
    uint64_t handshake_bytes_sent, handshake_bytes_received, data_bytes_sent, overheard_bytes;
    uint64_t cpu_cycles, scalar_mults, rsa_private_ops, rsa_public_ops;
    uint64_t events[TINYAKE_EVENT_COUNT];
    ticks on_before;      /* how long it was on before `boot` */
    ticks settled_before; /* how much of that lay beyond the last stage of a life */
    radio_usage radio;
    uint64_t acks_sent, retries_sent, train_copies, access_failures;
    ticks captured;       /* for the first time; TICKS_NEVER if it was not */
    ticks died;           /* of an empty battery; TICKS_NEVER if it did not */
    ticks stage_start;    /* of the one that it was scored in; TICKS_NEVER if it was off then */
    ticks last_call;      /* when its latest broadcast went on the air */
    ticks attacked_until; /* the end of the latest frame of an attacker that reached it */

    /* Only with traffic. */
    uint64_t beacons_sent;
    uint64_t sealing_cycles; /* of Data and broadcasts, which cpu_cycles leaves out */
    uint16_t parent;         /* its id, at the end; TINYAKE_BROADCAST without one */
    bool is_sink, is_sender, is_on_at_end;
} node_record;

static inline double record_all_cycles(const node_record *node)
{
    return (double)(node->cpu_cycles + node->sealing_cycles);
}

/* A key, as it was read from a node when that stored it. */
typedef struct {
    uint32_t node;
    uint16_t peer_id; /* which need not be that of a node */
    uint16_t stage;
    ticks since, until; /* it was the node's key of its stage; TICKS_NEVER if it still is */
    ticks stage_end;    /* TICKS_NEVER if the run ended first */
    uint8_t key[TINYAKE_KEY_MAX];
    uint32_t earlier; /* one more than the place of the node's key before it in the stage, or 0 */
    bool kept;        /* the node carried it beyond the end of its stage */

    /* Only of a held key. */
    bool lasted;    /* the node still held it at the end of the run */
    bool confirmed; /* by then */
} stored_key;

/* A key that a node held when the pairs were scored. */
typedef struct {
    uint32_t peer;
    uint32_t stored; /* its place in the history */
} held_key;

/* What a node made a key from, under the paper's exchange. */
typedef struct {
    const tinyake_identity *identity; /* the node's, valid until the motes are closed */
    uint8_t ephemeral_point[2 * TINYAKE_FIELD_MAX];
    tinyake_frame frame;
    uint8_t key[TINYAKE_KEY_MAX];
} key_origin;

/* Bytes that the attackers take for a key. */
typedef struct {
    uint8_t key[TINYAKE_KEY_MAX];
    bool only_in_service; /* they have it only from a captured node that was still using it */
} known_key;

typedef struct {
    network net;
    node_record *nodes;
    uint32_t *link_received; /* frames decoded, for each link; null unless asked for */
    mishaps *mishaps;        /* for each link, of its sender with its receiver; null for beacons */
    stored_key *history;     /* in order of time; a long run may have dropped the old ones */
    size_t history_count;
    key_origin *origins; /* only in a run with attackers */
    size_t origin_count;
    double half_keyed_s; /* NaN unless it was found before they were dropped */
    held_key *keys;      /* by node, then peer */
    size_t key_count;
    size_t *first_key; /* for each node and one more, where its keys start */
    known_key *known;  /* in order of bytes */
    size_t known_count;
    bool attackers_heard_nothing; /* there were some, but no message of a handshake reached them */
    bool *link_works; /* set for at least one link of each working pair; null for beacons */
    double contact_s; /* for which both nodes of a neighbor pair were on, summed over pairs */
    double working_s; /* the part of that in which each could open Data from the other */
    bool *link_opens; /* whether each end could open the other's Data at the end; null without keys
                         and traffic */
    ledger *readings; /* null without traffic */
    uint64_t attack_frames;
    uint32_t idle_attackers,
        first_idle_attacker; /* those that tried nothing, and the first's index */
    ticks scored;            /* when the last node's last establishment ended */
    ticks end; /* of the last stage, and of the frames and jobs that were under way then */
} run_record;

/* The key that the node held for the peer; null if it had none. */
const stored_key *record_find_key(const run_record *record, uint32_t node, uint32_t peer);

/* What the node has had from the peer. Null if no link leads from the node to the peer. */
mishaps *record_mishaps(const run_record *record, uint32_t node, uint32_t peer);

/* For a message from the peer to the node. It does nothing once the pairs have been scored. */
void record_add_mishap(run_record *record, uint32_t node, uint32_t peer, uint8_t type,
                       pair_cause cause);

/* Whether an attacker's frame is on the air at the node, or was a moment ago. */
bool record_is_under_attack(const run_record *record, uint32_t node, ticks now);

/* Sorts those of one node. */
void record_sort_keys(held_key *keys, size_t count);

/* Of a run whose pairs have not been scored. The copy borrows the network. */
run_record record_copy(const run_record *record);

/* Frees what the record has noted since then, and takes over the copy. */
void record_revert(run_record *record, run_record copy);

void record_free(run_record *record);

#endif
