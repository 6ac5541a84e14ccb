/* The crypto interface in freestanding C, for motes and hosts alike. */
#ifndef TINYAKE_PORTABLE_BACKEND_H
#define TINYAKE_PORTABLE_BACKEND_H

#include "crypto/crypto.h"
#include "crypto/portable/comb.h"

static inline bool tinyake_portable_supports(tinyake_curve curve)
{
    return curve == TINYAKE_SECP160R1 || curve == TINYAKE_SECP128R1 ||
           (TINYAKE_HAS_SECP256R1 && curve == TINYAKE_SECP256R1);
}

/* A program links only the curves that it names. */
extern const tinyake_ec tinyake_ec_secp160r1, tinyake_ec_secp128r1, tinyake_ec_secp256r1;

static inline const tinyake_ec *tinyake_ec_named(tinyake_curve curve)
{
    if (TINYAKE_HAS_SECP256R1 && curve == TINYAKE_SECP256R1)
        return &tinyake_ec_secp256r1;
    return curve == TINYAKE_SECP160R1 ? &tinyake_ec_secp160r1 : &tinyake_ec_secp128r1;
}

/* The back end only reads this, so it and its tables may lie in flash. */
typedef struct {
    const tinyake_ec *curve;
    bool compressed;
    const tinyake_comb *generator;
    const tinyake_comb *kgc; /* may be null; certificates of other signers only take longer */
    const tinyake_point *kgc_key;
} tinyake_portable;

static inline tinyake_suite tinyake_portable_suite(const tinyake_portable *setup)
{
    const tinyake_suite suite = {setup->curve->name, setup->compressed};
    return suite;
}

/* `setup` must outlive `crypto`. There is nothing to close. */
void tinyake_portable_open(tinyake_crypto *crypto, const tinyake_portable *setup);

/* The same with null for `encrypt` and `decrypt`, so that a program need not link them. */
void tinyake_portable_open_without_ecies(tinyake_crypto *crypto, const tinyake_portable *setup);

/* Precomputes the table of a point, or of the generator if that is null. It takes about as long as
 * a handshake, so a mote gets its tables from the host. */
void tinyake_comb_build(tinyake_comb *out, const tinyake_ec *curve, const tinyake_point *base);

/* A table as it lies in the memory of an MSP430 whose elements have this size: 32 bytes in a build
 * with secp256r1, and 20 otherwise. Writes 2 * TINYAKE_COMB_ENTRIES elements. */
void tinyake_comb_export_sized(uint8_t *out, size_t element_size, const tinyake_comb *comb);

/* The same for elements of 20 bytes. */
void tinyake_comb_export(uint8_t out[TINYAKE_COMB_SIZE], const tinyake_comb *comb);

#endif
