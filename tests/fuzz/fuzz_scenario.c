/* Reads the input as a cost file, and as a scenario. What that resolves to must resolve to itself.
 */
#include "sim/plan/cost_file.h"
#include "sim/store/resolved.h"
#include "tests/fuzz/harness.h"

enum {
    PLANNED_POINTS_MAX = 32,
};

/* Null if the text is refused. The caller frees the result. */
static char *resolve(study *out, const void *text, size_t size, problem *error)
{
    arena scratch = {0};
    const file_content content = fuzz_content(&scratch, text, size);
    const bool read = study_parse(out, &content, NULL, 0, error);
    arena_free(&scratch);
    if (!read)
        return NULL;
    plan points;
    plan_begin(&points, out);
    char *resolved = resolved_scenario(&points);
    plan_free(&points);
    return resolved;
}

/* A name in the input must not open any file of this machine. The disk model reads no noise. */
static bool needs_no_file(const scenario *values)
{
    return !values->topology.gains && !values->topology.positions && !values->kgc &&
           cost_find(values->cost) && radio_models[values->radio.model]->by_range;
}

static void plan_some_points(const study *source)
{
    plan points;
    plan_begin(&points, source);
    for (size_t point = 0; point < source->points && point < PLANNED_POINTS_MAX; point++) {
        const scenario values = study_values(source, point);
        run_setup setup;
        problem error = {0};
        if (needs_no_file(&values) && !plan_point(&setup, &points, point, &error))
            fuzz_require_refusal(&error);
    }
    plan_free(&points);
}

static void check_scenario(const uint8_t *data, size_t size)
{
    study first, second = {0};
    problem error = {0};
    char *resolved = resolve(&first, data, size, &error), *again = NULL;
    if (resolved) {
        plan_some_points(&first);
        again = resolve(&second, resolved, strlen(resolved), &error);
        if (!again || strcmp(resolved, again) != 0)
            fuzz_fail(resolved, again ? again : error.message);
    } else {
        fuzz_require_refusal(&error);
    }
    free(again);
    free(resolved);
    study_free(&second);
    study_free(&first);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    arena scratch = {0};
    const file_content content = fuzz_content(&scratch, data, size);
    cost_profile cost;
    problem error = {0};
    if (!cost_file_parse(&cost, &content, &error))
        fuzz_require_refusal(&error);
    arena_free(&scratch);
    check_scenario(data, size);
    return 0;
}
