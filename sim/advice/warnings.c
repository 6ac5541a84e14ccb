/* Holds each point against its network, and each changed key against the models in use. */
#include "sim/advice/warnings.h"

#include <string.h>

#include "sim/advice/capacity.h"
#include "sim/advice/idle_events.h"
#include "sim/advice/offered_load.h"
#include "sim/advice/reading_times.h"
#include "sim/advice/trains.h"
#include "sim/advice/untried_attacks.h"
#include "sim/mote/ideal_handshake.h"
#include "sim/run/density.h"
#include "sim/scenario/duration.h"
#include "sim/scenario/subject.h"
#include "sim/schemes/registry.h"

/* A table that is only just too small loses few pairs. */
#define CROWDING_TOLERATED 1.25

typedef enum {
    NO_PAIRS,
    FEW_PAIRS,
    SHORT_ROUND,
    SMALL_TABLE,
    LARGE_TABLE,
    SHORT_QUEUE,
    CROWDED_TRAINS,
    UNKNOWN_SLEEP,
    ONE_WAY_LINKS,
    LATE_START,
    STALE_LINKS,
    SHORT_DURATION,
    OVERLOAD,
    CUT_COUNT,
    EARLY_READINGS,
    CONCERN_COUNT,
} concern;

typedef struct {
    problem first; /* as it is at the first point */
    size_t first_point, points;
} finding;

#define WARN(out, at, ...) problem_report(out, PROBLEM_NONE, at, "warning: " __VA_ARGS__)

/* True for the first point, whose words are the ones kept. */
static bool count_point(finding *found, size_t point)
{
    found->first_point = found->points == 0 ? point : found->first_point;
    return found->points++ == 0;
}

/* Of some keys, ended by SIZE_MAX, where the user gave the one that overrides most; or else the
 * file. */
static origin origin_among(const study *source, size_t point, const size_t *keys)
{
    origin at = origin_of(source->path);
    for (setting_layer highest = LAYER_DEFAULT; *keys != SIZE_MAX; keys++)
        if (study_layer(source, *keys, point) > highest &&
            study_setting(source, *keys, point).text) {
            highest = study_layer(source, *keys, point);
            at = study_setting(source, *keys, point).at;
        }
    return at;
}

static origin origin_of_network(const study *source, size_t point, size_t suspect)
{
    return origin_among(
        source, point,
        (const size_t[]){suspect, SCENARIO_KEY(topology.links), SCENARIO_KEY(topology.gains),
                         SCENARIO_KEY(topology.positions), SCENARIO_KEY(topology.spacing_m),
                         SCENARIO_KEY(topology.field_m), SCENARIO_KEY(radio.tx_power_dbm),
                         SCENARIO_KEY(radio.noise), SCENARIO_KEY(topology.nodes), SIZE_MAX});
}

bool warnings_find_short_queue(problem *warning, const study *source, size_t point)
{
    const scenario values = study_values(source, point);
    if (values.protocol.queue > 1 || values.protocol.admit != TINYAKE_ADMIT_ALWAYS)
        return false;
    WARN(warning, study_setting(source, SCENARIO_KEY(protocol.queue), point).at,
         "with protocol.queue: 1, links may stay dead in spite of admit: always, because joining "
         "and repair send frames in pairs; use a queue of 2 or more");
    return true;
}

static void examine_sleep(finding found[CONCERN_COUNT], const study *self, size_t point,
                          const run_setup *setup, double neighbors)
{
    const origin at = study_setting(self, SCENARIO_KEY(radio.wake_interval_s), point).at;
    problem crowded;
    if (run_makes_keys(setup) && trains_are_crowded(&crowded, setup, neighbors, at) &&
        count_point(&found[CROWDED_TRAINS], point))
        found[CROWDED_TRAINS].first = crowded;
    if (isnan(setup->cost.power.asleep_mw) && count_point(&found[UNKNOWN_SLEEP], point))
        WARN(&found[UNKNOWN_SLEEP].first, study_setting(self, SCENARIO_KEY(cost), point).at,
             "this cost file has no power.asleep, so with radio.wake_interval its sleep_mj, "
             "total_mj and lifetime_days are empty");
}

