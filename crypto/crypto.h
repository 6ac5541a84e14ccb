/* The one interface to cryptography: ECDSA, ECIES and ECDH over a prime curve, HMAC and AES-CCM.
 *
 * Back ends are deterministic. Whatever is random comes in as an argument, so every back end gives
 * the same bytes for the same input. Outputs come first and never overlap inputs. */
#ifndef TINYAKE_CRYPTO_H
#define TINYAKE_CRYPTO_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Room for a coordinate, in bytes. A build without secp256r1 may lower it to 20. */
#ifndef TINYAKE_FIELD_MAX
#define TINYAKE_FIELD_MAX 32
#endif
#define TINYAKE_HAS_SECP256R1 (TINYAKE_FIELD_MAX >= 32)

/* A build that runs on no other curve may set this to 1, which makes the sizes constants. */
#ifndef TINYAKE_ONLY_SECP256R1
#define TINYAKE_ONLY_SECP256R1 0
#endif
#define TINYAKE_IS_SECP256R1(curve)                                                                \
    (TINYAKE_HAS_SECP256R1 && (TINYAKE_ONLY_SECP256R1 || (curve) == TINYAKE_SECP256R1))

#if TINYAKE_FIELD_MAX < 20
#error "every build has secp160r1"
#endif

enum {
    TINYAKE_SCALAR_SIZE = TINYAKE_FIELD_MAX + 1, /* the order of secp160r1 has 161 bits */
    TINYAKE_SIGNATURE_MAX = 2 * TINYAKE_FIELD_MAX,
    TINYAKE_MAC_MAX = TINYAKE_HAS_SECP256R1 ? 32 : 20,

    TINYAKE_SESSION_KEY_SIZE = 16,
    TINYAKE_CCM_NONCE_SIZE = 13,
    TINYAKE_TAG_SIZE = 8,
    TINYAKE_SEALED_TEXT_MAX = 102,
};

/* These values travel in certificates. The hash is SHA-256 on secp256r1, and SHA-1 otherwise. */
typedef enum {
    TINYAKE_SECP160R1 = 1,
    TINYAKE_SECP128R1 = 2,
    TINYAKE_SECP256R1 = 3,
} tinyake_curve;

typedef struct {
    tinyake_curve curve;
    bool compressed; /* points travel as a sign byte (2 or 3) and x, instead of x and y */
} tinyake_suite;

/* Big-endian, with leading zeros. From 1 to the group order less one. */
typedef struct {
    uint8_t bytes[TINYAKE_SCALAR_SIZE];
} tinyake_scalar;

/* A point known to be on the curve: x then y, big-endian, each of tinyake_field_size() bytes. */
typedef struct {
    uint8_t xy[2 * TINYAKE_FIELD_MAX];
} tinyake_point;

/* A source of secret random bytes. It cannot fail. */
typedef struct {
    void (*fill)(void *state, uint8_t *out, size_t size);
    void *state;
} tinyake_random;

/* Checks r || s over the hash of the message. An s in the upper half of the order is refused. */
typedef bool tinyake_verify_fn(void *backend, const tinyake_point *signer, const uint8_t *message,
                               size_t size, const uint8_t *signature);

typedef struct {
    void (*derive_public)(void *backend, tinyake_point *out, const tinyake_scalar *secret);

    /* Reads a point in the suite's wire format. False if it is not on the curve. */
    bool (*decode_point)(void *backend, tinyake_point *out, const uint8_t *wire);

    /* ECDSA with the nonce of RFC 6979. Writes r || s, with s in the lower half. */
    void (*sign)(void *backend, uint8_t *signature, const tinyake_scalar *secret,
                 const uint8_t *message, size_t size);

    tinyake_verify_fn *verify;

    /* The same check, for the one signer known in advance: a back end may keep tables for the
     * KGC's key, so this has a cost of its own. */
    tinyake_verify_fn *verify_certificate;

    /* ECIES of SEC 1, with XOR and HMAC. Writes tinyake_ciphertext_size() bytes: the
     * ephemeral point, the encrypted message, the tag. */
    void (*encrypt)(void *backend, uint8_t *ciphertext, const tinyake_point *receiver,
                    const tinyake_scalar *ephemeral, const uint8_t *message, size_t size);

    /* Recovers a message of `size` bytes. False, with nothing written, if the point is off the
     * curve or the tag is wrong. */
    bool (*decrypt)(void *backend, uint8_t *message, size_t size, const tinyake_scalar *secret,
                    const uint8_t *ciphertext);

    /* HMAC, with a key of any size. Writes tinyake_mac_size() bytes. */
    void (*mac)(void *backend, uint8_t *out, const uint8_t *key, size_t key_size,
                const uint8_t *message, size_t size);

    /* Plain ECDH. Writes tinyake_field_size() bytes. */
    void (*agree)(void *backend, uint8_t *shared_x, const tinyake_scalar *secret,
                  const tinyake_point *peer);

    /* AES-128-CCM without associated data. Encrypts up to TINYAKE_SEALED_TEXT_MAX bytes in place,
     * and writes the tag after them. A key must never meet the same nonce twice. */
    void (*seal)(void *backend, uint8_t *text, size_t size,
                 const uint8_t key[TINYAKE_SESSION_KEY_SIZE],
                 const uint8_t nonce[TINYAKE_CCM_NONCE_SIZE]);

    /* Undoes that; `size` is without the tag. False, with the text as it was, if the tag is wrong.
     */
    bool (*unseal)(void *backend, uint8_t *text, size_t size,
                   const uint8_t key[TINYAKE_SESSION_KEY_SIZE],
                   const uint8_t nonce[TINYAKE_CCM_NONCE_SIZE]);

    /* The operations of extended.h, or null in a back end without them. */
    const struct tinyake_extended_ops *extended;
} tinyake_crypto_ops;

/* A back end set up for one suite. One thread at a time may use it. */
typedef struct {
    const tinyake_crypto_ops *ops;
    void *backend;
    tinyake_suite suite;
} tinyake_crypto;

size_t tinyake_field_size(tinyake_suite suite);
size_t tinyake_point_size(tinyake_suite suite); /* on the wire */
size_t tinyake_signature_size(tinyake_suite suite);
size_t tinyake_mac_size(tinyake_suite suite);
size_t tinyake_ciphertext_size(tinyake_suite suite, size_t message_size);

/* Writes tinyake_point_size() bytes. */
void tinyake_point_encode(uint8_t *wire, tinyake_suite suite, const tinyake_point *point);

/* The order of each curve's group. */
extern const tinyake_scalar tinyake_secp160r1_order, tinyake_secp128r1_order;
#if TINYAKE_HAS_SECP256R1
extern const tinyake_scalar tinyake_secp256r1_order;
#endif

/* 1 if the scalar is from 1 to the order less one, or else 0. In constant time. */
uint16_t tinyake_scalar_in_range(const tinyake_scalar *scalar, const tinyake_scalar *order);

/* Draws a private key or an ephemeral scalar. */
void tinyake_scalar_draw(tinyake_scalar *out, tinyake_suite suite, const tinyake_random *random);

#endif
