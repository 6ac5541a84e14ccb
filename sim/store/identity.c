/* Fingerprints studies, and puts their differences into words. */
#include "sim/store/identity.h"

#include <stdlib.h>
#include <string.h>

#include "sim/scenario/plugin_pins.h"
#include "sim/scenario/suite.h"
#include "sim/schemes/registry.h"
#include "sim/system/checksum.h"
#include "sim/system/version.h"

enum {
    DIFFERENCES_SHOWN = 4,
    STEPS_SHOWN = 6,
};

study_identity identity_of_plan(arena *owner, const plan *source)
{
    input_pin *pins = NULL;
    size_t count = 0;
    for (const input *item = source->inputs.first; item; item = item->next) {
        if (!item->path)
            continue;
        pins = memory_grow(pins, count, sizeof *pins);
        pins[count++] = (input_pin){.name = item->name, .path = item->path, .sha256 = item->sha256};
    }
    pins = plugin_add_pins(pins, &count, owner, source->study);
    return (study_identity){source->study, TINYAKE_VERSION, arena_keep(owner, pins), count};
}

study_identity identity_of_resolved(const study *source)
{
    return (study_identity){source, source->first.version ? source->first.version : "unknown",
                            source->pins, source->pin_count};
}

typedef struct {
    const char *text;
    size_t input;
} index_entry;

static int by_text_then_input(const void *a, const void *b)
{
    const index_entry *left = a, *right = b;
    const int order = strcmp(left->text, right->text);
    return order != 0 ? order : (left->input > right->input) - (left->input < right->input);
}

/* The inputs in order of their names or checksums, for a sweep may have thousands. */
static const index_entry *index_inputs(arena *owner, const study_identity *self, bool by_name)
{
    index_entry *index = ARENA_ARRAY(owner, index_entry, self->input_count);
    for (size_t i = 0; i < self->input_count; i++)
        index[i] = (index_entry){by_name ? self->inputs[i].name : self->inputs[i].sha256, i};
    qsort(index, self->input_count, sizeof *index, by_text_then_input);
    return index;
}

