/* Moves the runs that are kept to a staging folder, clears the folder, and moves them back. The
 * staging folder is a result folder inside the other. It bears FILE_PARTIAL_SUFFIX except while it
 * is whole, so at any moment either it or the outer folder has all of those runs. */
#include "sim/store/extension.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "sim/output/detail.h"
#include "sim/output/names.h"
#include "sim/store/ownership.h"
#include "sim/store/run_source.h"

#define OR_FORCE "; choose another folder, or add --force to go on anyway"

static const char *staging_path(arena *owner, const char *folder, bool whole)
{
    return arena_keep(
        owner, path_join(folder, whole ? RESULT_STAGING : RESULT_STAGING FILE_PARTIAL_SUFFIX));
}

/* Whether the folder has a whole staging folder. */
static bool staging_exists(const char *folder)
{
    arena scratch = {0};
    const char *path = staging_path(&scratch, folder, true);
    result_manifest held;
    problem unreadable;
    const bool exists = file_kind_of(path) == FILE_FOLDER &&
                        manifest_read(&held, &scratch, path, &unreadable) && held.resolved;
    arena_free(&scratch);
    return exists;
}

static bool declare(const char *folder, bool whole, problem *error)
{
    arena scratch = {0};
    const char *from = staging_path(&scratch, folder, !whole);
    const char *to = staging_path(&scratch, folder, whole);
    const bool renamed = rename(from, to) == 0 ||
                         FAILED(error, "cannot rename %s to %s: %s", from, to, strerror(errno));
    arena_free(&scratch);
    return renamed;
}

static bool discard_partial(const char *folder, problem *error)
{
    arena scratch = {0};
    const char *path = staging_path(&scratch, folder, false);
    const bool removed =
        file_kind_of(path) != FILE_FOLDER ||
        (ownership_clear(path, &(result_manifest){0}, error) &&
         output_remove(arena_keep(&scratch, path_join(path, RESULT_STORE)), error) &&
         output_remove(arena_keep(&scratch, path_join(path, RESULT_SCENARIO)), error) &&
         (rmdir(path) == 0 || FAILED(error, "cannot remove %s: %s", path, strerror(errno))));
    arena_free(&scratch);
    return removed;
}

/* Removes the staging folder, whole or partial, if there is one. */
static bool staging_discard(const char *folder, problem *error)
{
    return discard_partial(folder, error) &&
           (!staging_exists(folder) ||
            (declare(folder, false, error) && discard_partial(folder, error)));
}

/* The name of the first of these detail files. Null if there is none. */
static const char *first_detail(uint32_t outputs)
{
    const detail_file *file = detail_files;
    while (file->name && !(outputs & file->kind))
        file++;
    return file->name;
}

/* A forgotten --set or --sweep must not cost a study, nor any detail file. */
static bool check_loss(const run_source *held, run_overlap overlap, const result_manifest *wanted,
                       const char *path, problem *error)
{
    const origin at = origin_of(path);
    arena scratch = {0};
    const uint32_t outputs = held->study.first.outputs;
    const char *unwanted = first_detail(outputs & ~wanted->identity.study->first.outputs);
    bool tolerable = false;
    if (!shard_equals(held->manifest.part, wanted->part)) {
        problem_report(error, PROBLEM_BAD_INPUT, at, "it holds %s, not %s" OR_FORCE,
                       shard_describe(&scratch, held->manifest.part),
                       shard_describe(&scratch, wanted->part));
    } else if (2 * overlap.shared < overlap.stored) {
        const char *difference = identity_difference(&scratch, &held->identity, &wanted->identity);
        problem_report(error, PROBLEM_BAD_INPUT, at,
                       "--extend would remove %" PRIu64 " of its %" PRIu64
                       " runs%s, which this scenario does not have (there, %.800s)" OR_FORCE,
                       overlap.stored - overlap.shared, overlap.stored,
                       outputs != 0 ? " and their detail files" : "", difference);
    } else if (unwanted) {
        problem_report(error, PROBLEM_BAD_INPUT, at,
                       "--extend would delete every %s, which this scenario's outputs lack; name "
                       "the same outputs as before, or add --force to go on anyway",
                       unwanted);
    } else {
        tolerable = true;
    }
    arena_free(&scratch);
    return tolerable;
}

