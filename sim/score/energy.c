/* Adds up what nodes have drawn, and finds the one whose battery decides. */
#include "sim/score/energy.h"

/* Returns the node's total. */
static double add_states(double *value, const node_record *node, ticks on, const run_setup *setup)
{
    const battery source = run_battery(setup);
    const energy_drawn drawn = battery_drawn(&source, on, node->radio,
                                             cost_seconds(&setup->cost, record_all_cycles(node)));
    value[METRIC_TX_MJ] += drawn.sending_mj;
    value[METRIC_RX_MJ] += drawn.listening_mj;
    value[METRIC_CPU_MJ] += drawn.cpu_mj;
    value[METRIC_SLEEP_MJ] += drawn.asleep_mj;
    return energy_total_mj(drawn);
}

static void count_deaths(double *value, const node_record *first, const node_record *end,
                         const run_setup *setup)
{
    ticks earliest = TICKS_NEVER;
    uint32_t dead = 0;
    for (const node_record *node = first; node < end; node++) {
        dead += node->died != TICKS_NEVER;
        earliest = node->died < earliest ? node->died : earliest;
    }
    value[METRIC_DEAD_NODES] = setup->motes.battery_empties ? (double)dead : NAN;
    value[METRIC_FIRST_DEATH_DAYS] = dead > 0 ? ticks_to_s(earliest) / S_PER_DAY : NAN;
}

static double stage_s(const run_setup *setup)
{
    return traffic_makes_keys(setup->traffic) ? ticks_to_s(motes_stage_length(&setup->motes.config))
                                              : 0;
}

/* A node that has ended its stages only waits for those that booted later. That rest is no part of
 * its rhythm of renewals, so it is taken out, at the power of an idle node. */
static double mean_in_stages_mw(const node_record *node, ticks on, double drawn_mj,
                                const run_setup *setup)
{
    const ticks settled =
        traffic_makes_keys(setup->traffic) && setup->motes.readings.sinks.count == 0
            ? node->settled_before + motes_time_settled(&setup->motes, on - node->on_before)
            : 0;
    const double idle_mw = run_battery(setup).power.asleep_mw +
                           setup->cost.power.receiving_mw * node->radio.idle_share;
    return (drawn_mj - idle_mw * ticks_to_s(settled)) / ticks_to_s(on - settled);
}

void energy_count(metric_values *out, const run_record *record, const run_setup *setup,
                  uint32_t first, uint32_t end)
{
    double *value = out->of;
    const ticks stage = ticks_from_s(stage_s(setup)) - TICKS_PER_MS;
    double most_mj = 0, most_mw = 0, most_in_stage_mw = 0, duty_cycles = 0;
    uint32_t booted = 0;
    for (const node_record *node = record->nodes + first; node < record->nodes + end; node++) {
        const ticks on =
            node->on_before + (node->boot < record->end ? record->end - node->boot : 0);
        /* A sink is on mains power, so its draw shows only in its own row. */
        const double drawn_mj =
            !node->is_sink || end - first == 1 ? add_states(value, node, on, setup) : 0;
        if (on > 0 && !node->is_sink) {
            most_mj = fmax(most_mj, drawn_mj);
            const double mean_mw = mean_in_stages_mw(node, on, drawn_mj, setup);
            most_mw = fmax(most_mw, mean_mw);
            most_in_stage_mw =
                fmax(most_in_stage_mw, on >= stage || node->died != TICKS_NEVER ? mean_mw : 0);
            duty_cycles += (double)(node->radio.sending + node->radio.listening) / (double)on;
            booted++;
        }
        /* On the disk, frames overlap freely, so a node can be busy for longer than it is on. */
        const ticks idle = on - node->sending - node->receiving;
        value[METRIC_LISTEN_MJ] += setup->cost.listen_mw * fmax(ticks_to_s(idle), 0);
    }

    const double battery_mj = run_battery(setup).capacity_mj;
    count_deaths(value, record->nodes + first, record->nodes + end, setup);
    value[METRIC_TOTAL_MJ] =
        value[METRIC_TX_MJ] + value[METRIC_RX_MJ] + value[METRIC_CPU_MJ] + value[METRIC_SLEEP_MJ];
    value[METRIC_DUTY_CYCLE] = booted > 0 ? duty_cycles / booted : NAN;
    value[METRIC_BATTERY_USED] = most_mj > 0 ? most_mj / battery_mj : NAN;

    /* A node that was on for part of a stage had the work of a renewal without the rest after it.
     */
    const double deciding_mw = most_in_stage_mw > 0 ? most_in_stage_mw : most_mw;
    value[METRIC_LIFETIME_DAYS] = deciding_mw > 0 ? battery_mj / deciding_mw / S_PER_DAY : NAN;
}
