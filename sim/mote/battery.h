/* What a node draws from its battery, and when that may be empty. */
#ifndef SIM_BATTERY_H
#define SIM_BATTERY_H

#include "radio-models/states.h"
#include "sim/mote/cost.h"

typedef struct {
    double sending_mj, listening_mj, cpu_mj, asleep_mj;
} energy_drawn;

typedef struct {
    state_power power; /* its asleep_mw is NaN if radios sleep and the cost file lacks it */
    double capacity_mj;
} battery;

battery battery_of(const cost_profile *cost, double charge_mah, bool radios_sleep);

/* A node with power has its CPU at work or asleep, and its radio sending, listening or off. */
energy_drawn battery_drawn(const battery *self, ticks on, radio_usage radio, double cpu_s);

static inline double energy_total_mj(energy_drawn drawn)
{
    return drawn.sending_mj + drawn.listening_mj + drawn.cpu_mj + drawn.asleep_mj;
}

/* For how long the rest lasts at the most that a node can draw, and at most `limit`. 0 once that is
 * less than a millisecond. A node that looks again only then needs no periodic event. */
ticks battery_sure_for(const battery *self, double drawn_mj, ticks limit);

#endif
