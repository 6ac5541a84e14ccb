/* Lays the defaults, the file, a case and the command line over each other. */
#include "sim/scenario/cases.h"

#include <stdlib.h>
#include <string.h>

#include "sim/input/text.h"
#include "sim/scenario/duration.h"
#include "sim/scenario/suite.h"

enum {
    REREAD_ENTRIES_MAX = 300000,
    ENTRIES_FOR_A_COPY = 3, /* what a copy of a collection costs even if it is short */
};

typedef struct {
    draft *draft;
    bool *heeded;         /* for each assignment, then each axis: whether it met its entry */
    size_t entries_spent; /* on changed copies of collections */
    problem *error;
    study_case *now;
    const char *name;                              /* of that case; null without cases */
    const document_node *trees[SCENARIO_KEYS_MAX]; /* of its collections */
} resolver;

static bool spend(resolver *self, const key_spec *whole, const document_node *tree, origin at)
{
    self->entries_spent += tree->count + ENTRIES_FOR_A_COPY;
    return self->entries_spent <= REREAD_ENTRIES_MAX ||
           BAD_INPUT(self->error, at,
                     "too many versions of %s: together they would have more than %d entries",
                     whole->name, REREAD_ENTRIES_MAX);
}

/* A list that lacks the entry stays as it is, so that a case can do without attackers. */
static bool set_member(resolver *self, const document_node **tree, const key_spec *member,
                       const document_node *value, bool *heeded)
{
    const document_node *changed = collection_with(self->draft->owner, *tree, member, value);
    *heeded |= changed != NULL;
    *tree = changed ? changed : *tree;
    return spend(self, member->whole, *tree, value->at);
}

static bool set_value(resolver *self, size_t key, setting value, setting_layer layer)
{
    self->now->settings[key] = value;
    self->now->layers[key] = layer;
    return key_parse(&self->now->values, &scenario_schema.keys[key], value, self->error);
}

static bool apply(resolver *self, const assignment *given)
{
    const size_t key = scenario_key_of(given->key);
    const key_spec *spec = &scenario_schema.keys[key];
    if (!spec->collection)
        return set_value(self, key, given->value, given->layer);

    self->now->settings[key] = given->value;
    self->now->layers[key] = given->layer;
    if (given->key->whole)
        return set_member(self, &self->trees[key], given->key, given->tree,
                          &self->heeded[given - self->draft->assignments]);
    self->trees[key] = given->tree;
    memcpy((char *)&self->now->values + spec->offset, given->field, spec->collection->size);
    return true;
}

/* In a file the order of keys means nothing, so members follow the collections that they lie in. */
static bool apply_layer(resolver *self, setting_layer layer)
{
    const assignment *first = self->draft->assignments;
    for (int pass = 0; pass < 2; pass++)
        for (size_t i = 0; i < self->draft->assignment_count; i++) {
            const assignment *given = &first[i];
            const bool is_late = given->key->whole && layer != LAYER_COMMAND_LINE;
            if (given->layer == layer && is_late == (pass == 1) &&
                (!given->of_case || given->of_case == self->name) && !apply(self, given))
                return false;
        }
    return true;
}

static const char *name_from_path(const draft *source)
{
    const char *slash = strrchr(source->path, '/');
    char *name = ARENA_FORMAT(source->owner, "%s", slash ? slash + 1 : source->path);
    char *dot = strrchr(name, '.');
    if (dot)
        *dot = '\0';
    return *name && text_is_printable(name) ? name : "scenario";
}

