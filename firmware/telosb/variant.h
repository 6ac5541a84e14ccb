/* What differs between builds of the firmware: the curve, the scheme, and the sizes of the tables.
 */
#ifndef TELOSB_VARIANT_H
#define TELOSB_VARIANT_H

#include "crypto/portable/hash.h"
#include "firmware/telosb/image.h"
#include "proto/node.h"

extern const image_provision flash_provision; /* placed by the linker script */
extern const image_label variant_label;
extern const char variant_curve_name[];
extern const tinyake_scheme *const variant_scheme;
extern uint16_t variant_peers[]; /* room for an id for each neighbor, and for the guest */

/* The curve's, so that a firmware links only one. */
static inline const tinyake_hash *variant_hash(void)
{
    return IMAGE_IS_WIDE ? &tinyake_hash_sha256 : &tinyake_hash_sha1;
}

/* Fills in the identity, the crypto and the storage. The first two are used where they lie in
 * flash. */
void variant_lend(tinyake_host *host);

#endif