/* A stale link matters if it is held well enough to make a neighbor. */
static void examine_stale_links(finding *found, const study *self, size_t point,
                                const run_setup *setup)
{
    if (study_layer(self, SCENARIO_KEY(topology.missing), point) != LAYER_DEFAULT)
        return;
    const measured_source *source = &setup->network.measured;
    const char *when = "begins";
    stale_links held = measured_links_count_stale(source, source->start_s, setup->neighbor_prr);
    if (held.strong == 0) {
        const double length_s = ticks_to_s(motes_planned_length(&setup->motes));
        held = measured_links_count_stale(source, source->start_s + length_s, setup->neighbor_prr);
        when = "ends";
    }
    if (held.strong > 0 && count_point(found, point))
        WARN(&found->first, origin_of_network(self, point, SCENARIO_KEY(topology.links)),
             "%zu of %zu links are stale when the run %s: their sender's latest pass lacks them, "
             "yet they keep their last values, %zu of them good enough for a neighbor; set "
             "topology.missing to dead, or to held if that is meant",
             held.stale, held.links, when, held.strong);
}

static void examine_trace(finding found[CONCERN_COUNT], const study *self, size_t point,
                          const run_setup *setup)
{
    const measured_source *source = &setup->network.measured;
    const double links = density_links(setup), one_way = density_one_way_links(setup);
    if (one_way > links / 2 && count_point(&found[ONE_WAY_LINKS], point))
        WARN(&found[ONE_WAY_LINKS].first,
             origin_of_network(self, point, SCENARIO_KEY(topology.links)),
             "%.0f of the %.0f links that are measured when the run begins are known in one "
             "direction only, and a neighbor pair needs both%s",
             one_way, links,
             source->start_s < source->trace->length_s ? "; a later topology.start may have more"
             : source->trace->length_s > 0             ? ""
                                           : "; if each line stands for both, as in a topology of "
                                             "RIOT's ZEP dispatcher, end the file's name in .topo");
    if (source->start_s > source->trace->length_s && count_point(&found[LATE_START], point))
        WARN(&found[LATE_START].first,
             study_setting(self, SCENARIO_KEY(topology.start_s), point).at,
             "topology.start (%g s) is after the trace's end at %g s, so each link stays as it was "
             "last measured",
             source->start_s, source->trace->length_s);
    examine_stale_links(&found[STALE_LINKS], self, point, setup);
}

static void examine_traffic(finding found[CONCERN_COUNT], const study *self, size_t point,
                            const run_setup *setup, double neighbors)
{
    const size_t period = SCENARIO_KEY(traffic.period_s);
    const origin load_at = origin_among(
        self, point, (const size_t[]){period, SCENARIO_KEY(radio.wake_interval_s), SIZE_MAX});
    const origin count_at =
        study_blame(self, SCENARIO_KEY(traffic.count), SCENARIO_KEY(duration_s), point);
    const origin start_at = origin_among(
        self, point, (const size_t[]){SCENARIO_KEY(traffic.start_s), period, SIZE_MAX});
    problem warning;
    /* After two points, the words are settled, and networks take time to build. */
    if (found[OVERLOAD].points < 2 && offered_load_is_too_high(&warning, setup, load_at) &&
        count_point(&found[OVERLOAD], point))
        found[OVERLOAD].first = warning;
    if (readings_outlast_run(&warning, setup, count_at) && count_point(&found[CUT_COUNT], point))
        found[CUT_COUNT].first = warning;
    if (readings_precede_keys(&warning, setup, neighbors, start_at) &&
        count_point(&found[EARLY_READINGS], point))
        found[EARLY_READINGS].first = warning;
}

