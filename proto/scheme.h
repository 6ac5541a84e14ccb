/* A key-establishment scheme: what its messages hold, and the cryptography behind them. Who sends
 * them when is up to its exchange. Stages, queues, clean-up and Data belong to the node, and are
 * the same for every scheme. */
#ifndef TINYAKE_SCHEME_H
#define TINYAKE_SCHEME_H

#include "proto/certificate.h"
#include "proto/neighbors.h"
#include "proto/roster.h"

enum {
    TINYAKE_NONCE_SIZE = 4, /* the paper's */
    TINYAKE_NONCE_MAX = 8,
    TINYAKE_STAGE_SECRET_SIZE = 20,
    TINYAKE_KEY_NAME_SIZE = 4,
};

/* One node's side of all its handshakes in a stage. */
typedef struct {
    const tinyake_identity *identity;
    const tinyake_roster *roster;
    tinyake_crypto crypto;
    tinyake_random random;
    const void *options;  /* the scheme's own settings, the same in all nodes */
    const void *material; /* what it has had loaded into this node, besides the identity */
    uint8_t nonce[TINYAKE_NONCE_MAX];

    /* A neighbor that is removed and registers again meets the same secret, so the two ends cannot
     * come to hold different keys. It is wiped when establishment ends. */
    union {
        uint8_t shares[TINYAKE_STAGE_SECRET_SIZE]; /* that they are derived from */
        tinyake_scalar ephemeral;                  /* in a scheme that agrees on keys */
    } secret;
    uint8_t ephemeral_point[2 * TINYAKE_FIELD_MAX]; /* as it goes on the air */
} tinyake_party;

/* What a job makes of a frame. None of it takes effect until the job ends. */
typedef struct {
    tinyake_neighbor peer; /* starts as a copy of the sender's entry, or with only its id */
    bool replies;          /* the stored answer, such as peer.new2, is new and is to be sent */
    bool calls;            /* the sender needs this node's call as well */
    bool keyed;
    uint8_t key[TINYAKE_KEY_MAX]; /* if keyed; starts as zeros */

    /* Of an agreed key: bytes that only its holders can compute, and that do not give it away. */
    uint8_t key_name[TINYAKE_KEY_NAME_SIZE];
} tinyake_draft;

typedef enum {
    TINYAKE_IGNORE,
    TINYAKE_REPEAT,    /* send the stored answer again */
    TINYAKE_INTRODUCE, /* send what this node broadcasts, to the sender alone */
    TINYAKE_WORK,
    TINYAKE_CALL_AND_REPEAT, /* as TINYAKE_REPEAT, and the sender needs this node's call as well */
} tinyake_reaction;

typedef struct tinyake_exchange tinyake_exchange;
typedef struct tinyake_turns tinyake_turns;

/* Payloads passed in have the sizes that the scheme states. */
typedef struct tinyake_scheme {
    uint8_t nonce_size; /* of the stage's nonce; a New1 starts with that */

    /* If so, each stage starts with a job that makes an ephemeral key pair. If not, the stage's
     * secret is for shares. */
    bool agrees;

    /* The next six are for the paper's exchange, whose messages must each fit a frame. */
    size_t (*new1_size)(tinyake_suite suite);
    size_t (*new2_size)(tinyake_suite suite); /* 0 if there is no New2 */

    /* `peer` is null for a broadcast. */
    void (*write_new1)(uint8_t *new1, const tinyake_party *self, const tinyake_neighbor *peer);

    /* Each is false if the frame does not verify. A New2's sender is registered. */
    bool (*answer_new1)(tinyake_draft *draft, const tinyake_party *self, const uint8_t *new1);
    bool (*accept_new2)(tinyake_draft *draft, const tinyake_party *self, const uint8_t *new2);

    /* Only under the guarded and open exchanges of shares: decides, without cryptography, what a
     * frame from a registered sender leads to. */
    tinyake_reaction (*react)(const tinyake_party *self, const tinyake_neighbor *sender,
                              const tinyake_frame *frame);

    const tinyake_exchange *exchange; /* see proto/exchange.h; left out, it is the paper's */
    const tinyake_turns *turns;       /* only under tinyake_exchange_turns */

    /* The variant with the same frames that runs under TINYAKE_ADMIT_ALWAYS. Null if there is none.
     */
    const struct tinyake_scheme *always;
    bool new2_bears_nonce; /* its sender's; only read under tinyake_exchange_open_shares */

    /* Where a New1 has its sender's certificate. Under tinyake_exchange_open_shares, a later
     * certificate then replaces an earlier one. May be null. */
    const uint8_t *(*certificate_in)(const uint8_t *new1);
} tinyake_scheme;

/* The protocol of the paper, and this project's variant of it. */
extern const tinyake_scheme tinyake_scheme_tinyake, tinyake_scheme_hardened;

/* Two of the paper's baselines, reconstructed from its description of them. */
extern const tinyake_scheme tinyake_scheme_epki, tinyake_scheme_nzma;

/* Draws the nonce and the secret of a new stage. */
void tinyake_party_renew(tinyake_party *self, const tinyake_scheme *scheme);

/* The share for a peer is the first tinyake_key_size() bytes. */
void tinyake_party_share(uint8_t out[TINYAKE_MAC_MAX], const tinyake_party *self, uint16_t peer);

/* Writes the ciphertext of that share to the start of peer->new2. */
void tinyake_party_encrypt_share(tinyake_neighbor *peer, const tinyake_party *self);

/* Keys the draft by ECDH with the ephemeral key, and a MAC of the transcript under its result.
 * False if the point is not on the curve. */
bool tinyake_party_agree(tinyake_draft *draft, const tinyake_party *self, const uint8_t *point,
                         const uint8_t *transcript, size_t size);

#endif
