/* Lists the first points at which nodes died, and counts the rest. */
#include "sim/advice/deaths.h"

#include <string.h>

#include "sim/advice/point_means.h"
#include "sim/scenario/caption.h"
#include "sim/scenario/subject.h"

enum {
    POINTS_LISTED = 8,
};

/* Yields null if no node died at the point. */
typedef const char *describer(arena *owner, const void *source, size_t point);

static const char *describe(arena *owner, double dead, double nodes, double first_days)
{
    return dead > 0 ? ARENA_FORMAT(owner, "%.4g of %.0f nodes died, the first after %s", dead,
                                   nodes, caption_time(owner, first_days * S_PER_DAY))
                    : NULL;
}

static double mean_at(const results *source, metric which, size_t point)
{
    const series *found = results_series(source, which);
    return found ? found->values[point].mean : NAN;
}

static const char *describe_loaded(arena *owner, const void *source, size_t point)
{
    return describe(owner, mean_at(source, METRIC_DEAD_NODES, point),
                    mean_at(source, METRIC_NODES, point),
                    mean_at(source, METRIC_FIRST_DEATH_DAYS, point));
}

static const char *describe_stored(arena *owner, const void *folder, size_t point)
{
    const metric_values all = point_means(folder, point, METRIC_DEAD_NODES);
    const metric_values mortal = point_means(folder, point, METRIC_FIRST_DEATH_DAYS);
    return describe(owner, all.of[METRIC_DEAD_NODES], all.of[METRIC_NODES],
                    mortal.of[METRIC_FIRST_DEATH_DAYS]);
}

static void tell(FILE *out, const study *held, describer *words_for, const void *source)
{
    if (!held->has_readings || !subject_batteries_empty(held))
        return;
    arena scratch = {0};
    size_t found = 0;
    for (size_t point = 0; point < held->points; point++) {
        const char *words = words_for(&scratch, source, point);
        if (!words || found++ >= POINTS_LISTED)
            continue;
        if (found == 1)
            fprintf(out,
                    "Dead nodes make no readings, so the delivery ratio covers only the time in "
                    "which each lived.%s\n",
                    held->first.runs > 1 ? " On average:" : "");
        fprintf(out, "  At point %zu, %s.\n", point, words);
    }
    if (found > POINTS_LISTED)
        fprintf(out, "  Nodes died at %zu points in all; see dead_nodes and first_death_days.\n",
                found);
    arena_free(&scratch);
}

void deaths_tell_after_run(FILE *out, const result_folder *folder)
{
    if (shard_is_whole(folder->part))
        tell(out, folder->study, describe_stored, folder);
}

void deaths_tell_beside(FILE *out, const results *source, const char *shown)
{
    if (strstr(shown, metric_name(METRIC_DELIVERY_RATIO)))
        tell(out, &source->study, describe_loaded, source);
}
