/* Forwards each call of the crypto interface, and counts it. */
#include "sim/mote/meter.h"

#include "crypto/extended.h"

enum {
    HASH_BLOCK_SIZE = 64,
    AES_BLOCK_SIZE = 16,
};

static const tinyake_crypto *count(void *backend, operation which)
{
    crypto_meter *meter = backend;
    meter->calls[which]++;
    return &meter->inner;
}

static const tinyake_crypto *count_reading_point(void *backend)
{
    crypto_meter *meter = backend;
    return meter->inner.suite.compressed ? count(meter, OPERATION_SQUARE_ROOT) : &meter->inner;
}

static const tinyake_crypto *count_blocks(void *backend, operation which, size_t blocks)
{
    crypto_meter *meter = backend;
    if (meter->counts_blocks)
        meter->calls[which] += (uint32_t)blocks;
    return &meter->inner;
}

/* SHA-1 and SHA-256 both add at least 9 bytes. */
static size_t hash_blocks(size_t size)
{
    return (size + 9 + HASH_BLOCK_SIZE - 1) / HASH_BLOCK_SIZE;
}

/* A long key is hashed first. The outer hash takes a block for the key and one for the digest. */
static size_t hmac_blocks(size_t key_size, size_t size)
{
    return (key_size > HASH_BLOCK_SIZE ? hash_blocks(key_size) : 0) +
           hash_blocks(HASH_BLOCK_SIZE + size) + 2;
}

static size_t aes_blocks(size_t size)
{
    return (size + AES_BLOCK_SIZE - 1) / AES_BLOCK_SIZE;
}

/* The MAC and the key stream each take a first block, and then the text. The MAC also takes any
 * associated data, after 2 bytes of length. */
static size_t ccm_blocks(size_t size, size_t associated_size)
{
    return 2 * (1 + aes_blocks(size)) + (associated_size > 0 ? aes_blocks(2 + associated_size) : 0);
}

/* A sum of points or a product of scalars is about a hundredth of the multiplications that it comes
 * with, or less. RSA keys are made before deployment. */
static const tinyake_crypto *unpriced(void *backend)
{
    return &((crypto_meter *)backend)->inner;
}

static certificate_cache *cache_of(const void *backend)
{
    return ((const crypto_meter *)backend)->cache;
}

static void derive_public(void *backend, tinyake_point *out, const tinyake_scalar *secret)
{
    const tinyake_crypto *inner = count(backend, OPERATION_GENERATE);
    inner->ops->derive_public(inner->backend, out, secret);
}

static bool decode_point(void *backend, tinyake_point *out, const uint8_t *wire)
{
    const tinyake_crypto *inner = count_reading_point(backend);
    return certificate_cache_decode(cache_of(backend), inner, out, wire);
}

static void sign(void *backend, uint8_t *signature, const tinyake_scalar *secret,
                 const uint8_t *message, size_t size)
{
    const tinyake_crypto *inner = count(backend, OPERATION_SIGN);
    inner->ops->sign(inner->backend, signature, secret, message, size);
}

static bool verify(void *backend, const tinyake_point *signer, const uint8_t *message, size_t size,
                   const uint8_t *signature)
{
    const tinyake_crypto *inner = count(backend, OPERATION_VERIFY);
    return inner->ops->verify(inner->backend, signer, message, size, signature);
}

static bool verify_certificate(void *backend, const tinyake_point *signer, const uint8_t *message,
                               size_t size, const uint8_t *signature)
{
    const tinyake_crypto *inner = count(backend, OPERATION_VERIFY_CERTIFICATE);
    return certificate_cache_verify(cache_of(backend), inner, signer, message, size, signature);
}

static void encrypt_message(void *backend, uint8_t *ciphertext, const tinyake_point *receiver,
                            const tinyake_scalar *ephemeral, const uint8_t *message, size_t size)
{
    const tinyake_crypto *inner = count(backend, OPERATION_ENCRYPT);
    inner->ops->encrypt(inner->backend, ciphertext, receiver, ephemeral, message, size);
}

