/* This project's variant of the paper's scheme: signed ECDH between ephemeral keys.
 *
 *     A -> *   New1 = nonce_A || certificate_A
 *     A -> B   New2 = M || sign_A(id_A || id_B || M),  where M = nonce_A || nonce_B || E_A
 *     key = MAC of both sides' id, nonce and E, under ECDH(E_A, E_B)
 *
 * Anyone can put any nonce into a New1, but a New2 bears its sender's under a signature. So a node
 * that was made to answer a false nonce still learns the true one.
 *
 * A keyed node that hears a nonce other than the one behind its key challenges the sender with its
 * next nonce, and makes a new key only if that comes back signed. The next nonce starts with the
 * name of the key. So nobody can have signed it before the key was made, and a peer that holds the
 * same key recognizes it and does not sign. tests/spin/handshake.pml models these rules. */
#include "proto/scheme_hardened.h"

#include "crypto/bytes.h"
#include "proto/exchange.h"

enum {
    NONCE = TINYAKE_HARDENED_NONCE_SIZE,
    AT_COUNT = TINYAKE_HARDENED_AT_COUNT,
    AT_ECHO = TINYAKE_HARDENED_AT_ECHO,
    AT_POINT = TINYAKE_HARDENED_AT_POINT,
    NAME = TINYAKE_KEY_NAME_SIZE,
    ID_SIZE = 2,
    SIGNED_MAX = 2 * ID_SIZE + AT_POINT + 2 * TINYAKE_FIELD_MAX,
    SIDE_MAX = ID_SIZE + NONCE + 2 * TINYAKE_FIELD_MAX,
};

/* What tells a nonce from its owner's others. */
typedef struct {
    uint8_t start[NAME], count;
} nonce_mark;

/* What a node remembers of its key's handshake, since a challenge can replace the stored New2. It
 * lies in the room that this scheme's New2 leaves in an entry, and holds while the key does. */
typedef struct {
    nonce_mark own, theirs;
    uint8_t name[NAME];
} key_origin;

enum {
    AT_ORIGIN = TINYAKE_NEW2_MAX - sizeof(key_origin),
};

_Static_assert(AT_ORIGIN >=
                   (TINYAKE_HAS_SECP256R1 ? TINYAKE_PAYLOAD_MAX : AT_POINT + 4 * TINYAKE_FIELD_MAX),
               "the longest New2 ends before it");

static const key_origin *origin_of(const tinyake_neighbor *peer)
{
    return (const key_origin *)(peer->new2 + AT_ORIGIN);
}

static void mark(nonce_mark *out, const uint8_t nonce[NONCE])
{
    tinyake_bytes_copy(out->start, nonce, NAME);
    out->count = nonce[AT_COUNT];
}

static bool is_marked(const nonce_mark *known, const uint8_t nonce[NONCE])
{
    return nonce[AT_COUNT] == known->count && tinyake_bytes_equal(nonce, known->start, NAME);
}

static size_t message_size(tinyake_suite suite)
{
    return AT_POINT + tinyake_point_size(suite);
}

static size_t new1_size(tinyake_suite suite)
{
    return NONCE + tinyake_certificate_size(suite);
}

static size_t new2_size(tinyake_suite suite)
{
    return message_size(suite) + tinyake_signature_size(suite);
}

static void write_next_nonce(uint8_t out[NONCE], const tinyake_party *self,
                             const tinyake_neighbor *peer)
{
    tinyake_bytes_copy(out, self->nonce, AT_COUNT);
    out[AT_COUNT] = 0;
    if (peer && peer->key.held) {
        tinyake_bytes_copy(out, origin_of(peer)->name, NAME);
        const uint8_t count = origin_of(peer)->own.count;
        out[AT_COUNT] = count == UINT8_MAX ? 1 : (uint8_t)(count + 1); /* 0 is no challenge */
    }
}

static bool is_fresh(const tinyake_party *self, const tinyake_neighbor *peer, const uint8_t *new2)
{
    uint8_t nonce[NONCE];
    write_next_nonce(nonce, self, peer);
    return tinyake_bytes_equal(new2 + AT_ECHO, nonce, NONCE);
}

/* Whether the frame bears the peer's nonce that is behind the key. A New1's count is left out,
 * because a mote of release 0.1.0 changes nothing else from one nonce to the next. */