static void examine_point(finding found[CONCERN_COUNT], plan *source, size_t point,
                          double neighbors)
{
    const study *self = source->study;
    const scenario values = study_values(self, point);
    run_setup setup;
    problem none; /* every point has been planned before */
    plan_point(&setup, source, point, &none);

    if (setup.wake_interval > 0)
        examine_sleep(found, self, point, &setup, neighbors);

    if (setup.network.measured.trace)
        examine_trace(found, self, point, &setup);

    if (self->has_readings)
        examine_traffic(found, self, point, &setup, neighbors);

    if (!run_makes_keys(&setup))
        return;

    if (values.duration_s > 0 && values.duration_s <= scenario_rounds_s(&values) &&
        count_point(&found[SHORT_DURATION], point))
        WARN(&found[SHORT_DURATION].first, study_setting(self, SCENARIO_KEY(duration_s), point).at,
             "the duration (%g s) ends before the first establishment does (%g s), so the ratios "
             "show the keys that there are by then",
             values.duration_s, scenario_rounds_s(&values));

    const bool by_range = setup.network.by_range;
    const size_t reach = by_range ? SCENARIO_KEY(radio.range_m) : SCENARIO_KEY(topology.gains);
    const measured_source *measured = &setup.network.measured;
    const bool may_come =
        neighbors < 1 && measured->trace && measured_links_improve(measured, setup.neighbor_prr);
    if (neighbors == 0 && count_point(&found[NO_PAIRS], point))
        WARN(&found[NO_PAIRS].first, origin_of_network(self, point, reach),
             "no neighbor pairs in run 0, so its secure_ratio is empty: no two nodes %s",
             by_range   ? "are within radio.range"
             : may_come ? "are linked both ways when the run begins, but the trace has good links "
                          "later; set a later topology.start"
                        : "hear each other well enough, both ways, for neighbor_prr");

    /* Two nodes on their own have one pair too, but that one is the whole network. */
    const uint32_t nodes = setup.network.nodes.count;
    const double pairs = round(neighbors * nodes / 2);
    if (neighbors > 0 && neighbors < 1 && count_point(&found[FEW_PAIRS], point))
        WARN(&found[FEW_PAIRS].first, origin_of_network(self, point, reach),
             "secure_ratio rests on only %.0f neighbor pair%s among %u nodes in run 0, so it says "
             "little about the network; %s",
             pairs, pairs == 1 ? "" : "s", nodes,
             by_range   ? "move the nodes closer, or raise radio.range"
             : may_come ? "a later topology.start may have more"
                        : "stronger links or less noise would give more pairs");

    const uint32_t table = values.protocol.neighbors, queue = values.protocol.queue;
    const double served = fmin(neighbors, table),
                 backlog_s = served * ideal_handshake_cpu_s(&setup.motes.scheme, &setup.cost);
    if (backlog_s > values.protocol.round_s && count_point(&found[SHORT_ROUND], point))
        WARN(&found[SHORT_ROUND].first,
             origin_among(
                 self, point,
                 (const size_t[]){SCENARIO_KEY(protocol.round_s), SCENARIO_KEY(cost), SIZE_MAX}),
             "protocol.round (%g s) is too short for the CPU's backlog: handshakes with %.1f "
             "neighbors take a node %.4g s, so the ratio shows its CPU more than its radio",
             values.protocol.round_s, served, backlog_s);

    if (neighbors > CROWDING_TOLERATED * table && count_point(&found[SMALL_TABLE], point))
        WARN(&found[SMALL_TABLE].first,
             origin_of_network(self, point, SCENARIO_KEY(protocol.neighbors)),
             "the neighbor table (protocol.neighbors: %u) is much smaller than the density, %.1f "
             "neighbors a node, so secure_ratio cannot pass about %.2g",
             table, neighbors, table / neighbors);

    problem short_queue;
    if (warnings_find_short_queue(&short_queue, self, point) &&
        count_point(&found[SHORT_QUEUE], point))
        found[SHORT_QUEUE].first = short_queue;

    const tinyake_curve curve = setup.motes.scheme.suite.curve;
    if (cost_find(values.cost) == cost_find("telosb") && !capacity_fits(curve, table, queue) &&
        count_point(&found[LARGE_TABLE], point)) {
        WARN(&found[LARGE_TABLE].first,
             origin_among(self, point,
                          (const size_t[]){SCENARIO_KEY(protocol.neighbors),
                                           SCENARIO_KEY(protocol.queue), SIZE_MAX}),
             "cost: telosb stands for a TelosB, but none can hold protocol.neighbors: %u with "
             "protocol.queue: %u",
             table, queue);
        capacity_append_limits(&found[LARGE_TABLE].first, curve, table, queue);
    }
}

