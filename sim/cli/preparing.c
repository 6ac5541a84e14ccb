/* Goes from the command line to a plan. */
#include "sim/cli/commands.h"

#include "sim/advice/warnings.h"
#include "sim/plugin/scheme_check.h"

static void print_warning(void *context, const char *message)
{
    (void)context;
    fprintf(stderr, "%s\n", message);
}

bool prepare_plan(plan *out, study *source, const arguments *given, bool with_warnings,
                  problem *error)
{
    neighbor_counts networks;
    *out = (plan){0};
    if (!study_read(source, given->operands[0], given->changes, given->change_count, error) ||
        !plan_make(out, source, error) ||
        !scheme_check_all(out, with_warnings ? print_warning : NULL, NULL, error) ||
        !neighbor_counts_make(&networks, out, error))
        return false;
    if (with_warnings)
        warnings_find(out, &networks, print_warning, NULL);
    return true;
}
