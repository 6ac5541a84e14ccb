/* Which elliptic curve the points of a study run on. Schemes bring their own defaults, so points
 * can differ in it without a word in the scenario, and their labels must then say so. */
#ifndef SIM_CURVES_H
#define SIM_CURVES_H

#include "sim/scenario/study.h"

/* The curve's name. Null if the point uses none, as under RSA, or if it is not known. */
const char *curves_at(const study *self, size_t point);

/* The curve of all points that use one. Null if they differ, or none does. */
const char *curves_shared(const study *self);

/* Whether points differ in their curve, though it is not a swept key. */
bool curves_are_mixed(const study *self);

/* If they are mixed, gives each case and each swept scheme the curve that it stands for. */
void curves_mark_steps(study *self);

#endif
