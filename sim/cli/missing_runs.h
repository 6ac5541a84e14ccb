/* Does the runs that a result folder lacks, with a progress bar and the summary table. */
#ifndef SIM_MISSING_RUNS_H
#define SIM_MISSING_RUNS_H

#include "sim/cli/arguments.h"
#include "sim/store/folder.h"

/* How many runs to do at a time: --jobs, or else one for each core. */
bool missing_runs_jobs(uint32_t *out, const arguments *given, origin at, problem *error);

/* The plan may be null if the folder lacks no run. */
bool missing_runs_do(result_folder *folder, plan *points, uint32_t jobs, bool quiet,
                     problem *error);

#endif
