/* Reads a plug-in's scheme into this program's structures, which may have grown since the plug-in
 * was built. Nothing else may read the plug-in's own. */
#ifndef SIM_INTERFACE_H
#define SIM_INTERFACE_H

#include "proto/plugin.h"
#include "sim/system/problem.h"

/* The descriptor points to the rest. */
typedef struct {
    tinyake_descriptor descriptor;
    tinyake_scheme scheme;
    tinyake_turns turns;
    tinyake_turn turn[TINYAKE_TURNS_MAX + 1];
    tinyake_option options[TINYAKE_OPTIONS_MAX + 2]; /* with one too many, and the end */
} scheme_copy;

/* False if the plug-in was built for a later interface, or for other sizes of keys. */
bool interface_read(scheme_copy *out, const tinyake_plugin *entry, origin at, problem *error);

#endif
