/* What became of the readings that did not arrive, for tables, findings and advice. */
#ifndef SIM_LOSSES_H
#define SIM_LOSSES_H

#include "sim/engine/ledger.h"
#include "sim/score/metrics.h"

typedef struct {
    reading_fate fate;
    double share; /* of the readings that did not arrive */
} loss_share;

/* Lists the fates that occur in these counts, commonest first, and returns how many there are. */
size_t loss_shares(loss_share out[FATE_COUNT], const metric_values *counts);

/* In plain words, as in "it found a queue full". Not for a delivered reading. */
const char *loss_meaning(reading_fate fate);

#endif
