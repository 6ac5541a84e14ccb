/* Spares the host from checking a certificate again for each node that hears it.
 *
 * The meter asks a cache in place of the back end, so every node is still charged. It answers only
 * a question that it has seen byte for byte, and its size is fixed. A New2's signature is not
 * worth a place: it is made for one receiver, who checks it once. */
#ifndef SIM_CERTIFICATE_CACHE_H
#define SIM_CERTIFICATE_CACHE_H

#include "crypto/crypto.h"

typedef struct certificate_cache certificate_cache;

/* With room for about this many certificates and their keys. Beyond that it forgets some. */
certificate_cache *certificate_cache_new(uint32_t certificates);
void certificate_cache_free(certificate_cache *cache);

/* Each gives the answer of that operation of the back end, which must always be the same one. The
 * cache may be null. */
bool certificate_cache_verify(certificate_cache *cache, const tinyake_crypto *inner,
                              const tinyake_point *signer, const uint8_t *message, size_t size,
                              const uint8_t *signature);
bool certificate_cache_decode(certificate_cache *cache, const tinyake_crypto *inner,
                              tinyake_point *out, const uint8_t *wire);

#endif
