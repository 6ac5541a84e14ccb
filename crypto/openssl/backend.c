/* Offers the OpenSSL back end through the crypto interface. */
#include "crypto/openssl/backend.h"

#include "crypto/openssl/context.h"

static const tinyake_crypto_ops operations;

static void hash(void *backend, uint8_t *digest, const uint8_t *message, size_t size)
{
    ossl_hash(backend, digest, message, size);
}

static bool rsa_verify_certificate(void *backend, const tinyake_rsa_public_key *signer,
                                   const uint8_t *message, size_t size,
                                   const uint8_t signature[TINYAKE_RSA_SIZE])
{
    const tinyake_crypto self = {&operations, backend, ((ossl_context *)backend)->suite};
    return tinyake_rsa_verify(&self, signer, message, size, signature);
}

static const tinyake_extended_ops extended = {
    .hash = hash,
    .seal_with = ossl_seal_with,
    .unseal_with = ossl_unseal_with,
    .decode_x = ossl_decode_x,
    .multiply_generator = ossl_multiply_generator,
    .multiply_point = ossl_multiply_point,
    .add_points = ossl_add_points,
    .decode_group_point = ossl_decode_group_point,
    .multiply_add = ossl_multiply_add,
    .rsa_generate = ossl_rsa_generate,
    .rsa_private = ossl_rsa_private,
    .rsa_public = ossl_rsa_public,
    .rsa_verify_certificate = rsa_verify_certificate,
};

static const tinyake_crypto_ops operations = {
    .derive_public = ossl_derive_public,
    .decode_point = ossl_decode_point,
    .sign = ossl_sign,
    .verify = ossl_verify,
    .verify_certificate = ossl_verify,
    .encrypt = ossl_encrypt,
    .decrypt = ossl_decrypt,
    .mac = ossl_mac,
    .agree = ossl_agree,
    .seal = ossl_seal,
    .unseal = ossl_unseal,
    .extended = &extended,
};

const char *tinyake_openssl_curve_name(tinyake_curve curve)
{
    if (curve == TINYAKE_SECP256R1)
        return "secp256r1";
    return curve == TINYAKE_SECP160R1 ? "secp160r1" : "secp128r1";
}

bool tinyake_openssl_open(tinyake_crypto *crypto, tinyake_suite suite)
{
    ossl_context *context = ossl_context_new(suite);
    *crypto = (tinyake_crypto){.ops = &operations, .backend = context, .suite = suite};
    return context != NULL;
}

bool tinyake_openssl_is_sound(const tinyake_crypto *crypto)
{
    return !((const ossl_context *)crypto->backend)->failed;
}

bool tinyake_openssl_close(tinyake_crypto *crypto)
{
    const bool sound = tinyake_openssl_is_sound(crypto);
    ossl_context_free(crypto->backend);
    crypto->backend = NULL;
    return sound;
}
