/* A scenario's `protocol.options`: a scheme's own settings, as names and texts, and in the
 * structure that the scheme takes. */
#ifndef SIM_OPTIONS_H
#define SIM_OPTIONS_H

#include "sim/input/yaml/collection.h"
#include "sim/mote/setup.h"

typedef struct {
    const char *name; /* in lower case */
    setting value;
} given_option;

/* Of all the schemes of a study. Each takes those that it has. */
typedef struct {
    given_option each[TINYAKE_OPTIONS_MAX]; /* in the order of their names */
    size_t count;
    const char *text; /* the one way to write them, one to a line; null if there are none */
} option_list;

extern const collection_type options_type;

/* Null if the scheme has no option of this name. */
const tinyake_option *options_find(const tinyake_descriptor *scheme, const char *name);

/* False if an option is one that no scheme has. */
bool options_check_names(const option_list *given, problem *error);

/* Gives each option of the scheme its value, or its default. */
bool options_fill(scheme_options *out, const tinyake_descriptor *scheme, const option_list *given,
                  problem *error);

/* What the option takes, in words. */
const char *options_describe(arena *owner, const tinyake_option *option);

#endif
