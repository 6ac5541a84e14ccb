/* Names the shards that are unreadable, unfinished, mismatched, repeated or missing. Then copies
 * runs from one shard after another, so any number of them needs few open files. */
#include "sim/store/shard_set.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "sim/output/detail.h"
#include "sim/output/names.h"
#include "sim/scenario/subject.h"
#include "sim/store/folder.h"
#include "sim/system/version.h"

typedef struct {
    shard_set *set;
    fault_observer observer;
    size_t faults;
    problem fault; /* the one being put into words */
} shard_check;

static void tell(shard_check *self)
{
    self->faults++;
    self->observer.fault(self->observer.context, &self->fault);
}

#define FAULT(self, path, ...)                                                                     \
    (problem_report(&(self)->fault, PROBLEM_BAD_INPUT, origin_of(path), __VA_ARGS__), tell(self))

/* Free the study even if this fails. */
static bool load(result_manifest *out, study *parsed, arena *owner, const char *path,
                 problem *error)
{
    *parsed = (study){0};
    if (!folder_exists(path))
        return BAD_INPUT(error, origin_of(path), "there is no such folder");
    if (!manifest_read(out, owner, path, error))
        return false;
    if (!out->resolved)
        return BAD_INPUT(error, origin_of(path),
                         "not a result folder: it has no " RESULT_SCENARIO " that a run wrote");
    return manifest_parse(out, parsed, owner, path, error);
}

static void check_runs(shard_check *self, shard_folder *added, const result_manifest *manifest)
{
    result_folder folder;
    const bool viewed = result_folder_view(&folder, added->path, manifest, &self->fault);
    added->fingerprint = folder.store.fingerprint;
    added->metrics = folder.store.metrics;
    added->finished = folder.found == folder.runs;
    if (!viewed)
        tell(self);
    else if (*folder.outdated)
        added->outdated = ARENA_FORMAT(&self->set->memory, "%s", folder.outdated);
    else if (!added->finished)
        FAULT(self, added->path,
              "shard %u/%u is unfinished: it has %" PRIu64 " of its %" PRIu64
              " runs; run it again to do the rest",
              manifest->part.number, manifest->part.count, folder.found, folder.runs);
    result_folder_close(&folder, false, &self->fault);
}

static void add_folder(shard_check *self, const char *path)
{
    arena scratch = {0};
    study parsed;
    result_manifest manifest;
    if (load(&manifest, &parsed, &scratch, path, &self->fault)) {
        const study_identity upgraded = identity_upgraded(&manifest.identity);
        shard_folder *added = &self->set->shards[self->set->count++];
        *added = (shard_folder){path, manifest.part, .family = identity_fingerprint(&upgraded)};
        check_runs(self, added, &manifest);
    } else {
        tell(self);
    }
    study_free(&parsed);
    arena_free(&scratch);
}

static int compare(uint64_t a, uint64_t b)
{
    return (a > b) - (a < b);
}

/* Zero for two shards of the same split of the same study. */
static int by_family(const shard_folder *a, const shard_folder *b)
{
    return a->family != b->family ? compare(a->family, b->family)
                                  : compare(a->part.count, b->part.count);
}

static int by_family_and_number(const void *left, const void *right)
{
    const shard_folder *a = left, *b = right;
    if (by_family(a, b) != 0)
        return by_family(a, b);
    return a->part.number != b->part.number ? compare(a->part.number, b->part.number)
                                            : strcmp(a->path, b->path);
}

typedef struct {
    const shard_folder *first, *end;
} family;

/* The others are the odd ones out. Between equals, the one with the lowest shard wins. */
static family largest_family(const shard_set *set)
{
    const shard_folder *const last = set->shards + set->count;
    family best = {set->shards, set->shards};
    for (family each = best; each.first < last; each.first = each.end) {
        while (each.end < last && by_family(each.first, each.end) == 0)
            each.end++;
        const ptrdiff_t lead = (each.end - each.first) - (best.end - best.first);
        if (lead > 0 || (lead == 0 && each.first->part.number < best.first->part.number))
            best = each;
    }
    return best;
}

