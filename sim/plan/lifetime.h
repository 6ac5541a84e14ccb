/* How long a point's runs last, and whether its batteries empty. */
#ifndef SIM_PLAN_LIFETIME_H
#define SIM_PLAN_LIFETIME_H

#include "sim/plan/plan.h"

/* The setup must have its motes and its cost. */
bool lifetime_plan(run_setup *setup, const study *source, const scenario *values, size_t point,
                   problem *error);

#endif
