/* Of old keys, a run without attackers only needs to know when half the pairs first had one. */
#include "sim/run/forgetting.h"

#include "sim/run/timeline.h"

static size_t count_neighbor_pairs(const run_setup *setup, const network *net)
{
    size_t pairs = 0;
    for (uint32_t node = 0; node < net->nodes.count; node++)
        for (uint32_t i = net->links.first[node]; i < net->links.first[node + 1]; i++) {
            const uint32_t peer = links_receiver(&net->links, i);
            pairs += peer < node && run_are_neighbors(setup, &net->links, node, peer);
        }
    return pairs;
}

bool forgetting_run(simulation *self, problem *error)
{
    const run_setup *setup = self->setup;
    run_record *record = self->record;
    const ticks stage = motes_stage_length(&setup->motes.config);
    const size_t half = (count_neighbor_pairs(setup, &record->net) + 1) / 2;
    for (ticks time = stage; time < setup->motes.duration; time += stage) {
        if (!loop_run_until(self->loop, time, error))
            return false;
        if (isnan(record->half_keyed_s) && half > 0 && record->scored == TICKS_NEVER)
            record->half_keyed_s = timeline_reaches_s(record, setup, half);
        motes_forget_keys(&self->nodes);
    }
    return true;
}