static void name_mismatch(shard_check *self, const shard_folder *odd, const shard_folder *model)
{
    arena scratch = {0};
    study parsed;
    result_manifest manifest;
    if (load(&manifest, &parsed, &scratch, odd->path, &self->fault)) {
        const study_identity there = identity_upgraded(&manifest.identity),
                             here = identity_upgraded(&self->set->manifest.identity);
        const char *difference = identity_difference(&scratch, &there, &here);
        if (!difference)
            difference = ARENA_FORMAT(&scratch, "the number of shards is %u, not %u",
                                      odd->part.count, model->part.count);
        FAULT(self, odd->path, "shard %u/%u is mismatched with %.200s: %s", odd->part.number,
              odd->part.count, model->path, difference);
    } else {
        tell(self);
    }
    study_free(&parsed);
    arena_free(&scratch);
}

static void name_missing(shard_check *self, uint32_t from, uint32_t to, uint32_t count)
{
    if (from == to)
        FAULT(self, "tinyake merge", "shard %u/%u is missing", from, count);
    else if (from < to)
        FAULT(self, "tinyake merge", "shards %u/%u %s %u/%u are missing", from, count,
              from + 1 == to ? "and" : "to", to, count);
}

static void check_numbers(shard_check *self, family chosen)
{
    const uint32_t count = chosen.first->part.count;
    uint32_t expected = 1;
    for (const shard_folder *each = chosen.first; each < chosen.end; each++) {
        const uint32_t number = each->part.number;
        if (number < expected)
            FAULT(self, each->path, "shard %u/%u is repeated: it is also in %s", number, count,
                  each[-1].path);
        name_missing(self, expected, number - 1, count);
        expected = number + 1;
    }
    name_missing(self, expected, count, count);
}

static void check_together(shard_check *self)
{
    shard_set *set = self->set;
    qsort(set->shards, set->count, sizeof *set->shards, by_family_and_number);
    const family chosen = largest_family(set);
    if (!load(&set->manifest, &set->study, &set->memory, chosen.first->path, &self->fault)) {
        tell(self);
        return;
    }
    set->manifest.part = SHARD_WHOLE;

    if (strcmp(identity_upgraded(&set->manifest.identity).version, TINYAKE_VERSION) != 0)
        FAULT(self, chosen.first->path,
              "it is from version %.30s of this program, not " TINYAKE_VERSION
              "; merge it with that one",
              set->manifest.identity.version);
    for (const shard_folder *each = set->shards; each < set->shards + set->count; each++)
        if (each < chosen.first || each >= chosen.end)
            name_mismatch(self, each, chosen.first);
    check_numbers(self, chosen);
}

bool shard_set_read(shard_set *out, const char *const *paths, size_t count, fault_observer observer,
                    problem *error)
{
    *out = (shard_set){0};
    out->shards = ARENA_ARRAY(&out->memory, shard_folder, count);
    shard_check self = {.set = out, .observer = observer};
    for (size_t i = 0; i < count; i++)
        add_folder(&self, paths[i]);
    if (out->count > 0)
        check_together(&self);
    return self.faults == 0 || BAD_INPUT(error, origin_of("tinyake merge"), "nothing was written");
}

const shard_folder *shard_set_outdated(const shard_set *self)
{
    for (size_t i = 0; i < self->count; i++)
        if (self->shards[i].outdated)
            return &self->shards[i];
    return NULL;
}

bool shard_set_keep_version(shard_set *self)
{
    const shard_folder *first = self->shards;
    if (!version_is_earlier(self->manifest.identity.version))
        return false;
    for (const shard_folder *each = first; each < first + self->count; each++)
        if (!each->finished || each->fingerprint != first->fingerprint)
            return false;

    for (size_t i = 0; i < self->count; i++)
        self->shards[i].outdated = NULL;
    self->manifest.fingerprint = first->fingerprint;
    self->manifest.metrics = first->metrics;
    return true;
}

void shard_set_free(shard_set *self)
{
    study_free(&self->study);
    arena_free(&self->memory);
}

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
    const uint32_t outputs = subject_outputs(from->study);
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
