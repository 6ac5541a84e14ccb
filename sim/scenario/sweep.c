/* Expands swept values, and finds them again by point. */
#include "sim/scenario/sweep.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "sim/input/list.h"
#include "sim/scenario/builtin.h"

enum {
    STEPS_MAX = 100000,
    LOADED_STEPS_MAX = 10000, /* of a key whose values are each loaded, and kept */
    LONG_RANGE = 1000,
};

static bool add_step(sweep_axis *axis, arena *owner, setting value, problem *error)
{
    const key_spec *key = axis->spec;
    scenario values;
    const bool loaded = key->type == KEY_TEXT || key->type == KEY_SOURCE || key->type == KEY_IDS;
    if (axis->count == (loaded ? LOADED_STEPS_MAX : STEPS_MAX))
        return BAD_INPUT(error, value.at, "more than %zu values for %s", axis->count, key->name);
    value = builtin_spelling(axis->key, value);
    if (!key_parse(&values, key, value, error))
        return false;
    axis->steps = memory_grow(axis->steps, axis->count, sizeof *axis->steps);
    axis->steps[axis->count++] = (sweep_step){value, key_format(owner, key, &values, false),
                                              key_format(owner, key, &values, true), NULL};
    return true;
}

static bool parse_bound(double *out, const char *text)
{
    return number_parse(out, text) && *out == floor(*out) && fabs(*out) < 1e15;
}

static setting whole_value(arena *owner, int64_t number, origin at)
{
    return (setting){ARENA_FORMAT(owner, "%" PRId64, number), at};
}

/* If both ends suit the key, so does every number between them. */
static bool add_long_range(sweep_axis *axis, arena *owner, setting range, int64_t first,
                           int64_t last, problem *error)
{
    scenario values;
    if (!add_step(axis, owner, whole_value(owner, first, range.at), error) ||
        !key_parse(&values, axis->spec, whole_value(owner, last, range.at), error))
        return false;
    axis->range = range;
    axis->first = (uint64_t)first;
    axis->count = (size_t)(last - first + 1);
    return true;
}

static bool add_value_or_range(sweep_axis *axis, arena *owner, setting value, bool alone,
                               problem *error)
{
    const key_type type = axis->spec->type;
    char *lower = ARENA_FORMAT(owner, "%s", value.text);
    const char *upper = list_cut_range(lower);
    double first = 0, last = 0;

    const bool is_range = upper && parse_bound(&first, lower) && parse_bound(&last, upper);
    if (upper && !is_range && (type == KEY_COUNT || type == KEY_SEED || type == KEY_QUANTITY))
        return BAD_INPUT(error, value.at,
                         "\"%.60s\" is not a range of whole numbers, such as 0..5; list the values",
                         value.text);
    if (!is_range || type == KEY_IDS) /* for ids, a range is one value */
        return add_step(axis, owner, value, error);
    if (first > last)
        return BAD_INPUT(error, value.at, "the range %.60s runs backwards", value.text);

    if (alone && (type == KEY_COUNT || type == KEY_SEED) && last - first >= LONG_RANGE &&
        last - first < STEPS_MAX)
        return add_long_range(axis, owner, value, (int64_t)first, (int64_t)last, error);
    for (int64_t each = (int64_t)first; each <= (int64_t)last; each++)
        if (!add_step(axis, owner, whole_value(owner, each, value.at), error))
            return false;
    return true;
}

static int by_cell(const void *a, const void *b)
{
    return strcmp(((const sweep_step *)a)->cell, ((const sweep_step *)b)->cell);
}

static bool check_axis(const sweep_axis *axis, origin at, problem *error)
{
    const key_spec *key = axis->spec;
    if (axis->count == 0)
        return BAD_INPUT(error, at, "the sweep has no values for %s", key->name);

    sweep_step *sorted = memory_array(axis->count, sizeof *sorted);
    memcpy(sorted, axis->steps, axis->count * sizeof *sorted);
    qsort(sorted, axis->count, sizeof *sorted, by_cell);
    bool distinct = true;
    for (size_t i = 1; distinct && i < axis->count; i++)
        if (by_cell(&sorted[i - 1], &sorted[i]) == 0)
            distinct = BAD_INPUT(error, sorted[i].value.at, "the sweep has %.60s twice for %s",
                                 sorted[i].label, key->name);
    free(sorted);
    return distinct;
}

/* A scheme's option is text, but where all its values are numbers a figure should space them so. */
static void recognize_numbers(sweep_axis *axis, arena *owner)
{
    bool whole = true;
    for (size_t i = 0; i < axis->count; i++) {
        double number = 0;
        if (!number_parse(&number, axis->steps[i].cell))
            return;
        whole &= number == floor(number);
    }
    key_spec *numeric = ARENA_ARRAY(owner, key_spec, 1);
    *numeric = *axis->spec;
    numeric->type = whole ? KEY_COUNT : KEY_QUANTITY;
    axis->spec = numeric;
}

static bool check_sweepable(const key_spec *key, origin at, problem *error)
{
    if (key->fixed)
        return BAD_INPUT(error, at, "%s cannot be swept", key->name);
    if (!key->collection && key->type != KEY_STRUCTURE)
        return true;
    const schema *entry = key->collection ? key->collection->entry : NULL;
    return BAD_INPUT(error, at,
                     "%s cannot be swept as a whole; sweep a part, such as %s.%s%s, or give each "
                     "version of it a name under \"cases\"",
                     key->name, key->name,
                     entry                      ? "0."
                     : key->type == KEY_MAPPING ? "NAME"
                                                : "0",
                     entry ? entry->keys[0].name : "");
}

