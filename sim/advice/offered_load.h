/* Whether the readings of a run fit the channel and the CPUs, reckoned before the run. */
#ifndef SIM_OFFERED_LOAD_H
#define SIM_OFFERED_LOAD_H

#include "sim/run/run.h"

typedef enum {
    LIMIT_CHANNEL,
    LIMIT_TRAINS, /* the load would be a fraction if radios did not sleep */
    LIMIT_CPU,    /* which opens and seals each reading */
} load_limit;

typedef struct {
    /* At the busiest place of run 0, as a multiple of what gets through there. A network whose
     * readings are far too few to matter may get 0. */
    double load;
    uint16_t busiest; /* the id of the node at that place */
    load_limit limit;
    double period_s; /* at least the run's own, and one that leaves room for repeats */
} offered_load;

/* For a run with traffic. */
offered_load offered_load_reckon(const run_setup *setup);

/* If the readings do not fit, writes a warning that says what would. */
bool offered_load_is_too_high(problem *warning, const run_setup *setup, origin at);

#endif
