/* Gathers the assignments, the sweep and the cases from a file and the command line. */
#include "sim/scenario/draft.h"

#include <string.h>

#include "sim/scenario/builtin.h"
#include "sim/scenario/plugin_pins.h"

#define CASE_EXAMPLE "calm: {attackers: []}"

/* Who is giving the keys that are being read. */
typedef struct {
    draft *draft;
    setting_layer layer;
    const char *of_case;
} giver;

static void add(const giver *from, assignment given)
{
    draft *self = from->draft;
    given.layer = from->layer;
    given.of_case = from->of_case;
    self->assignments = memory_grow(self->assignments, self->assignment_count, sizeof given);
    self->assignments[self->assignment_count++] = given;
}

/* Checked even if it will be overridden: a mistake in the file stays a mistake. */
static bool assign(const giver *from, const key_spec *key, const document_node *tree,
                   problem *error)
{
    arena *owner = from->draft->owner;
    assignment given = {.key = key, .value.at = tree->at, .tree = tree};
    scenario scratch;
    if (key->collection) {
        void *field = arena_keep(owner, memory_array(1, key->collection->size));
        given.field = field;
        if (!key->collection->read(field, owner, tree, error))
            return false;
    } else if (key->type != KEY_STRUCTURE) {
        if (!schema_setting(&given.value, owner, key, tree, error))
            return false;
        given.value = builtin_spelling(scenario_key_of(key), given.value);
        if (!key_parse(&scratch, key, given.value, error))
            return false;
    }
    add(from, given);
    return true;
}

/* A member is set at each point, in whatever collection that point's case has. */
static bool assign_axis(const giver *from, sweep_axis axis, problem *error)
{
    if (!axis.spec->whole)
        add(from, (assignment){.key = axis.spec, .value = axis.steps[0].value});
    return sweep_put(&from->draft->swept, axis, error);
}

static bool read_axis(void *context, const key_spec *key, const document_item *item, problem *error)
{
    const giver from = {.draft = context, .layer = LAYER_FILE_SWEEP};
    sweep_axis axis;
    return sweep_axis_from_document(&axis, from.draft->owner, key, item->value, error) &&
           assign_axis(&from, axis, error);
}

static const char *text_under(const document_node *map, const char *key)
{
    const document_item *item = document_find(map, key);
    return item && item->value->kind == DOCUMENT_SCALAR ? item->value->text : NULL;
}

/* They are read first, since they say which plug-ins the other keys may name. */
static bool read_pins(draft *self, problem *error)
{
    const document_item *item = document_find(self->root, "inputs");
    if (!item)
        return true;
    const document_node *list = item->value;
    if (list->kind != DOCUMENT_LIST && list->kind != DOCUMENT_NOTHING)
        return BAD_INPUT(error, list->at, "inputs takes a list");
    self->pins = ARENA_ARRAY(self->owner, input_pin, list->count);
    for (; self->pin_count < list->count; self->pin_count++) {
        const document_node *entry = list->items[self->pin_count].value;
        const input_pin pin = {text_under(entry, "name"), text_under(entry, "path"),
                               text_under(entry, "sha256"), entry->at};
        if (!pin.name || !pin.sha256 || entry->count != (pin.path ? 3 : 2))
            return BAD_INPUT(error, entry->at, "an input has a name, a sha256 and perhaps a path");
        self->pins[self->pin_count] = pin;
        plugin_expect(&pin);
    }
    return true;
}

static bool read_key(void *context, const key_spec *key, const document_item *item, problem *error)
{
    draft *self = context;
    if (strcmp(key->name, "sweep") == 0)
        return schema_walk(&scenario_schema, self->owner, item->value, read_axis, self, error);
    if (strcmp(key->name, "inputs") == 0)
        return true;
    if (strcmp(key->name, "cases") == 0)
        return true; /* they are held against the sweep, which may come later */
    return assign(&(giver){.draft = self, .layer = LAYER_FILE}, key, item->value, error);
}

static bool read_override(void *context, const key_spec *key, const document_item *item,
                          problem *error)
{
    const giver *from = context;
    if (key->fixed || scenario_key_of(key) == SCENARIO_KEY(case_name))
        return BAD_INPUT(error, item->key->at, "%s is the same for all cases; move it to the top",
                         key->name);
    /* The column of a swept key must say what each run had. */
    if (sweep_find_named(&from->draft->swept, key->name))
        return BAD_INPUT(error, item->key->at,
                         "%s is swept, so a case cannot set it; take it out of the sweep, and "
                         "give each value a case",
                         key->name);
    return assign(from, key, item->value, error);
}

