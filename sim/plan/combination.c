/* Changes one swept key of a refused point at a time, to see which of them the refusal hangs on. */
#include "sim/plan/combination.h"

#include "sim/plan/plan.h"

enum {
    STEPS_TRIED = 8,
};

/* With a plan of its own, since one that has failed may hold half an input. */
static bool is_possible(const study *source, size_t point)
{
    plan trial;
    run_setup setup;
    problem ignored;
    plan_begin(&trial, source);
    const bool possible = plan_point(&setup, &trial, point, &ignored);
    plan_free(&trial);
    return possible;
}

static bool another_step_helps(const study *source, const sweep_axis *axis, size_t point)
{
    const size_t stride = sweep_stride(&source->swept, axis);
    const size_t own = sweep_index_at(&source->swept, axis, point);
    for (size_t step = 0; step < axis->count && step < STEPS_TRIED; step++)
        if (step != own && is_possible(source, point - own * stride + step * stride))
            return true;
    return false;
}

void combination_explain(problem *error, const study *source, size_t point)
{
    const sweep *swept = &source->swept;
    const char *case_name = study_case_at(source, point)->values.case_name;
    arena scratch = {0};
    const char *values = "";
    size_t count = 0;
    for (size_t i = 0; swept->count > 1 && i < swept->count; i++) {
        const sweep_axis *axis = &swept->axes[i];
        if (another_step_helps(source, axis, point))
            values = ARENA_FORMAT(&scratch, "%s%s%s = %.60s", values, count++ > 0 ? " with " : "",
                                  axis->spec->name,
                                  sweep_step_at(swept, axis, point, SWEEP_ROOM)->label);
    }
    if (count > 1)
        problem_append(error,
                       ". The sweep combines %s. To leave that out, take these keys out of the "
                       "sweep, and name each combination that you want under \"cases\"",
                       values);
    else if (case_name)
        problem_append(error, " (in case %.60s)", case_name);
    arena_free(&scratch);
}
