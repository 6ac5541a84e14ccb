/* What run and check both do first. */
#ifndef SIM_PREPARING_H
#define SIM_PREPARING_H

#include "sim/cli/arguments.h"
#include "sim/plan/plan.h"

/* Reads the scenario that the command names, checks all of it, and prints its warnings if they are
 * wanted. Free the plan and the study even if this fails. */
bool prepare_plan(plan *out, study *source, const arguments *given, bool with_warnings,
                  problem *error);

#endif
