/* Seals and opens Data frames. Session keys are derived anew for each: a mote has no RAM to keep
 * them, and a hash costs it less than the frame does. */
#include "proto/session.h"

#include "crypto/bytes.h"

enum {
    ADDRESSES_SIZE = 4,
};

typedef struct {
    uint8_t key[TINYAKE_MAC_MAX]; /* the first TINYAKE_SESSION_KEY_SIZE bytes count */
    uint8_t nonce[TINYAKE_CCM_NONCE_SIZE];
} session;

/* The nonce is source, destination, counter and zeros. The key is a MAC of the first two, and so
 * differs between the directions. */
static void derive(session *out, const tinyake_frame *frame, const tinyake_crypto *crypto,
                   const tinyake_key *key)
{
    tinyake_bytes_wipe(out, sizeof *out);
    tinyake_put_be16(out->nonce, frame->source);
    tinyake_put_be16(out->nonce + 2, frame->destination);
    tinyake_bytes_copy(out->nonce + ADDRESSES_SIZE, frame->payload, TINYAKE_COUNTER_SIZE);
    crypto->ops->mac(crypto->backend, out->key, key->bytes, tinyake_key_size(crypto->suite),
                     out->nonce, ADDRESSES_SIZE);
}

void tinyake_session_seal(tinyake_frame *frame, const tinyake_crypto *crypto,
                          const tinyake_key *key, uint32_t counter)
{
    session secret;
    tinyake_put_be32(frame->payload, counter);
    derive(&secret, frame, crypto, key);
    crypto->ops->seal(crypto->backend, frame->payload + TINYAKE_COUNTER_SIZE,
                      (size_t)frame->size - TINYAKE_DATA_OVERHEAD, secret.key, secret.nonce);
    tinyake_bytes_wipe(&secret, sizeof secret);
}

bool tinyake_session_open(tinyake_frame *frame, const tinyake_crypto *crypto, tinyake_key *key)
{
    const uint32_t counter = tinyake_get_be32(frame->payload) & TINYAKE_COUNTER_MAX;
    if (!key->held || counter <= key->counter)
        return false;

    session secret;
    derive(&secret, frame, crypto, key);
    const bool genuine =
        crypto->ops->unseal(crypto->backend, frame->payload + TINYAKE_COUNTER_SIZE,
                            (size_t)frame->size - TINYAKE_DATA_OVERHEAD, secret.key, secret.nonce);
    tinyake_bytes_wipe(&secret, sizeof secret);
    if (genuine) {
        key->counter = counter;
        key->confirmed = true;
    }
    return genuine;
}
