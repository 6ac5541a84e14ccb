/* Picks the command, and turns its outcome into a message and an exit status. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "sim/cli/commands.h"
#include "sim/input/suggestion.h"
#include "sim/plugin/load.h"
#include "sim/system/files.h"
#include "sim/system/platform.h"
#include "sim/system/version.h"

static const command *const commands[] = {
    &command_run,        &command_check,     &command_merge,    &command_plot,
    &command_best,       &command_compare,   &command_explain,  &command_costs,
    &command_keys,       &command_schemes,   &command_kgc_init, &command_kgc_issue,
    &command_kgc_verify, &command_provision, &command_flash,    NULL,
};

static void out_of_memory(void)
{
    fputs("tinyake: out of memory\n", stderr);
    _exit(PROBLEM_FAILED);
}

/* A result file must not be given the number of a standard stream that was closed. Writing to
 * what takes its place still fails. */
static void occupy_standard_streams(void)
{
    int descriptor;
    do
        descriptor = open("/dev/null", O_RDONLY);
    while (descriptor >= 0 && descriptor <= STDERR_FILENO);
    if (descriptor >= 0)
        close(descriptor);
}

static void print_overview(FILE *out)
{
    fputs("TinyAKE: a simulator for key establishment in sensor networks.\n\nusage:\n", out);
    for (size_t i = 0; commands[i]; i++)
        fprintf(out, "  tinyake %-11s %s\n", commands[i]->name, commands[i]->purpose);
    fputs("  tinyake --version\n\nEvery command has --help.\n", out);

    arena scratch = {0};
    const char *samples = installation_path(&scratch, "scenarios");
    if (folder_exists(samples))
        fprintf(out, "The examples expect a copy of %s in the current folder.\n", samples);
    arena_free(&scratch);
    fputs("\nexample: tinyake run scenarios/quickstart.yaml && tinyake plot out/quickstart\n", out);
}

static bool is_help(const char *word)
{
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0 || strcmp(word, "help") == 0;
}

static bool invoke(const command *chosen, char *const *words, arena *owner, problem *error)
{
    const origin at = origin_of(ARENA_FORMAT(owner, "tinyake %s", chosen->name));
    arguments given;
    if (!arguments_parse(&given, owner, words, chosen->options | OPTION_HELP, at, error))
        return false;
    if (given.given & OPTION_HELP) {
        printf("usage: %s%s\n\n%s\n\n%s", at.source, chosen->synopsis, chosen->purpose,
               chosen->details);
        return true;
    }
    if (given.operand_count < chosen->operands ||
        (given.operand_count > chosen->operands && !chosen->last_repeats))
        return BAD_INPUT(error, at, "too %s arguments; usage: %s%s",
                         given.operand_count < chosen->operands ? "few" : "many", at.source,
                         chosen->synopsis);
    for (size_t i = 0; i < given.operand_count; i++)
        if (*given.operands[i] == '\0')
            return BAD_INPUT(error, at, "an argument is empty");
    for (size_t i = 0; i < given.plugin_count; i++)
        if (!plugin_load(given.plugins[i], error))
            return false;
    return chosen->run(&given, error);
}

static bool dispatch(char *const *words, arena *owner, problem *error)
{
    const bool two_words = strcmp(words[0], "kgc") == 0 && words[1];
    if (is_help(words[two_words])) {
        print_overview(stdout);
        return true;
    }
    if (strcmp(words[0], "--version") == 0) {
        puts("tinyake " TINYAKE_VERSION);
        return true;
    }

    const char *name = two_words ? ARENA_FORMAT(owner, "%s %s", words[0], words[1]) : words[0];
    suggestion near = suggestion_for(name);
    for (size_t i = 0; commands[i]; i++) {
        if (strcmp(commands[i]->name, name) == 0)
            return invoke(commands[i], words + 1 + two_words, owner, error);
        suggestion_offer(&near, commands[i]->name, commands[i]->name);
    }
    return BAD_INPUT(error, origin_of("tinyake"), "unknown command \"%.60s\"%s", name,
                     *near.text ? near.text : "; \"tinyake --help\" lists them");
}

static bool reader_has_left(void)
{
    struct pollfd output = {.fd = STDOUT_FILENO, .events = POLLOUT};
    return poll(&output, 1, 0) == 1 && (output.revents & (POLLERR | POLLHUP));
}

/* For all commands. A stream remembers that a write has failed, but not why. */
static bool check_standard_output(problem *error)
{
    const int cause = fflush(stdout) == 0 ? 0 : errno;
    return !ferror(stdout) || cause == EPIPE || reader_has_left() ||
           FAILED(error, "cannot write to standard output: %s",
                  cause != 0 ? strerror(cause) : "some of the output is lost");
}

int main(int count, char **words)
{
    platform_note_invocation(count > 0 ? words[0] : "");
    if (count < 2) {
        print_overview(stderr);
        return PROBLEM_BAD_INPUT;
    }
    occupy_standard_streams();
    memory_on_exhaustion(out_of_memory);
    signal(SIGPIPE, SIG_IGN); /* a reader that has seen enough must not cut a sweep short */
    signal(SIGXFSZ, SIG_IGN); /* a limit on file size is reported as a full disk is */

    arena owner = {0};
    problem error = {0};
    const bool done = dispatch(words + 1, &owner, &error) && check_standard_output(&error);
    arena_free(&owner);
    if (done)
        return PROBLEM_NONE;
    fprintf(stderr, "%s\n", error.message);
    return (int)error.kind;
}
