/* The runs of a result folder that are simulated together: those with the same number, at points
 * that differ only in their retransmissions. A group may have just one. */
#ifndef SIM_RUN_GROUP_H
#define SIM_RUN_GROUP_H

#include "sim/plan/plan.h"
#include "sim/store/folder.h"

/* By rising retransmissions. */
typedef struct {
    uint32_t run;
    size_t count;
    size_t *points;
    run_setup *setups;
} run_group;

/* The first slot of a group gets all of its runs that the folder lacks, and any other slot none.
 * Free the group even if this fails. */
bool run_group_at(run_group *out, plan *source, const result_folder *folder, uint64_t slot,
                  problem *error);
void run_group_free(run_group *self);

#endif
