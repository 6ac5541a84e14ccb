/* The messages about stopping and going on. */
#include "sim/cli/resuming.h"

#include <inttypes.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "sim/cli/progress.h"
#include "sim/store/extension.h"

static const int stop_signals[] = {SIGINT, SIGTERM};

static char farewell[256];

/* The store needs no tidying, so there is no reason to wait for a long run. Dying of the signal
 * lets a calling shell stop too. */
static void stop(int number)
{
    const ssize_t written = write(STDERR_FILENO, farewell, strlen(farewell));
    (void)written;
    signal(number, SIG_DFL);
    raise(number);
}

/* A signal that the caller has had ignored, as a shell does for a background job, stays so. */
static void handle_stop_signals(void (*handler)(int))
{
    for (size_t i = 0; i < COUNT_OF(stop_signals); i++) {
        struct sigaction action;
        if (sigaction(stop_signals[i], NULL, &action) != 0 || action.sa_handler == SIG_IGN)
            continue;
        action.sa_handler = handler;
        sigaction(stop_signals[i], &action, NULL);
    }
}

static const char *next_command(const arguments *given)
{
    const bool starts_afresh = (given->given & (OPTION_FORCE | OPTION_EXTEND)) == OPTION_FORCE;
    return starts_afresh ? "the same command, without --force," : "the same command";
}

static void say_what_was_found(const result_folder *folder)
{
    if (folder->found == folder->runs)
        fprintf(stderr, "Nothing to do: %s has all its runs already.\n", folder->path);
    else
        fprintf(stderr,
                "%s: %s has %" PRIu64 " of %" PRIu64 " runs stored; doing the other %" PRIu64 ".\n",
                folder->extended ? "Extending" : "Resuming", folder->path, folder->found,
                folder->runs, folder->runs - folder->found);
}

bool resuming_open(result_folder *out, const char *path, const result_manifest *wanted,
                   const arguments *given, problem *error)
{
    snprintf(farewell, sizeof farewell,
             "%sInterrupted. Finished runs are kept: %s does the rest.\n",
             isatty(STDERR_FILENO) ? PROGRESS_ERASE_LINE : "", next_command(given));
    handle_stop_signals(stop);
    const folder_policy policy = {given->given & OPTION_FORCE, given->given & OPTION_EXTEND};
    uint64_t removed = 0;
    if (!extension_open(out, &removed, path, wanted, policy, error))
        return false;
    if (removed > 0)
        fprintf(stderr, "%s: removed %" PRIu64 " run%s that this scenario does not have.\n", path,
                removed, removed == 1 ? "" : "s");
    if (out->store.unlocked)
        fprintf(stderr, "%s: its file system has no locks; let no other process write here\n",
                path);
    if (*out->outdated)
        fprintf(
            stderr,
            "%s: its stored runs %s. They are done again, and replace its tables and figures.\n",
            path, out->outdated);
    if ((out->resumed || out->extended) && !(given->given & OPTION_QUIET))
        say_what_was_found(out);
    return true;
}

bool resuming_close(result_folder *folder, bool succeeded, const arguments *given, problem *error)
{
    const bool has_runs = folder->store.path && store_extent(&folder->store) > 0;
    const bool done = result_folder_close(folder, succeeded, error);
    handle_stop_signals(SIG_DFL);
    if (!done && has_runs && error->kind == PROBLEM_FAILED)
        problem_append(error, ". Finished runs are kept: %s tries the rest again",
                       next_command(given));
    if (done && !(given->given & OPTION_QUIET))
        printf("\nThe %sresults are in %s\n", shard_is_whole(folder->part) ? "" : "partial ",
               folder->path);
    return done;
}
