/* All that the attackers have heard, taken and made up. */
#ifndef SIM_KNOWLEDGE_H
#define SIM_KNOWLEDGE_H

#include "crypto/extended.h"
#include "sim/attack/recording.h"
#include "sim/mote/motes.h"

/* The exchange's state for one peer of a captured node. */
typedef struct captured_state {
    struct captured_state *next;
    uint16_t peer;
    void *bytes;
} captured_state;

/* An identity with its private key: a captured one, or one of their own making. */
typedef struct owned_identity {
    struct owned_identity *next;
    tinyake_identity identity;
    tinyake_party party; /* with its material; if captured, with the stage's secret too */
    bool captured;
    generator secrets;        /* if captured, as it was then */
    const generator *running; /* the node's own. Only its count of steps is read, to end a search */

    /* If captured, under a scheme in turns: its handshakes then, and its jobs since. */
    captured_state *states;
    const job_log *jobs;
    size_t first_job;
} owned_identity;

/* One side of a stage's handshakes, with its secret. */
typedef struct owned_party {
    struct owned_party *next;
    tinyake_party party;
} owned_party;

typedef struct {
    const scheme_setup *scheme;
    const tinyake_config *config;
    size_t state_size;     /* of the exchange, for each peer */
    tinyake_crypto crypto; /* takes any certificate for good: they have no key to check it with */
    tinyake_crypto_ops credulous;
    generator own_secrets;
    region memory;
    tinyake_extended_ops credulous_extended;

    tinyake_frame *heard; /* New1s and New2s */
    size_t heard_count;
    recording recorded;                /* the messages of a scheme in turns */
    const recorded_message *completed; /* by the frame that was heard last, or null */
    uint16_t *voices; /* the ids of their senders and of captured nodes, as they turned up */
    size_t voice_count;
    struct voice *by_id;

    owned_identity *identities;
    owned_party *parties;
    known_key *keys;
    size_t key_count;
} knowledge;

/* It must not move afterwards. */
void knowledge_open(knowledge *out, const motes_setup *victims, tinyake_crypto crypto,
                    generator own_secrets);
void knowledge_free(knowledge *self);

void knowledge_hear(knowledge *self, const tinyake_frame *frame);

/* The latest that was heard from this id, valid until the next is heard. Null if none was. */
const tinyake_frame *knowledge_new1_of(const knowledge *self, uint16_t id);

/* Whether the id is among the voices. */
bool knowledge_knows_of(const knowledge *self, uint16_t id);

void knowledge_capture(knowledge *self, mote_memory memory);

/* Each keeps a copy, and returns it. The party's identity must be one of these copies. */
owned_identity *knowledge_add_identity(knowledge *self, const tinyake_identity *identity);
tinyake_party *knowledge_add_party(knowledge *self, const tinyake_party *party);

void knowledge_add_key(knowledge *self, const uint8_t *key, bool only_in_service);

/* Afterwards the keys are in order of bytes, and each is there once. */
void knowledge_sort_keys(knowledge *self);

/* Each adds every key of a node that follows from what is known: under the paper's exchange, and
 * under a scheme in turns. They break no cryptography.
 *
 * Attackers could try each secret with each frame, which takes the square of the run's length. The
 * record's origins only spare them the tries that give no node's key. */
void deduce_keys_of_shares(knowledge *known, const run_record *record);
void deduce_keys_of_turns(knowledge *known);

#endif
