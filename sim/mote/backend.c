/* Sets the crypto back ends up on the host. */
#include "sim/mote/backend.h"

#include <stdatomic.h>
#include <stdlib.h>

#include "crypto/model/backend.h"
#include "crypto/openssl/backend.h"
#include "crypto/portable/backend.h"
#include "sim/kgc/authority.h"
#include "sim/system/memory.h"

/* Some distributions build OpenSSL without the small curves. Trying is slow, and every point and
 * every run asks, so a curve that worked is remembered. */
static bool check_openssl(tinyake_curve curve, origin at, problem *error)
{
    static atomic_bool offered[UINT8_MAX + 1];
    tinyake_crypto trial;
    if (offered[curve])
        return true;
    if (!tinyake_openssl_open(&trial, (tinyake_suite){.curve = curve}))
        return BAD_INPUT(error, at,
                         "this system's OpenSSL lacks %s or its hash; use crypto: portable, which "
                         "gives the same metrics",
                         tinyake_openssl_curve_name(curve));
    offered[curve] = true;
    return host_crypto_close(&trial, true, error);
}

static void close_openssl(tinyake_crypto *crypto)
{
    tinyake_openssl_close(crypto);
}

const crypto_backend crypto_backend_openssl = {
    .open = host_crypto_open,
    .check_curve = check_openssl,
    .check_sound = host_crypto_check,
    .close = close_openssl,
    .extended = true,
};

/* What a mote has in flash. The back end's own pointer leads to the first member. */
typedef struct {
    tinyake_portable setup;
    tinyake_comb generator, kgc;
    tinyake_point kgc_key;
} portable_storage;

static bool accept_any_curve(tinyake_curve curve, origin at, problem *error)
{
    (void)curve, (void)at, (void)error;
    return true;
}

static bool open_portable(tinyake_crypto *crypto, tinyake_suite suite, problem *error)
{
    (void)error;
    portable_storage *storage = memory_array(1, sizeof *storage);
    storage->setup = (tinyake_portable){
        .curve = tinyake_ec_named(suite.curve),
        .compressed = suite.compressed,
        .generator = &storage->generator,
        .kgc_key = &storage->kgc_key,
    };
    tinyake_comb_build(&storage->generator, storage->setup.curve, NULL);
    tinyake_portable_open(crypto, &storage->setup);
    return true;
}

static void build_kgc_table(const tinyake_crypto *crypto, const tinyake_point *kgc_key)
{
    portable_storage *storage = crypto->backend;
    storage->kgc_key = *kgc_key;
    tinyake_comb_build(&storage->kgc, storage->setup.curve, kgc_key);
    storage->setup.kgc = &storage->kgc;
}

static bool never_fails(const tinyake_crypto *crypto, problem *error)
{
    (void)crypto, (void)error;
    return true;
}

static void close_portable(tinyake_crypto *crypto)
{
    free(crypto->backend);
}

const crypto_backend crypto_backend_portable = {
    .open = open_portable,
    .check_curve = accept_any_curve,
    .expect_kgc = build_kgc_table,
    .check_sound = never_fails,
    .close = close_portable,
};

static bool open_model(tinyake_crypto *crypto, tinyake_suite suite, problem *error)
{
    (void)error;
    tinyake_model_open(crypto, suite);
    return true;
}

static void close_model(tinyake_crypto *crypto)
{
    (void)crypto;
}

const crypto_backend crypto_backend_model = {
    .open = open_model,
    .check_curve = accept_any_curve,
    .check_sound = never_fails,
    .close = close_model,
    .symbolic = true,
    .extended = true,
};

/* OpenSSL has assembly for secp256r1, and only its general code for the small curves. */
const crypto_backend *crypto_backend_fastest(tinyake_curve curve, bool needs_extended)
{
    return needs_extended || curve == TINYAKE_SECP256R1 ? &crypto_backend_openssl
                                                        : &crypto_backend_portable;
}

bool crypto_backend_check_extended(const crypto_backend *self, const char *scheme, origin at,
                                   problem *error)
{
    return self->extended || BAD_INPUT(error, at,
                                       "the scheme %.60s needs operations that the mote's "
                                       "cryptography lacks; use crypto: openssl or model",
                                       scheme);
}
