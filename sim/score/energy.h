/* Energy and battery life, from the time that nodes spend in each state. */
#ifndef SIM_ENERGY_H
#define SIM_ENERGY_H

#include "sim/run/run.h"
#include "sim/score/metrics.h"

/* Sets those metrics, and listen_mj, for the nodes from `first` up to `end`. */
void energy_count(metric_values *out, const run_record *record, const run_setup *setup,
                  uint32_t first, uint32_t end);

#endif
