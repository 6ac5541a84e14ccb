/* Puts a study together from its draft, and looks up what each point has. */
#include "sim/scenario/study.h"

#include <stdlib.h>
#include <string.h>

#include "sim/input/encoding.h"
#include "sim/scenario/builtin.h"
#include "sim/scenario/curves.h"
#include "sim/scenario/duration.h"
#include "sim/scenario/suite.h"

/* Where a section or any key in it was given; without a source if nowhere. */
static origin section_origin(const draft *source, const char *section)
{
    const document_item *item = document_find(source->root, section);
    if (item)
        return item->key->at;
    for (size_t i = 0; i < source->assignment_count; i++)
        if (schema_lies_in(source->assignments[i].key->name, section))
            return source->assignments[i].value.at;
    return (origin){0};
}

static bool choose_traffic(study *self, const draft *source, problem *error)
{
    const origin beacon = section_origin(source, "beacon");
    self->traffic = beacon.source ? TRAFFIC_BEACONS : TRAFFIC_PROTOCOL;
    if (beacon.source && (section_origin(source, "protocol").source ||
                          sweep_find(&self->swept, SCENARIO_KEY(protocol.options))))
        return BAD_INPUT(error, beacon, "beacon replaces protocol; a scenario cannot have both");
    self->has_readings = section_origin(source, "traffic").source != NULL;
    if ((self->first.outputs & OUTPUT_READINGS) && !self->has_readings)
        return BAD_INPUT(error, study_setting(self, SCENARIO_KEY(outputs), 0).at,
                         "outputs asks for readings, but no node makes any; add a traffic section");
    if (beacon.source && self->has_readings)
        return BAD_INPUT(
            error, beacon,
            "beacon replaces the protocol and its traffic; a scenario cannot have both");
    for (size_t i = 0; beacon.source && i < self->case_count; i++)
        if (self->cases[i].values.events.text || self->cases[i].values.attackers.text)
            return BAD_INPUT(error, beacon,
                             "events and attackers need the protocol, which beacon replaces");
    return true;
}

static bool is_in_measurements(size_t key)
{
    return key == SCENARIO_KEY(radio.noise) || key == SCENARIO_KEY(radio.tx_power_dbm) ||
           key == SCENARIO_KEY(radio.cutoff_dbm);
}

/* Why a case has no use for a key. Null if it has. */
static const char *case_replaces(const study *self, size_t case_index, size_t key)
{
    const char *name = scenario_schema.keys[key].name;
    const scenario *values = &self->cases[case_index].values;
    const bool of_path_loss = schema_lies_in(name, "radio.path_loss");
    const bool of_layout =
        schema_lies_in(name, "topology") && scenario_schema.keys[key].type != KEY_TEXT;
    if (schema_lies_in(name, self->traffic == TRAFFIC_BEACONS ? "protocol" : "beacon"))
        return "the other kind of traffic replaces it";
    if (key == SCENARIO_KEY(radio.channel) &&
        self->cases[case_index].layers[key] != LAYER_DEFAULT && values->radio.noise.name &&
        !builtin_noise(values->radio.noise.name))
        return NULL; /* a noise trace may have several channels */
    if (self->traffic == TRAFFIC_BEACONS &&
        (key == SCENARIO_KEY(duration_s) || key == SCENARIO_KEY(battery_empties)))
        return "a run of beacons ends with the last of them";
    if (schema_lies_in(name, "traffic") && !self->has_readings)
        return "the scenario has no traffic";
    if (key == SCENARIO_KEY(topology.start_s) || key == SCENARIO_KEY(topology.missing) ||
        key == SCENARIO_KEY(radio.channel))
        return values->topology.links ? NULL : "only topology.links uses it";
    if (values->topology.links && (of_layout || of_path_loss || is_in_measurements(key)))
        return "the file of measured links replaces it";
    if (values->topology.gains && (of_layout || of_path_loss))
        return "the gain file replaces it";
    return values->topology.positions && of_layout ? "the position file replaces it" : NULL;
}

const char *study_replaces(const study *self, size_t key)
{
    for (size_t i = 0; i < self->case_count; i++)
        if (!case_replaces(self, i, key))
            return NULL;
    return case_replaces(self, 0, key);
}

const char *study_label(arena *owner, const study *self, size_t case_index, size_t key)
{
    const key_spec *spec = &scenario_schema.keys[key];
    const study_case *of = &self->cases[case_index];
    if (!of->settings[key].text || case_replaces(self, case_index, key))
        return NULL;
    if (spec->collection)
        return of->settings[key].text;
    return sweep_find(&self->swept, key) ? NULL : key_format(owner, spec, &of->values, true);
}

static bool differs_between_cases(const study *self, size_t key)
{
    arena scratch = {0};
    const char *first = study_label(&scratch, self, 0, key);
    bool differs = false;
    for (size_t i = 1; !differs && i < self->case_count; i++) {
        const char *label = study_label(&scratch, self, i, key);
        differs = label != first && (!label || !first || strcmp(label, first) != 0);
    }
    arena_free(&scratch);
    return differs;
}

bool study_fixes(const study *self, size_t key)
{
    return self->cases[0].settings[key].text && !self->varies[key] &&
           !sweep_find(&self->swept, key) && !study_replaces(self, key);
}

