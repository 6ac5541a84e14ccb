/* The crypto back ends that a run can use. */
#ifndef SIM_BACKEND_H
#define SIM_BACKEND_H

#include "crypto/crypto.h"
#include "sim/system/problem.h"

typedef struct {
    bool (*open)(tinyake_crypto *crypto, tinyake_suite suite, problem *error);

    /* Only if this passes may it be opened with the curve. A refusal is laid at `at`, and names a
     * back end that has the curve. */
    bool (*check_curve)(tinyake_curve curve, origin at, problem *error);

    /* Names the signer of certificates, which the back end may prepare for. May be null. */
    void (*expect_kgc)(const tinyake_crypto *crypto, const tinyake_point *kgc_key);

    /* False if the back end itself has failed at any time, so that no result can be trusted. */
    bool (*check_sound)(const tinyake_crypto *crypto, problem *error);
    void (*close)(tinyake_crypto *crypto);

    /* If so, real keys mean nothing to it, and its answers cost less than remembering them. */
    bool symbolic;

    /* Whether it has the operations of crypto/extended.h. */
    bool extended;
} crypto_backend;

extern const crypto_backend crypto_backend_openssl, crypto_backend_portable, crypto_backend_model;

/* The fastest real one that has the curve and, if they are needed, those operations. */
const crypto_backend *crypto_backend_fastest(tinyake_curve curve, bool needs_extended);

/* For a scheme that needs those operations. A refusal is laid at `at`. */
bool crypto_backend_check_extended(const crypto_backend *self, const char *scheme, origin at,
                                   problem *error);

#endif
