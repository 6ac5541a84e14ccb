/* Goes through the points, and tries each distinct setting of a scheme once. */
#include "sim/plugin/scheme_check.h"

#include <search.h>
#include <string.h>

#include "sim/mote/ideal_handshake.h"
#include "sim/plan/protocol.h"
#include "sim/plugin/crash_test.h"
#include "sim/schemes/registry.h"

/* What a trial depends on. It has no padding. */
typedef struct {
    uint32_t scheme, curve, compressed, crypto;
    const char *cost;
    uint8_t options[TINYAKE_OPTIONS_SIZE];
} trial;

typedef struct {
    plan *plan;
    arena memory; /* holds the trials, and nothing else */
    void *tried;  /* for tsearch() */
    bool lacks_key[REGISTRY_SCHEMES_MAX];
    warning_listener *listen;
    void *context;
    problem *error;
} checker;

static int by_bytes(const void *a, const void *b)
{
    return memcmp(a, b, sizeof(trial));
}

static bool is_new(checker *self, const scenario *values)
{
    const scheme_setup scheme = protocol_scheme(values);
    trial wanted = {values->protocol.scheme, values->protocol.curve, values->protocol.compressed,
                    values->crypto, .cost = values->cost};
    memcpy(wanted.options, scheme.options.bytes, sizeof wanted.options);
    if (tfind(&wanted, &self->tried, by_bytes))
        return false;
    trial *kept = ARENA_ARRAY(&self->memory, trial, 1);
    *kept = wanted;
    memory_require(tsearch(kept, &self->tried, by_bytes));
    return true;
}

static bool check_prices(const run_setup *setup, origin at, problem *error)
{
    ideal_handshake handshake;
    ideal_handshake_run(&handshake, &setup->motes.scheme);
    for (operation each = 0; each < OPERATION_COUNT; each++)
        if (setup->cost.unpriced[each] && ideal_handshake_count(&handshake, each) > 0)
            return BAD_INPUT(error, at,
                             "this cost file has no cycles.%s, which the scheme %s needs",
                             operation_name(each), setup->motes.scheme.descriptor->name);
    return true;
}

static bool try_point(checker *self, const scenario *values, size_t point)
{
    const study *source = self->plan->study;
    const origin at = study_setting(source, SCENARIO_KEY(protocol.scheme), point).at;
    const bool is_plugin = registry_file_of(registry_schemes[values->protocol.scheme]);
    const bool has_cost_file = !cost_find(values->cost);
    if ((!is_plugin && !has_cost_file) || !is_new(self, values))
        return true;

    run_setup setup;
    problem warning = {0};
    if (!plan_point(&setup, self->plan, point, self->error) ||
        (is_plugin &&
         !crash_test_run(&warning, &setup.motes.scheme, setup.motes.crypto, at, self->error)))
        return false;
    if (*warning.message && !self->lacks_key[values->protocol.scheme]) {
        self->lacks_key[values->protocol.scheme] = true;
        if (source->points > 1)
            problem_append(&warning, " (at point %zu)", point);
        if (self->listen)
            self->listen(self->context, warning.message);
    }
    return !has_cost_file ||
           check_prices(&setup, study_setting(source, SCENARIO_KEY(cost), point).at, self->error);
}

bool scheme_check_all(plan *source, warning_listener *listen, void *context, problem *error)
{
    if (!study_makes_keys(source->study))
        return true;
    checker self = {.plan = source, .listen = listen, .context = context, .error = error};
    bool sound = true;
    for (size_t point = 0; sound && point < source->study->points; point++) {
        const scenario values = study_values(source->study, point);
        sound = try_point(&self, &values, point);
    }
    for (size_t i = 0; i < self.memory.count; i++)
        tdelete(self.memory.owned[i], &self.tried, by_bytes);
    arena_free(&self.memory);
    return sound;
}
