/* Tries each scheme of a plan before the runs begin: a plug-in must be sound, and a cost file must
 * have a price for all that its scheme does. */
#ifndef SIM_SCHEME_CHECK_H
#define SIM_SCHEME_CHECK_H

#include "sim/plan/plan.h"

/* Warns of a plug-in that gives no pair a key. `listen` may be null. No other thread may be
 * running. */
bool scheme_check_all(plan *source, warning_listener *listen, void *context, problem *error);

#endif
