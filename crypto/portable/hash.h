/* SHA-1 and SHA-256 (FIPS 180-4), and HMAC (RFC 2104) on either. */
#ifndef TINYAKE_PORTABLE_HASH_H
#define TINYAKE_PORTABLE_HASH_H

#include "crypto/crypto.h"

enum {
    TINYAKE_HASH_BLOCK = 64,
};

typedef struct {
    uint32_t words[TINYAKE_MAC_MAX / 4];
} tinyake_hash_chain;

typedef struct {
    tinyake_hash_chain initial;
    void (*compress)(tinyake_hash_chain *chain, const uint8_t block[TINYAKE_HASH_BLOCK]);
    uint8_t size; /* of a digest */
} tinyake_hash;

/* A program links only those that it names. A build without secp256r1 has no SHA-256. */
extern const tinyake_hash tinyake_hash_sha1, tinyake_hash_sha256;

static inline size_t tinyake_digest_size(const tinyake_hash *hash)
{
    return TINYAKE_HAS_SECP256R1 ? hash->size : (size_t)TINYAKE_MAC_MAX;
}

/* A key, as the chaining values after its two padded blocks: a short message then costs two
 * compressions instead of four. As secret as the key. */
typedef struct {
    tinyake_hash_chain inner, outer;
    const tinyake_hash *hash;
} tinyake_hmac_key;

/* A digest may be written over the message. These functions leave traces of their inputs on the
 * stack, which callers with secrets remove by tinyake_stack_wipe(). */
void tinyake_digest(uint8_t *out, const tinyake_hash *hash, const uint8_t *message, size_t size);
void tinyake_hmac_prepare_with(tinyake_hmac_key *out, const tinyake_hash *hash, const uint8_t *key,
                               size_t size);
void tinyake_hmac(uint8_t *out, const tinyake_hmac_key *key, const uint8_t *message, size_t size);

#endif
