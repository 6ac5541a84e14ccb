/* Words for the settings of a study. */
#include "sim/scenario/caption.h"

#include <string.h>

#include "sim/scenario/builtin.h"
#include "sim/scenario/duration.h"
#include "sim/scenario/subject.h"
#include "sim/schemes/registry.h"

enum {
    PHRASES_MAX = 48,
};

const char *caption_remark(size_t key, const char *label)
{
    if (key == SCENARIO_KEY(radio.noise) && builtin_noise(label))
        return "synthetic";
    if (key == SCENARIO_KEY(crypto) && strcmp(label, "model") == 0)
        return "symbolic";
    if (key == SCENARIO_KEY(protocol.scheme) && registry_find(label) &&
        registry_find(label)->reconstructed)
        return "reconstructed";
    if (key == SCENARIO_KEY(protocol.curve) && strcmp(label, "secp256r1") == 0)
        return "built-in costs other than telosb and nrf52840 are estimates";
    const named_cost *cost = key == SCENARIO_KEY(cost) ? cost_find(label) : NULL;
    return cost ? cost->provenance : NULL;
}

static const char *with_remark(arena *owner, size_t key, const char *label)
{
    const char *remark = caption_remark(key, label);
    return remark ? ARENA_FORMAT(owner, "%s (%s)", label, remark) : label;
}

static const char *without_folders(const char *label)
{
    const char *slash = strrchr(label, '/');
    return slash && slash[1] ? slash + 1 : label;
}

static const char *name_of_step(arena *owner, const sweep_axis *axis, const sweep_step *step)
{
    const bool may_be_file = axis->spec->type != KEY_CHOICE && !axis->spec->whole;
    const char *label = may_be_file ? without_folders(step->label) : step->label;
    for (size_t i = 0; label != step->label && i < axis->count; i++)
        if (&axis->steps[i] != step && strcmp(without_folders(axis->steps[i].label), label) == 0)
            return step->label;
    /* The remarks on costs are too long to repeat, and stand among the conditions. */
    return axis->key != SCENARIO_KEY(cost) && label == step->label
               ? with_remark(owner, axis->key, label)
               : label;
}

const char *caption_step(arena *owner, const sweep_axis *axis, const sweep_step *step)
{
    return caption_on_curve(owner, name_of_step(owner, axis, step), step->curve);
}

const char *caption_on_curve(arena *owner, const char *label, const char *curve)
{
    const int length = (int)strlen(label);
    if (!curve || strstr(label, curve))
        return label;
    return length > 0 && label[length - 1] == ')'
               ? ARENA_FORMAT(owner, "%.*s, %s)", length - 1, label, curve)
               : ARENA_FORMAT(owner, "%s (%s)", label, curve);
}

typedef struct {
    arena *owner;
    const study *study;
    const char **phrases;
    size_t count;
} caption;

static void mention(caption *self, size_t key, const char *before, const char *after)
{
    const study *source = self->study;
    if (!study_fixes(source, key))
        return;
    const char *label = key_format(self->owner, &scenario_schema.keys[key], &source->first, true);
    label = strchr(label, '/') ? without_folders(label) : with_remark(self->owner, key, label);
    self->phrases[self->count++] = ARENA_FORMAT(self->owner, "%s%s%s", before, label, after);
}

static void add_once(caption *self, const char *phrase)
{
    for (size_t i = 0; i < self->count; i++)
        if (strcmp(self->phrases[i], phrase) == 0)
            return;
    if (self->count + 1 < PHRASES_MAX)
        self->phrases[self->count++] = phrase;
}

/* Neither the name of a case nor the label of a swept cost carries the remarks on its values. */
static void mention_remarks(caption *self, size_t key)
{
    const study *source = self->study;
    const key_spec *spec = &scenario_schema.keys[key];
    const bool swept_cost = key == SCENARIO_KEY(cost) && sweep_find(&source->swept, key);
    if (!source->varies[key] && !swept_cost)
        return;
    for (size_t i = 0; !spec->collection && i < study_sample_count(source, key); i++) {
        const size_t point = study_sample_point(source, key, i);
        const scenario values = study_values(source, point);
        const char *label = key_format(self->owner, spec, &values, true);
        if (study_setting(source, key, point).text && caption_remark(key, label))
            add_once(self, ARENA_FORMAT(self->owner, "%s%s %s", swept_cost ? "" : "in some cases ",
                                        caption_key(spec), with_remark(self->owner, key, label)));
    }
}

/* A sweep whose schemes bring different curves has no setting of protocol.curve to mention. */
static void mention_own_curves(caption *self)
{
    const study *source = self->study;
    const size_t key = SCENARIO_KEY(protocol.scheme), curve = SCENARIO_KEY(protocol.curve);
    for (size_t i = 0; i < study_sample_count(source, key); i++) {
        const size_t point = study_sample_point(source, key, i);
        if (study_setting(source, curve, point).text)
            continue;
        const scenario values = study_values(source, point);
        const tinyake_descriptor *scheme = registry_schemes[values.protocol.scheme];
        const char *label = key_format(self->owner, &scenario_schema.keys[curve], &values, true);
        add_once(self, "each scheme on its default curve");
        if (scheme->suite.curve)
            add_once(self, ARENA_FORMAT(self->owner, "%s on %s", scheme->name,
                                        with_remark(self->owner, curve, label)));
    }
}