static bool apply_defaults(resolver *self)
{
    for (size_t key = 0; key < scenario_schema.count; key++) {
        const key_spec *spec = &scenario_schema.keys[key];
        setting value = {spec->fallback, origin_of(self->draft->path)};
        if (self->now->layers[SCENARIO_KEY(duration_s)] != LAYER_DEFAULT)
            value.text = duration_default(key);
        if (key == SCENARIO_KEY(name))
            value.text = name_from_path(self->draft);
        /* TOSSIM uses every link of a gain file, and even the faintest changes its results. */
        if (key == SCENARIO_KEY(radio.cutoff_dbm) && self->now->values.topology.gains)
            value.text = "none";
        if (suite_has_key(key))
            value.text = suite_default(&self->now->values, &self->draft->swept, key);
        if (self->now->layers[key] != LAYER_DEFAULT || spec->collection)
            continue;
        self->now->settings[key] = value;
        if (value.text && !key_parse(&self->now->values, spec, value, self->error))
            return false;
    }
    return true;
}

/* Spacing and field say the same thing, so one overrides the other as it would itself. */
static bool choose_extent(resolver *self)
{
    const size_t spacing = SCENARIO_KEY(topology.spacing_m), field = SCENARIO_KEY(topology.field_m);
    study_case *now = self->now;
    if (!now->settings[field].text)
        return true;
    const size_t loser = now->layers[field] > now->layers[spacing] ? spacing : field;
    const size_t winner = loser == field ? spacing : field;
    if (now->layers[field] == now->layers[spacing] ||
        (now->layers[winner] == LAYER_CASE && sweep_find(&self->draft->swept, loser)))
        return BAD_INPUT(self->error, now->settings[field].at,
                         "give topology.field or topology.spacing, not both");

    *(loser == field ? &now->values.topology.field_m : &now->values.topology.spacing_m) = 0;
    now->settings[loser].text = NULL;
    sweep_remove(&self->draft->swept, &scenario_schema.keys[loser]);
    return true;
}

size_t cases_variant_at(const sweep *swept, size_t key, size_t point)
{
    size_t variant = 0;
    for (const sweep_axis *axis = swept->axes; axis < swept->axes + swept->count; axis++)
        if (axis->key == key)
            variant = variant * axis->count + sweep_index_at(swept, axis, point);
    return variant;
}

static bool read_variant(resolver *self, void *field, size_t key, size_t variant)
{
    const sweep *swept = &self->draft->swept;
    arena *owner = self->draft->owner;
    const document_node *tree = self->trees[key];
    for (size_t i = swept->count; i-- > 0;) {
        const sweep_axis *axis = &swept->axes[i];
        if (axis->key != key)
            continue;
        const setting value = sweep_step_of(axis, variant % axis->count, SWEEP_ROOM)->value;
        variant /= axis->count;
        if (!set_member(self, &tree, axis->spec, document_scalar(owner, value.text, value.at),
                        &self->heeded[self->draft->assignment_count + i]))
            return false;
    }
    return scenario_schema.keys[key].collection->read(field, owner, tree, self->error);
}

/* They are read now, so that looking up a point's values can neither fail nor allocate. */
static bool read_variants(resolver *self, size_t key)
{
    const sweep *swept = &self->draft->swept;
    const size_t size = scenario_schema.keys[key].collection->size;
    const size_t count = cases_variant_at(swept, key, sweep_points(swept) - 1) + 1;
    char *fields = NULL;
    bool read = true;
    for (size_t variant = 0; read && variant < count; variant++) {
        fields = memory_grow(fields, variant, size);
        read = read_variant(self, fields + variant * size, key, variant);
    }
    self->now->variants[key] = arena_keep(self->draft->owner, fields);
    return read;
}

static bool is_as_given(const resolver *self, size_t key)
{
    for (size_t i = 0; i < self->draft->assignment_count; i++)
        if (self->draft->assignments[i].tree == self->trees[key])
            return true;
    return false;
}

static bool finish_collection(resolver *self, size_t key)
{
    const key_spec *spec = &scenario_schema.keys[key];
    void *field = (char *)&self->now->values + spec->offset;
    if (!is_as_given(self, key) &&
        !spec->collection->read(field, self->draft->owner, self->trees[key], self->error))
        return false;
    self->now->settings[key].text = spec->collection->text(field);
    return !sweep_find(&self->draft->swept, key) || read_variants(self, key);
}

