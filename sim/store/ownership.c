/* Walks a result folder, to check it or to clear it. */
#include "sim/store/ownership.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "sim/output/detail.h"
#include "sim/output/names.h"
#include "sim/output/plotted.h"
#include "sim/scenario/subject.h"

/* The summary goes first, since it marks a folder as finished. */
static const char *const table_files[] = {RESULT_SUMMARY, RESULT_RUNS, RESULT_SHARD};
static const char *const figure_files[] = {RESULT_FIGURE ".svg", RESULT_FIGURE ".png",
                                           RESULT_FIGURE ".dat", RESULT_FIGURE ".gp"};

typedef struct {
    const char *folder;
    const result_manifest *held, *wanted;
    problem *error;
} walk;

static file_kind kind_in(const char *folder, const char *name)
{
    char *path = path_join(folder, name);
    const file_kind kind = file_kind_of(path);
    free(path);
    return kind;
}

/* The detail files that a manifest has for this run, as bits of output_kind. */
static uint32_t outputs_of(const result_manifest *manifest, run_id id)
{
    const study *source = manifest->identity.study;
    if (!source)
        return UINT32_MAX;
    return shard_has(manifest->part, source, id) ? subject_outputs(source) : 0;
}

/* `name` is relative to the result folder. */
typedef bool run_visitor(const walk *self, const char *name, run_id id);

static bool visit_runs(const walk *self, run_visitor *visit)
{
    char *detail = path_join(self->folder, RESULT_DETAIL);
    DIR *listing = file_kind_of(detail) == FILE_FOLDER ? opendir(detail) : NULL;
    free(detail);
    if (!listing)
        return true;

    bool going = true;
    for (const struct dirent *entry; going && (entry = readdir(listing));) {
        run_id id;
        if (!detail_parse_name(&id, entry->d_name))
            continue;
        char *name = path_join(RESULT_DETAIL, entry->d_name);
        going = visit(self, name, id);
        free(name);
    }
    closedir(listing);
    return going;
}

/* That there is nothing of this name, or else something of the one kind that is allowed. */
static bool expect(const walk *self, const char *name, file_kind allowed)
{
    const file_kind kind = kind_in(self->folder, name);
    return kind == FILE_ABSENT || kind == allowed ||
           BAD_INPUT(self->error, origin_of(self->folder),
                     "its %s is %s, and is left alone; move it away, or choose another folder",
                     name, kind == FILE_LINK ? "a link" : "not part of a result folder");
}

static bool expect_all(const walk *self, const char *const *names, size_t count, file_kind allowed)
{
    for (size_t i = 0; i < count; i++)
        if (!expect(self, names[i], allowed))
            return false;
    return true;
}

static bool check_run(const walk *self, const char *name, run_id id)
{
    const uint32_t wanted = outputs_of(self->wanted, id), held = outputs_of(self->held, id);
    bool clear = wanted == 0 || expect(self, name, FILE_FOLDER);
    for (const detail_file *file = detail_files; clear && file->name; file++) {
        if (!(wanted & file->kind))
            continue;
        char *path = path_join(name, file->name);
        clear = expect(self, path, held & file->kind ? FILE_PLAIN : FILE_ABSENT);
        free(path);
    }
    return clear;
}

/* The nodes.csv of one run is a fine position file for the next, unless that one deletes it. */
static bool check_inputs_survive(const walk *self)
{
    const study_identity *wanted = &self->wanted->identity;
    arena scratch = {0};
    const char *folder = arena_keep(&scratch, realpath(self->folder, NULL));
    const char *within = folder ? arena_keep(&scratch, path_join(folder, RESULT_DETAIL "/")) : NULL;
    bool survive = true;
    for (size_t i = 0; survive && within && i < wanted->input_count; i++) {
        const input_pin *item = &wanted->inputs[i];
        if (item->path && strncmp(item->path, within, strlen(within)) == 0)
            survive = BAD_INPUT(
                self->error, origin_of(self->folder),
                "the input %s is among the results that would be replaced; choose another folder",
                item->name);
    }
    arena_free(&scratch);
    return survive;
}

/* The store is made first, for its lock, and stays empty until the folder is claimed. */
static bool check_unclaimed(const walk *self)
{
    char *path = path_join(self->folder, RESULT_STORE);
    struct stat store;
    const bool empty = lstat(path, &store) == 0 && store.st_size == 0;
    free(path);
    return expect(self, RESULT_SCENARIO, FILE_ABSENT) &&
           expect_all(self, table_files, COUNT_OF(table_files), FILE_ABSENT) &&
           expect_all(self, figure_files, COUNT_OF(figure_files), FILE_ABSENT) &&
           expect(self, RESULT_DETAIL, FILE_ABSENT) &&
           expect(self, RESULT_STORE, empty ? FILE_PLAIN : FILE_ABSENT);
}

bool ownership_check(const char *folder, const result_manifest *held, const result_manifest *wanted,
                     problem *error)
{
    const walk self = {folder, held, wanted, error};
    if (!held->resolved)
        return check_unclaimed(&self);
    return expect(&self, RESULT_STORE, FILE_PLAIN) &&
           expect_all(&self, table_files, COUNT_OF(table_files), FILE_PLAIN) &&
           check_inputs_survive(&self) &&
           (subject_outputs(wanted->identity.study) == 0 ||
            (expect(&self, RESULT_DETAIL, FILE_FOLDER) && visit_runs(&self, check_run)));
}

bool ownership_check_staging(const char *folder, problem *error)
{
    static const char *const names[] = {RESULT_STAGING, RESULT_STAGING FILE_PARTIAL_SUFFIX};
    return expect_all(&(walk){.folder = folder, .error = error}, names, COUNT_OF(names),
                      FILE_ABSENT);
}

static bool remove_files(const char *folder, const char *const *names, size_t count, problem *error)
{
    bool removed = true;
    for (size_t i = 0; removed && i < count; i++) {
        char *path = path_join(folder, names[i]);
        removed = output_remove(path, error);
        free(path);
    }
    return removed;
}

/* A folder stays if a user has put something into it. */
static bool clear_run(const walk *self, const char *name, run_id id)
{
    char *path = path_join(self->folder, name);
    const uint32_t held = file_kind_of(path) == FILE_FOLDER ? outputs_of(self->held, id) : 0;
    bool cleared = true;
    for (const detail_file *file = detail_files; cleared && file->name; file++)
        cleared = !(held & file->kind) || remove_files(path, &file->name, 1, self->error);
    if (held != 0)
        rmdir(path);
    free(path);
    return cleared;
}

bool ownership_clear(const char *folder, const result_manifest *held, problem *error)
{
    const walk self = {folder, held, NULL, error};
    const bool cleared = remove_files(folder, table_files, COUNT_OF(table_files), error) &&
                         plotted_clear(folder, error) && visit_runs(&self, clear_run);
    char *detail = path_join(folder, RESULT_DETAIL);
    rmdir(detail);
    free(detail);
    return cleared;
}
