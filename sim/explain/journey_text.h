/* Puts the journey of a node's readings into words. */
#ifndef SIM_JOURNEY_TEXT_H
#define SIM_JOURNEY_TEXT_H

#include "sim/explain/journey.h"

/* "40 made, 38 delivered (95%)" */
const char *journey_tell_counts(arena *owner, const replay *run, const journey *story);

/* Null if no reading was delivered. */
const char *journey_tell_delivery(arena *owner, const replay *run, const journey *story);

/* "4 -> 2 -> 0, a sink" */
const char *journey_tell_path(arena *owner, const replay *run, const journey *story);

/* The tables of fates and of parents, and the commands that explain missing keys. Each is cut to a
 * few rows. */
void journey_write(FILE *out, arena *owner, const replay *run, const journey *story);

#endif
