/* Decides whether a folder may take these results, and finds out what it has of them. */
#include "sim/store/folder.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "sim/output/detail.h"
#include "sim/output/names.h"
#include "sim/scenario/subject.h"
#include "sim/store/outdated.h"
#include "sim/store/ownership.h"
#include "sim/system/checksum.h"
#include "sim/system/version.h"

/* What a folder holds before it is written to. */
typedef struct {
    arena memory;
    study study;
    result_manifest manifest;
    const char *objection; /* to going on with it; null if there is none */
} contents;

static void contents_free(contents *self)
{
    study_free(&self->study);
    arena_free(&self->memory);
}

/* Null unless the store is at odds with the manifest beside it. */
static const char *doubt_about(run_store *store, const result_manifest *held)
{
    switch (outdated_expect(store, held)) {
    case STORE_OTHER_RUNS:
        return "its " RESULT_SCENARIO " is not the one that its runs were made from";
    case STORE_OTHER_FORMAT:
        return "its " RESULT_STORE " is in the format of another version of this program";
    default:
        return NULL;
    }
}

static const char *objection_to(contents *found, result_folder *folder,
                                const result_manifest *wanted)
{
    arena *owner = &found->memory;
    result_manifest *held = &found->manifest;
    problem unreadable;
    if (strcmp(held->resolved, wanted->resolved) == 0) {
        held->identity = wanted->identity;
        held->fingerprint = wanted->fingerprint;
    } else if (!manifest_parse(held, &found->study, owner, folder->path, &unreadable)) {
        return ARENA_FORMAT(owner, "it holds results that this version cannot read (%.600s)",
                            unreadable.message);
    }

    const char *doubt = folder->store.path ? doubt_about(&folder->store, held) : NULL;
    if (doubt) {
        held->identity.study = NULL;
        return doubt;
    }
    const bool same_version = strcmp(held->identity.version, wanted->identity.version) == 0;
    const study_identity there = same_version ? held->identity : identity_upgraded(&held->identity);
    const char *difference = identity_difference(owner, &there, &wanted->identity);
    if (difference)
        return ARENA_FORMAT(owner, "it holds the results of another scenario (there, %.800s)",
                            difference);
    if (!shard_equals(held->part, wanted->part))
        return ARENA_FORMAT(owner, "it holds %s, not %s", shard_describe(owner, held->part),
                            shard_describe(owner, wanted->part));
    return NULL;
}

/* Free the contents even if this fails. */
static bool inspect(contents *out, result_folder *folder, const result_manifest *wanted, bool force,
                    problem *error)
{
    *out = (contents){0};
    if (!manifest_read(&out->manifest, &out->memory, folder->path, error))
        return false;
    out->objection = out->manifest.resolved ? objection_to(out, folder, wanted) : NULL;
    folder->holds_others = out->objection && !force && out->manifest.identity.study;
    if (out->objection && !force)
        return BAD_INPUT(error, origin_of(folder->path),
                         "%s; choose another folder, or start afresh with --force", out->objection);
    return ownership_check(folder->path, &out->manifest, wanted, error);
}

/* Locking needs a store, and none may be left behind in a folder that is then refused. */
static bool lock(result_folder *self, const result_manifest *wanted, bool force, problem *error)
{
    char *store = path_join(self->path, RESULT_STORE);
    const bool has_store = file_kind_of(store) == FILE_PLAIN;
    free(store);

    contents found = {0};
    const bool ready = has_store || (inspect(&found, self, wanted, force, error) &&
                                     folder_create(self->path, 0777, error));
    contents_free(&found);
    return ready && store_open(&self->store, self->path, true, error);
}

/* A run whose detail files are not as it wrote them is not finished. */
static bool count_finished(result_folder *self, bool forget_others, problem *error)
{
    const uint64_t extent = store_extent(&self->store);
    self->found = 0;
    self->extent = extent < self->runs ? extent : self->runs;
    for (uint64_t slot = 0; slot < self->extent; slot++) {
        stored_run run;
        if (!store_get(&run, &self->store, slot))
            continue;
        if (detail_is_intact(self->path, shard_run(self->part, self->study, slot),
                             subject_outputs(self->study), run.detail_sum))
            self->found++;
        else if (forget_others && !store_forget(&self->store, slot, error))
            return false;
    }
    return true;
}

