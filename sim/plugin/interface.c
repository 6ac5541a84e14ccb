/* Copies each structure by the size that the plug-in states, and leaves the rest of it zero. */
#include "sim/plugin/interface.h"

#include <string.h>

/* The size that a structure had when this field was its last. */
#define UP_TO(type, last)                                                                          \
    ((offsetof(type, last) + sizeof(__typeof__(((type *)0)->last)) + sizeof(void *) - 1) /         \
     sizeof(void *) * sizeof(void *))

/* clang-format off */
enum { DESCRIPTOR, SCHEME, TURNS, TURN, OPTION }; /* as in TINYAKE_INTERFACE_SIZES */

static const uint16_t own_sizes[TINYAKE_INTERFACE_STRUCTURES_MAX] = {TINYAKE_INTERFACE_SIZES};

/* Version 1 stated only the sum of these, with the size of tinyake_identity. */
static const uint16_t first_sizes[TINYAKE_INTERFACE_STRUCTURES_MAX] = {
    UP_TO(tinyake_descriptor, agree), UP_TO(tinyake_scheme, new2_bears_nonce),
    UP_TO(tinyake_turns, state_size), UP_TO(tinyake_turn, read), UP_TO(tinyake_option, help),
    UP_TO(tinyake_handshake, keyed), UP_TO(tinyake_party, ephemeral_point),
    UP_TO(tinyake_enrollment, host), UP_TO(tinyake_evidence, captured_count),
    UP_TO(tinyake_crypto_ops, extended), UP_TO(tinyake_extended_ops, rsa_verify_certificate)};
/* clang-format on */

/* Copies one element of an array whose elements have this size. Null without an array. */
static void *copy(void *to, const void *array, size_t index, size_t size)
{
    return array ? memcpy(to, (const char *)array + index * size, size) : NULL;
}

/* It stops at the limits of the interface. What exceeds those is left for descriptor_check(). */
static void copy_all(scheme_copy *out, const tinyake_descriptor *theirs, const uint16_t *sizes)
{
    memset(out, 0, sizeof *out);
    copy(&out->descriptor, theirs, 0, sizes[DESCRIPTOR]);
    out->descriptor.scheme = copy(&out->scheme, out->descriptor.scheme, 0, sizes[SCHEME]);
    out->scheme.turns = copy(&out->turns, out->scheme.turns, 0, sizes[TURNS]);
    for (size_t i = 0; i <= out->turns.count && out->turns.count <= TINYAKE_TURNS_MAX; i++)
        copy(&out->turn[i], out->turns.turn, i, sizes[TURN]);
    for (size_t i = 0; i <= TINYAKE_OPTIONS_MAX && (i == 0 || out->options[i - 1].name); i++)
        copy(&out->options[i], out->descriptor.options, i, sizes[OPTION]);
    out->turns.turn = out->turns.turn ? out->turn : NULL;
    out->descriptor.options = out->descriptor.options ? out->options : NULL;
}

bool interface_read(scheme_copy *out, const tinyake_plugin *entry, origin at, problem *error)
{
    const uint16_t *sizes = entry->version == 1 ? first_sizes : entry->sizes;
    bool is_later = entry->version > TINYAKE_INTERFACE_VERSION;
    size_t sum = sizeof(tinyake_identity);
    for (size_t i = 0; !is_later && i < TINYAKE_INTERFACE_STRUCTURES_MAX; i++) {
        is_later = sizes[i] > own_sizes[i];
        sum += sizes[i];
    }
    if (is_later)
        return BAD_INPUT(error, at,
                         "this plug-in was built for a later version of TinyAKE; use that version, "
                         "or build the plug-in again with this program's headers");
    if (entry->layout != (entry->version == 1 ? sum : TINYAKE_INTERFACE_LAYOUT) || !sizes[OPTION])
        return BAD_INPUT(error, at,
                         "this plug-in was built with other structures than this program; build it "
                         "again with TINYAKE_PLUGIN(descriptor), and without TINYAKE_FIELD_MAX");
    copy_all(out, entry->descriptor, sizes);
    return true;
}