static void mention_options(caption *self)
{
    const study *source = self->study;
    const option_list *given = &source->first.protocol.options;
    for (size_t i = 0; !source->varies[SCENARIO_KEY(protocol.options)] && i < given->count; i++) {
        const given_option *each = &given->each[i];
        if (!sweep_find_named(&source->swept,
                              ARENA_FORMAT(self->owner, "protocol.options.%s", each->name)))
            add_once(self, ARENA_FORMAT(self->owner, "%s %s", each->name, each->value.text));
    }
}

static bool has_default_path_loss(const study *self)
{
    for (size_t key = 0; key < scenario_schema.count; key++) {
        const key_spec *spec = &scenario_schema.keys[key];
        if (schema_lies_in(spec->name, "radio.path_loss") &&
            (!study_fixes(self, key) ||
             strcmp(study_setting(self, key, 0).text, spec->fallback) != 0))
            return false;
    }
    return true;
}

/* Sweeping the members of a list leaves its length as it is, but perhaps not its kinds. */
static void mention_lists(caption *self)
{
    const study *source = self->study;
    const scenario *values = &source->first;
    if (source->varies[SCENARIO_KEY(events)])
        add_once(self, "power events by case");
    else if (values->events.text)
        add_once(self,
                 ARENA_FORMAT(self->owner, "power events: %zu", values->events.schedule.count));

    const attacker_list *last =
        study_collection(source, SCENARIO_KEY(attackers), source->points - 1);
    if (source->varies[SCENARIO_KEY(attackers)])
        add_once(self, "attackers by case");
    else if (last->text)
        add_once(self, strcmp(last->kinds, values->attackers.kinds) == 0
                           ? ARENA_FORMAT(self->owner, "attackers: %s", last->kinds)
                           : "attackers of several kinds");
}

/* In the largest unit that needs no rounding. */
static const char *exact_time(arena *owner, double seconds)
{
    const time_unit unit = caption_time_unit(seconds);
    return fmod(seconds, unit.seconds) == 0
               ? ARENA_FORMAT(owner, "%.10g %s", seconds / unit.seconds, unit.name)
               : ARENA_FORMAT(owner, "%.10g s", seconds);
}

static void mention_time(caption *self, size_t key, const char *before, double seconds)
{
    if (study_fixes(self->study, key))
        add_once(self, ARENA_FORMAT(self->owner, "%s%s", before, exact_time(self->owner, seconds)));
}

static void mention_traffic(caption *self)
{
    const study *source = self->study;
    const scenario *values = &source->first;
    mention(self, SCENARIO_KEY(traffic.payload), "readings of ", " bytes");
    mention_time(self, SCENARIO_KEY(traffic.period_s), "one every ", values->traffic.period_s);
    mention_time(self, SCENARIO_KEY(traffic.start_s), "starting at ", values->traffic.start_s);
    mention(self, SCENARIO_KEY(traffic.count), "", " from each sender");
    mention(self, SCENARIO_KEY(traffic.senders), "senders ", "");
    mention(self, SCENARIO_KEY(traffic.sinks), "sinks ", "");
    if (subject_lacks_keys(source))
        add_once(self, "unsecured (no keys)");
    else if (study_fixes(source, SCENARIO_KEY(traffic.secure)))
        add_once(self, "secured hop by hop");
    else if (source->varies[SCENARIO_KEY(traffic.secure)])
        add_once(self, "unsecured in some cases");
}

static void mention_course(caption *self)
{
    const study *source = self->study;
    mention_time(self, SCENARIO_KEY(duration_s), "duration ", source->first.duration_s);
    if (source->first.battery_empties && study_fixes(source, SCENARIO_KEY(battery_empties)) &&
        subject_draws_power(source))
        mention(self, SCENARIO_KEY(battery_mah), "batteries of ", " that empty");
}

