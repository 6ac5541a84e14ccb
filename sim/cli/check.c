/* tinyake check: checks a scenario, and prints it with all its defaults. */
#include <stdlib.h>

#include "sim/advice/input_summary.h"
#include "sim/cli/commands.h"
#include "sim/cli/preparing.h"
#include "sim/store/resolved.h"

static bool check(const arguments *given, problem *error)
{
    study source;
    plan points;
    const bool valid = prepare_plan(&points, &source, given, true, error);
    if (valid) {
        char *resolved = resolved_scenario(&points);
        fputs(resolved, stdout);
        free(resolved);
        input_summary_write(stdout, &points);
    }
    plan_free(&points);
    study_free(&source);
    return valid;
}

const command command_check = {
    .name = "check",
    .synopsis = " SCENARIO [--set KEY=VALUE]... [--sweep KEY=VALUES]... [--load FILE.so]...",
    .purpose = "Check a scenario, print it with all defaults, and say how its files were read.",
    .details = HELP_FOR_CHANGES HELP_FOR_LOAD
    "\nexample: tinyake check scenarios/quickstart.yaml --set topology.nodes=100\n",
    .options = OPTION_SET | OPTION_SWEEP,
    .operands = 1,
    .run = check,
};
