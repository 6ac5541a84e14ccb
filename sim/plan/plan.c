/* Checks the values of a point against each other and its files, and converts them. */
#include "sim/plan/plan.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

#include "sim/input/list.h"
#include "sim/plan/lifetime.h"
#include "sim/plan/protocol.h"
#include "sim/plan/readings.h"
#include "sim/plan/topology.h"

/* The paper's New2 on secp160r1. This one frame defines a neighbor for every scheme and curve, so
 * that all of them are scored on the same pairs. */
enum {
    NEIGHBOR_FRAME_SIZE = 110 + TINYAKE_FRAME_OVERHEAD,
    STEPS_TRIED = 8, /* of each swept key, to see which of them a refusal hangs on */
};

struct neighbor_rule {
    neighbor_rule *next;
    const radio_model *model;
    const radio_noise *noise;
    double prr, power_mw;
};

struct id_set {
    id_set *next;
    const char *text;
    id_list ids;
};

typedef struct {
    plan *plan;
    size_t index;
    scenario values;
    problem *error;
} point;

static origin origin_of_key(const point *at, size_t key)
{
    return study_setting(at->plan->study, key, at->index).at;
}

static origin blame(const point *at, size_t key, size_t other)
{
    return study_blame(at->plan->study, key, other, at->index);
}

static const input *load(const point *at, input_kind kind)
{
    return inputs_load(&at->plan->inputs, kind, at->index, at->error);
}

/* False, with the first that is missing, unless `all` has each of `some`. */
static bool contains(const id_list *all, const id_list *some, uint16_t *missing)
{
    for (uint32_t i = 0; i < some->count; i++)
        if (!id_list_find(all, *missing = some->ids[i], NULL))
            return false;
    return true;
}

static bool plan_network(network_setup *out, const point *at, const radio_model *model)
{
    const scenario *values = &at->values;
    const attacker_list *attackers = &values->attackers;
    const uint32_t nodes = values->topology.nodes;
    *out = (network_setup){
        .nodes = {at->plan->all_ids.ids, nodes},
        .layout = (layout_kind)values->topology.layout,
        .field_m = values->topology.field_m > 0
                       ? values->topology.field_m
                       : values->topology.spacing_m * (layout_columns(nodes) - 1),
        .by_range = model->by_range,
        .range_m = values->radio.range_m,
        .loss = values->radio.path_loss,
        .tx_power_dbm = values->radio.tx_power_dbm,
        .cutoff_dbm = values->radio.cutoff_dbm,
        .outsiders = attackers->radios,
        .outsider_count = attackers->radio_count,
    };
    return topology_load(out, &at->plan->inputs, values, at->index, at->error) &&
           attackers_check(attackers, out, at->error);
}

static bool plan_cost(cost_profile *out, const point *at)
{
    const named_cost *builtin = cost_find(at->values.cost);
    const input *file = builtin ? NULL : load(at, INPUT_COST);
    if (builtin)
        *out = builtin->for_curve(protocol_suite(&at->values).curve);
    else if (file)
        *out = file->as.cost;
    return builtin || file;
}

static bool plan_noise(run_setup *out, const point *at)
{
    const input *noise = load(at, INPUT_NOISE);
    if (!noise)
        return false;
    out->noise = noise->as.noise;
    return out->noise->lowest_mw < db_to_linear(out->model->clear_below_dbm) ||
           BAD_INPUT(
               at->error, origin_of_key(at, SCENARIO_KEY(radio.noise)),
               "the noise \"%.60s\" is never below %g dBm, so no node would find the channel clear",
               noise->name, out->model->clear_below_dbm);
}

static int by_conditions(const void *left, const void *right)
{
    const neighbor_rule *a = left, *b = right;
    if (a->model != b->model)
        return (uintptr_t)a->model < (uintptr_t)b->model ? -1 : 1;
    if (a->noise != b->noise)
        return (uintptr_t)a->noise < (uintptr_t)b->noise ? -1 : 1;
    return (a->prr > b->prr) - (a->prr < b->prr);
}

