/* Scores the attackers: they know a key only if they have come up with the very bytes of it. */
#ifndef SIM_EXPOSURE_H
#define SIM_EXPOSURE_H

#include "sim/engine/record.h"

/* Of the keys that one node has stored. A count is NaN if the attackers had nothing to try with. */
typedef struct {
    double exposed, exposed_past, captured;
} exposure;

/* For each node. The caller frees them. */
exposure *exposure_count(const run_record *record);

#endif
