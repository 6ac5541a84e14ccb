/* TinyKGC itself: it makes key pairs and certifies them. */
#ifndef SIM_AUTHORITY_H
#define SIM_AUTHORITY_H

#include "proto/certificate.h"
#include "sim/system/problem.h"

typedef struct {
    tinyake_scalar secret;
    tinyake_point public_key;
} key_pair;

/* The host's crypto back end, with its failures put into words. The check fails if the back end
 * itself has failed since it was opened. Otherwise, closing passes on `succeeded`. */
bool host_crypto_open(tinyake_crypto *crypto, tinyake_suite suite, problem *error);
bool host_crypto_check(const tinyake_crypto *crypto, problem *error);
bool host_crypto_close(tinyake_crypto *crypto, bool succeeded, problem *error);

void authority_generate(key_pair *out, const tinyake_crypto *crypto, const tinyake_random *random);

/* Gives the holder of `node` everything that it needs to take part. */
void authority_enroll(tinyake_identity *out, const tinyake_crypto *crypto, const key_pair *kgc,
                      const key_pair *node, uint16_t id, uint16_t serial);

#endif
