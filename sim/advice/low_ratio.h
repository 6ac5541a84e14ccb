/* Tells why a finished study has a low secure ratio. */
#ifndef SIM_LOW_RATIO_H
#define SIM_LOW_RATIO_H

#include "sim/plan/plan.h"
#include "sim/store/folder.h"

/* A counter of dropped frames matters from this many for each pair that has no key. */
#define TELLING_DROPS 0.1

/* If the lowest point is low, writes the settings that limit it, and values to
 * try. The folder must be open, with all its runs done. A shard gets no advice. */
void low_ratio_advise(FILE *out, plan *source, const result_folder *folder);

#endif