static bool read_cases(draft *self, problem *error)
{
    const document_item *item = document_find(self->root, "cases");
    const document_node *cases = item ? item->value : NULL;
    if (cases && cases->kind != DOCUMENT_MAP && cases->kind != DOCUMENT_NOTHING)
        return BAD_INPUT(error, cases->at,
                         "cases takes names, each with its keys, such as " CASE_EXAMPLE);
    self->cases = cases && cases->count > 0 ? cases : NULL;
    for (size_t i = 0; self->cases && i < cases->count; i++) {
        const document_item *each = &cases->items[i];
        if (*each->key->text == '\0')
            return BAD_INPUT(error, each->key->at, "a case needs a name");
        if (each->value->kind != DOCUMENT_MAP && each->value->kind != DOCUMENT_NOTHING)
            return BAD_INPUT(error, each->value->at,
                             "a case takes keys with their values, such as " CASE_EXAMPLE);
        if (!schema_walk(&scenario_schema, self->owner, each->value, read_override,
                         &(giver){self, LAYER_CASE, each->key->text}, error))
            return false;
    }
    return true;
}

static bool read_file(draft *self, const file_content *file, problem *error)
{
    return document_parse(&self->root, self->owner, file, error) && read_pins(self, error) &&
           schema_walk(&scenario_schema, self->owner, self->root, read_key, self, error) &&
           read_cases(self, error);
}

/* What has parts is YAML on the command line too. */
static bool change_value(const giver *from, const key_spec *key, setting value, problem *error)
{
    arena *owner = from->draft->owner;
    const file_content text = {value.at.source, ARENA_FORMAT(owner, "%s", value.text),
                               strlen(value.text)};
    const document_node *tree = document_scalar(owner, value.text, value.at);
    if (key->type == KEY_STRUCTURE && !key->whole)
        return BAD_INPUT(error, value.at, "%s cannot be given as a single value", key->name);
    if ((key->collection || key->type == KEY_STRUCTURE) &&
        !document_parse(&tree, owner, &text, error))
        return false;
    sweep_remove(&from->draft->swept, key);
    return assign(from, key, tree, error);
}

static bool apply_change(draft *self, const study_change *change, problem *error)
{
    const giver from = {.draft = self, .layer = LAYER_COMMAND_LINE};
    const origin at = origin_of(ARENA_FORMAT(
        self->owner, "--%s %s", change->is_sweep ? "sweep" : "set", change->assignment));
    char *name = ARENA_FORMAT(self->owner, "%s", change->assignment);
    char *equals = strchr(name, '=');
    if (!equals)
        return BAD_INPUT(error, at, "expected KEY=VALUE");
    *equals = '\0';

    const key_spec *key = schema_find(&scenario_schema, self->owner, name, at, error);
    const setting value = {equals + 1, at};
    sweep_axis axis;
    if (!key)
        return false;
    return change->is_sweep ? sweep_axis_from_text(&axis, self->owner, key, value, error) &&
                                  assign_axis(&from, axis, error)
                            : change_value(&from, key, value, error);
}

/* The value of `case`, if it has one and is not swept. */
static const setting *single_case(const draft *self)
{
    for (size_t i = self->assignment_count; i-- > 0;)
        if (scenario_key_of(self->assignments[i].key) == SCENARIO_KEY(case_name))
            return &self->assignments[i].value;
    return NULL;
}

/* The axis has the cases that `case` names, or else all. To its readers it is a choice. */
static bool choose_cases(draft *self, problem *error)
{
    const key_spec *key = &scenario_schema.keys[SCENARIO_KEY(case_name)];
    const sweep_axis *swept = sweep_find(&self->swept, SCENARIO_KEY(case_name));
    const setting *single = single_case(self);
    if (!self->cases)
        return !single || BAD_INPUT(error, single->at, "this scenario has no cases");

    const document_item *all = self->cases->items;
    const char **names = ARENA_ARRAY(self->owner, const char *, self->cases->count + 1);
    for (size_t i = 0; i < self->cases->count; i++)
        names[i] = all[i].key->text;
    key_spec *choice = ARENA_ARRAY(self->owner, key_spec, 1);
    *choice = (key_spec){key->name, KEY_CHOICE, .choices = names};

    const size_t count = swept ? swept->count : single ? 1 : self->cases->count;
    setting *chosen = ARENA_ARRAY(self->owner, setting, count);
    for (size_t i = 0; i < count; i++)
        chosen[i] = swept    ? swept->steps[i].value
                    : single ? *single
                             : (setting){names[i], all[i].key->at};
    sweep_axis axis;
    sweep_remove(&self->swept, key);
    return sweep_axis_of_choices(&axis, self->owner, SCENARIO_KEY(case_name), choice, chosen, count,
                                 error) &&
           sweep_put_first(&self->swept, axis, error);
}

bool draft_read(draft *out, arena *owner, const char *path, const file_content *file,
                const study_change *changes, size_t change_count, problem *error)
{
    *out = (draft){.owner = owner, .path = path};
    bool read = !file || read_file(out, file, error);
    for (size_t i = 0; read && i < change_count; i++)
        read = apply_change(out, &changes[i], error);
    arena_keep(owner, out->assignments);
    return read && choose_cases(out, error);
}
