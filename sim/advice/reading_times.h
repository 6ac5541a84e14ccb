/* Whether the readings of a run fit between its first keys and its end. */
#ifndef SIM_READING_TIMES_H
#define SIM_READING_TIMES_H

#include "sim/run/run.h"

/* These take a run with traffic. If they are true, they have written a warning. */

bool readings_outlast_run(problem *warning, const run_setup *setup, origin at);

/* For so many neighbors of each node. */
bool readings_precede_keys(problem *warning, const run_setup *setup, double neighbors, origin at);

/* A traffic.start by which a node has had all its rounds. */
double readings_safe_start_s(const run_setup *setup);

#endif
