/* Says how each file of a study was understood, so that a misreading shows at a glance. */
#ifndef SIM_INPUT_SUMMARY_H
#define SIM_INPUT_SUMMARY_H

#include "sim/plan/plan.h"

/* After plan_make(). The lines are YAML comments. */
void input_summary_write(FILE *out, plan *source);

#endif
