/* Tells why a finished study delivered few of its readings. */
#ifndef SIM_LOW_DELIVERY_H
#define SIM_LOW_DELIVERY_H

#include "sim/plan/plan.h"
#include "sim/store/folder.h"

/* If the lowest point is low, writes the fates of its lost readings, and what to change. The folder
 * must be open, with all its runs done. A shard gets no advice. */
void low_delivery_advise(FILE *out, plan *source, const result_folder *folder);

#endif
