/* Finds the events of a study that have no effect at any of its points. */
#ifndef SIM_IDLE_EVENTS_H
#define SIM_IDLE_EVENTS_H

#include "sim/plan/plan.h"

/* False if every event may have an effect. Otherwise the warning names one that has none, and says
 * how many more there are. */
bool idle_events_find(problem *warning, plan *source);

#endif