/* The first entry that has this text. Null if there is none. */
static const index_entry *find_entry(const study_identity *self, const index_entry *index,
                                     const char *text)
{
    size_t low = 0;
    for (size_t high = self->input_count; low < high;) {
        const size_t middle = (low + high) / 2;
        if (strcmp(index[middle].text, text) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low < self->input_count && strcmp(index[low].text, text) == 0 ? &index[low] : NULL;
}

static const input_pin *find_input(const study_identity *self, const index_entry *index,
                                   const char *text)
{
    const index_entry *entry = find_entry(self, index, text);
    return entry ? &self->inputs[entry->input] : NULL;
}

static bool names_files(size_t key)
{
    const key_type type = scenario_schema.keys[key].type;
    return (type == KEY_TEXT || type == KEY_SOURCE) && key != SCENARIO_KEY(name) &&
           key != SCENARIO_KEY(case_name);
}

/* The real back ends give the same bytes, so today's default stands for that of release 0.1.0. */
static const char *canonical(size_t key, const char *label)
{
    return key == SCENARIO_KEY(crypto) && strcmp(label, "auto") == 0 ? "openssl" : label;
}

/* With an index of names, a file counts by its content. */
static uint64_t sum_of_label(uint64_t sum, const study_identity *self, const index_entry *names,
                             const char *label)
{
    const input_pin *file = names ? find_input(self, names, label) : NULL;
    return checksum_text(sum, file ? file->sha256 : label);
}

/* With `by_content`, of the files that the values name; else of the values as they are written. */
static uint64_t sum_of_key(uint64_t sum, const study_identity *self, size_t key, bool by_content)
{
    arena scratch = {0};
    const study *source = self->study;
    const index_entry *names =
        by_content && names_files(key) ? index_inputs(&scratch, self, true) : NULL;

    for (size_t i = 0; i < (source->varies[key] ? source->case_count : 1); i++) {
        const char *label = study_label(&scratch, source, i, key);
        if (!label || key == SCENARIO_KEY(version))
            continue;
        sum = checksum_text(checksum_text(sum, scenario_schema.keys[key].name),
                            source->varies[key] ? source->cases[i].values.case_name : "");
        sum = sum_of_label(sum, self, names, canonical(key, label));
    }
    for (size_t i = 0; i < source->swept.count; i++) {
        const sweep_axis *axis = &source->swept.axes[i];
        if (axis->key != key)
            continue;
        sum = checksum_text(checksum_text(sum, axis->spec->name), "[");
        for (size_t step = 0; step < axis->count; step++)
            sum = sum_of_label(sum, self, names, sweep_step_of(axis, step, SWEEP_ROOM)->label);
    }
    arena_free(&scratch);
    return sum;
}

static const char *swept_keys(arena *owner, const sweep *swept)
{
    const char *names = "";
    for (size_t i = 0; i < swept->count; i++)
        names = ARENA_FORMAT(owner, "%s%s%s", names, i > 0 ? ", " : "", swept->axes[i].spec->name);
    return names;
}

static bool is_left_to_default(const study *source, size_t key)
{
    for (size_t i = 0; i < source->case_count; i++)
        if (source->cases[i].layers[key] != LAYER_DEFAULT)
            return false;
    return !sweep_find(&source->swept, key);
}

static uint64_t fingerprint_of(const study_identity *self, bool with_defaults)
{
    arena scratch = {0};
    uint64_t sum = checksum_text(CHECKSUM_START, self->version);
    for (size_t key = 0; key < scenario_schema.count; key++)
        if (with_defaults || !is_left_to_default(self->study, key))
            sum = sum_of_key(sum, self, key, true);
    sum = checksum_text(sum, swept_keys(&scratch, &self->study->swept));

    /* Two keys may give the same name, and find different files. */
    const index_entry *checksums = index_inputs(&scratch, self, false);
    for (size_t i = 0; i < self->input_count; i++)
        if (find_input(self, checksums, self->inputs[i].sha256) == &self->inputs[i])
            sum = checksum_text(sum, self->inputs[i].sha256);
    arena_free(&scratch);
    return sum;
}

uint64_t identity_fingerprint(const study_identity *self)
{
    return fingerprint_of(self, true);
}

uint64_t identity_fingerprint_as_written(const study_identity *self)
{
    return fingerprint_of(self, false);
}

static bool decides_runs(size_t key)
{
    return key != SCENARIO_KEY(version) && key != SCENARIO_KEY(name) && key != SCENARIO_KEY(runs) &&
           key != SCENARIO_KEY(outputs) && key != SCENARIO_KEY(case_name);
}

/* Two keys may give the same name and find different files, so every file of the name counts. */
static uint64_t sum_of_value(const study_identity *self, const index_entry *names, size_t key,
                             const char *label)
{
    if (!label || !decides_runs(key))
        return 0;
    uint64_t sum = CHECKSUM_START;
    char plugin[sizeof PLUGIN_PIN + REGISTRY_NAME_MAX];
    const bool is_scheme = key == SCENARIO_KEY(protocol.scheme);
    if (is_scheme)
        snprintf(plugin, sizeof plugin, PLUGIN_PIN "%s", label);
    const char *name = is_scheme ? plugin : label;
    const index_entry *first = is_scheme || names_files(key) ? find_entry(self, names, name) : NULL;
    for (const index_entry *each = first;
         each && each < names + self->input_count && strcmp(each->text, name) == 0; each++)
        sum = checksum_text(sum, self->inputs[each->input].sha256);
    return first ? sum : checksum_text(sum, canonical(key, label));
}

static const char *swept_label(const study *source, const sweep_axis *axis, size_t point,
                               sweep_room *room)
{
    const collection_type *type = scenario_schema.keys[axis->key].collection;
    return type ? type->text(study_collection(source, axis->key, point))
                : sweep_step_at(&source->swept, axis, point, room)->label;
}

const uint64_t *identity_of_points(arena *owner, const study_identity *self)
{
    const study *source = self->study;
    const sweep *swept = &source->swept;
    arena scratch = {0};
    const index_entry *names = index_inputs(&scratch, self, true);
    uint64_t *sums = ARENA_ARRAY(owner, uint64_t, source->points);
    uint64_t of_keys[SCENARIO_KEYS_MAX] = {0};

    for (size_t point = 0; point < source->points; point++) {
        for (size_t key = 0; point % source->case_points == 0 && key < scenario_schema.count; key++)
            of_keys[key] = sum_of_value(
                self, names, key, study_label(&scratch, source, point / source->case_points, key));
        for (const sweep_axis *axis = swept->axes; axis < swept->axes + swept->count; axis++)
            of_keys[axis->key] =
                sum_of_value(self, names, axis->key, swept_label(source, axis, point, SWEEP_ROOM));
        for (size_t i = 0; i < SUITE_KEYS; i++)
            if (!study_setting(source, suite_key(i), point).text) {
                const scenario values = study_values(source, point);
                of_keys[suite_key(i)] = sum_of_value(self, names, suite_key(i),
                                                     suite_default(&values, NULL, suite_key(i)));
            }
        sums[point] =
            checksum_bytes(checksum_text(CHECKSUM_START, self->version), of_keys, sizeof of_keys);
    }
    arena_free(&scratch);
    return sums;
}

study_identity identity_upgraded(const study_identity *self)
{
    study_identity upgraded = *self;
    if (version_is_earlier(self->version))
        upgraded.version = TINYAKE_VERSION;
    return upgraded;
}

static const char *describe_key(arena *owner, const study *source, size_t key)
{
    const sweep_axis *axis = sweep_find(&source->swept, key);
    const char *label = study_label(owner, source, 0, key);
    if (source->varies[key])
        return "set by the cases";
    if (scenario_schema.keys[key].collection && (label || axis))
        return scenario_schema.keys[key].type == KEY_LIST ? "a list" : "set";
    if (!axis) {
        return label ? ARENA_FORMAT(owner, "%.80s", label) : "unset";
    }
    const char *last = sweep_step_of(axis, axis->count - 1, SWEEP_ROOM)->label;
    if (axis->count > STEPS_SHOWN)
        return ARENA_FORMAT(owner, "swept over %zu values from %.30s to %.30s", axis->count,
                            axis->steps[0].label, last);
    const char *text = "swept over [";
    for (size_t i = 0; i + 1 < axis->count; i++)
        text = ARENA_FORMAT(owner, "%s%.30s, ", text, axis->steps[i].label);
    return ARENA_FORMAT(owner, "%s%.30s]", text, last);
}

typedef struct {
    arena *owner;
    const char *text;
    size_t count;
} difference_list;

static void note(difference_list *list, const char *difference)
{
    if (list->count++ < DIFFERENCES_SHOWN)
        list->text = ARENA_FORMAT(list->owner, "%s%s%s", list->text, list->count > 1 ? "; " : "",
                                  difference);
}

static void compare_keys(difference_list *list, const study_identity *found,
                         const study_identity *wanted)
{
    for (size_t key = 0; key < scenario_schema.count; key++) {
        if (sum_of_key(0, found, key, true) == sum_of_key(0, wanted, key, true) ||
            sum_of_key(0, found, key, false) == sum_of_key(0, wanted, key, false))
            continue;
        const char *name = scenario_schema.keys[key].name;
        const char *is = describe_key(list->owner, found->study, key);
        const char *instead = describe_key(list->owner, wanted->study, key);
        note(list, strcmp(is, instead) == 0
                       ? ARENA_FORMAT(list->owner, "%s has other values", name)
                       : ARENA_FORMAT(list->owner, "%s is %s, not %s", name, is, instead));
    }
}

static void compare_inputs(difference_list *list, const study_identity *found,
                           const study_identity *wanted)
{
    for (size_t i = 0; i < found->input_count && i < wanted->input_count; i++) {
        const input_pin *is = &found->inputs[i], *instead = &wanted->inputs[i];
        if (strcmp(is->name, instead->name) == 0 && strcmp(is->sha256, instead->sha256) != 0)
            note(list, ARENA_FORMAT(list->owner, "the SHA-256 of %.80s is %.8s..., not %.8s...",
                                    is->name, is->sha256, instead->sha256));
    }
}

const char *identity_difference(arena *owner, const study_identity *found,
                                const study_identity *wanted)
{
    if (identity_fingerprint(found) == identity_fingerprint(wanted))
        return NULL;

    difference_list list = {owner, "", 0};
    if (strcmp(found->version, wanted->version) != 0)
        note(&list, ARENA_FORMAT(owner, "the program's version is %.30s, not %.30s", found->version,
                                 wanted->version));
    compare_keys(&list, found, wanted);
    compare_inputs(&list, found, wanted);
    if (list.count > DIFFERENCES_SHOWN)
        return ARENA_FORMAT(owner, "%s; and %zu more", list.text, list.count - DIFFERENCES_SHOWN);
    if (list.count > 0)
        return list.text;

    const char *order = swept_keys(owner, &found->study->swept);
    return strcmp(order, swept_keys(owner, &wanted->study->swept)) != 0
               ? ARENA_FORMAT(owner, "the keys are swept in another order: %.200s", order)
               : "the input files are not the same";
}
