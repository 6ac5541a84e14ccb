/* tinyake merge: puts the shards of a sweep together. */
#include "sim/advice/debrief.h"
#include "sim/advice/neighbor_counts.h"
#include "sim/cli/commands.h"
#include "sim/cli/missing_runs.h"
#include "sim/cli/resuming.h"
#include "sim/store/shard_set.h"

static void show_fault(void *context, const problem *fault)
{
    (void)context;
    fprintf(stderr, "%s\n", fault->message);
}

/* Forgetting OUT makes the first shard take its place, and --force would then clear that. */
static bool check_out(const arguments *given, problem *error)
{
    const char *out = given->operands[0];
    arena scratch = {0};
    result_manifest held;
    problem unreadable; /* that is for opening the folder to report */
    bool is_shard = manifest_read(&held, &scratch, out, &unreadable) && !shard_is_whole(held.part);
    arena_free(&scratch);
    for (size_t i = 1; i < given->operand_count; i++)
        is_shard |= file_is_same(out, given->operands[i]);
    return !is_shard || BAD_INPUT(error, origin_of(out),
                                  "this is a shard; name a folder for the merged results first");
}

static bool merge_into(const result_manifest *manifest, const shard_set *set, plan *points,
                       uint32_t jobs, const arguments *given, problem *error)
{
    result_folder folder;
    const bool done = resuming_open(&folder, given->operands[0], manifest, given, error) &&
                      merge_shards(set, &folder, error) &&
                      missing_runs_do(&folder, points, jobs, given->given & OPTION_QUIET, error);
    if (done)
        debrief_give(stderr, points, &folder, given->given & OPTION_QUIET);
    return resuming_close(&folder, done, given, error);
}

static void tell_outdated(const shard_set *set)
{
    const shard_folder *first = shard_set_outdated(set);
    size_t count = 0;
    for (size_t i = 0; i < set->count; i++)
        count += set->shards[i].outdated != NULL;
    fprintf(stderr,
            "%s: its stored runs %s. The runs of %zu of the %zu shards are done again for the "
            "merged folder.\n",
            first->path, first->outdated, count, set->count);
}

/* Doing runs again takes the study's input files, which may have stayed on the cluster. */
static bool merge_outdated(shard_set *set, uint32_t jobs, const arguments *given, problem *error)
{
    plan points;
    neighbor_counts networks;
    problem obstacle;
    bool done = false;
    if (plan_make(&points, &set->study, &obstacle) &&
        neighbor_counts_make(&networks, &points, &obstacle)) {
        const result_manifest manifest = manifest_of_plan(&set->memory, &points, SHARD_WHOLE);
        tell_outdated(set);
        done = merge_into(&manifest, set, &points, jobs, given, error);
    } else if (shard_set_keep_version(set)) {
        fprintf(stderr,
                "%s\ntinyake merge: warning: so the runs cannot be done again here, and %s keeps "
                "the columns and the figures of version %.30s\n",
                obstacle.message, given->operands[0], set->manifest.identity.version);
        done = merge_into(&set->manifest, set, NULL, jobs, given, error);
    } else {
        const shard_folder *first = shard_set_outdated(set);
        *error = obstacle;
        problem_append(error, ". The runs of %s must be done again: they %s", first->path,
                       first->outdated);
    }
    plan_free(&points);
    return done;
}

static bool merge(const arguments *given, problem *error)
{
    shard_set set = {0};
    uint32_t jobs = 0;
    const bool done =
        missing_runs_jobs(&jobs, given, origin_of("tinyake merge"), error) &&
        check_out(given, error) &&
        shard_set_read(&set, given->operands + 1, given->operand_count - 1,
                       (fault_observer){show_fault, NULL}, error) &&
        (shard_set_outdated(&set) ? merge_outdated(&set, jobs, given, error)
                                  : merge_into(&set.manifest, &set, NULL, jobs, given, error));
    shard_set_free(&set);
    return done;
}

const command command_merge = {
    .name = "merge",
    .synopsis = " OUT SHARD_DIR... [--jobs N] [--load FILE.so]... [--force] [--quiet]",
    .purpose = "Put the shards of a sweep together, as if it had run in one piece.",
    .details = "  --jobs N  how many runs to simulate at once, if the shards are from an\n"
               "            earlier version and must be simulated again\n"
               "  --load FILE.so\n            the plug-in that such shards used\n"
               "  --force   start afresh, replacing any results in OUT\n"
               "  --quiet   print nothing but warnings and errors\n"
               "\nexample: tinyake merge out/quickstart out/quickstart-shard-*\n",
    .options = OPTION_JOBS | OPTION_FORCE | OPTION_QUIET,
    .operands = 2,
    .last_repeats = true,
    .run = merge,
};