static bool is_behind_key(const tinyake_neighbor *peer, const uint8_t *payload, bool is_new2)
{
    const nonce_mark *theirs = &origin_of(peer)->theirs;
    return peer->key.held && tinyake_bytes_equal(payload, theirs->start, NAME) &&
           (!is_new2 || payload[AT_COUNT] == theirs->count);
}

/* The two nonces of the New2 that answers a frame: those behind the key, or else the next ones. */
static void write_answer(uint8_t out[AT_POINT], const tinyake_party *self,
                         const tinyake_neighbor *peer, const uint8_t *payload, bool is_new2)
{
    write_next_nonce(out, self, peer);
    tinyake_bytes_copy(out + AT_ECHO, payload, NONCE);
    if (is_behind_key(peer, payload, is_new2)) {
        const key_origin *origin = origin_of(peer);
        tinyake_bytes_copy(out, origin->own.start, NAME);
        out[AT_COUNT] = origin->own.count;
        out[AT_ECHO + AT_COUNT] = origin->theirs.count;
    }
}

static tinyake_reaction react_without_end(const tinyake_party *self, const tinyake_neighbor *sender,
                                          const tinyake_frame *frame)
{
    const uint8_t *payload = frame->payload;
    const key_origin *origin = origin_of(sender);
    const bool is_new2 = frame->type == TINYAKE_NEW2;

    if (is_behind_key(sender, payload, is_new2)) {
        if (is_new2 && is_marked(&origin->own, payload + AT_ECHO))
            return TINYAKE_IGNORE;
    } else if (sender->key.held && !is_new2 && tinyake_bytes_equal(payload, origin->name, NAME)) {
        return TINYAKE_IGNORE; /* the challenger holds this very key */
    } else if (is_new2 && is_fresh(self, sender, payload)) {
        return TINYAKE_WORK;
    } else if (sender->key.held &&
               (is_new2 || payload[AT_COUNT] == 0 || frame->destination == TINYAKE_BROADCAST)) {
        return TINYAKE_INTRODUCE; /* it is no challenge, so the sender gets one */
    }

    uint8_t answer[AT_POINT];
    write_answer(answer, self, sender, payload, is_new2);
    return tinyake_bytes_equal(sender->new2, answer, AT_POINT) ? TINYAKE_REPEAT : TINYAKE_WORK;
}

/* A stage has 256 keys for a peer. One that may never end, under TINYAKE_ADMIT_ALWAYS, counts round
 * instead, and then the key's name alone keeps a nonce fresh. */
static tinyake_reaction react(const tinyake_party *self, const tinyake_neighbor *sender,
                              const tinyake_frame *frame)
{
    return sender->key.held && origin_of(sender)->own.count == UINT8_MAX &&
                   !is_behind_key(sender, frame->payload, frame->type == TINYAKE_NEW2)
               ? TINYAKE_IGNORE
               : react_without_end(self, sender, frame);
}

static void write_new1(uint8_t *new1, const tinyake_party *self, const tinyake_neighbor *peer)
{
    write_next_nonce(new1, self, peer);
    tinyake_bytes_copy(new1 + NONCE, self->identity->certificate,
                       tinyake_certificate_size(self->crypto.suite));
}

/* Returns the size. */
static size_t signed_part(uint8_t out[SIGNED_MAX], tinyake_suite suite, uint16_t sender,
                          uint16_t receiver, const uint8_t *new2)
{
    tinyake_put_be16(out, sender);
    tinyake_put_be16(out + ID_SIZE, receiver);
    tinyake_bytes_copy(out + ID_SIZE + ID_SIZE, new2, message_size(suite));
    return ID_SIZE + ID_SIZE + message_size(suite);
}

static void reply(tinyake_draft *draft, const tinyake_party *self, const uint8_t nonces[AT_POINT])
{
    const tinyake_crypto *crypto = &self->crypto;
    uint8_t *new2 = draft->peer.new2, message[SIGNED_MAX];
    tinyake_bytes_copy(new2, nonces, AT_POINT);
    tinyake_bytes_copy(new2 + AT_POINT, self->ephemeral_point, tinyake_point_size(crypto->suite));

    const size_t size =
        signed_part(message, crypto->suite, self->identity->id, draft->peer.id, new2);
    crypto->ops->sign(crypto->backend, new2 + message_size(crypto->suite),
                      &self->identity->private_key, message, size);
    draft->replies = true;
}

