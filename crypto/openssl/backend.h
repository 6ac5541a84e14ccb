/* The crypto interface on OpenSSL 3. */
#ifndef TINYAKE_OPENSSL_BACKEND_H
#define TINYAKE_OPENSSL_BACKEND_H

#include "crypto/crypto.h"

/* False if this OpenSSL lacks the curve or its hash, as some distributions' builds do. */
bool tinyake_openssl_open(tinyake_crypto *crypto, tinyake_suite suite);

/* False if OpenSSL itself failed at any time since opening (it ran out of memory, say), in which
 * case no output may be trusted. Bad signatures, tags and points are not failures. */
bool tinyake_openssl_is_sound(const tinyake_crypto *crypto);

/* Returns the same. */
bool tinyake_openssl_close(tinyake_crypto *crypto);

/* The curve's name in SEC 2. */
const char *tinyake_openssl_curve_name(tinyake_curve curve);

#endif
