/* Looks for the runs whose battery_used is above 1, and names the worst. */
#include "sim/advice/empty_battery.h"

#include <inttypes.h>

void empty_battery_warn(FILE *out, const result_folder *folder)
{
    const study *source = folder->study;
    const uint64_t runs = source->first.runs;
    uint64_t found = 0, emptied = 0, worst = 0;
    double most = 1;
    for (uint64_t slot = 0; slot < shard_size(folder->part, source); slot++) {
        stored_run run;
        if (!store_get(&run, &folder->store, slot))
            continue;
        const double used =
            isnan(run.values.of[METRIC_DEAD_NODES]) ? run.values.of[METRIC_BATTERY_USED] : 0;
        found++;
        emptied += used > 1;
        if (used > most) {
            most = used;
            worst = shard_task(folder->part, slot);
        }
    }
    if (emptied == 0)
        return;

    const size_t point = (size_t)(worst / runs);
    problem warning;
    problem_report(&warning, PROBLEM_NONE, origin_of(source->path),
                   "warning: a node outlives its battery in %" PRIu64 " of %" PRIu64
                   " runs, and draws up to %.3g times its charge (at point %zu); the results count "
                   "it as working to the end, so shorten the run, or set battery_empties: true, a "
                   "larger battery or a radio.wake_interval",
                   emptied, found, most, point);
    fprintf(out, "%s\n", warning.message);
}
