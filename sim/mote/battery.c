/* Multiplies the time in each state by its power. */
#include "sim/mote/battery.h"

#define S_PER_HOUR 3600.0

/* A cost file without a figure for sleep has one for listening, which is the whole of an idle mote.
 */
battery battery_of(const cost_profile *cost, double charge_mah, bool radios_sleep)
{
    battery made = {cost->power, charge_mah * cost->power.voltage_v * S_PER_HOUR};
    if (isnan(made.power.asleep_mw) && !radios_sleep)
        made.power.asleep_mw = 0;
    return made;
}

energy_drawn battery_drawn(const battery *self, ticks on, radio_usage radio, double cpu_s)
{
    const state_power *power = &self->power;
    return (energy_drawn){
        .sending_mj = power->sending_mw * ticks_to_s(radio.sending),
        .listening_mj = power->receiving_mw * ticks_to_s(radio.listening),
        .cpu_mj = power->cpu_mw * cpu_s,
        .asleep_mj = power->asleep_mw * fmax(ticks_to_s(on) - cpu_s, 0),
    };
}

ticks battery_sure_for(const battery *self, double drawn_mj, ticks limit)
{
    const state_power *power = &self->power;
    const double most_mw =
        fmax(power->sending_mw, power->receiving_mw) + fmax(power->cpu_mw, power->asleep_mw);
    const double left_s = most_mw > 0 ? (self->capacity_mj - drawn_mj) / most_mw : INFINITY;
    return left_s < 1e-3 ? 0 : left_s < ticks_to_s(limit) ? ticks_from_s(left_s) : limit;
}
