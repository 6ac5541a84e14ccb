/* Runs an experiment, and shows how it goes. */
#include "sim/cli/missing_runs.h"

#include "sim/cli/progress.h"
#include "sim/cli/table.h"
#include "sim/experiment/experiment.h"
#include "sim/system/platform.h"

typedef struct {
    bool quiet;
    summary_table table;
    progress_bar bar;
} display;

static void show_progress(void *context, uint64_t runs_done)
{
    progress_update(&((display *)context)->bar, runs_done);
}

static void show_point(void *context, const point_summary *point)
{
    display *shown = context;
    if (shown->quiet)
        return;
    progress_erase(&shown->bar);
    table_add(&shown->table, point);
}

static void show_slowness(void *context, double real_s, double symbolic_s)
{
    progress_erase(&((display *)context)->bar);
    fputs("These runs will take about ", stderr);
    progress_print_duration(real_s, "with real cryptography, or about ");
    progress_print_duration(symbolic_s, "with --set crypto=model, which gives the same metrics.\n");
}

bool missing_runs_jobs(uint32_t *out, const arguments *given, origin at, problem *error)
{
    static const key_spec jobs_option = {"--jobs", KEY_COUNT, .min = 1, .max = 4096};
    *out = platform_cores();
    return !given->jobs || key_parse(out, &jobs_option, (setting){given->jobs, at}, error);
}

bool missing_runs_do(result_folder *folder, plan *points, uint32_t jobs, bool quiet, problem *error)
{
    display shown = {.quiet = quiet};
    if (!quiet && shard_is_whole(folder->part))
        shown.table = table_begin(folder->study);
    else if (!quiet)
        table_of_shard(folder->study, folder->part);
    shown.bar = progress_start(folder->runs, "runs", !quiet && folder->found < folder->runs);
    shown.bar.head_start = folder->found;

    const experiment_observer observer = {show_progress, show_point, quiet ? NULL : show_slowness,
                                          &shown};
    const bool done = experiment_run(points, folder, jobs, &observer, error);
    progress_erase(&shown.bar);
    return done;
}
