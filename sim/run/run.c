/* Puts a run together: its network and record, the traffic, the attackers and the event loop. */
#include "sim/run/run.h"

#include "sim/run/forgetting.h"
#include "sim/system/huge_pages.h"

static bool start_protocol(simulation *self, const run_setup *setup, stream_origin streams,
                           problem *error)
{
    return motes_start(&self->nodes, &self->memory, &setup->motes, &setup->cost,
                       run_link_threshold(setup), self->record, streams, error);
}

static bool start_beacons(simulation *self, const run_setup *setup, stream_origin streams,
                          problem *error)
{
    (void)error;
    self->nodes = beacon_start(&self->memory, &setup->beacon, self->record, streams);
    return true;
}

static const struct {
    bool makes_keys;
    bool (*start)(simulation *self, const run_setup *setup, stream_origin streams, problem *error);
} traffic_kinds[] = {
    [TRAFFIC_PROTOCOL] = {true, start_protocol},
    [TRAFFIC_BEACONS] = {false, start_beacons},
};

bool traffic_makes_keys(traffic_kind kind)
{
    return traffic_kinds[kind].makes_keys;
}

static bool open_record(run_record *record, const run_setup *setup, stream_origin streams,
                        problem *error)
{
    *record = (run_record){.scored = TICKS_NEVER, .half_keyed_s = NAN};
    if (!network_build(&record->net, &setup->network, streams, error))
        return false;
    record->nodes = memory_array(record->net.nodes.count, sizeof *record->nodes);
    prefer_huge_pages(record->nodes, record->net.nodes.count * sizeof *record->nodes);
    for (uint32_t node = 0; node < record->net.nodes.count; node++)
        record->nodes[node].first_call = record->nodes[node].captured = record->nodes[node].died =
            TICKS_NEVER;
    if (setup->counts_by_link)
        record->link_received =
            memory_array(record->net.links.count, sizeof *record->link_received);
    return true;
}

bool simulation_start(simulation *out, run_record *record, const run_setup *setup, uint32_t run,
                      const frame_tap *tap, problem *error)
{
    const stream_origin streams = {setup->seed, run};
    const adversary *attackers = &setup->attackers;
    *out = (simulation){.setup = setup, .record = record};
    if (!open_record(record, setup, streams, error) ||
        !traffic_kinds[setup->traffic].start(out, setup, streams, error) ||
        (attackers->count > 0 && !attackers->start(&out->attackers, attackers->setup, &setup->motes,
                                                   &out->nodes, record, streams, error)))
        return false;

    const loop_setup loop = {
        .radio = {.memory = &out->memory,
                  .model = setup->model,
                  .links = &record->net.links,
                  .noise = setup->noise,
                  .loss = setup->loss,
                  .streams = streams,
                  .node_count = setup->network.nodes.count,
                  .retries = setup->retries,
                  .wake_interval = setup->wake_interval},
        .nodes = out->nodes,
        .has_power_events = setup->motes.power.count > 0 || setup->motes.battery_empties,
        .attackers = out->attackers,
        .attacker_count = attackers->count,
        .attackers_send = attackers->sends,
        .tap = tap,
        .trace = setup->motes.trace,
    };
    out->loop = loop_open(record, &loop);
    return true;
}

static bool finish(const traffic *each, problem *error)
{
    return !each->finish || each->finish(each->state, error);
}

bool simulation_finish(simulation *self, problem *error)
{
    const ticks duration = self->setup->motes.duration;
    if ((self->setup->forgets_keys && !forgetting_run(self, error)) ||
        !loop_finish(self->loop, duration > 0 ? duration : TICKS_NEVER, error))
        return false;
    if (self->record->scored == TICKS_NEVER)
        self->record->scored = self->record->end;
    return finish(&self->attackers, error) && finish(&self->nodes, error);
}

void simulation_close(simulation *self)
{
    if (self->loop)
        loop_close(self->loop);
    if (self->attackers.close)
        self->attackers.close(self->attackers.state);
    if (self->nodes.close)
        self->nodes.close(self->nodes.state);
    region_free(&self->memory);
}

bool run_simulate(run_record *record, const run_setup *setup, uint32_t run, problem *error)
{
    simulation self;
    const bool completed =
        simulation_start(&self, record, setup, run, NULL, error) && simulation_finish(&self, error);
    simulation_close(&self);
    return completed;
}
