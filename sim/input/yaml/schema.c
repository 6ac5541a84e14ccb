/* Matches the keys of a document against a table. */
#include "sim/input/yaml/schema.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "sim/input/suggestion.h"
#include "sim/input/yaml/collection.h"

static const key_spec *find_key(const schema *format, const char *name)
{
    for (size_t i = 0; i < format->count; i++)
        if (strcasecmp(format->keys[i].name, name) == 0)
            return &format->keys[i];
    return NULL;
}

bool schema_lies_in(const char *name, const char *section)
{
    const size_t length = strlen(section);
    return strncasecmp(name, section, length) == 0 && name[length] == '.';
}

/* The first key of a section; null if there is no such section. */
static const key_spec *find_section(const schema *format, const char *name)
{
    for (size_t i = 0; i < format->count; i++)
        if (schema_lies_in(format->keys[i].name, name))
            return &format->keys[i];
    return NULL;
}

/* The collection that a name lies in; null if there is none. */
static const key_spec *find_collection(const schema *format, const char *name)
{
    for (size_t i = 0; i < format->count; i++)
        if (format->keys[i].collection && schema_lies_in(name, format->keys[i].name))
            return &format->keys[i];
    return NULL;
}

static void report_unknown(const schema *format, const char *section, const char *typed, origin at,
                           problem *error)
{
    suggestion near = suggestion_for(typed);
    for (size_t i = 0; i < format->count; i++) {
        const char *name = format->keys[i].name;
        if (*section && !schema_lies_in(name, section))
            continue;
        char *within = memory_format("%s", *section ? name + strlen(section) + 1 : name);
        suggestion_offer(&near, within, within);
        within[strcspn(within, ".")] = '\0';
        suggestion_offer(&near, within, within);
        free(within);
    }
    /* It may be spelled well enough, and stand in the wrong section. */
    for (size_t i = 0; i < format->count; i++) {
        const char *name = format->keys[i].name, *dot = strrchr(name, '.');
        suggestion_offer(&near, dot ? dot + 1 : name, name);
    }
    problem_report(error, PROBLEM_BAD_INPUT, at, "unknown key \"%.60s\"%s%s%s", typed,
                   *section ? " in " : "", section, near.text);
}

const key_spec *schema_find(const schema *format, arena *owner, const char *name, origin at,
                            problem *error)
{
    const key_spec *whole = find_collection(format, name);
    if (whole)
        return collection_member(owner, whole, name + strlen(whole->name) + 1, at, error);

    const key_spec *key = find_key(format, name), *member = find_section(format, name);
    if (member)
        problem_report(error, PROBLEM_BAD_INPUT, at,
                       "%s is a section; name a key in it, such as %s", name, member->name);
    else if (!key)
        report_unknown(format, "", name, at, error);
    return key;
}

typedef struct {
    const char *name;
    uint32_t line;
} sighting;

typedef struct {
    const schema *format;
    arena *owner;
    schema_visitor *visit;
    void *context;
    sighting *seen;
    size_t seen_count;
    arena scratch;
} walker;

/* A key that came by a merge yields to one that was seen, however each of them is nested. */
static bool visit_once(walker *self, const key_spec *key, const document_item *item, bool is_merged,
                       problem *error)
{
    for (size_t i = 0; i < self->seen_count; i++)
        if (strcmp(self->seen[i].name, key->name) == 0)
            return is_merged ||
                   BAD_INPUT(error, item->key->at, "%s is repeated; it is also on line %u",
                             key->name, self->seen[i].line);
    self->seen = memory_grow(self->seen, self->seen_count, sizeof *self->seen);
    self->seen[self->seen_count++] = (sighting){key->name, item->key->at.line};
    return self->visit(self->context, key, item, error);
}

static bool walk_section(walker *self, const char *section, const document_node *map,
                         bool is_merged, problem *error);

