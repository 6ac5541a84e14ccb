/* Says what follows a finished study, whether it was run or merged. */
#ifndef SIM_DEBRIEF_H
#define SIM_DEBRIEF_H

#include "sim/plan/plan.h"
#include "sim/store/folder.h"

/* Warnings, and unless `quiet`, notes and advice. The folder must be open, with all its runs done.
 * Without a plan, the input files that the advice needs are read. */
void debrief_give(FILE *out, plan *points, const result_folder *folder, bool quiet);

#endif