static bool decrypt_message(void *backend, uint8_t *message, size_t size,
                            const tinyake_scalar *secret, const uint8_t *ciphertext)
{
    count_reading_point(backend);
    const tinyake_crypto *inner = count(backend, OPERATION_DECRYPT);
    return inner->ops->decrypt(inner->backend, message, size, secret, ciphertext);
}

static void mac(void *backend, uint8_t *out, const uint8_t *key, size_t key_size,
                const uint8_t *message, size_t size)
{
    const tinyake_crypto *inner =
        count_blocks(backend, OPERATION_HASH_BLOCK, hmac_blocks(key_size, size));
    inner->ops->mac(inner->backend, out, key, key_size, message, size);
}

static void agree(void *backend, uint8_t *shared_x, const tinyake_scalar *secret,
                  const tinyake_point *peer)
{
    const tinyake_crypto *inner = count(backend, OPERATION_AGREE);
    inner->ops->agree(inner->backend, shared_x, secret, peer);
}

static void seal(void *backend, uint8_t *text, size_t size,
                 const uint8_t key[TINYAKE_SESSION_KEY_SIZE],
                 const uint8_t nonce[TINYAKE_CCM_NONCE_SIZE])
{
    const tinyake_crypto *inner = count_blocks(backend, OPERATION_AES_BLOCK, ccm_blocks(size, 0));
    inner->ops->seal(inner->backend, text, size, key, nonce);
}

static bool unseal(void *backend, uint8_t *text, size_t size,
                   const uint8_t key[TINYAKE_SESSION_KEY_SIZE],
                   const uint8_t nonce[TINYAKE_CCM_NONCE_SIZE])
{
    const tinyake_crypto *inner = count_blocks(backend, OPERATION_AES_BLOCK, ccm_blocks(size, 0));
    return inner->ops->unseal(inner->backend, text, size, key, nonce);
}

static void hash(void *backend, uint8_t *digest, const uint8_t *message, size_t size)
{
    const tinyake_crypto *inner = count_blocks(backend, OPERATION_HASH_BLOCK, hash_blocks(size));
    inner->ops->extended->hash(inner->backend, digest, message, size);
}

static void seal_with(void *backend, uint8_t *text, size_t size, const uint8_t *associated,
                      size_t associated_size, const uint8_t key[TINYAKE_SESSION_KEY_SIZE],
                      const uint8_t nonce[TINYAKE_CCM_NONCE_SIZE])
{
    const tinyake_crypto *inner =
        count_blocks(backend, OPERATION_AES_BLOCK, ccm_blocks(size, associated_size));
    inner->ops->extended->seal_with(inner->backend, text, size, associated, associated_size, key,
                                    nonce);
}

static bool unseal_with(void *backend, uint8_t *text, size_t size, const uint8_t *associated,
                        size_t associated_size, const uint8_t key[TINYAKE_SESSION_KEY_SIZE],
                        const uint8_t nonce[TINYAKE_CCM_NONCE_SIZE])
{
    const tinyake_crypto *inner =
        count_blocks(backend, OPERATION_AES_BLOCK, ccm_blocks(size, associated_size));
    return inner->ops->extended->unseal_with(inner->backend, text, size, associated,
                                             associated_size, key, nonce);
}

static bool decode_x(void *backend, tinyake_point *out, const uint8_t *x)
{
    const tinyake_crypto *inner = count(backend, OPERATION_SQUARE_ROOT);
    return inner->ops->extended->decode_x(inner->backend, out, x);
}

static void multiply_generator(void *backend, tinyake_group_point *out,
                               const tinyake_scalar *factor)
{
    const tinyake_crypto *inner = count(backend, OPERATION_MULTIPLY_GENERATOR);
    inner->ops->extended->multiply_generator(inner->backend, out, factor);
}

