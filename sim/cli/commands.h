/* The commands. Only the files of this folder print, and only main.c exits. */
#ifndef SIM_COMMANDS_H
#define SIM_COMMANDS_H

#include "sim/cli/arguments.h"
#include "sim/plan/plan.h"

typedef struct {
    const char *name; /* one word, or two */
    const char *synopsis, *purpose;
    const char *details; /* options and an example */
    option_set options;
    size_t operands;
    bool last_repeats; /* so there may be more operands */
    bool (*run)(const arguments *given, problem *error);
} command;

extern const command command_run, command_check, command_merge, command_plot, command_keys;
extern const command command_best, command_compare;
extern const command command_kgc_init, command_kgc_issue, command_kgc_verify;
extern const command command_schemes;
extern const command command_explain, command_costs, command_provision, command_flash;

#define HELP_FOR_CHANGES                                                                           \
    "  --set KEY=VALUE     override a key of the scenario; \"tinyake keys\" lists them\n"          \
    "  --sweep KEY=VALUES  sweep a key over a range (0..5) or a list (A,B)\n"

#define HELP_FOR_LOAD                                                                              \
    "  --load FILE.so      add a scheme of your own, by running the code in this file\n"

/* Reads the scenario that the command names, checks all of it, and prints its warnings if they are
 * wanted. Free the plan and the study even if this fails. */
bool prepare_plan(plan *out, study *source, const arguments *given, bool with_warnings,
                  problem *error);

/* The path of `name` beside the program, where the build puts it, or else in PREFIX/share/tinyake
 * for a program in PREFIX/bin. If it is in neither, this is where it belongs. */
const char *installation_path(arena *owner, const char *name);

#endif
