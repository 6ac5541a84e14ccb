/* A curve y^2 = x^3 - 3x + b of prime order. */
#ifndef TINYAKE_PORTABLE_CURVE_H
#define TINYAKE_PORTABLE_CURVE_H

#include "crypto/portable/kernel.h"

typedef struct {
    tinyake_curve name;
    const tinyake_field *field;
    const tinyake_hash *hash;
    uint16_t order_bits;
    uint8_t size;             /* bytes in a coordinate */
    uint8_t digits;           /* in a tinyake_integer with seven bits to spare above the order */
    uint8_t comb_columns;     /* order_bits / TINYAKE_COMB_TEETH, rounded up */
    uint8_t division_batches; /* see tinyake_modular_divide() */
    uint8_t nonce_draws;      /* see ecdsa.c */

    /* (prime + 1) / 4 is this many ones, and then this many zeros. On secp256r1 two more ones
     * lie between them, each so many places below the last. */
    uint8_t root_ones, root_steps[2], root_zeros;

    const tinyake_scalar *order;
    uint8_t prime[TINYAKE_ELEMENT_SIZE], b[TINYAKE_ELEMENT_SIZE]; /* big-endian, of `size` bytes */
    tinyake_point generator;
} tinyake_ec;

/* A build without that curve spends no code on what only it needs. Above all, its order is below
 * its prime, while on the others every coordinate is also a scalar. */
static inline bool tinyake_ec_is_secp256r1(const tinyake_ec *curve)
{
    return TINYAKE_IS_SECP256R1(curve->name);
}

#endif