static void multiply_point(void *backend, tinyake_group_point *out, const tinyake_scalar *factor,
                           const tinyake_group_point *point)
{
    const tinyake_crypto *inner = count(backend, OPERATION_MULTIPLY_POINT);
    inner->ops->extended->multiply_point(inner->backend, out, factor, point);
}

static void add_points(void *backend, tinyake_group_point *out, const tinyake_group_point *a,
                       const tinyake_group_point *b)
{
    const tinyake_crypto *inner = unpriced(backend);
    inner->ops->extended->add_points(inner->backend, out, a, b);
}

static bool decode_group_point(void *backend, tinyake_group_point *out, const uint8_t *wire)
{
    const tinyake_crypto *inner = count_reading_point(backend);
    return inner->ops->extended->decode_group_point(inner->backend, out, wire);
}

static void multiply_add(void *backend, tinyake_scalar *out, const tinyake_scalar *a,
                         const tinyake_scalar *b, const tinyake_scalar *c)
{
    const tinyake_crypto *inner = unpriced(backend);
    inner->ops->extended->multiply_add(inner->backend, out, a, b, c);
}

static void rsa_generate(void *backend, tinyake_rsa_private_key *out,
                         const uint8_t seed[TINYAKE_RSA_SEED_SIZE])
{
    const tinyake_crypto *inner = unpriced(backend);
    inner->ops->extended->rsa_generate(inner->backend, out, seed);
}

static bool rsa_private(void *backend, uint8_t block[TINYAKE_RSA_SIZE],
                        const tinyake_rsa_private_key *key)
{
    const tinyake_crypto *inner = count(backend, OPERATION_RSA_PRIVATE);
    return inner->ops->extended->rsa_private(inner->backend, block, key);
}

static bool rsa_public(void *backend, uint8_t block[TINYAKE_RSA_SIZE],
                       const tinyake_rsa_public_key *key)
{
    const tinyake_crypto *inner = count(backend, OPERATION_RSA_PUBLIC);
    return inner->ops->extended->rsa_public(inner->backend, block, key);
}

static bool rsa_verify_certificate(void *backend, const tinyake_rsa_public_key *signer,
                                   const uint8_t *message, size_t size,
                                   const uint8_t signature[TINYAKE_RSA_SIZE])
{
    count_blocks(backend, OPERATION_HASH_BLOCK, hash_blocks(size));
    const tinyake_crypto *inner = count(backend, OPERATION_RSA_PUBLIC);
    return inner->ops->extended->rsa_verify_certificate(inner->backend, signer, message, size,
                                                        signature);
}

static const tinyake_extended_ops extended = {
    .hash = hash,
    .seal_with = seal_with,
    .unseal_with = unseal_with,
    .decode_x = decode_x,
    .multiply_generator = multiply_generator,
    .multiply_point = multiply_point,
    .add_points = add_points,
    .decode_group_point = decode_group_point,
    .multiply_add = multiply_add,
    .rsa_generate = rsa_generate,
    .rsa_private = rsa_private,
    .rsa_public = rsa_public,
    .rsa_verify_certificate = rsa_verify_certificate,
};

#define BASIC_OPERATIONS                                                                           \
    .derive_public = derive_public, .decode_point = decode_point, .sign = sign, .verify = verify,  \
    .verify_certificate = verify_certificate, .encrypt = encrypt_message,                          \
    .decrypt = decrypt_message, .mac = mac, .agree = agree, .seal = seal, .unseal = unseal

tinyake_crypto meter_interface(crypto_meter *meter)
{
    static const tinyake_crypto_ops basic = {BASIC_OPERATIONS};
    static const tinyake_crypto_ops all = {BASIC_OPERATIONS, .extended = &extended};
    const tinyake_crypto *inner = &meter->inner;
    return (tinyake_crypto){tinyake_is_extended(inner) ? &all : &basic, meter, inner->suite};
}
