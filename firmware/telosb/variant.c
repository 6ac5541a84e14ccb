/* Compiled once for each image. The Makefile gives CURVE, CURVE_ID, HARDENED, NEIGHBORS and QUEUE.
 */
#include "firmware/telosb/variant.h"

#include "crypto/portable/backend.h"
#include "firmware/telosb/peers.h"

#define QUOTE(name) #name
#define NAME_OF(curve) QUOTE(curve)
#define JOIN(prefix, name) prefix##name
#define EC_OF(curve) JOIN(tinyake_ec_, curve)

_Static_assert(NEIGHBORS >= 1 && QUEUE >= 1, "NEIGHBORS and QUEUE must be at least 1");

/* The identity and the tables are used where they lie. The record starts at an even address. */
#define LIES_AS_IN_IDENTITY(field)                                                                 \
    (offsetof(image_provision, field) == offsetof(tinyake_identity, field) &&                      \
     sizeof((image_provision *)0)->field == sizeof((tinyake_identity *)0)->field)
_Static_assert(LIES_AS_IN_IDENTITY(id) && LIES_AS_IN_IDENTITY(private_key) &&
                   LIES_AS_IN_IDENTITY(kgc_key) && LIES_AS_IN_IDENTITY(certificate),
               "the record starts with an identity");
_Static_assert(sizeof(tinyake_comb) == sizeof((image_provision *)0)->kgc_table,
               "the record holds whole tables");
_Static_assert(offsetof(image_provision, generator_table) % _Alignof(tinyake_comb) == 0 &&
                   offsetof(image_provision, kgc_table) % _Alignof(tinyake_comb) == 0,
               "the tables are aligned");

__attribute__((section(".label"))) const image_label variant_label = {
    .magic = IMAGE_MAGIC,
    .format = IMAGE_FORMAT,
    .curve = CURVE_ID,
    .scheme = HARDENED ? IMAGE_SCHEME_HARDENED : IMAGE_SCHEME_TINYAKE,
    .neighbors_max = {NEIGHBORS & 0xFF, NEIGHBORS >> 8},
    .queue_max = {QUEUE & 0xFF, QUEUE >> 8},
};

const char variant_curve_name[] = NAME_OF(CURVE);
const tinyake_scheme *const variant_scheme =
    HARDENED ? &tinyake_scheme_hardened : &tinyake_scheme_tinyake;

uint16_t variant_peers[NEIGHBORS + PEERS_GUESTS];

/* One for each point format, so that it need not take RAM. */
#define BACKEND(is_compressed)                                                                     \
    {                                                                                              \
        .curve = &EC_OF(CURVE), .compressed = (is_compressed),                                     \
        .generator = (const tinyake_comb *)flash_provision.generator_table,                        \
        .kgc = (const tinyake_comb *)flash_provision.kgc_table,                                    \
        .kgc_key = (const tinyake_point *)flash_provision.kgc_key                                  \
    }
static const tinyake_portable backends[] = {BACKEND(false), BACKEND(true)};

static tinyake_neighbor neighbors[NEIGHBORS];
static tinyake_slot receive_slots[QUEUE];
static tinyake_outgoing send_slots[QUEUE];

void variant_lend(tinyake_host *host)
{
    host->identity = (const tinyake_identity *)&flash_provision;
    host->neighbors = neighbors;
    host->receive_slots = receive_slots;
    host->send_slots = send_slots;
    (HARDENED ? tinyake_portable_open_without_ecies : tinyake_portable_open)(
        &host->crypto, flash_provision.settings.compressed ? &backends[1] : &backends[0]);
}
