/* Prints the readers' notes, and measures the network that each topology file gives. */
#include "sim/advice/input_summary.h"

#include <string.h>

#include "sim/run/density.h"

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

void input_summary_write(FILE *out, plan *source)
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
