/* Goes from a result folder to the trace of a pair. */
#include "sim/explain/replay.h"

#include <stdlib.h>

#include "sim/output/names.h"

bool replay_open(replay *out, const char *folder, problem *error)
{
    *out = (replay){.folder = folder};
    if (!manifest_read(&out->manifest, &out->memory, folder, error))
        return false;
    if (!out->manifest.resolved)
        return BAD_INPUT(error, origin_of(folder), "not a result folder: %s",
                         folder_exists(folder) ? "it has no " RESULT_SCENARIO
                                                 " that \"tinyake run\" wrote"
                                               : "give the folder that \"tinyake run\" wrote into");
    if (!manifest_parse(&out->manifest, &out->study, &out->memory, folder, error))
        return false;
    plan_begin(&out->plan, &out->study);
    return study_makes_keys(&out->study) ||
           BAD_INPUT(error, origin_of(folder),
                     "its scenario sends beacons, so there are no keys to explain");
}

void replay_free(replay *self)
{
    free(self->trace.events);
    record_free(&self->record);
    plan_free(&self->plan);
    study_free(&self->study);
    arena_free(&self->memory);
}

bool replay_run(replay *self, run_id id, const uint16_t ids[2], origin at, problem *error)
{
    pair_trace *trace = &self->trace;
    *trace = (pair_trace){.record = &self->record, .ids = {ids[0], ids[1]}};
    self->id = id;
    if (!plan_point(&self->setup, &self->plan, id.point, error))
        return false;
    if (!run_makes_keys(&self->setup))
        return BAD_INPUT(error, at,
                         "traffic.secure is false in this run, so no pair has a key to explain; "
                         "--node tells where a node's readings went");
    for (uint32_t side = 0; side < 2; side++)
        if (!id_list_require(&self->setup.network.nodes, ids[side], &trace->nodes[side], at, error))
            return false;

    self->setup.motes.trace = trace;
    self->setup.counts_by_link = true;
    if (!run_simulate(&self->record, &self->setup, id.run, error))
        return false;

    self->score = score_pair(&self->record, &self->setup, trace->nodes[0], trace->nodes[1]);
    return true;
}