static void warn_of_points(plan *source, const neighbor_counts *networks, warning_listener *listen,
                           void *context)
{
    const study *self = source->study;
    const sweep_axis *seeds = sweep_find(&self->swept, SCENARIO_KEY(seed));
    finding found[CONCERN_COUNT] = {0};
    for (size_t point = 0; point < self->points; point++) {
        const double neighbors = neighbor_counts_at(networks, point);
        if (!isnan(neighbors) && (!seeds || sweep_index_at(&self->swept, seeds, point) == 0))
            examine_point(found, source, point, neighbors);
    }
    for (finding *each = found; each < found + CONCERN_COUNT; each++) {
        if (each->points > 0 && self->points > 1)
            problem_append(&each->first, " (at point %zu%s)", each->first_point,
                           each->points > 1 || seeds ? ", and others" : "");
        if (each->points > 0)
            listen(context, each->first.message);
    }
}

/* A resolved scenario gives every key, so giving one is not yet a change. */
static bool is_changed(const study *self, const study_case *in, size_t index)
{
    const key_spec *key = &scenario_schema.keys[index];
    const sweep_axis *axis = sweep_find(&self->swept, index);
    if (in->layers[index] == LAYER_DEFAULT || !in->settings[index].text)
        return false;
    if (!key->fallback || (axis && axis->count > 1))
        return true;

    arena scratch = {0};
    scenario usual;
    problem none; /* a default parses */
    key_parse(&usual, key, (setting){key->fallback, origin_of(self->path)}, &none);
    const bool changed = strcmp(key_format(&scratch, key, &usual, false),
                                key_format(&scratch, key, &in->values, false)) != 0;
    arena_free(&scratch);
    return changed;
}

static bool sends_no_new2(const study *self)
{
    const size_t key = SCENARIO_KEY(protocol.scheme);
    for (size_t i = 0; i < study_sample_count(self, key); i++)
        if (scheme_has_replies(registry_schemes[study_values(self, study_sample_point(self, key, i))
                                                    .protocol.scheme]))
            return false;
    return true;
}

/* Why no point heeds the key. Null if one does. */
static const char *reason_to_ignore(const study *self, size_t key)
{
    const char *name = scenario_schema.keys[key].name;
    const bool of_disk = key == SCENARIO_KEY(radio.range_m) || key == SCENARIO_KEY(radio.loss);
    const bool of_mac =
        key == SCENARIO_KEY(radio.retries) || key == SCENARIO_KEY(radio.wake_interval_s);
    const bool of_radio =
        (schema_lies_in(name, "radio") && !of_mac) || key == SCENARIO_KEY(neighbor_prr);
    if (study_replaces(self, key))
        return study_replaces(self, key);
    if (of_radio && key != SCENARIO_KEY(radio.model) && !study_uses_model(self, of_disk))
        return of_disk ? "only radio.model: disk uses it"
                       : "under radio.model: disk, reception depends only on distance";
    if (self->traffic == TRAFFIC_BEACONS &&
        (key == SCENARIO_KEY(crypto) || key == SCENARIO_KEY(kgc) ||
         key == SCENARIO_KEY(boot_spread_s) || key == SCENARIO_KEY(radio.retries)))
        return "beacons do not use it";
    if (self->has_readings && subject_lacks_keys(self) &&
        (key == SCENARIO_KEY(protocol.scheme) || key == SCENARIO_KEY(kgc)))
        return subject_lacks_keys(self);
    if ((key == SCENARIO_KEY(battery_mah) || key == SCENARIO_KEY(battery_empties)) &&
        !subject_draws_power(self))
        return "under cost: none, nothing draws power";
    if (sends_no_new2(self) && (key == SCENARIO_KEY(protocol.reply_jitter_s) ||
                                key == SCENARIO_KEY(protocol.pending_timeout_s) ||
                                key == SCENARIO_KEY(protocol.registration_timeout_s)))
        return "this scheme has no New2";
    return NULL;
}

