/* The schemes that a scenario can name. */
#ifndef SIM_REGISTRY_H
#define SIM_REGISTRY_H

#include <limits.h>

#include "proto/descriptor.h"

enum {
    REGISTRY_SCHEMES_MAX = 64,
    REGISTRY_PLUGINS_MAX = 32,
    REGISTRY_NAME_MAX = 40,
};

/* Where a plug-in came from. */
typedef struct {
    char path[PATH_MAX]; /* absolute */
    char sha256[65];
} scheme_file;

/* Both are in the same order, and ended by null. The first is the paper's own. */
extern const tinyake_descriptor *registry_schemes[];
extern const char *registry_names[];

/* Null if there is none of this name. */
const tinyake_descriptor *registry_find(const char *name);

/* Lists a plug-in's scheme. False if there is no room. No other thread may be running. */
bool registry_add(const tinyake_descriptor *descriptor, const scheme_file *file);

/* Lists only the name of a plug-in, so that a study which used it can be read, though not run. */
bool registry_add_absent(const char *name);

/* Null if the scheme is built in, or absent. */
const scheme_file *registry_file_of(const tinyake_descriptor *descriptor);

static inline bool scheme_is_absent(const tinyake_descriptor *descriptor)
{
    return !descriptor->scheme;
}

static inline bool scheme_takes_turns(const tinyake_scheme *scheme)
{
    return tinyake_exchange_of(scheme)->call == TINYAKE_HELLO;
}

/* Whether it has any message besides the one that is broadcast. */
static inline bool scheme_has_replies(const tinyake_descriptor *descriptor)
{
    return descriptor->messages[1] != NULL;
}

static inline tinyake_suite scheme_default_suite(const tinyake_descriptor *descriptor)
{
    const tinyake_suite own = descriptor->suite;
    return (tinyake_suite){own.curve ? own.curve : TINYAKE_SECP160R1, own.compressed};
}

/* Of the message with this AM type. Null if the scheme has no such message. */
const char *scheme_message_name(const tinyake_descriptor *descriptor, uint8_t type);

/* Whether a scheme or an option can be called so. */
bool registry_is_name(const char *text);

/* False for those that rest on RSA or on symmetric keys alone. A plug-in is taken to use one. */
bool scheme_uses_curve(const tinyake_descriptor *scheme);

#endif
