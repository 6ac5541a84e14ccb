/* The figures that are drawn from summary.csv. Each may come out skipped. */
#ifndef SIM_METRIC_FIGURES_H
#define SIM_METRIC_FIGURES_H

#include "sim/plot/chart.h"

/* Against two keys, it is a heat map. */
void metric_figure(figure *target, results_set sources, const char *name, chart_keys against);

/* The leading metric. */
void headline_figure(figure *target, results_set sources);

/* The secure ratio, and beside it the working ratio, if the two differ. */
void keys_figure(figure *target, results_set sources);

/* The counts of readings that did not arrive, by fate. */
void fates_figure(figure *target, results_set sources);

void latency_figure(figure *target, results_set sources);

/* The first death if every run has one, and otherwise the lifetime, which all runs have. */
void lifetime_figure(figure *target, results_set sources);

/* Where a node's energy goes: a bar for each point. */
void energy_figure(figure *target, results_set sources);

/* What handshakes cost a node in computation and radio, which listening would dwarf in those bars.
 */
void handshake_figure(figure *target, results_set sources);

/* The counts of frames that nodes gave up on. */
void failures_figure(figure *target, results_set sources);

/* The counts of keys that attackers know. */
void exposure_figure(figure *target, results_set sources);

#endif
