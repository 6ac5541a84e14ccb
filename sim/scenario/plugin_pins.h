/* What a study records of the plug-ins that it uses.
 *
 * Only the command line loads code. A resolved scenario lists a plug-in among its inputs, as
 * "scheme NAME" with the file's SHA-256. That is enough to read, merge and plot its results. */
#ifndef SIM_PLUGIN_PINS_H
#define SIM_PLUGIN_PINS_H

#include "sim/scenario/study.h"

#define PLUGIN_PIN "scheme " /* before the scheme's name, in the name of an input */

/* If this input is a plug-in that is not loaded, lists its scheme as absent. */
void plugin_expect(const input_pin *pin);

/* Adds the plug-ins that the study uses to an array of memory_grow(). */
input_pin *plugin_add_pins(input_pin *pins, size_t *count, arena *owner, const study *source);

/* False if the point's scheme is absent, or is another build than the study has recorded. */
bool plugin_check_present(const study *source, const tinyake_descriptor *scheme, size_t point,
                          problem *error);

#endif