static bool walk_item(walker *self, const char *section, const document_item *item, bool is_merged,
                      problem *error)
{
    const char *name =
        ARENA_FORMAT(&self->scratch, "%s%s%s", section, *section ? "." : "", item->key->text);
    const key_spec *key = find_key(self->format, name);
    if (find_collection(self->format, name)) {
        key = schema_find(self->format, self->owner, name, item->key->at, error);
        if (!key)
            return false;
    }
    if (!key && !find_section(self->format, name)) {
        report_unknown(self->format, section, item->key->text, item->key->at, error);
        return false;
    }
    return key ? visit_once(self, key, item, is_merged, error)
               : walk_section(self, name, item->value, is_merged, error);
}

/* The map's own items go first, and then the merged ones. */
static bool walk_section(walker *self, const char *section, const document_node *map,
                         bool is_merged, problem *error)
{
    if (map->kind != DOCUMENT_MAP && map->kind != DOCUMENT_NOTHING)
        return BAD_INPUT(error, map->at, "expected lines of \"key: value\"%s%s",
                         *section ? " under " : "", section);

    for (int pass = 0; pass < 2; pass++)
        for (size_t i = 0; i < map->count; i++) {
            const document_item *item = &map->items[i];
            if (item->is_merged == (pass == 1) &&
                !walk_item(self, section, item, is_merged || item->is_merged, error))
                return false;
        }
    return true;
}

bool schema_walk(const schema *format, arena *owner, const document_node *map,
                 schema_visitor *visit, void *context, problem *error)
{
    walker self = {.format = format, .owner = owner, .visit = visit, .context = context};
    const bool walked = walk_section(&self, "", map, false, error);
    free(self.seen);
    arena_free(&self.scratch);
    return walked;
}

static bool join_items(setting *out, arena *owner, const key_spec *key, const document_node *list,
                       problem *error)
{
    size_t size = 1;
    for (size_t i = 0; i < list->count; i++) {
        const document_node *item = list->items[i].value;
        if (item->kind != DOCUMENT_SCALAR)
            return BAD_INPUT(error, item->at, "%s takes a list of single values", key->name);
        size += strlen(item->text) + 1;
    }
    char *end = ARENA_ARRAY(owner, char, size);
    out->text = end;
    for (size_t i = 0; i < list->count; i++)
        end = stpcpy(stpcpy(end, i > 0 ? "," : ""), list->items[i].value->text);
    return true;
}

bool schema_setting(setting *out, arena *owner, const key_spec *key, const document_node *value,
                    problem *error)
{
    *out = (setting){value->text, value->at};
    if (value->kind == DOCUMENT_SCALAR)
        return true;
    if (value->kind == DOCUMENT_NOTHING)
        return BAD_INPUT(error, value->at, "%s needs a value", key->name);
    if (value->kind == DOCUMENT_LIST && (key->type == KEY_CHOICES || key->type == KEY_IDS))
        return join_items(out, owner, key, value, error);
    return BAD_INPUT(error, value->at, "%s takes %s, not a %s", key->name, key_describe(owner, key),
                     value->kind == DOCUMENT_LIST ? "list" : "block of keys");
}

typedef struct {
    const schema *format;
    void *record;
    arena *owner;
    bool *given;
} record_reader;

static bool read_value(void *context, const key_spec *key, const document_item *item,
                       problem *error)
{
    record_reader *reader = context;
    setting value;
    reader->given[key - reader->format->keys] = true;
    return schema_setting(&value, reader->owner, key, item->value, error) &&
           key_parse(reader->record, key, value, error);
}

bool schema_read(void *record, arena *owner, const schema *format, const file_content *content,
                 problem *error)
{
    record_reader reader = {format, record, owner, ARENA_ARRAY(owner, bool, format->count)};
    const origin top = {.source = content->path, .line = 1};
    const document_node *root = NULL;
    if (!document_parse(&root, owner, content, error) ||
        !schema_walk(format, owner, root, read_value, &reader, error))
        return false;

    for (size_t i = 0; i < format->count; i++) {
        const key_spec *key = &format->keys[i];
        if (reader.given[i] || key->optional)
            continue;
        if (!key->fallback)
            return BAD_INPUT(error, top, "%s is missing", key->name);
        if (!key_parse(record, key, (setting){key->fallback, top}, error))
            return false;
    }
    return true;
}
