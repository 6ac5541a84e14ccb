/* Follows the sweep of retransmissions through a point. */
#include "sim/experiment/run_group.h"

#include <stdlib.h>

#include "sim/experiment/restorable.h"
#include "sim/run/shared_rounds.h"

/* Evenly spaced points. */
typedef struct {
    size_t first, stride, count;
} line;

static line line_through(const study *source, size_t point, const run_setup *setup)
{
    const sweep *swept = &source->swept;
    const sweep_axis *axis = sweep_find(swept, SCENARIO_KEY(protocol.retransmissions));
    if (!axis || !restorable_at(source, point) || !shared_rounds_pay_off(setup))
        return (line){point, 1, 1};
    const size_t stride = sweep_stride(swept, axis);
    return (line){point - sweep_index_at(swept, axis, point) * stride, stride, axis->count};
}

static void insert(run_group *self, size_t point, const run_setup *setup)
{
    const uint8_t retransmissions = setup->motes.config.retransmissions;
    size_t at = self->count++;
    for (; at > 0 && self->setups[at - 1].motes.config.retransmissions > retransmissions; at--) {
        self->points[at] = self->points[at - 1];
        self->setups[at] = self->setups[at - 1];
    }
    self->points[at] = point;
    self->setups[at] = *setup;
}

bool run_group_at(run_group *out, plan *source, const result_folder *folder, uint64_t slot,
                  problem *error)
{
    const run_id own = shard_run(folder->part, folder->study, slot);
    run_setup setup;
    *out = (run_group){.run = own.run};
    if (!plan_point(&setup, source, own.point, error))
        return false;

    const line all = line_through(folder->study, own.point, &setup);
    out->points = memory_array(all.count, sizeof *out->points);
    out->setups = memory_array(all.count, sizeof *out->setups);
    for (size_t step = 0; step < all.count; step++) {
        const run_id id = {all.first + step * all.stride, own.run};
        if (!shard_has(folder->part, folder->study, id))
            continue;
        if (id.point < own.point)
            break;
        if (result_folder_had(folder, shard_slot(folder->part, folder->study, id)))
            continue;
        if (id.point > own.point && !plan_point(&setup, source, id.point, error))
            return false;
        insert(out, id.point, &setup);
    }
    return true;
}

void run_group_free(run_group *self)
{
    free(self->points);
    free(self->setups);
}
