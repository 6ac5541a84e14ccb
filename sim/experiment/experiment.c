/* Spreads groups of runs over threads, and stores each run as soon as it is finished. */
#include "sim/experiment/experiment.h"

#include <stdatomic.h>

#include "sim/experiment/forecast.h"
#include "sim/experiment/pool.h"
#include "sim/output/detail.h"
#include "sim/run/shared_rounds.h"
#include "sim/scenario/subject.h"
#include "sim/score/score.h"

typedef struct {
    plan *plan;
    const result_folder *folder;
    const experiment_observer *observer;
    tabulation tables;
    _Atomic uint64_t done;
    forecast duration;
} experiment;

/* A group that is under way. */
typedef struct {
    experiment *whole;
    const run_group *group;
    size_t current;
    run_detail detail; /* of that run */
} group_work;

static run_id current_run(const group_work *self)
{
    return (run_id){self->group->points[self->current], self->group->run};
}

static bool begin_run(group_work *self, size_t member, problem *error)
{
    const result_folder *folder = self->whole->folder;
    self->current = member;
    detail_free(&self->detail);
    return detail_begin(&self->detail, folder->path, current_run(self),
                        subject_outputs(folder->study), &self->group->setups[member], error);
}

static bool store_run(void *context, const run_record *record, problem *error)
{
    group_work *self = context;
    const result_folder *folder = self->whole->folder;
    const run_setup *setup = &self->group->setups[self->current];
    const run_id id = current_run(self);
    stored_run run = {.values = score_run(record, setup)};
    if (!detail_write(&self->detail, record, setup, error) ||
        !detail_checksum(&run.detail_sum, folder->path, id, self->detail.outputs, error) ||
        !store_put(&folder->store, shard_slot(folder->part, folder->study, id), &run, error))
        return false;
    self->whole->done++;
    return self->current + 1 == self->group->count || begin_run(self, self->current + 1, error);
}

static bool do_group(experiment *self, const run_group *group, problem *error)
{
    const double started_s = forecast_clock_s();
    group_work work = {.whole = self, .group = group};
    const bool done =
        begin_run(&work, 0, error) &&
        shared_rounds_simulate(&(shared_rounds){group->setups, group->count, group->run,
                                                detail_tap(&work.detail), store_run, &work},
                               error);
    detail_free(&work.detail);
    if (!done)
        problem_append(error, " (point %zu, run %u)", current_run(&work).point, group->run);
    else if (self->observer->slow)
        forecast_add(&self->duration, group, forecast_clock_s() - started_s);
    return done;
}

static bool do_slot(void *context, uint64_t slot, problem *error)
{
    experiment *self = context;
    if (self->folder->found == self->folder->runs)
        return true; /* and there may be no plan */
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