static bool check_points(const resolver *self)
{
    const sweep *swept = &self->draft->swept;
    return sweep_points(swept) <= SWEEP_POINTS_MAX ||
           BAD_INPUT(self->error, swept->axes[swept->count - 1].steps[0].value.at,
                     "the sweep has more than %d points", SWEEP_POINTS_MAX);
}

static bool resolve_case(resolver *self, const sweep_step *name)
{
    self->name = name ? name->label : NULL;
    const document_node *nothing =
        document_scalar(self->draft->owner, NULL, origin_of(self->draft->path));
    for (size_t key = 0; key < scenario_schema.count; key++)
        self->trees[key] = nothing;
    for (setting_layer layer = LAYER_FILE; layer <= LAYER_COMMAND_LINE; layer++)
        if (!apply_layer(self, layer))
            return false;
    if ((name && !set_value(self, SCENARIO_KEY(case_name), (setting){self->name, name->value.at},
                            LAYER_CASE)) ||
        !apply_defaults(self) || !choose_extent(self) || !check_points(self))
        return false;

    for (size_t key = 0; key < scenario_schema.count; key++)
        if (scenario_schema.keys[key].collection && !finish_collection(self, key)) {
            if (self->name)
                problem_append(self->error, " (in case %.60s)", self->name);
            return false;
        }
    return true;
}

static bool refuse_member(const resolver *self, const key_spec *member, origin at)
{
    return BAD_INPUT(self->error, at, "there is no %s to set%s; the entries of %s count from 0",
                     member->name, self->draft->cases ? " in any case" : "", member->whole->name);
}

static bool is_chosen(const draft *source, const char *of_case)
{
    const sweep_axis *cases = &source->swept.axes[0];
    for (size_t i = 0; i < cases->count; i++)
        if (cases->steps[i].label == of_case)
            return true;
    return false;
}

static bool has_all_cases(const draft *source)
{
    return !source->cases || source->swept.axes[0].count == source->cases->count;
}

static bool check_assigned_members(const resolver *self)
{
    const draft *source = self->draft;
    for (size_t i = 0; i < source->assignment_count; i++) {
        const assignment *given = &source->assignments[i];
        const bool matters =
            given->of_case ? is_chosen(source, given->of_case) : has_all_cases(source);
        if (given->key->whole && !self->heeded[i] && matters)
            return refuse_member(self, given->key, given->value.at);
    }
    return true;
}

/* Null unless a member is swept whose entry no case has. */
static const sweep_axis *find_idle_axis(const resolver *self)
{
    const draft *source = self->draft;
    for (size_t i = 0; i < source->swept.count; i++)
        if (source->swept.axes[i].spec->whole && !self->heeded[source->assignment_count + i])
            return &source->swept.axes[i];
    return NULL;
}

bool cases_resolve(const study_case **out, size_t *count, draft *source, problem *error)
{
    resolver self = {.draft = source, .error = error};
    self.heeded = ARENA_ARRAY(source->owner, bool, source->assignment_count + source->swept.count);
    const sweep_axis *names = source->cases ? &source->swept.axes[0] : NULL;
    *count = names ? names->count : 1;
    study_case *cases = ARENA_ARRAY(source->owner, study_case, *count);
    *out = cases;
    for (size_t i = 0; i < *count; i++) {
        self.now = &cases[i];
        if (!resolve_case(&self, names ? &names->steps[i] : NULL))
            return false;
    }
    const sweep_axis *idle = find_idle_axis(&self);
    if (!idle)
        return check_assigned_members(&self);
    if (has_all_cases(source))
        return refuse_member(&self, idle->spec, idle->steps[0].value.at);
    /* It is there for a case that was left out. */
    sweep_remove(&source->swept, idle->spec);
    return cases_resolve(out, count, source, error);
}
