/* Tells why a finished study has a low secure ratio. */
#ifndef SIM_LOW_RATIO_H
#define SIM_LOW_RATIO_H

#include "sim/plan/plan.h"
#include "sim/store/folder.h"

/* Says if nodes are cut off. If the lowest point is low, writes the causes of its pairs without a
 * key, and values to try. The folder must be open, with all its runs done. A shard gets no advice.
 */
void low_ratio_advise(FILE *out, plan *source, const result_folder *folder);

#endif
