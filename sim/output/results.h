/* A finished result folder, read back. */
#ifndef SIM_RESULTS_H
#define SIM_RESULTS_H

#include "sim/output/series.h"
#include "sim/score/metrics.h"

typedef struct {
    arena memory;
    const char *folder; /* borrowed */
    const char *label;  /* what a figure calls it */
    study study;
    series_set summary;
} results;

typedef struct {
    const results *all;
    size_t count;
} results_set;

/* Refuses a shard, and a folder whose runs have not finished. Free the results even so. */
bool results_load(results *out, const char *folder, problem *error);
void results_free(results *self);

/* Into a zeroed array. They go by their studies' names if those differ, and else by their folders'.
 * If they differ in their curve, each that has only one is marked with it. */
bool results_load_all(results *out, const char *const *folders, size_t count, problem *error);

/* A sentence for the reader if an earlier version made these results, and otherwise null. */
const char *results_caveat(arena *owner, const results *self);

/* The working ratio, if at any point it is not the secure ratio. Otherwise null. */
const series *results_working_ratio(const results *self);

/* Null only for a metric that the first version did not write. */
const series *results_series(const results *self, metric which);

#endif