size_t study_sample_count(const study *self, size_t key)
{
    const sweep_axis *axis = sweep_find(&self->swept, key);
    return self->case_count * (axis && key != SCENARIO_KEY(case_name) ? axis->count : 1);
}

size_t study_sample_point(const study *self, size_t key, size_t sample)
{
    const size_t steps = study_sample_count(self, key) / self->case_count;
    const size_t stride = steps > 1 ? sweep_stride(&self->swept, sweep_find(&self->swept, key)) : 0;
    return sample / steps * self->case_points + sample % steps * stride;
}

bool study_uses_model(const study *self, bool by_range)
{
    const size_t key = SCENARIO_KEY(radio.model);
    for (size_t i = 0; i < study_sample_count(self, key); i++) {
        const scenario values = study_values(self, study_sample_point(self, key, i));
        if (radio_models[values.radio.model]->by_range == by_range)
            return true;
    }
    return false;
}

bool study_has_attackers(const study *self)
{
    return self->first.attackers.text || self->varies[SCENARIO_KEY(attackers)];
}

static bool check_sweep(const study *self, problem *error)
{
    const sweep *swept = &self->swept;
    for (const sweep_axis *axis = swept->axes; axis < swept->axes + swept->count; axis++)
        for (size_t i = 0; i < self->case_count; i++)
            if (case_replaces(self, i, axis->key))
                return BAD_INPUT(error, axis->steps[0].value.at, "%s cannot be swept here: %s",
                                 axis->spec->name, case_replaces(self, i, axis->key));
    return (uint64_t)self->points * self->first.runs <= STUDY_RUNS_MAX ||
           BAD_INPUT(error, study_setting(self, SCENARIO_KEY(runs), 0).at,
                     "%u runs at each of %zu points are more than %d, the limit", self->first.runs,
                     self->points, STUDY_RUNS_MAX);
}

static bool settle(study *self, draft *source, problem *error)
{
    if (!cases_resolve(&self->cases, &self->case_count, source, error))
        return false;
    self->swept = source->swept;
    self->points = sweep_points(&self->swept);
    self->case_points = self->points / self->case_count;
    self->first = study_values(self, 0);
    self->pins = source->pins;
    self->pin_count = source->pin_count;
    return true;
}

bool study_parse(study *out, const file_content *file, const study_change *changes,
                 size_t change_count, problem *error)
{
    *out = (study){.path = file->path};
    draft source;
    if (!draft_read(&source, &out->memory, file->path, file, changes, change_count, error) ||
        !settle(out, &source, error) || !choose_traffic(out, &source, error))
        return false;
    out->is_empty = source.root->count == 0;
    for (size_t key = 0; key < scenario_schema.count; key++)
        out->varies[key] = differs_between_cases(out, key);
    if (!check_sweep(out, error))
        return false;
    curves_mark_steps(out);
    return true;
}

bool study_read(study *out, const char *path, const study_change *changes, size_t change_count,
                problem *error)
{
    *out = (study){.path = path};
    file_content file;
    const bool read = encoding_read_text(&file, path, DOCUMENT_SIZE_MAX, error) &&
                      study_parse(out, &file, changes, change_count, error);
    free(file.bytes);
    return read;
}

bool study_of_changes(study *out, const char *name, const study_change *changes,
                      size_t change_count, problem *error)
{
    *out = (study){.path = name};
    draft source;
    return draft_read(&source, &out->memory, name, NULL, changes, change_count, error) &&
           settle(out, &source, error);
}

void study_free(study *self)
{
    arena_free(&self->memory);
}

const study_case *study_case_at(const study *self, size_t point)
{
    return &self->cases[point / self->case_points];
}

setting study_setting(const study *self, size_t key, size_t point)
{
    const sweep_axis *axis = sweep_find(&self->swept, key);
    if (!axis)
        return study_case_at(self, point)->settings[key];
    return axis->range.text ? axis->range
                            : axis->steps[sweep_index_at(&self->swept, axis, point)].value;
}

setting_layer study_layer(const study *self, size_t key, size_t point)
{
    return study_case_at(self, point)->layers[key];
}

origin study_blame(const study *self, size_t key, size_t other, size_t point)
{
    const bool other_is_later = study_layer(self, other, point) > study_layer(self, key, point);
    return study_setting(self, other_is_later ? other : key, point).at;
}

const void *study_collection(const study *self, size_t key, size_t point)
{
    const key_spec *spec = &scenario_schema.keys[key];
    const study_case *of = study_case_at(self, point);
    if (!of->variants[key])
        return (const char *)&of->values + spec->offset;
    return (const char *)of->variants[key] +
           cases_variant_at(&self->swept, key, point) * spec->collection->size;
}

scenario study_values(const study *self, size_t point)
{
    scenario values = study_case_at(self, point)->values;
    for (size_t i = 0; i < self->swept.count; i++) {
        const sweep_axis *axis = &self->swept.axes[i];
        const key_spec *key = &scenario_schema.keys[axis->key];
        problem none; /* each value has parsed before */
        if (key->collection)
            memcpy((char *)&values + key->offset, study_collection(self, axis->key, point),
                   key->collection->size);
        else
            key_parse(&values, key, sweep_step_at(&self->swept, axis, point, SWEEP_ROOM)->value,
                      &none);
    }
    suite_follow_scheme(&values, study_case_at(self, point)->settings);
    duration_fit_stages(&values);
    return values;
}
