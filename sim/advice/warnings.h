/* Finds the settings of a study that are legal, but will mislead. docs/reference/inputs.md lists
 * them. */
#ifndef SIM_WARNINGS_H
#define SIM_WARNINGS_H

#include "sim/advice/neighbor_counts.h"

/* Each warning is given once, however many points it holds for. */
void warnings_find(plan *source, const neighbor_counts *networks, warning_listener *listen,
                   void *context);

/* Whether the nodes of this point admit at any time, with a queue too short for that. */
bool warnings_find_short_queue(problem *warning, const study *source, size_t point);

#endif
