/* Keeps the history of keys from growing with a run's duration. */
#ifndef SIM_FORGETTING_H
#define SIM_FORGETTING_H

#include "sim/run/run.h"

/* Runs the simulation into its last stage. After each stage it reads from the history what the
 * scores need of it, and drops the keys that no node has any longer. */
bool forgetting_run(simulation *self, problem *error);

#endif
