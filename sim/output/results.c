/* Makes sure that a folder holds whole results, and reads its scenario and summary. */
#include "sim/output/results.h"

#include <libgen.h>
#include <string.h>

#include "sim/input/text.h"
#include "sim/output/names.h"
#include "sim/scenario/caption.h"
#include "sim/scenario/curves.h"
#include "sim/stats/intervals.h"
#include "sim/system/version.h"

static const char *path_of(results *self, const char *name)
{
    return arena_keep(&self->memory, path_join(self->folder, name));
}

bool results_load(results *out, const char *folder, problem *error)
{
    *out = (results){.folder = folder};
    const char *resolved = path_of(out, RESULT_SCENARIO), *summary = path_of(out, RESULT_SUMMARY);
    if (!file_exists(resolved))
        return BAD_INPUT(error, origin_of(folder),
                         "not a result folder: it has no " RESULT_SCENARIO);
    if (file_exists(path_of(out, RESULT_SHARD)))
        return BAD_INPUT(error, origin_of(folder),
                         "it is one shard, so its results are partial; put all the shards together "
                         "with \"tinyake merge\", and plot that");
    if (!file_exists(summary))
        return BAD_INPUT(error, origin_of(folder),
                         "its runs have not finished: it has no " RESULT_SUMMARY);
    if (!study_read(&out->study, resolved, NULL, 0, error))
        return false;
    out->label = out->study.first.name;
    return series_read(&out->summary, &out->memory, summary, &out->study, error);
}

static bool labels_differ(const results *all, size_t count)
{
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < i; j++)
            if (strcmp(all[i].label, all[j].label) == 0)
                return false;
    return true;
}

/* A path may hold anything, and a label is one line of text. */
static const char *folder_label(results *self, size_t index, bool whole)
{
    char *path = ARENA_FORMAT(&self->memory, "%s", self->folder);
    const char *label = whole ? path : basename(path);
    return text_is_printable(label) ? label : ARENA_FORMAT(&self->memory, "folder %zu", index + 1);
}

static void mark_curves(results *all, size_t count)
{
    bool differ = false;
    const char *first = NULL;
    for (size_t i = 0; i < count; i++) {
        const char *own = curves_shared(&all[i].study);
        first = first ? first : own;
        differ |= own ? own != first
                      : curves_are_mixed(&all[i].study) ||
                            sweep_find(&all[i].study.swept, SCENARIO_KEY(protocol.curve));
    }
    for (size_t i = 0; differ && i < count; i++)
        all[i].label = caption_on_curve(&all[i].memory, all[i].label, curves_shared(&all[i].study));
}

bool results_load_all(results *out, const char *const *folders, size_t count, problem *error)
{
    for (size_t i = 0; i < count; i++)
        if (!results_load(&out[i], folders[i], error))
            return false;
    for (int whole = 0; whole < 2 && !labels_differ(out, count); whole++)
        for (size_t i = 0; i < count; i++)
            out[i].label = folder_label(&out[i], i, whole);
    if (count > 1)
        mark_curves(out, count);
    return true;
}

void results_free(results *self)
{
    study_free(&self->study);
    arena_free(&self->memory);
}

const char *results_caveat(arena *owner, const results *self)
{
    const char *version = self->study.first.version;
    if (!version || !version_is_earlier(version))
        return NULL;
    return ARENA_FORMAT(owner,
                        "These results are from version %.30s, and are shown as it stored them. "
                        "Version " TINYAKE_VERSION " may correct figures: to get those, run the "
                        "folder's " RESULT_SCENARIO " again.",
                        version);
}

const series *results_series(const results *self, metric which)
{
    return series_find(&self->summary, metric_name(which));
}

const series *results_working_ratio(const results *self)
{
    const series *secure = results_series(self, METRIC_SECURE_RATIO);
    const series *working = results_series(self, METRIC_WORKING_RATIO);
    for (size_t point = 0; working && point < self->study.points; point++)
        if (estimate_means_differ(working->values[point].mean, secure->values[point].mean))
            return working;
    return NULL;
}
