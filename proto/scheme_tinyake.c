/* The paper's scheme: each side sends the other a share, encrypted and signed.
 *
 *     A -> *   New1 = nonce_A || certificate_A
 *     A -> B   New2 = C || sign_A(C || nonce_B),  where C = encrypt_B(share_A)
 *     key = share_A XOR share_B
 *
 * To admit at any time, a keyed node uses the key's name as its nonce for that peer. A peer that
 * holds the same key does not sign it, and nobody could before the key was made. So a New2 that
 * verifies shows that the peer has lost the key or begun a stage, and holds its newest share. The
 * node's own share stays until it draws a new secret. tests/spin/handshake.pml models these rules.
 */
#include "crypto/bytes.h"
#include "proto/exchange.h"

enum {
    SIGNED_MAX = 2 * TINYAKE_FIELD_MAX + TINYAKE_KEY_MAX + TINYAKE_MAC_MAX + TINYAKE_NONCE_SIZE,
};

static size_t ciphertext_size(tinyake_suite suite)
{
    return tinyake_ciphertext_size(suite, tinyake_key_size(suite));
}

static size_t new1_size(tinyake_suite suite)
{
    return TINYAKE_NONCE_SIZE + tinyake_certificate_size(suite);
}

static size_t new2_size(tinyake_suite suite)
{
    return ciphertext_size(suite) + tinyake_signature_size(suite);
}

/* What New2's signature covers: its ciphertext, then the receiver's nonce. Returns the size. */
static size_t signed_part(uint8_t out[SIGNED_MAX], tinyake_suite suite, const uint8_t *new2,
                          const uint8_t nonce[TINYAKE_NONCE_SIZE])
{
    const size_t size = ciphertext_size(suite);
    tinyake_bytes_copy(out, new2, size);
    tinyake_bytes_copy(out + size, nonce, TINYAKE_NONCE_SIZE);
    return size + TINYAKE_NONCE_SIZE;
}

static void write_new1(uint8_t *new1, const tinyake_party *self, const tinyake_neighbor *peer)
{
    (void)peer;
    tinyake_bytes_copy(new1, self->nonce, TINYAKE_NONCE_SIZE);
    tinyake_bytes_copy(new1 + TINYAKE_NONCE_SIZE, self->identity->certificate,
                       tinyake_certificate_size(self->crypto.suite));
}

static bool answer_new1(tinyake_draft *draft, const tinyake_party *self, const uint8_t *new1)
{
    const tinyake_crypto *crypto = &self->crypto;
    tinyake_neighbor *peer = &draft->peer;
    if (tinyake_certificate_verify(&peer->public_key, crypto, &self->identity->kgc_key, peer->id,
                                   new1 + TINYAKE_NONCE_SIZE) != TINYAKE_CERTIFICATE_VALID)
        return false;

    tinyake_party_encrypt_share(peer, self);
    uint8_t message[SIGNED_MAX];
    const size_t size = signed_part(message, crypto->suite, peer->new2, new1);
    crypto->ops->sign(crypto->backend, peer->new2 + ciphertext_size(crypto->suite),
                      &self->identity->private_key, message, size);
    draft->replies = true;
    return true;
}

static bool accept_for_nonce(tinyake_draft *draft, const tinyake_party *self, const uint8_t *new2,
                             const uint8_t nonce[TINYAKE_NONCE_SIZE])
{
    const tinyake_crypto *crypto = &self->crypto;
    const size_t key_size = tinyake_key_size(crypto->suite);
    uint8_t message[SIGNED_MAX];
    const size_t size = signed_part(message, crypto->suite, new2, nonce);
    if (!crypto->ops->verify(crypto->backend, &draft->peer.public_key, message, size,
                             new2 + ciphertext_size(crypto->suite)) ||
        !crypto->ops->decrypt(crypto->backend, draft->key, key_size, &self->identity->private_key,
                              new2))
        return false;

    uint8_t share[TINYAKE_MAC_MAX];
    tinyake_party_share(share, self, draft->peer.id);
    for (size_t i = 0; i < key_size; i++)
        draft->key[i] ^= share[i];
    tinyake_bytes_wipe(share, sizeof share);
    draft->keyed = true;
    return true;
}

static bool accept_new2(tinyake_draft *draft, const tinyake_party *self, const uint8_t *new2)
{
    return accept_for_nonce(draft, self, new2, self->nonce);
}

