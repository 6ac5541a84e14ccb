/* Whether the readings of a run fit the channel, reckoned before the run. */
#ifndef SIM_OFFERED_LOAD_H
#define SIM_OFFERED_LOAD_H

#include "sim/run/run.h"

typedef struct {
    /* At the busiest place of run 0, as a multiple of what gets through there. A network whose
     * readings are far too few to matter may get 0. */
    double load;
    uint16_t busiest;  /* the id of the node at that place */
    bool is_by_trains; /* it would be a fraction of that if radios did not sleep */
    double period_s;   /* at least the run's own, and one that leaves room for repeats */
} offered_load;

/* For a run with traffic. */
offered_load offered_load_reckon(const run_setup *setup);

/* If the readings do not fit, writes a warning that says what would. */
bool offered_load_is_too_high(problem *warning, const run_setup *setup, origin at);

#endif
