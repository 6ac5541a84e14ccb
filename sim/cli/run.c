/* tinyake run: simulates a scenario, and writes its results. */
#include <ctype.h>
#include <string.h>

#include "sim/advice/debrief.h"
#include "sim/cli/commands.h"
#include "sim/cli/missing_runs.h"
#include "sim/cli/resuming.h"
#include "sim/store/extension.h"

/* A name is free text, and must not lead out of the folder. */
static char *default_folder(const char *name, shard part)
{
    char *folder = shard_is_whole(part)
                       ? memory_format("out/%.200s", name)
                       : memory_format("out/%.200s-shard-%u-of-%u", name, part.number, part.count);
    for (char *first = folder + strlen("out/"), *c = first; *c; c++)
        if (isascii(*c) && !isalnum(*c) && *c != '_' && (*c != '.' || c == first))
            *c = '-';
    return folder;
}

static bool run_plan(plan *points, shard part, uint32_t jobs, const arguments *given,
                     problem *error)
{
    arena scratch = {0};
    const char *path = given->out
                           ? given->out
                           : arena_keep(&scratch, default_folder(points->study->first.name, part));
    const result_manifest manifest = manifest_of_plan(&scratch, points, part);
    result_folder folder;
    bool done = resuming_open(&folder, path, &manifest, given, error) &&
                missing_runs_do(&folder, points, jobs, given->given & OPTION_QUIET, error);
    if (!done && !(given->given & OPTION_EXTEND))
        extension_suggest(error, &folder, &manifest);
    fflush(stdout);
    if (done)
        debrief_give(stderr, points, &folder, given->given & OPTION_QUIET);
    done = resuming_close(&folder, done, given, error);
    arena_free(&scratch);
    return done;
}

static bool run(const arguments *given, problem *error)
{
    const origin at = origin_of("tinyake run");
    uint32_t jobs = 0;
    shard part = SHARD_WHOLE;
    if (!missing_runs_jobs(&jobs, given, at, error))
        return false;
    if (given->shard && !shard_parse(&part, given->shard))
        return BAD_INPUT(
            error, at,
            "--shard takes I/N, such as 2/8, with I from 1 to N and N at most %d, not \"%.60s\"",
            SHARDS_MAX, given->shard);

    /* The first shard warns for all of them. */
    study source;
    plan points;
    const bool done = prepare_plan(&points, &source, given, part.number == 1, error) &&
                      run_plan(&points, part, jobs, given, error);
    plan_free(&points);
    study_free(&source);
    return done;
}

const command command_run = {
    .name = "run",
    .synopsis = " SCENARIO [--out DIR] [--set KEY=VALUE]... [--sweep KEY=VALUES]... [--jobs N] "
                "[--load FILE.so]... [--shard I/N] [--extend] [--force] [--quiet]",
    .purpose = "Simulate a scenario, and write its results.",
    .details =
        "  --out DIR           the result folder; by default out/NAME\n" HELP_FOR_CHANGES
            HELP_FOR_LOAD
        "  --jobs N            how many runs to simulate at once; by default one for each core\n"
        "  --shard I/N         do only part I of N of the runs, counting from 1; see \"tinyake "
        "merge\"\n"
        "  --extend            keep the runs in DIR that still apply, and do only the missing "
        "ones\n"
        "  --force             start afresh, replacing any results in DIR\n"
        "  --quiet             print nothing but warnings and errors\n"
        "\nIf a sweep is stopped, the same command does the runs that are missing.\n"
        "\nexample: tinyake run scenarios/quickstart.yaml --sweep protocol.queue=2,4,12 "
        "--out out/queues\n",
    .options = OPTION_OUT | OPTION_SET | OPTION_SWEEP | OPTION_JOBS | OPTION_SHARD | OPTION_FORCE |
               OPTION_EXTEND | OPTION_QUIET,
    .operands = 1,
    .run = run,
};