/* It lies behind the stored New2, and holds while the key does. */
typedef struct {
    uint8_t name[TINYAKE_NONCE_SIZE];
    uint8_t new2_mark[TINYAKE_NONCE_SIZE]; /* of the latest that verified; a copy costs nothing */
} key_notes;

enum {
    AT_NOTES = TINYAKE_NEW2_MAX - sizeof(key_notes),
};

static const key_notes *notes_of(const tinyake_neighbor *peer)
{
    return (const key_notes *)(peer->new2 + AT_NOTES);
}

/* Once this node has drawn other shares, the same New2 makes another key, and has another mark. */
static void mark(uint8_t out[TINYAKE_NONCE_SIZE], const tinyake_party *self, const uint8_t *new2)
{
    const uint8_t *end = new2 + new2_size(self->crypto.suite) - TINYAKE_NONCE_SIZE;
    for (size_t i = 0; i < TINYAKE_NONCE_SIZE; i++)
        out[i] = end[i] ^ self->nonce[i];
}

static const uint8_t *next_nonce(const tinyake_party *self, const tinyake_neighbor *peer)
{
    return peer && peer->key.held ? notes_of(peer)->name : self->nonce;
}

static void write_next_new1(uint8_t *new1, const tinyake_party *self, const tinyake_neighbor *peer)
{
    write_new1(new1, self, peer);
    tinyake_bytes_copy(new1, next_nonce(self, peer), TINYAKE_NONCE_SIZE);
}

static bool accept_next_new2(tinyake_draft *draft, const tinyake_party *self, const uint8_t *new2)
{
    const tinyake_crypto *crypto = &self->crypto;
    tinyake_neighbor *peer = &draft->peer;
    if (!accept_for_nonce(draft, self, new2, next_nonce(self, peer)))
        return false;

    /* The peer may have signed while it still lacked this very key. */
    draft->keyed =
        !peer->key.held || !tinyake_bytes_equal(draft->key, peer->key.bytes, TINYAKE_KEY_MAX);

    /* One byte long, so that this MAC is no session key. */
    static const uint8_t label[] = {'N'};
    uint8_t name[TINYAKE_MAC_MAX];
    key_notes *notes = (key_notes *)(peer->new2 + AT_NOTES);
    crypto->ops->mac(crypto->backend, name, draft->key, tinyake_key_size(crypto->suite), label,
                     sizeof label);
    tinyake_bytes_copy(notes->name, name, sizeof notes->name);
    mark(notes->new2_mark, self, new2);
    return true;
}

static tinyake_reaction react(const tinyake_party *self, const tinyake_neighbor *sender,
                              const tinyake_frame *frame)
{
    const key_notes *notes = notes_of(sender);
    const bool keyed = sender->key.held;
    if (frame->type == TINYAKE_NEW2) {
        uint8_t seen[TINYAKE_NONCE_SIZE];
        mark(seen, self, frame->payload);
        return keyed && tinyake_bytes_equal(seen, notes->new2_mark, sizeof seen) ? TINYAKE_IGNORE
                                                                                 : TINYAKE_WORK;
    }

    if (keyed && tinyake_bytes_equal(frame->payload, notes->name, sizeof notes->name))
        return TINYAKE_IGNORE;
    if (sender->key.confirmed) /* nothing is signed for it until it has signed the name */
        return TINYAKE_INTRODUCE;
    if (tinyake_bytes_equal(frame->payload, sender->new1_start, TINYAKE_NONCE_SIZE))
        return TINYAKE_REPEAT;
    return keyed && frame->destination == TINYAKE_BROADCAST ? TINYAKE_INTRODUCE : TINYAKE_WORK;
}

static const uint8_t *certificate_in(const uint8_t *new1)
{
    return new1 + TINYAKE_NONCE_SIZE;
}

static const tinyake_scheme always = {
    .exchange = &tinyake_exchange_open_shares,
    .nonce_size = TINYAKE_NONCE_SIZE,
    .new1_size = new1_size,
    .new2_size = new2_size,
    .write_new1 = write_next_new1,
    .answer_new1 = answer_new1,
    .accept_new2 = accept_next_new2,
    .react = react,
    .certificate_in = certificate_in,
};

const tinyake_scheme tinyake_scheme_tinyake = {
    .exchange = &tinyake_exchange_shares,
    .nonce_size = TINYAKE_NONCE_SIZE,
    .new1_size = new1_size,
    .new2_size = new2_size,
    .write_new1 = write_new1,
    .answer_new1 = answer_new1,
    .accept_new2 = accept_new2,
    .always = TINYAKE_HAS_ADMISSION ? &always : NULL,
};
