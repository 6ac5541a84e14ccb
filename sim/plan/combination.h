/* Tells a point that is impossible as a combination from one that has a bad value. */
#ifndef SIM_COMBINATION_H
#define SIM_COMBINATION_H

#include "sim/scenario/study.h"

/* Adds to the problem of a point that could not be planned: its case, and how to leave the point
 * out if each of its swept values works beside others. */
void combination_explain(problem *error, const study *source, size_t point);

#endif
