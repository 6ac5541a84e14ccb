/* Makes a scheme into a plug-in, which the simulator takes with --load. This header includes all
 * that such a scheme needs, and examples/own_scheme.c is one.
 *
 *     TINYAKE_PLUGIN(my_descriptor);
 *
 *     cc -shared -fPIC -o my_scheme.so my_scheme.c $(pkg-config --cflags --libs tinyake)
 *
 * A plug-in holds one scheme, whose nodes take turns. It runs under the simulator's own
 * tinyake_exchange_turns, so its tinyake_scheme may leave the exchange out.
 *
 * Once built, a plug-in loads into every later version. The structures of TINYAKE_INTERFACE_SIZES
 * only grow at their ends, and the simulator reads the fields that a plug-in lacks as zeros. What
 * they hold by value, tinyake_identity and the arguments of the cryptography never change. */
#ifndef TINYAKE_PLUGIN_H
#define TINYAKE_PLUGIN_H

#include "crypto/bytes.h"
#include "crypto/extended.h"
#include "proto/descriptor.h"
#include "proto/fragment.h"

enum {
    TINYAKE_INTERFACE_VERSION = 2,                /* of tinyake_plugin itself */
    TINYAKE_INTERFACE_LAYOUT = TINYAKE_FIELD_MAX, /* which decides the sizes that never change */
    TINYAKE_INTERFACE_STRUCTURES_MAX = 32,
};

/* A plug-in fills in the first five, and is handed the others. New ones go at the end. */
#define TINYAKE_INTERFACE_SIZES                                                                    \
    sizeof(tinyake_descriptor), sizeof(tinyake_scheme), sizeof(tinyake_turns),                     \
        sizeof(tinyake_turn), sizeof(tinyake_option), sizeof(tinyake_handshake),                   \
        sizeof(tinyake_party), sizeof(tinyake_enrollment), sizeof(tinyake_evidence),               \
        sizeof(tinyake_crypto_ops), sizeof(tinyake_extended_ops)

typedef struct {
    uint32_t version, layout;
    const tinyake_descriptor *descriptor;
    uint16_t sizes[TINYAKE_INTERFACE_STRUCTURES_MAX]; /* version 1 ends before this */
} tinyake_plugin;

#ifdef __cplusplus
#define TINYAKE_EXPORT extern "C" __attribute__((visibility("default")))
#else
#define TINYAKE_EXPORT __attribute__((visibility("default")))
#endif

#define TINYAKE_PLUGIN(descriptor)                                                                 \
    TINYAKE_EXPORT const tinyake_plugin tinyake_plugin_entry = {TINYAKE_INTERFACE_VERSION,         \
                                                                TINYAKE_INTERFACE_LAYOUT,          \
                                                                &(descriptor),                     \
                                                                {TINYAKE_INTERFACE_SIZES}}

#endif
