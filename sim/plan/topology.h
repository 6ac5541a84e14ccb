/* Puts the files that a point names under "topology" into its network. */
#ifndef SIM_TOPOLOGY_H
#define SIM_TOPOLOGY_H

#include "sim/network/network.h"
#include "sim/plan/inputs.h"

/* Leaves the network as it is where there are none. */
bool topology_load(network_setup *net, input_store *inputs, const scenario *values, size_t point,
                   problem *error);

#endif
