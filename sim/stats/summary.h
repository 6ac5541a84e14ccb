/* Means and confidence intervals over the runs of each point. */
#ifndef SIM_SUMMARY_H
#define SIM_SUMMARY_H

#include "sim/scenario/study.h"
#include "sim/stats/intervals.h"

typedef struct summary summary;

summary *summary_new(const study *source);
void summary_free(summary *self);

/* How many runs before the next one lies the same run with one step less of retransmissions. Zero
 * if there is none. */
uint64_t summary_pairing(const summary *self);

/* Takes every run in order, with that earlier one or null. After the last of a point, fills in
 * `out` and returns true. */
bool summary_add(summary *self, const metric_values *run, const metric_values *earlier,
                 point_summary *out);

#endif
