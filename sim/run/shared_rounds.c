/* Saves a run just before its last round ends, finishes it, and goes on from the saved state. */
#include "sim/run/shared_rounds.h"

#include <stdlib.h>

enum {
    SAVED_MOTES_MAX = 128 << 20, /* bytes, since the saved state doubles a run's memory */
};

/* With later boots, so little is shared that the runs are better spread over the cores. */
bool shared_rounds_pay_off(const run_setup *setup)
{
    const motes_setup *motes = &setup->motes;
    return motes->boot_spread <= motes->config.round_ms * TICKS_PER_MS &&
           motes_size_of_one(motes) <= SAVED_MOTES_MAX / setup->network.nodes.count;
}

static bool finish_and_come_back(simulation *self, const shared_rounds *work, problem *error)
{
    void *state = region_save(&self->memory);
    const run_record so_far = record_copy(self->record);
    const bool completed =
        simulation_finish(self, error) && work->completed(work->context, self->record, error);
    record_revert(self->record, so_far);
    region_restore(&self->memory, state);
    free(state);
    return completed;
}

/* No node boots before time 0, so none has ended its rounds before they have lasted that long. */
static bool finish_each(simulation *self, const shared_rounds *work, problem *error)
{
    for (const run_setup *each = work->setups; each + 1 < work->setups + work->count; each++) {
        if (!loop_run_until(self->loop, motes_rounds_length(&each->motes.config), error) ||
            !finish_and_come_back(self, work, error))
            return false;
        motes_raise_retransmissions(&self->nodes, each[1].motes.config.retransmissions);
    }
    return simulation_finish(self, error);
}

bool shared_rounds_simulate(const shared_rounds *work, problem *error)
{
    run_record record;
    simulation self;
    bool completed = simulation_start(&self, &record, work->setups, work->run, work->tap, error) &&
                     finish_each(&self, work, error);
    simulation_close(&self); /* first, to make room for scoring */
    completed = completed && work->completed(work->context, &record, error);
    record_free(&record);
    return completed;
}
