/* Scores the readings of a run. */
#ifndef SIM_DELIVERY_H
#define SIM_DELIVERY_H

#include "sim/run/run.h"
#include "sim/score/metrics.h"

/* For each node, whether it is on at the end and has a path to a sink: over working keys or, in a
 * run without keys, over neighbor pairs. Null without traffic. The caller frees them. */
bool *delivery_find_reachable(const run_record *record, const run_setup *setup);

/* Sets the metrics of readings, for the one node or, for UINT32_MAX, for all. Without traffic they
 * are empty. */
void delivery_count(metric_values *out, const run_record *record, const bool *reachable,
                    uint32_t node);

/* The metric that counts the readings with this fate. */
metric fate_metric(reading_fate fate);

/* Of a node at the end of a run with traffic. */
typedef enum {
    NODE_ROUTED,
    NODE_SINK,
    NODE_NO_ROUTE,
    NODE_OFF,
    NODE_DEAD, /* of an empty battery */
    NODE_STATES,
} node_state;

node_state node_state_of(const node_record *node);

/* As in nodes.csv. */
const char *node_state_name(node_state state);

#endif
