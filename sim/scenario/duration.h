/* What a scenario's duration changes among its other keys. */
#ifndef SIM_DURATION_H
#define SIM_DURATION_H

#include "sim/scenario/scenario.h"

/* The default of a key, as text, where a duration is given. Null for no value. */
const char *duration_default(size_t key);

/* Leaves a point with a duration the stages whose rounds end before it, and at least one. */
void duration_fit_stages(scenario *values);

double scenario_rounds_s(const scenario *values);
double scenario_stage_s(const scenario *values);

#endif