static bool approve(const run_source *held, uint64_t *removed, const char *path,
                    const result_manifest *wanted, bool force, problem *error)
{
    const run_overlap overlap = run_source_overlap(held, wanted);
    *removed = overlap.stored - overlap.shared;
    return force || check_loss(held, overlap, wanted, path, error);
}

/* Until its last step, this leaves the folder's own results as they are. */
static bool fill_staging(result_folder *folder, uint64_t *removed, const result_manifest *wanted,
                         bool force, problem *error)
{
    const char *path = folder->path;
    arena scratch = {0};
    result_folder staging = {0};
    run_source held;
    const bool filled =
        run_source_open(&held, path, folder, error) &&
        approve(&held, removed, path, wanted, force, error) &&
        ownership_check(path, &held.manifest, wanted, error) && staging_discard(path, error) &&
        ownership_check_staging(path, error) &&
        result_folder_open(&staging, staging_path(&scratch, path, false), wanted, false, error) &&
        run_source_copy(&held, &staging, wanted, error);
    const bool staged = result_folder_close(&staging, filled, error) && declare(path, true, error);
    memcpy(folder->outdated, held.folder.outdated, sizeof folder->outdated);
    run_source_close(&held);
    arena_free(&scratch);
    return staged;
}

/* The staging folder may be that of an extension that was stopped, and made for yet another study.
 * No run is done while there is a staging folder, so the folder has none that the staging folder
 * lacks. */
static bool empty_staging(result_folder *folder, uint64_t *removed, const result_manifest *wanted,
                          bool force, problem *error)
{
    arena scratch = {0};
    uint64_t more = 0;
    run_source staging;
    const bool emptied =
        run_source_open(&staging, staging_path(&scratch, folder->path, true), NULL, error) &&
        approve(&staging, &more, folder->path, wanted, force, error) &&
        result_folder_claim(folder, wanted, true, error) &&
        run_source_copy(&staging, folder, wanted, error) && result_folder_recount(folder, error);
    run_source_close(&staging);
    arena_free(&scratch);
    *removed += more;
    folder->extended = true;
    return emptied;
}

static bool extend(result_folder *folder, uint64_t *removed, const result_manifest *wanted,
                   bool force, problem *error)
{
    if (!staging_exists(folder->path)) {
        if (result_folder_claim(folder, wanted, false, error))
            return true;
        /* Results that cannot be read or trusted have nothing to keep. */
        if (!folder->holds_others)
            return force && error->kind == PROBLEM_BAD_INPUT &&
                   result_folder_claim(folder, wanted, true, error);
        if (!fill_staging(folder, removed, wanted, force, error))
            return false;
    }
    return empty_staging(folder, removed, wanted, force, error);
}

bool extension_open(result_folder *out, uint64_t *removed, const char *path,
                    const result_manifest *wanted, folder_policy policy, problem *error)
{
    *removed = 0;
    if (!result_folder_lock(out, path, wanted, policy.force || staging_exists(path), error))
        return false;
    if (!policy.extend && !policy.force && staging_exists(path))
        return BAD_INPUT(error, origin_of(path),
                         "it was being extended, and has its runs in " RESULT_STAGING
                         "; go on with \"tinyake run --extend\", or start afresh with --force");
    return (policy.extend ? extend(out, removed, wanted, policy.force, error)
                          : result_folder_claim(out, wanted, policy.force, error)) &&
           staging_discard(path, error);
}

void extension_suggest(problem *refusal, const result_folder *refused,
                       const result_manifest *wanted)
{
    run_source held = {0};
    problem obstacle;
    if (refused->holds_others && refused->store.path &&
        run_source_open(&held, refused->path, refused, &obstacle)) {
        const run_overlap overlap = run_source_overlap(&held, wanted);
        if (!*held.folder.outdated && check_loss(&held, overlap, wanted, refused->path, &obstacle))
            problem_append(refusal,
                           ". Or add --extend, to keep %" PRIu64 " of its %" PRIu64
                           " runs and do only the missing ones",
                           overlap.shared, overlap.stored);
    }
    run_source_close(&held);
}