static double neighbor_power_mw(const point *at, const run_setup *setup)
{
    const neighbor_rule wanted = {
        .next = at->plan->neighbor_rules,
        .model = setup->model,
        .noise = setup->noise,
        .prr = at->values.neighbor_prr,
    };
    const neighbor_rule *const *known = tfind(&wanted, &at->plan->rule_index, by_conditions);
    if (known)
        return (*known)->power_mw;

    neighbor_rule *rule = ARENA_ARRAY(&at->plan->inputs.memory, neighbor_rule, 1);
    *rule = wanted;
    rule->power_mw =
        radio_power_for_prr_mw(rule->model, rule->noise, NEIGHBOR_FRAME_SIZE, rule->prr);
    if (isnan(rule->power_mw))
        memory_exhausted();
    at->plan->neighbor_rules = rule;
    memory_require(tsearch(rule, &at->plan->rule_index, by_conditions));
    return rule->power_mw;
}

bool plan_ids(id_list *out, plan *self, const char *text, origin at, const char *role,
              const id_list *nodes, problem *error)
{
    if (!text)
        return true;
    id_set *set = self->id_sets;
    while (set && set->text != text)
        set = set->next;
    if (!set) {
        arena *owner = &self->inputs.memory;
        set = ARENA_ARRAY(owner, id_set, 1);
        *set = (id_set){.next = self->id_sets, .text = text};
        if (!id_list_parse(&set->ids, text, at, error))
            return false;
        arena_keep(owner, set->ids.ids);
        self->id_sets = set;
    }
    uint16_t missing = 0;
    *out = set->ids;
    return contains(nodes, out, &missing) ||
           BAD_INPUT(error, at, "the %s %u is not a node of this topology", role, missing);
}

static bool plan_beacon(beacon_setup *out, const point *at, const id_list *nodes)
{
    const double period_s = at->values.beacon.period_s, jitter_s = at->values.beacon.jitter_s;
    const size_t period = SCENARIO_KEY(beacon.period_s);
    if (jitter_s > period_s)
        return BAD_INPUT(at->error, blame(at, SCENARIO_KEY(beacon.jitter_s), period),
                         "beacon.jitter (%g s) is longer than beacon.period (%g s)", jitter_s,
                         period_s);
    if (period_s * at->values.beacon.count > RUN_TIME_MAX_S)
        return BAD_INPUT(at->error, blame(at, SCENARIO_KEY(beacon.count), period),
                         "beacon.count periods are longer than %g s, the limit", RUN_TIME_MAX_S);

    *out = (beacon_setup){
        .payload = (uint8_t)at->values.beacon.payload,
        .period = ticks_from_s(period_s),
        .jitter = ticks_from_s(jitter_s),
        .count = at->values.beacon.count,
        .senders = *nodes,
    };
    return plan_ids(&out->senders, at->plan, at->values.beacon.senders,
                    origin_of_key(at, SCENARIO_KEY(beacon.senders)), "sender", nodes, at->error);
}

static bool plan_identities(motes_setup *out, const point *at, const id_list *nodes)
{
    const origin where = origin_of_key(at, SCENARIO_KEY(kgc));
    const input *folder = load(at, INPUT_KGC);
    if (!folder)
        return false;

    const tinyake_suite suite = folder->as.keys->folder.crypto.suite;
    if (suite.curve != out->scheme.suite.curve)
        return BAD_INPUT(at->error, where,
                         "this KGC's curve is not %s; set protocol.curve to match",
                         kgc_curve_names[at->values.protocol.curve]);
    if (suite.compressed != out->scheme.suite.compressed)
        return BAD_INPUT(at->error, where, "this KGC's point format needs protocol.compressed: %s",
                         suite.compressed ? "true" : "false");
    /* A symbolic back end takes stand-ins from the seed. It could not read the real certificates,
     * and what it made of the real private keys would give parts of them away in a pcap file. */
    if (!out->crypto->symbolic)
        out->identities = folder->as.keys->identities;
    return inputs_load_identities(folder->as.keys, nodes, where, at->error);
}

static bool plan_motes(motes_setup *out, const point *at, const id_list *nodes)
{
    const scenario *values = &at->values;
    const study *source = at->plan->study;
    tinyake_config config;
    if (!protocol_config(&config, values, source, at->index, at->error))
        return false;

    *out = (motes_setup){
        .config = config,
        .scheme = protocol_scheme(values),
        .crypto = scenario_crypto_backends[values->crypto],
        .boot_spread = ticks_from_s(values->boot_spread_s),
        .power = values->events.schedule,
    };
    const tinyake_descriptor *scheme = out->scheme.descriptor;
    if (!out->crypto)
        out->crypto = crypto_backend_fastest(out->scheme.suite.curve, !scheme->runs_on_portable);
    const origin crypto_at = blame(at, SCENARIO_KEY(crypto), SCENARIO_KEY(protocol.curve));
    if (!out->crypto->check_curve(out->scheme.suite.curve, crypto_at, at->error))
        return false;
    if (!scheme->runs_on_portable &&
        !crypto_backend_check_extended(
            out->crypto, scheme->name,
            blame(at, SCENARIO_KEY(crypto), SCENARIO_KEY(protocol.scheme)), at->error))
        return false;
    return events_check(&values->events, nodes, at->error) &&
           (!values->kgc || plan_identities(out, at, nodes));
}