static bool answer_new1(tinyake_draft *draft, const tinyake_party *self, const uint8_t *new1)
{
    tinyake_neighbor *peer = &draft->peer;
    if (!peer->registered &&
        tinyake_certificate_verify(&peer->public_key, &self->crypto, &self->identity->kgc_key,
                                   peer->id, new1 + NONCE) != TINYAKE_CERTIFICATE_VALID)
        return false;

    uint8_t answer[AT_POINT];
    write_answer(answer, self, peer, new1, false);
    reply(draft, self, answer);
    return true;
}

static void write_side(uint8_t *out, tinyake_suite suite, uint16_t id, const uint8_t nonce[NONCE],
                       const uint8_t *point)
{
    tinyake_put_be16(out, id);
    tinyake_bytes_copy(out + ID_SIZE, nonce, NONCE);
    tinyake_bytes_copy(out + ID_SIZE + NONCE, point, tinyake_point_size(suite));
}

/* This and the next are not inlined, so that a mote's stack holds their variables neither together
 * nor under a signature. */
__attribute__((noinline)) bool
tinyake_hardened_derive(tinyake_draft *draft, const tinyake_party *self, const uint8_t *new2)
{
    const tinyake_suite suite = self->crypto.suite;
    const size_t side = ID_SIZE + NONCE + tinyake_point_size(suite);
    const size_t own = self->identity->id < draft->peer.id ? 0 : side; /* the lower id is first */
    uint8_t transcript[2 * SIDE_MAX];
    write_side(transcript + own, suite, self->identity->id, new2 + AT_ECHO, self->ephemeral_point);
    write_side(transcript + side - own, suite, draft->peer.id, new2, new2 + AT_POINT);
    return tinyake_party_agree(draft, self, new2 + AT_POINT, transcript, 2 * side);
}

__attribute__((noinline)) static bool is_genuine(const tinyake_party *self,
                                                 const tinyake_neighbor *peer, const uint8_t *new2)
{
    const tinyake_crypto *crypto = &self->crypto;
    uint8_t message[SIGNED_MAX];
    const size_t size = signed_part(message, crypto->suite, peer->id, self->identity->id, new2);
    return crypto->ops->verify(crypto->backend, &peer->public_key, message, size,
                               new2 + message_size(crypto->suite));
}

static bool accept_genuine(tinyake_draft *draft, const tinyake_party *self, const uint8_t *new2)
{
    tinyake_neighbor *peer = &draft->peer;
    uint8_t answer[AT_POINT];
    write_answer(answer, self, peer, new2, true);
    if (is_fresh(self, peer, new2) && !is_behind_key(peer, new2, true)) {
        if (!tinyake_hardened_derive(draft, self, new2))
            return false;
        key_origin *origin = (key_origin *)(peer->new2 + AT_ORIGIN);
        mark(&origin->own, answer);
        mark(&origin->theirs, new2);
        tinyake_bytes_copy(origin->name, draft->key_name, NAME);

        /* If both ends have challenged, the answer is stored already, and may have been lost. */
        draft->replies = peer->key.held;
    }
    if (!tinyake_bytes_equal(peer->new2, answer, AT_POINT))
        reply(draft, self, answer);
    return true;
}

static bool accept_new2(tinyake_draft *draft, const tinyake_party *self, const uint8_t *new2)
{
    return is_genuine(self, &draft->peer, new2) && accept_genuine(draft, self, new2);
}

static const uint8_t *certificate_in(const uint8_t *new1)
{
    return new1 + NONCE;
}

#define FRAMES                                                                                     \
    .nonce_size = NONCE, .agrees = true, .new1_size = new1_size, .new2_size = new2_size,           \
    .write_new1 = write_new1, .answer_new1 = answer_new1, .accept_new2 = accept_new2,              \
    .new2_bears_nonce = true

static const tinyake_scheme always = {
    FRAMES,
    .exchange = &tinyake_exchange_open_shares,
    .react = react_without_end,
    .certificate_in = certificate_in,
};

const tinyake_scheme tinyake_scheme_hardened = {
    FRAMES,
    .exchange = &tinyake_exchange_guarded_shares,
    .react = react,
    .always = TINYAKE_HAS_ADMISSION ? &always : NULL,
};
