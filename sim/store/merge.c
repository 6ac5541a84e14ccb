/* Copies runs from one shard after another, so any number of them needs few open files. */
#include "sim/store/merge.h"

#include "sim/output/detail.h"

static bool changed(const result_folder *source, problem *error)
{
    return FAILED(error, "%s changed while it was being merged", source->path);
}

static bool copy_run(const result_folder *to, const result_folder *from, uint64_t slot,
                     problem *error)
{
    const uint64_t task = shard_task(from->part, slot);
    if (result_folder_had(to, task))
        return true;

    const run_id id = shard_run(from->part, from->study, slot);
    const uint32_t outputs = from->study->first.outputs;
    stored_run run;
    uint64_t sum = 0;
    if (!store_get(&run, &from->store, slot))
        return changed(from, error);
    if (!detail_copy(to->path, from->path, id, outputs, error) ||
        !detail_checksum(&sum, to->path, id, outputs, error))
        return false;
    return sum == run.detail_sum ? store_put(&to->store, task, &run, error) : changed(from, error);
}

static bool copy_shard(const result_folder *to, const shard_folder *source, problem *error)
{
    result_folder from = {source->path, to->study, source->part,
                          .runs = shard_size(source->part, to->study)};
    if (from.runs == 0)
        return true;
    bool copied = store_open(&from.store, from.path, false, error);
    if (copied)
        store_expect(&from.store, source->fingerprint, from.part);
    for (uint64_t slot = 0; copied && slot < from.runs; slot++)
        copied = copy_run(to, &from, slot, error);
    return result_folder_close(&from, copied, error);
}

bool merge_shards(const shard_set *set, result_folder *folder, problem *error)
{
    for (size_t i = 0; i < set->count; i++)
        if (!set->shards[i].outdated && !copy_shard(folder, &set->shards[i], error))
            return false;
    return result_folder_recount(folder, error) &&
           (folder->found == folder->runs || shard_set_outdated(set) || changed(folder, error));
}