bool plan_point(run_setup *out, plan *self, size_t index, problem *error)
{
    const point at = {self, index, study_values(self->study, index), error};
    const attacker_list *attackers = study_collection(self->study, SCENARIO_KEY(attackers), index);
    *out = (run_setup){
        .seed = at.values.seed,
        .model = radio_models[at.values.radio.model],
        .loss = at.values.radio.loss,
        .retries = at.values.radio.retries,
        .wake_interval = isinf(at.values.radio.wake_interval_s)
                             ? 0
                             : ticks_from_s(at.values.radio.wake_interval_s),
        .battery_mah = at.values.battery_mah,
        .neighbor_prr = at.values.neighbor_prr,
        .counts_by_link = at.values.outputs & OUTPUT_LINKS,
        .traffic = self->study->traffic,
        .attackers = attack_adversary(&attackers->attack),
    };
    if (!plan_network(&out->network, &at, out->model) || !plan_cost(&out->cost, &at) ||
        !(out->traffic == TRAFFIC_BEACONS ? plan_beacon(&out->beacon, &at, &out->network.nodes)
                                          : plan_motes(&out->motes, &at, &out->network.nodes)))
        return false;

    if ((out->traffic == TRAFFIC_PROTOCOL &&
         !lifetime_plan(out, self->study, &at.values, index, error)) ||
        (self->study->has_readings && !readings_plan(out, self, &at.values, index, error)))
        return false;

    if (out->network.measured.trace)
        return true;
    if (!out->model->by_range && !plan_noise(out, &at))
        return false;
    out->neighbor_mw = neighbor_power_mw(&at, out);
    return true;
}

void plan_begin(plan *out, const study *source)
{
    *out = (plan){.study = source, .inputs.study = source, .all_ids = id_list_dense(NODES_MAX)};
}

/* With a plan of its own, since one that has failed may hold half an input. */
static bool is_possible(const study *source, size_t index)
{
    plan trial;
    run_setup setup;
    problem ignored;
    plan_begin(&trial, source);
    const bool possible = plan_point(&setup, &trial, index, &ignored);
    plan_free(&trial);
    return possible;
}

static bool another_step_helps(const study *source, const sweep_axis *axis, size_t index)
{
    const size_t stride = sweep_stride(&source->swept, axis);
    const size_t own = sweep_index_at(&source->swept, axis, index);
    for (size_t step = 0; step < axis->count && step < STEPS_TRIED; step++)
        if (step != own && is_possible(source, index - own * stride + step * stride))
            return true;
    return false;
}

/* Adds to the problem of a point that could not be planned: its case, and how to leave the point
 * out if each of its swept values works beside others. */
static void explain_combination(problem *error, const study *source, size_t index)
{
    const sweep *swept = &source->swept;
    const char *case_name = study_case_at(source, index)->values.case_name;
    arena scratch = {0};
    const char *values = "";
    size_t count = 0;
    for (size_t i = 0; swept->count > 1 && i < swept->count; i++) {
        const sweep_axis *axis = &swept->axes[i];
        if (another_step_helps(source, axis, index))
            values = ARENA_FORMAT(&scratch, "%s%s%s = %.60s", values, count++ > 0 ? " with " : "",
                                  axis->spec->name,
                                  sweep_step_at(swept, axis, index, SWEEP_ROOM)->label);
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

bool plan_make(plan *out, const study *source, problem *error)
{
    plan_begin(out, source);
    for (size_t index = 0; index < source->points; index++) {
        run_setup setup;
        if (!plan_point(&setup, out, index, error)) {
            explain_combination(error, source, index);
            return false;
        }
    }
    return true;
}

void plan_free(plan *self)
{
    for (const neighbor_rule *rule = self->neighbor_rules; rule; rule = rule->next)
        tdelete(rule, &self->rule_index, by_conditions);
    inputs_free(&self->inputs);
    free(self->all_ids.ids);
}
