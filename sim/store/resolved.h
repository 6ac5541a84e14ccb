/* Writes a study out with nothing left implicit, as a scenario that repeats its result. */
#ifndef SIM_RESOLVED_H
#define SIM_RESOLVED_H

#include "sim/plan/plan.h"

/* The caller frees the text. */
char *resolved_scenario(const plan *source);

#endif
