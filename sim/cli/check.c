/* tinyake check: checks a scenario, and prints it with all its defaults. */
#include <stdlib.h>
#include <string.h>

#include "sim/cli/commands.h"
#include "sim/run/density.h"
#include "sim/store/resolved.h"

enum {
    FILES_SHOWN = 20,
};

static void put_facts(FILE *out, const input *file)
{
    fprintf(out, "#\n# Read from the %s %s:\n", inputs_noun(file->kind), file->name);
    for (const char *line = file->notes->facts; *line; line += strcspn(line, "\n") + 1)
        fprintf(out, "#   %.*s\n", (int)strcspn(line, "\n"), line);
}

static void put_network(FILE *out, plan *source, const input *file)
{
    run_setup setup;
    problem none; /* every point has been planned before */
    plan_point(&setup, source, file->point, &none);
    if (file->kind == INPUT_POSITIONS && network_has_link_file(&setup.network))
        return;

    const double links = round(density_links(&setup)),
                 pairs = round(density_neighbor_pairs(&setup));
    fputs("#   ", out);
    if (source->study->points > 1)
        fprintf(out, "at point %zu, ", file->point);
    fprintf(out,
            "run 0 begins with %s%.0f link%s and %.0f neighbor pair%s: %.1f neighbors a node\n",
            density_is_exact(&setup) ? "" : "about ", links, notes_plural((uint64_t)links), pairs,
            notes_plural((uint64_t)pairs), 2 * pairs / setup.network.nodes.count);
}

/* Says in YAML comments how each file was understood, so that a misreading shows at a glance. */
static void input_summary_write(FILE *out, plan *source)
{
    size_t files = 0;
    for (const input *file = source->inputs.first; file; file = file->next) {
        if (*file->notes->facts == '\0' || ++files > FILES_SHOWN)
            continue;
        put_facts(out, file);
        if (file->kind != INPUT_NOISE)
            put_network(out, source, file);
    }
    if (files > FILES_SHOWN)
        fprintf(out, "#\n# And %zu more file%s.\n", files - FILES_SHOWN,
                notes_plural(files - FILES_SHOWN));
}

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
