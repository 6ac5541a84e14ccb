/* Looks at the curve of each scheme in each case. */
#include "sim/scenario/curves.h"

#include "sim/kgc/folder.h"
#include "sim/schemes/registry.h"

const char *curves_at(const study *self, size_t point)
{
    const scenario values = study_values(self, point);
    const tinyake_descriptor *scheme = registry_schemes[values.protocol.scheme];
    const bool is_known =
        !scheme_is_absent(scheme) || study_setting(self, SCENARIO_KEY(protocol.curve), point).text;
    return study_makes_keys(self) && is_known && scheme_uses_curve(scheme)
               ? kgc_curve_names[values.protocol.curve]
               : NULL;
}

/* The curves of some points. */
typedef struct {
    const char *first;
    bool differ;
} curve_set;

static void include(curve_set *set, const char *curve)
{
    set->first = set->first ? set->first : curve;
    set->differ |= curve && curve != set->first;
}

static curve_set curves_over(const study *self, size_t key)
{
    curve_set found = {0};
    for (size_t i = 0; i < study_sample_count(self, key); i++)
        include(&found, curves_at(self, study_sample_point(self, key, i)));
    return found;
}

const char *curves_shared(const study *self)
{
    const curve_set found = curves_over(self, SCENARIO_KEY(protocol.scheme));
    return found.differ || curves_over(self, SCENARIO_KEY(protocol.curve)).differ ? NULL
                                                                                  : found.first;
}

bool curves_are_mixed(const study *self)
{
    return !sweep_find(&self->swept, SCENARIO_KEY(protocol.curve)) &&
           curves_over(self, SCENARIO_KEY(protocol.scheme)).differ;
}

static curve_set curves_of_step(const study *self, const sweep_axis *axis, size_t step)
{
    const size_t key = SCENARIO_KEY(protocol.scheme);
    curve_set found = {0};
    for (size_t i = 0; i < study_sample_count(self, key); i++) {
        const size_t point = study_sample_point(self, key, i);
        if (sweep_index_at(&self->swept, axis, point) == step)
            include(&found, curves_at(self, point));
    }
    return found;
}

void curves_mark_steps(study *self)
{
    if (!curves_are_mixed(self))
        return;
    const sweep_axis *cases = sweep_find_named(&self->swept, "case");
    const sweep_axis *schemes = sweep_find(&self->swept, SCENARIO_KEY(protocol.scheme));
    for (size_t i = 0; cases && i < cases->count; i++) {
        const curve_set found = curves_of_step(self, cases, i);
        cases->steps[i].curve = found.differ ? NULL : found.first;
    }
    for (size_t i = 0; schemes && i < schemes->count; i++) {
        const curve_set found = curves_of_step(self, schemes, i);
        schemes->steps[i].curve = found.differ ? NULL : found.first;
        /* Some cases set a curve, and say so. In the others, the scheme has its own. */
        for (size_t each = 0; found.differ && cases && each < cases->count; each++) {
            const char *own =
                curves_at(self, each * self->case_points + i * sweep_stride(&self->swept, schemes));
            if (own && !cases->steps[each].curve)
                schemes->steps[i].curve = ARENA_FORMAT(&self->memory, "by default %s", own);
        }
    }
}