/* Under topology.positions, a Cooja simulation leaves its radio medium behind. */
static void warn_of_medium(const study *self, const input *file, warning_listener *listen,
                           void *context)
{
    const cooja_medium *medium = &file->as.positions.medium;
    const scenario values = study_values(self, file->point);
    const origin at = origin_of(file->name);
    problem warning;
    if (!medium->is_given || values.topology.links || values.topology.gains)
        return;
    const bool on_disk = study_uses_model(self, true);
    if (medium->send_loss + medium->rim_loss > 0 && !(on_disk && values.radio.loss > 0)) {
        WARN(&warning, at,
             "this simulation's success ratios are left out: they lose %g of the frames next to a "
             "sender, and %g at the end of its range; with radio.model disk, radio.loss sets one "
             "loss for all distances",
             medium->send_loss, 1 - (1 - medium->send_loss) * (1 - medium->rim_loss));
        listen(context, warning.message);
    }
    if (on_disk && values.radio.range_m == medium->range_m)
        return;
    if (medium->edges > 0)
        WARN(&warning, at,
             "this simulation's %zu edge%s left out, and links go by distance; to use the edges, "
             "name the file under topology.links too",
             medium->edges, medium->edges == 1 ? " is" : "s are");
    else if (medium->range_m > 0)
        WARN(&warning, at,
             "this simulation's radio medium is left out; for its range, set radio.model to disk "
             "and radio.range to %g m",
             medium->range_m);
    else
        WARN(&warning, at,
             "this simulation's radio medium is left out, and radio.model and radio.range say who "
             "hears whom");
    listen(context, warning.message);
}

static void warn_of_files(const input_store *inputs, warning_listener *listen, void *context)
{
    for (const input *file = inputs->first; file; file = file->next) {
        if (file->kind == INPUT_POSITIONS)
            warn_of_medium(inputs->study, file, listen, context);
        input_notes notes = *file->notes;
        char *rest = NULL;
        for (char *lines = notes.warnings, *line; (line = strtok_r(lines, "\n", &rest));
             lines = NULL)
            listen(context, line);
    }
}

static void warn_of_schemes(const study *self, warning_listener *listen, void *context)
{
    bool is_used[REGISTRY_SCHEMES_MAX] = {false}, is_warned[REGISTRY_SCHEMES_MAX] = {false};
    problem warning;
    const size_t key = SCENARIO_KEY(protocol.scheme);
    for (size_t sample = 0; sample < study_sample_count(self, key); sample++) {
        const size_t point = study_sample_point(self, key, sample);
        const scenario values = study_values(self, point);
        const uint32_t index = values.protocol.scheme;
        is_used[index] = true;
        if (registry_schemes[index]->keys != TINYAKE_KEYS_UNKNOWN || !values.attackers.text ||
            is_warned[index])
            continue;
        is_warned[index] = true;
        WARN(&warning, study_setting(self, key, point).at,
             "the scheme %s does not say how its keys follow from secrets, so its exposure is "
             "unknown: exposed_keys, exposed_past_keys and captured_keys are empty",
             registry_schemes[index]->name);
        listen(context, warning.message);
    }

    const option_list *given = &self->first.protocol.options;
    for (const given_option *each = given->each; each < given->each + given->count; each++) {
        bool is_heeded = false;
        for (size_t i = 0; registry_schemes[i]; i++)
            is_heeded |= is_used[i] && options_find(registry_schemes[i], each->name);
        WARN(&warning, each->value.at,
             "protocol.options.%s is ignored: no scheme of this study has it", each->name);
        if (!is_heeded)
            listen(context, warning.message);
    }
}

void warnings_find(plan *source, const neighbor_counts *networks, warning_listener *listen,
                   void *context)
{
    const study *self = source->study;
    problem warning;
    if (!subject_lacks_keys(self))
        warn_of_schemes(self, listen, context);
    if (self->is_empty) {
        WARN(&warning, origin_of(self->path),
             "this file is empty, so it stands for the default scenario; \"tinyake keys\" lists "
             "the defaults");
        listen(context, warning.message);
    }
    for (size_t key = 0; key < scenario_schema.count; key++) {
        const study_case *in = self->cases, *end = in + self->case_count;
        while (in < end && !is_changed(self, in, key))
            in++;
        const char *reason = in < end ? reason_to_ignore(self, key) : NULL;
        if (!reason)
            continue;
        WARN(&warning, in->settings[key].at, "%s is ignored: %s", scenario_schema.keys[key].name,
             reason);
        listen(context, warning.message);
    }
    warn_of_files(&source->inputs, listen, context);
    untried_attacks_foresee(source, listen, context);
    problem idle;
    if (idle_events_find(&idle, source))
        listen(context, idle.message);
    warn_of_points(source, networks, listen, context);
}
