/* The traffic section of a scenario as a run takes it. */
#ifndef SIM_PLAN_READINGS_H
#define SIM_PLAN_READINGS_H

#include "sim/plan/plan.h"

/* The rest of the setup must have been planned. */
bool readings_plan(run_setup *setup, plan *source, const scenario *values, size_t point,
                   problem *error);

#endif
