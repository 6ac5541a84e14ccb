/* Writes a result folder's scenario.yaml, and reads it back. */
#include "sim/store/manifest.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "sim/input/encoding.h"
#include "sim/output/names.h"
#include "sim/score/metrics.h"
#include "sim/store/resolved.h"
#include "sim/system/checksum.h"

#define FIRST_LINE "# Written by tinyake run. Running this file repeats the results beside it.\n"
#define SHARD_LINE "# They are partial: only those of --shard "

result_manifest manifest_of_plan(arena *owner, const plan *source, shard part)
{
    const study_identity identity = identity_of_plan(owner, source);
    return (result_manifest){arena_keep(owner, resolved_scenario(source)), identity, part,
                             identity_fingerprint(&identity), METRIC_COUNT};
}

/* Null unless the text starts with the prefix. */
static char *after(char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

bool manifest_read(result_manifest *out, arena *owner, const char *folder, problem *error)
{
    const char *path = arena_keep(owner, path_join(folder, RESULT_SCENARIO));
    file_content file;
    *out = (result_manifest){.part = SHARD_WHOLE};
    if (file_kind_of(path) != FILE_PLAIN)
        return true;
    if (!encoding_read_text(&file, path, SIZE_MAX / 4, error))
        return false;

    char *text = after(arena_keep(owner, file.bytes), FIRST_LINE);
    char *rest = text ? after(text, SHARD_LINE) : NULL;
    shard part;
    if (rest && shard_parse(&part, strsep(&rest, "\n")) && rest)
        *out = (result_manifest){.resolved = rest, .part = part};
    else
        out->resolved = text;
    return true;
}

bool manifest_parse(result_manifest *self, study *out, arena *owner, const char *folder,
                    problem *error)
{
    if (!study_read(out, arena_keep(owner, path_join(folder, RESULT_SCENARIO)), NULL, 0, error))
        return false;
    self->identity = identity_of_resolved(out);
    self->fingerprint = identity_fingerprint_as_written(&self->identity);
    self->metrics = METRIC_COUNT;
    return true;
}

/* Nothing in a folder can be trusted without its manifest, so that is the one thing waited for. */
static bool update(const char *folder, const char *name, const char *heading, const char *text,
                   problem *error)
{
    uint64_t sum = CHECKSUM_START;
    const uint64_t wanted =
        checksum_bytes(checksum_bytes(sum, heading, strlen(heading)), text, strlen(text));
    if (checksum_file(&sum, folder, name) && sum == wanted)
        return true;

    output_file file;
    if (!output_open(&file, folder, name, error))
        return false;
    fputs(heading, file.stream);
    fputs(text, file.stream);
    const bool written = output_sync(&file, error) && output_commit(&file, error);
    output_abandon(&file);
    return written;
}

bool manifest_write(const result_manifest *self, const char *folder, problem *error)
{
    const shard part = self->part;
    if (shard_is_whole(part))
        return update(folder, RESULT_SCENARIO, FIRST_LINE, self->resolved, error);

    const study *source = self->identity.study;
    char *heading = memory_format(FIRST_LINE SHARD_LINE "%u/%u\n", part.number, part.count);
    char *note = memory_format("This folder is shard %u/%u: it is for %" PRIu64 " of %" PRIu64
                               " runs, and its results are partial.\n",
                               part.number, part.count, shard_size(part, source),
                               shard_size(SHARD_WHOLE, source));
    const bool written =
        update(folder, RESULT_SCENARIO, heading, self->resolved, error) &&
        update(folder, RESULT_SHARD, note,
               "\"tinyake merge OUT SHARD_DIR...\" puts all the shards together.\n", error);
    free(note);
    free(heading);
    return written;
}
