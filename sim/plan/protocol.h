/* The protocol section of a scenario as a node takes it, whether simulated or real. */
#ifndef SIM_PROTOCOL_H
#define SIM_PROTOCOL_H

#include "sim/mote/setup.h"
#include "sim/scenario/study.h"

tinyake_suite protocol_suite(const scenario *values);

/* The values must have passed protocol_config(). */
scheme_setup protocol_scheme(const scenario *values);

/* As in a scenario that names the scheme and sets nothing else. */
scheme_setup protocol_default_scheme(const tinyake_descriptor *descriptor);

/* Whether the scheme accepts its settings, and its messages can be sent. */
bool protocol_check_scheme(const scheme_setup *chosen, origin at, problem *error);

/* Under the paper's exchange: the larger of New1 and New2. */
size_t protocol_largest_payload(const tinyake_scheme *scheme, tinyake_suite suite);

/* Checks the values against each other. They are those of `source` at this point. */
bool protocol_config(tinyake_config *out, const scenario *values, const study *source, size_t point,
                     problem *error);

#endif
