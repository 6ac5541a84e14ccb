/* Makes keys and identities, for KGC folders and simulated nodes alike. */
#include "sim/kgc/authority.h"

#include "crypto/openssl/backend.h"

bool host_crypto_open(tinyake_crypto *crypto, tinyake_suite suite, problem *error)
{
    return tinyake_openssl_open(crypto, suite) ||
           FAILED(error,
                  "this system's OpenSSL lacks %s or its hash, so it cannot make or read a KGC on "
                  "that curve; do this on a system that has it, such as Debian or Ubuntu. A "
                  "simulation needs no KGC, and works here with crypto: portable or model",
                  tinyake_openssl_curve_name(suite.curve));
}

bool host_crypto_check(const tinyake_crypto *crypto, problem *error)
{
    return tinyake_openssl_is_sound(crypto) ||
           FAILED(error, "OpenSSL failed; memory may have run out");
}

bool host_crypto_close(tinyake_crypto *crypto, bool succeeded, problem *error)
{
    const bool sound = host_crypto_check(crypto, error);
    tinyake_openssl_close(crypto);
    return sound && succeeded;
}

void authority_generate(key_pair *out, const tinyake_crypto *crypto, const tinyake_random *random)
{
    tinyake_scalar_draw(&out->secret, crypto->suite, random);
    crypto->ops->derive_public(crypto->backend, &out->public_key, &out->secret);
}

void authority_enroll(tinyake_identity *out, const tinyake_crypto *crypto, const key_pair *kgc,
                      const key_pair *node, uint16_t id, uint16_t serial)
{
    *out = (tinyake_identity){.id = id, .private_key = node->secret, .kgc_key = kgc->public_key};
    tinyake_certificate_issue(out->certificate, crypto, &kgc->secret, id, serial,
                              &node->public_key);
}
