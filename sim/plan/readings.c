/* Checks the sinks, the senders and their schedule against the network and the length of the run.
 */
#include "sim/plan/readings.h"

static bool check_roles(const readings_setup *readings, const scenario *values, origin at,
                        problem *error)
{
    uint32_t sinks_among_senders = 0;
    for (uint32_t i = 0; i < readings->sinks.count; i++) {
        const uint16_t sink = readings->sinks.ids[i];
        if (id_list_find(&readings->senders, sink, NULL) && values->traffic.senders)
            return BAD_INPUT(error, at,
                             "node %u is a sink, and so cannot be one of traffic.senders", sink);
        sinks_among_senders += id_list_find(&readings->senders, sink, NULL);
    }
    return sinks_among_senders < readings->senders.count ||
           BAD_INPUT(error, at, "every node is a sink, so none is left to send readings");
}

/* Late boots only make a run longer. */
static bool check_schedule(const motes_setup *motes, const study *source, size_t point,
                           problem *error)
{
    const readings_setup *readings = &motes->readings;
    const double start_s = ticks_to_s(readings->start),
                 arrive_s = ticks_to_s(readings_time_to_arrive(readings));
    const double end_s = ticks_to_s(motes_planned_length(motes));
    const double last_s = start_s + ticks_to_s(readings->period) * readings->count;
    const origin count_at =
        study_blame(source, SCENARIO_KEY(traffic.count), SCENARIO_KEY(traffic.period_s), point);
    if (readings->count > 0 && motes->duration == 0)
        return last_s <= RUN_TIME_MAX_S ||
               BAD_INPUT(error, count_at,
                         "traffic.count periods are longer than four years, the limit");
    return start_s + arrive_s < end_s ||
           BAD_INPUT(error, study_setting(source, SCENARIO_KEY(traffic.start_s), point).at,
                     "traffic.start (%g s) leaves no time for readings: the run ends at %g s, and "
                     "none is made in its "
                     "last %g s; start earlier, or give a longer duration",
                     start_s, end_s, arrive_s);
}

bool readings_plan(run_setup *setup, plan *source, const scenario *values, size_t point,
                   problem *error)
{
    const study *self = source->study;
    const id_list *nodes = &setup->network.nodes;
    const size_t sinks = SCENARIO_KEY(traffic.sinks), senders = SCENARIO_KEY(traffic.senders);
    readings_setup *readings = &setup->motes.readings;
    *readings = (readings_setup){
        .sinks = {nodes->ids, 1},
        .senders = *nodes,
        .period = ticks_from_s(values->traffic.period_s),
        .start = ticks_from_s(values->traffic.start_s),
        .count = values->traffic.count,
        .payload = (uint8_t)values->traffic.payload,
        .is_secure = values->traffic.secure,
        .wake_interval = setup->wake_interval,
        .latencies_by_node = values->outputs & OUTPUT_NODES,
    };
    return plan_ids(&readings->sinks, source, values->traffic.sinks,
                    study_setting(self, sinks, point).at, "sink", nodes, error) &&
           plan_ids(&readings->senders, source, values->traffic.senders,
                    study_setting(self, senders, point).at, "sender", nodes, error) &&
           check_roles(readings, values, study_blame(self, sinks, senders, point), error) &&
           check_schedule(&setup->motes, self, point, error);
}