const char *const *caption_conditions(arena *owner, const study *self)
{
    caption out = {owner, self, ARENA_ARRAY(owner, const char *, PHRASES_MAX), 0};
    const scenario *values = &self->first;

    mention(&out, SCENARIO_KEY(topology.nodes), "",
            values->topology.nodes == 1 ? " node" : " nodes");
    mention(&out, SCENARIO_KEY(topology.layout), "", " layout");
    mention(&out, SCENARIO_KEY(topology.spacing_m), "", " spacing");
    mention(&out, SCENARIO_KEY(topology.field_m), "", " field");
    mention(&out, SCENARIO_KEY(topology.positions), "positions from ", "");
    mention(&out, SCENARIO_KEY(topology.gains), "gains from ", "");
    mention(&out, SCENARIO_KEY(topology.links), "links measured in ", "");
    if (values->topology.start_s > 0)
        mention(&out, SCENARIO_KEY(topology.start_s), "from ", " into the trace");
    if (values->topology.links && values->topology.missing == MISSING_DEAD)
        mention(&out, SCENARIO_KEY(topology.missing), "missing links are ", "");
    mention(&out, SCENARIO_KEY(radio.channel), "channel ", "");
    mention(&out, SCENARIO_KEY(radio.model), "", " radio");
    if (study_uses_model(self, true)) {
        mention(&out, SCENARIO_KEY(radio.range_m), "range ", "");
        mention(&out, SCENARIO_KEY(radio.loss), "loss ", "");
    }
    if (study_uses_model(self, false)) {
        mention(&out, SCENARIO_KEY(radio.noise), "noise ", "");
        if (has_default_path_loss(self))
            out.phrases[out.count++] = "default path loss (this project's choice)";
    }
    if (values->radio.retries > 0)
        mention(&out, SCENARIO_KEY(radio.retries), "link-layer retries: ", "");
    if (!isinf(values->radio.wake_interval_s))
        mention(&out, SCENARIO_KEY(radio.wake_interval_s), "wake interval ", "");
    if (self->has_readings)
        mention_traffic(&out);
    mention_course(&out);
    if (self->traffic == TRAFFIC_BEACONS) {
        mention(&out, SCENARIO_KEY(beacon.period_s), "beacons every ", "");
    } else if (subject_lacks_keys(self)) {
        mention_lists(&out);
        mention(&out, SCENARIO_KEY(cost), "cost ", "");
    } else {
        if (values->protocol.scheme != 0)
            mention(&out, SCENARIO_KEY(protocol.scheme), "scheme ", "");
        if (values->protocol.stages > 1)
            mention(&out, SCENARIO_KEY(protocol.stages), "", " stages");
        mention_lists(&out);
        mention(&out, SCENARIO_KEY(protocol.curve), "", "");
        mention(&out, SCENARIO_KEY(crypto), "crypto ", "");
        mention(&out, SCENARIO_KEY(cost), "cost ", "");
        mention_options(&out);
        mention_own_curves(&out);
    }
    for (size_t key = 0; key < scenario_schema.count; key++)
        if (study_makes_keys(self) || key == SCENARIO_KEY(radio.noise))
            mention_remarks(&out, key);
    return out.phrases;
}

time_unit caption_time_unit(double seconds)
{
    return seconds >= 72 * 3600  ? (time_unit){"days", 86400}
           : seconds >= 2 * 3600 ? (time_unit){"h", 3600}
           : seconds >= 2 * 60   ? (time_unit){"min", 60}
                                 : (time_unit){"s", 1};
}

const char *caption_time(arena *owner, double seconds)
{
    const time_unit unit = caption_time_unit(seconds);
    const double number = seconds / unit.seconds;
    return ARENA_FORMAT(owner, "%.*g %s", number < 999.5 ? 3 : 4, number, unit.name);
}

/* The period is that of the stages. A run may be too short for it, or outlast its stages. */
static const char *describe_renewals(arena *owner, const study *self)
{
    double least_s = INFINITY, most_s = 0;
    bool is_cut_short = false, outlasts_stages = false;
    for (size_t point = 0; point < self->points; point++) {
        if (subject_lacks_keys_at(self, point))
            continue;
        const scenario at = study_values(self, point);
        const double length_s = subject_length_s(self, point), stage_s = scenario_stage_s(&at);
        is_cut_short |= length_s < stage_s;
        outlasts_stages |= length_s > at.protocol.stages * stage_s + scenario_rounds_s(&at) + 1;
        least_s = fmin(least_s, stage_s);
        most_s = fmax(most_s, stage_s);
    }
    const char *least = caption_time(owner, least_s), *most = caption_time(owner, most_s);
    return ARENA_FORMAT(
        owner, "keys are renewed every %s%s%s",
        strcmp(least, most) == 0
            ? least
            : ARENA_FORMAT(owner, "%s to %s, depending on the point", least, most),
        outlasts_stages ? " (only until protocol.stages are over)" : "",
        is_cut_short ? " (a run shorter than that has one establishment in its shorter time)" : "");
}

const char *caption_life(arena *owner, const study *self)
{
    if (!study_makes_keys(self))
        return "the run's beacons go on without a pause";
    if (!self->has_readings && self->first.duration_s == 0)
        return describe_renewals(owner, self);
    const char *draw = "each node keeps its mean draw of the run";
    return subject_lacks_keys(self)
               ? draw
               : ARENA_FORMAT(owner, "%s, and %s", draw, describe_renewals(owner, self));
}

const char *const *caption_wrap(arena *owner, const char *const *phrases, size_t width)
{
    const char **lines = ARENA_ARRAY(owner, const char *, PHRASES_MAX);
    size_t count = 0;
    for (; *phrases; phrases++) {
        if (count > 0 && strlen(lines[count - 1]) + 2 + strlen(*phrases) <= width)
            lines[count - 1] = ARENA_FORMAT(owner, "%s, %s", lines[count - 1], *phrases);
        else
            lines[count++] = *phrases;
    }
    return lines;
}

const char *caption_key(const key_spec *key)
{
    const char *name = key->name, *dot = strrchr(name, '.');
    return dot && !(key->whole && key->whole->type == KEY_LIST) ? dot + 1 : name;
}
