/* Compares a folder's version, metrics, keys and detail columns with the program's own. */
#include "sim/store/outdated.h"

#include "sim/output/detail.h"
#include "sim/scenario/subject.h"
#include "sim/system/version.h"

/* An earlier version may have spelled its values otherwise, so its fingerprint cannot be checked.
 * Its runs never join this version's in any case. */
store_state outdated_expect(run_store *store, const result_manifest *held)
{
    if (version_is_earlier(held->identity.version))
        return store_adopt(store, held->part);
    const store_state state =
        store_expect(store, identity_fingerprint(&held->identity), held->part);
    return state == STORE_OTHER_RUNS ? store_expect(store, held->fingerprint, held->part) : state;
}

/* All runs of a folder have the same columns, so the first intact one speaks for them. */
static const char *outdated_detail(const char *folder, const run_store *store,
                                   const result_manifest *held)
{
    const study *source = held->identity.study;
    const uint32_t outputs = subject_outputs(source);
    const uint64_t extent = store_extent(store), runs = shard_size(held->part, source);
    for (uint64_t slot = 0; slot < extent && slot < runs; slot++) {
        const run_id id = shard_run(held->part, source, slot);
        stored_run run;
        if (store_get(&run, store, slot) && detail_is_intact(folder, id, outputs, run.detail_sum))
            return detail_with_other_columns(folder, id, outputs);
    }
    return NULL;
}

const char *outdated_reason(arena *owner, const char *folder, const run_store *store,
                            const result_manifest *held)
{
    if (version_is_earlier(held->identity.version))
        return ARENA_FORMAT(owner,
                            "are from version %.30s, and version " TINYAKE_VERSION
                            " may add columns and correct figures",
                            held->identity.version);
    if (!store->path)
        return NULL;
    if (store->metrics < METRIC_COUNT)
        return ARENA_FORMAT(owner, "lack the column %s", metric_name((metric)store->metrics));
    if (store->fingerprint != identity_fingerprint(&held->identity))
        return "were made before some of today's scenario keys existed";
    const char *file = outdated_detail(folder, store, held);
    return file ? ARENA_FORMAT(owner, "lack a column of %s", file) : NULL;
}
