/* Whether the trains of low-power listening fit the protocol's jitters. */
#ifndef SIM_TRAINS_H
#define SIM_TRAINS_H

#include "sim/run/run.h"

typedef struct {
    double all_s;                    /* those of a node and its neighbors, in one round */
    double answers_s;                /* those that answer one broadcast */
    double jitter_s, reply_jitter_s; /* at least the run's own, and long enough that few collide */
} train_times;

/* For a run whose radios sleep, with this many neighbors for each node. */
train_times trains_reckon(const run_setup *setup, double neighbors);

/* If they do not fit, writes a warning that says what would. */
bool trains_are_crowded(problem *warning, const run_setup *setup, double neighbors, origin at);

#endif
