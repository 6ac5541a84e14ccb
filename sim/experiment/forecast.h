/* Notices that real cryptography makes an experiment long, and finds out what the symbolic back end
 * would take. It changes no result. */
#ifndef SIM_FORECAST_H
#define SIM_FORECAST_H

#include <stdatomic.h>

#include "sim/experiment/run_group.h"

typedef struct {
    double runs_per_thread;
    _Atomic uint64_t runs, spent_us; /* so far */
    atomic_bool begun, ready;
    double real_s, symbolic_s; /* for all runs; known once forecast_take() has been true */
} forecast;

void forecast_begin(forecast *out, uint64_t runs, uint32_t threads);

/* The CPU time of the calling thread. */
double forecast_clock_s(void);

/* Any thread may add runs that it has done. Once, that takes as long as they would symbolically. */
void forecast_add(forecast *self, const run_group *group, double seconds);

/* True once, if there is something to tell. */
bool forecast_take(forecast *self);

#endif