static bool build_axis(sweep_axis *out, arena *owner, const key_spec *key, const setting *values,
                       size_t count, origin at, problem *error)
{
    *out = (sweep_axis){.key = scenario_key_of(key), .spec = key};
    bool built = true;
    for (size_t i = 0; built && i < count; i++)
        built = add_value_or_range(out, owner, values[i], count == 1, error);
    arena_keep(owner, out->steps);
    if (built && key->whole && key->whole->type == KEY_MAPPING)
        recognize_numbers(out, owner);
    return built && (out->range.text || check_axis(out, at, error));
}

bool sweep_axis_of_choices(sweep_axis *out, arena *owner, size_t key, const key_spec *spec,
                           const setting *values, size_t count, problem *error)
{
    *out = (sweep_axis){.key = key, .spec = spec};
    bool built = true;
    for (size_t i = 0; built && i < count; i++)
        built = add_step(out, owner, values[i], error);
    arena_keep(owner, out->steps);
    return built && check_axis(out, values[0].at, error);
}

bool sweep_axis_from_text(sweep_axis *out, arena *owner, const key_spec *key, setting values,
                          problem *error)
{
    const text_list list = list_split(owner, values.text);
    setting *items = ARENA_ARRAY(owner, setting, list.count);
    for (size_t i = 0; i < list.count; i++)
        items[i] = (setting){list.items[i], values.at};
    return check_sweepable(key, values.at, error) &&
           build_axis(out, owner, key, items, list.count, values.at, error);
}

bool sweep_axis_from_document(sweep_axis *out, arena *owner, const key_spec *key,
                              const document_node *values, problem *error)
{
    if (!check_sweepable(key, values->at, error))
        return false;
    if (values->kind == DOCUMENT_SCALAR)
        return sweep_axis_from_text(out, owner, key, (setting){values->text, values->at}, error);
    if (values->kind == DOCUMENT_MAP)
        return BAD_INPUT(error, values->at, "expected a list or a range, such as [1, 2] or 0..5");

    setting *items = ARENA_ARRAY(owner, setting, values->count);
    for (size_t i = 0; i < values->count; i++)
        if (!schema_setting(&items[i], owner, key, values->items[i].value, error))
            return false;
    return build_axis(out, owner, key, items, values->count, values->at, error);
}

const sweep_axis *sweep_find(const sweep *swept, size_t key)
{
    for (size_t i = 0; i < swept->count; i++)
        if (swept->axes[i].key == key)
            return &swept->axes[i];
    return NULL;
}

const sweep_axis *sweep_find_named(const sweep *swept, const char *name)
{
    for (size_t i = 0; i < swept->count; i++)
        if (strcmp(swept->axes[i].spec->name, name) == 0)
            return &swept->axes[i];
    return NULL;
}

bool sweep_put(sweep *swept, sweep_axis axis, problem *error)
{
    const sweep_axis *same = sweep_find_named(swept, axis.spec->name);
    if (!same && swept->count == COUNT_OF(swept->axes))
        return BAD_INPUT(error, axis.steps[0].value.at, "more than %zu swept keys", swept->count);
    swept->axes[same ? (size_t)(same - swept->axes) : swept->count++] = axis;
    return true;
}

bool sweep_put_first(sweep *swept, sweep_axis axis, problem *error)
{
    if (!sweep_put(swept, axis, error))
        return false;
    memmove(swept->axes + 1, swept->axes, (swept->count - 1) * sizeof axis);
    swept->axes[0] = axis;
    return true;
}

void sweep_remove(sweep *swept, const key_spec *key)
{
    size_t kept = 0;
    for (size_t i = 0; i < swept->count; i++) {
        const char *name = swept->axes[i].spec->name;
        if (strcmp(name, key->name) != 0 && !schema_lies_in(name, key->name))
            swept->axes[kept++] = swept->axes[i];
    }
    swept->count = kept;
}

size_t sweep_points(const sweep *swept)
{
    uint64_t points = 1;
    for (size_t i = 0; i < swept->count; i++) {
        points *= swept->axes[i].count;
        if (points > SWEEP_POINTS_MAX)
            return SWEEP_POINTS_MAX + 1;
    }
    return (size_t)points;
}

size_t sweep_stride(const sweep *swept, const sweep_axis *axis)
{
    size_t stride = 1;
    for (const sweep_axis *later = axis + 1; later < swept->axes + swept->count; later++)
        stride *= later->count;
    return stride;
}

size_t sweep_index_at(const sweep *swept, const sweep_axis *axis, size_t point)
{
    return point / sweep_stride(swept, axis) % axis->count;
}

const sweep_step *sweep_step_of(const sweep_axis *axis, size_t index, sweep_room *room)
{
    if (!axis->range.text)
        return &axis->steps[index];
    snprintf(room->digits, sizeof room->digits, "%" PRIu64, axis->first + index);
    room->step = (sweep_step){{room->digits, axis->range.at}, room->digits, room->digits, NULL};
    return &room->step;
}

const sweep_step *sweep_step_at(const sweep *swept, const sweep_axis *axis, size_t point,
                                sweep_room *room)
{
    return sweep_step_of(axis, sweep_index_at(swept, axis, point), room);
}
