/* Matches the points of two studies, and carries runs over from one to the other. */
#include "sim/store/run_source.h"

#include <stdlib.h>

#include "sim/output/detail.h"
#include "sim/scenario/subject.h"

struct keyed_point {
    uint64_t identity;
    size_t point;
};

static int by_identity(const void *left, const void *right)
{
    const keyed_point *a = left, *b = right;
    return (a->identity > b->identity) - (a->identity < b->identity);
}

static const keyed_point *sorted_points(arena *owner, const study_identity *of)
{
    const size_t count = of->study->points;
    const uint64_t *identities = identity_of_points(owner, of);
    keyed_point *points = ARENA_ARRAY(owner, keyed_point, count);
    for (size_t point = 0; point < count; point++)
        points[point] = (keyed_point){identities[point], point};
    qsort(points, count, sizeof *points, by_identity);
    return points;
}

bool run_source_open(run_source *out, const char *path, const result_folder *locked, problem *error)
{
    *out = (run_source){.is_borrowed = locked != NULL};
    if (!manifest_read(&out->manifest, &out->memory, path, error) ||
        !manifest_parse(&out->manifest, &out->study, &out->memory, path, error) ||
        !(locked ? result_folder_view_locked(&out->folder, locked, &out->manifest, error)
                 : result_folder_view(&out->folder, path, &out->manifest, error)))
        return false;
    out->identity = identity_upgraded(&out->manifest.identity);
    out->points = sorted_points(&out->memory, &out->identity);
    return true;
}

void run_source_close(run_source *self)
{
    problem ignored; /* it was only read */
    if (!self->is_borrowed)
        result_folder_close(&self->folder, true, &ignored);
    study_free(&self->study);
    arena_free(&self->memory);
}

/* A detail file cannot be had without doing the run again. */
static bool can_serve(const run_source *self, const study *other)
{
    return (subject_outputs(other) & ~subject_outputs(&self->study)) == 0;
}

run_overlap run_source_overlap(const run_source *self, const result_manifest *other)
{
    const study *wanted = other->identity.study;
    arena scratch = {0};
    const keyed_point *points = sorted_points(&scratch, &other->identity);
    const uint64_t *identities = identity_of_points(&scratch, &self->identity);
    run_overlap overlap = {0};
    for (uint64_t slot = 0; slot < self->folder.extent; slot++) {
        const run_id id = shard_run(self->folder.part, &self->study, slot);
        const keyed_point key = {.identity = identities[id.point]};
        if (!result_folder_had(&self->folder, slot))
            continue;
        overlap.stored++;
        overlap.shared += can_serve(self, wanted) && id.run < wanted->first.runs &&
                          bsearch(&key, points, wanted->points, sizeof key, by_identity);
    }
    arena_free(&scratch);
    return overlap;
}

/* The first of the source's points whose identity is not below this one. */
static const keyed_point *first_from(const run_source *self, uint64_t identity)
{
    size_t low = 0;
    for (size_t high = self->study.points; low < high;) {
        const size_t middle = (low + high) / 2;
        if (self->points[middle].identity < identity)
            low = middle + 1;
        else
            high = middle;
    }
    return &self->points[low];
}

/* Several points may be alike, and a folder that was stopped may have the run at only one. */
static bool find_run(stored_run *out, run_id *id, const run_source *self, uint64_t identity)
{
    const result_folder *from = &self->folder;
    const keyed_point *end = self->points + self->study.points;
    for (const keyed_point *each = first_from(self, identity);
         each < end && each->identity == identity; each++) {
        id->point = each->point;
        if (from->store.path && shard_has(from->part, from->study, *id) &&
            store_get(out, &from->store, shard_slot(from->part, from->study, *id)) &&
            detail_is_intact(from->path, *id, subject_outputs(from->study), out->detail_sum))
            return true;
    }
    return false;
}

static bool give_run(const run_source *self, const result_folder *to, run_id id, uint64_t identity,
                     problem *error)
{
    const uint32_t outputs = subject_outputs(to->study);
    stored_run run;
    run_id found = id;
    if (!shard_has(to->part, to->study, id) || !find_run(&run, &found, self, identity))
        return true;
    return detail_share(to->path, id, self->folder.path, found, outputs, error) &&
           (outputs == subject_outputs(&self->study) ||
            detail_checksum(&run.detail_sum, to->path, id, outputs, error)) &&
           store_put(&to->store, shard_slot(to->part, to->study, id), &run, error);
}

bool run_source_copy(const run_source *self, result_folder *to, const result_manifest *other,
                     problem *error)
{
    arena scratch = {0};
    const uint64_t *identities = identity_of_points(&scratch, &other->identity);
    const bool is_of_use = !*self->folder.outdated && can_serve(self, to->study);
    const uint32_t runs = is_of_use ? self->study.first.runs : 0;
    bool given = true;
    for (size_t point = 0; given && point < to->study->points; point++)
        for (uint32_t run = 0; given && run < runs; run++)
            given = give_run(self, to, (run_id){point, run}, identities[point], error);
    arena_free(&scratch);
    return given && store_sync(&to->store, error);
}
