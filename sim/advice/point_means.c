/* Reads the runs of a point from the store. */
#include "sim/advice/point_means.h"

metric_values point_means(const result_folder *folder, size_t point, metric needed)
{
    const uint32_t runs = folder->study->first.runs;
    metric_values mean = {0};
    double count = 0;
    for (uint32_t i = 0; i < runs; i++) {
        stored_run run;
        if (!store_get(&run, &folder->store, (uint64_t)point * runs + i) ||
            isnan(run.values.of[needed]))
            continue;
        count++;
        for (metric each = 0; each < METRIC_COUNT; each++)
            mean.of[each] += run.values.of[each];
    }
    for (metric each = 0; each < METRIC_COUNT; each++)
        mean.of[each] = count > 0 ? mean.of[each] / count : NAN;
    return mean;
}

size_t point_means_find_lowest(metric_values *out, const result_folder *folder, metric which,
                               double limit)
{
    size_t lowest = SIZE_MAX;
    for (size_t point = 0; point < folder->study->points; point++) {
        const metric_values mean = point_means(folder, point, which);
        if (mean.of[which] < limit) {
            *out = mean;
            limit = mean.of[which];
            lowest = point;
        }
    }
    return lowest;
}
