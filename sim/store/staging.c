/* Renames and removes the staging folder. */
#include "sim/store/staging.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "sim/output/names.h"
#include "sim/store/ownership.h"

const char *staging_path(arena *owner, const char *folder, bool whole)
{
    return arena_keep(
        owner, path_join(folder, whole ? RESULT_STAGING : RESULT_STAGING FILE_PARTIAL_SUFFIX));
}

bool staging_exists(const char *folder)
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

bool staging_commit(const char *folder, problem *error)
{
    return declare(folder, true, error);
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

bool staging_discard(const char *folder, problem *error)
{
    return discard_partial(folder, error) &&
           (!staging_exists(folder) ||
            (declare(folder, false, error) && discard_partial(folder, error)));
}