static result_folder folder_for(const char *path, const result_manifest *manifest)
{
    const study *source = manifest->identity.study;
    return (result_folder){path, source, manifest->part,
                           .runs = shard_size(manifest->part, source)};
}

static void note_if_outdated(result_folder *self, const result_manifest *held)
{
    arena scratch = {0};
    const char *reason = outdated_reason(&scratch, self->path, &self->store, held);
    snprintf(self->outdated, sizeof self->outdated, "%s", reason ? reason : "");
    arena_free(&scratch);
}

bool result_folder_lock(result_folder *out, const char *path, const result_manifest *wanted,
                        bool force, problem *error)
{
    *out = folder_for(path, wanted);
    if (file_exists(path) && !folder_exists(path))
        return BAD_INPUT(error, origin_of(path), "this is not a folder; choose another");
    return lock(out, wanted, force, error);
}

/* Whatever step this is stopped at, the manifest covers every result that the folder has. */
bool result_folder_claim(result_folder *self, const result_manifest *wanted, bool force,
                         problem *error)
{
    const char *path = self->path;
    contents found;
    bool ready = inspect(&found, self, wanted, force, error);
    if (ready && found.manifest.resolved && !force && !version_is_earlier(wanted->identity.version))
        note_if_outdated(self, &found.manifest);
    const bool afresh = force || *self->outdated;
    if (ready && found.manifest.resolved && afresh)
        ready = ownership_clear(path, &found.manifest, error) &&
                store_replace(&self->store, path, error);
    self->resumed = found.manifest.resolved && !afresh;
    contents_free(&found);
    if (!ready || !manifest_write(wanted, path, error))
        return false;

    store_expect(&self->store, wanted->fingerprint, wanted->part);
    return store_begin(&self->store, self->runs, wanted->metrics, error) &&
           count_finished(self, true, error);
}

bool result_folder_open(result_folder *out, const char *path, const result_manifest *wanted,
                        bool force, problem *error)
{
    return result_folder_lock(out, path, wanted, force, error) &&
           result_folder_claim(out, wanted, force, error);
}

static bool examine(result_folder *self, const result_manifest *held, problem *error)
{
    const char *doubt = self->store.path ? doubt_about(&self->store, held) : NULL;
    if (doubt)
        return BAD_INPUT(error, origin_of(self->path), "%s", doubt);
    note_if_outdated(self, held);
    return !self->store.path || count_finished(self, false, error);
}

bool result_folder_view(result_folder *out, const char *path, const result_manifest *held,
                        problem *error)
{
    *out = folder_for(path, held);
    char *store = path_join(path, RESULT_STORE);
    const bool has_store = file_exists(store);
    free(store);
    return (!has_store || store_open(&out->store, path, false, error)) && examine(out, held, error);
}

bool result_folder_view_locked(result_folder *out, const result_folder *locked,
                               const result_manifest *held, problem *error)
{
    *out = folder_for(locked->path, held);
    out->store = locked->store;
    return examine(out, held, error);
}

bool result_folder_recount(result_folder *self, problem *error)
{
    return count_finished(self, true, error);
}

bool result_folder_had(const result_folder *self, uint64_t slot)
{
    stored_run run;
    return slot < self->extent &&
           (self->found == self->runs || store_get(&run, &self->store, slot));
}

/* The scenario counts, because the tables repeat the names that it gives to swept files. */
static bool sum_tables(uint64_t *out, const result_folder *self)
{
    *out = CHECKSUM_START;
    return checksum_file(out, self->path, RESULT_SCENARIO) &&
           checksum_file(out, self->path, RESULT_RUNS) &&
           (!shard_is_whole(self->part) || checksum_file(out, self->path, RESULT_SUMMARY));
}

bool result_folder_is_sealed(const result_folder *self)
{
    uint64_t sum = 0;
    return self->found == self->runs && sum_tables(&sum, self) && sum == self->store.tables_sum;
}

bool result_folder_seal(result_folder *self, problem *error)
{
    uint64_t sum = 0;
    if (!sum_tables(&sum, self))
        return FAILED(error, "cannot read back the tables in %s: %s", self->path, strerror(errno));
    return store_seal(&self->store, sum, error);
}

bool result_folder_close(result_folder *self, bool succeeded, problem *error)
{
    problem later;
    return store_close(&self->store, succeeded ? error : &later) && succeeded;
}
