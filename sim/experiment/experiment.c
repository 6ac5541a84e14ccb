/* Spreads groups of runs over threads, and stores each as soon as it is finished. */
#include "sim/experiment/experiment.h"

#include <stdatomic.h>
#include <stdlib.h>

#include "sim/experiment/forecast.h"
#include "sim/experiment/pool.h"
#include "sim/output/detail.h"
#include "sim/run/branching.h"
#include "sim/score/score.h"

typedef struct {
    plan *plan;
    const result_folder *folder;
    const experiment_observer *observer;
    tabulation tables;
    _Atomic uint64_t done;
    forecast duration;
} experiment;

/* A group's results, as they come in. */
typedef struct {
    const result_folder *folder;
    const run_group *group;
    stored_run *results;
    size_t count;
    run_detail detail; /* of the next */
} harvest;

/* After the last, that one again. */
static run_id next_run(const harvest *self)
{
    const run_group *group = self->group;
    return (run_id){group->points[self->count - (self->count == group->count)], group->run};
}

static bool begin_detail(harvest *self, problem *error)
{
    detail_free(&self->detail);
    return detail_begin(&self->detail, self->folder->path, next_run(self),
                        self->folder->study->first.outputs, error);
}

static bool gather(void *context, const run_record *record, problem *error)
{
    harvest *self = context;
    const run_setup *setup = &self->group->setups[self->count];
    stored_run *result = &self->results[self->count];
    if (!detail_write(&self->detail, record, setup, error) ||
        !detail_checksum(&result->detail_sum, self->folder->path, next_run(self),
                         self->detail.outputs, error))
        return false;
    result->values = score_run(record, setup);
    return ++self->count == self->group->count || begin_detail(self, error);
}

static bool simulate(stored_run *out, const result_folder *folder, const run_group *group,
                     problem *error)
{
    harvest self = {.folder = folder, .group = group, .results = out};
    const bool done = begin_detail(&self, error) &&
                      branching_simulate(&(run_branches){group->setups, group->count, group->run,
                                                         detail_tap(&self.detail), gather, &self},
                                         error);
    if (!done)
        problem_append(error, " (point %zu, run %u)", next_run(&self).point, group->run);
    detail_free(&self.detail);
    return done;
}

static bool do_group(experiment *self, const run_group *group, problem *error)
{
    const result_folder *folder = self->folder;
    stored_run *results = memory_array(group->count, sizeof *results);
    const double started_s = self->observer->slow ? forecast_clock_s() : 0;
    bool done = simulate(results, folder, group, error);
    for (size_t i = 0; done && i < group->count; i++) {
        const run_id id = {group->points[i], group->run};
        done = store_put(&folder->store, shard_slot(folder->part, folder->study, id), &results[i],
                         error);
        self->done += done;
    }
    free(results);
    if (done && self->observer->slow)
        forecast_add(&self->duration, group, forecast_clock_s() - started_s);
    return done;
}

static bool do_slot(void *context, uint64_t slot, problem *error)
{
    experiment *self = context;
    run_group group;
    const bool done = run_group_at(&group, self->plan, self->folder, slot, error) &&
                      (group.count == 0 || do_group(self, &group, error));
    run_group_free(&group);
    return done;
}

static bool tabulate_run(void *context, uint64_t slot, problem *error)
{
    return tabulation_add(&((experiment *)context)->tables, slot, error);
}

static void report(void *context)
{
    experiment *self = context;
    const experiment_observer *observer = self->observer;
    if (forecast_take(&self->duration))
        observer->slow(observer->context, self->duration.real_s, self->duration.symbolic_s);
    observer->progress(observer->context, self->done);
}

bool experiment_run(plan *source, result_folder *folder, uint32_t jobs,
                    const experiment_observer *observer, problem *error)
{
    experiment self = {
        .plan = source, .folder = folder, .observer = observer, .done = folder->found};
    forecast_begin(&self.duration, folder->runs - folder->found, jobs);
    const pool_work work = {folder->runs, &self, do_slot, tabulate_run, report};
    const point_observer points = {observer->point_done, observer->context};
    const bool done = tabulation_begin(&self.tables, folder, points, error) &&
                      pool_run(&work, jobs, error) && tabulation_commit(&self.tables, error);
    tabulation_free(&self.tables);
    return done;
}
