/* How many neighbors the nodes of a study will have, before any run is made. */
#ifndef SIM_NEIGHBOR_COUNTS_H
#define SIM_NEIGHBOR_COUNTS_H

#include "sim/plan/plan.h"

enum {
    COUNTED_NETWORKS_MAX = 64,
};

/* Points that differ in nothing that decides who is a neighbor share a network. Of more networks
 * than this holds, it has an even sample, with the first and the last. */
typedef struct {
    const study *study;
    size_t networks; /* that the study has */
    double neighbors[COUNTED_NETWORKS_MAX];
} neighbor_counts;

/* After plan_make(). A network with more links than a run has room for is bad input. */
bool neighbor_counts_make(neighbor_counts *out, plan *source, problem *error);

/* How many neighbors a node has on average, in run 0. NaN if the sample left the point out. */
double neighbor_counts_at(const neighbor_counts *self, size_t point);

#endif
