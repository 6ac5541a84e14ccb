/* Builds the tree from libyaml's events. Its own loader would accept repeated keys, and has no
 * limit on nesting. */
#include "sim/input/yaml/document.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include <yaml.h>

#include "sim/input/encoding.h"
#include "sim/input/text.h"

enum {
    DEPTH_MAX = 16,
    KEYS_MAX = 200,
    ANCHORS_MAX = 1000,
    ALIASES_MAX = 10000,
    DIRECTIVES_MAX = 100,
    VALUES_MAX = 750000,
};

/* How much there is to go through for whoever follows every alias. */
typedef struct {
    size_t values, bytes;
} bulk;

typedef struct {
    yaml_parser_t parser;
    const file_content *content;
    const char *path; /* the owner's copy */
    arena *owner;
    problem *error;
    struct {
        const char *name;
        const document_node *node;
        bulk size;
    } anchors[ANCHORS_MAX];
    size_t anchor_count, alias_count;
    bulk size; /* so far */
} builder;

static origin origin_at(const builder *self, yaml_mark_t mark)
{
    return (origin){self->path, (uint32_t)mark.line + 1, (uint32_t)mark.column + 1};
}

/* What looks like a space and is none is the hardest fault to see. */
static const char *advice_for(const builder *self, origin at)
{
    const char *line = self->content->bytes;
    for (uint32_t number = 1; number < at.line && *line; number++) {
        line += strcspn(line, "\r\n");
        line += (*line != '\0') + (line[0] == '\r' && line[1] == '\n');
    }
    const char *end = line + strcspn(line, "\r\n"),
               *unbreakable = strstr(self->content->bytes, "\u00A0");
    const char *backslash = strchr(line, '\\');
    if (line[strspn(line, " ")] == '\t')
        return "; indent with spaces, not with tabs";
    if (backslash && backslash < end)
        return "; between double quotes, write a path with / and not with \\";
    return unbreakable && unbreakable < end
               ? "; there is a no-break space on this line or above it: type a plain one"
               : "";
}

static bool next_event(builder *self, yaml_event_t *event)
{
    const yaml_parser_t *parser = &self->parser;
    if (yaml_parser_parse(&self->parser, event))
        return true;
    if (parser->error == YAML_MEMORY_ERROR)
        memory_exhausted();
    if (parser->error == YAML_READER_ERROR)
        return BAD_INPUT(self->error, text_locate(self->content, parser->problem_offset),
                         "not valid YAML: %s", parser->problem);
    const origin at = origin_at(self, parser->problem_mark);
    if (parser->context)
        return BAD_INPUT(self->error, at, "not valid YAML: %s %s that starts on line %zu%s",
                         parser->problem, parser->context, parser->context_mark.line + 1,
                         advice_for(self, at));
    return BAD_INPUT(self->error, at, "not valid YAML: %s%s", parser->problem,
                     advice_for(self, at));
}

static bool add_bulk(builder *self, bulk more, origin at)
{
    const char *counted = self->alias_count > 0 ? ", with each alias written out" : "";
    self->size = (bulk){self->size.values + more.values, self->size.bytes + more.bytes};
    if (self->size.values > VALUES_MAX)
        return BAD_INPUT(self->error, at, "more than %d values%s", VALUES_MAX, counted);
    return self->size.bytes <= DOCUMENT_SIZE_MAX ||
           BAD_INPUT(self->error, at, "more than %d bytes of text%s", DOCUMENT_SIZE_MAX, counted);
}

/* `before` is the bulk of all that came before the node. */
static bool remember_anchor(builder *self, const yaml_char_t *name, const document_node *node,
                            bulk before)
{
    if (!name)
        return true;
    if (self->anchor_count == ANCHORS_MAX)
        return BAD_INPUT(self->error, node->at, "more than %d anchors", ANCHORS_MAX);
    self->anchors[self->anchor_count].name = ARENA_FORMAT(self->owner, "%s", (const char *)name);
    self->anchors[self->anchor_count].size =
        (bulk){self->size.values - before.values, self->size.bytes - before.bytes};
    self->anchors[self->anchor_count++].node = node;
    return true;
}

static bool follow_alias(builder *self, const document_node **out, const yaml_event_t *event)
{
    const char *name = (const char *)event->data.alias.anchor;
    const origin at = origin_at(self, event->start_mark);
    if (self->alias_count++ == ALIASES_MAX)
        return BAD_INPUT(self->error, at, "more than %d aliases", ALIASES_MAX);
    for (size_t i = self->anchor_count; i-- > 0;)
        if (strcmp(self->anchors[i].name, name) == 0) {
            *out = self->anchors[i].node;
            return add_bulk(self, self->anchors[i].size, at);
        }
    return BAD_INPUT(self->error, at, "no complete value before this has the anchor &%.40s", name);
}

static bool read_scalar(builder *self, document_node *node, const yaml_event_t *event)
{
    const char *text = (const char *)event->data.scalar.value;
    if (strstr(text, ENCODING_UNKNOWN))
        return BAD_INPUT(self->error, node->at,
                         "not UTF-8: only comments may be in another encoding, such as Latin-1; "
                         "save the file as UTF-8");
    if (strlen(text) != event->data.scalar.length || !text_is_printable(text))
        return BAD_INPUT(self->error, node->at, "a line break or control character in a value");
    const bool null = event->data.scalar.style == YAML_PLAIN_SCALAR_STYLE &&
                      (*text == '\0' || strcmp(text, "~") == 0 || strcasecmp(text, "null") == 0);
    node->kind = null ? DOCUMENT_NOTHING : DOCUMENT_SCALAR;
    node->is_merge_key =
        event->data.scalar.style == YAML_PLAIN_SCALAR_STYLE && strcmp(text, "<<") == 0;
    node->text = memcpy(node + 1, text, event->data.scalar.length);
    return true;
}

static bool check_key(builder *self, const document_node *map, const document_node *key)
{
    if (key->kind != DOCUMENT_SCALAR)
        return BAD_INPUT(self->error, key->at, "a key must be a plain name");
    if (map->count >= KEYS_MAX)
        return BAD_INPUT(self->error, key->at, "more than %d keys in one place", KEYS_MAX);
    const document_item *earlier = document_find(map, key->text);
    return !earlier ||
           BAD_INPUT(self->error, key->at, "\"%.60s\" is repeated; it is also on line %u",
                     key->text, earlier->key->at.line);
}

static void append_item(document_node *node, document_item item)
{
    node->items = memory_grow(node->items, node->count, sizeof item);
    node->items[node->count++] = item;
}

/* Adds what neither `out` nor the map as it was written has. The source's own items go first. */
static bool merge_map(builder *self, document_node *out, const document_node *written,
                      const document_node *source, origin at)
{
    if (source->kind != DOCUMENT_MAP)
        return BAD_INPUT(self->error, at,
                         "<< takes a block of keys, such as *name, or a list of such blocks");
    for (int pass = 0; pass < 2; pass++)
        for (size_t i = 0; i < source->count; i++) {
            const document_item *item = &source->items[i];
            if (item->is_merged != (pass == 1) || document_find(written, item->key->text) ||
                document_find(out, item->key->text))
                continue;
            if (!check_key(self, out, item->key))
                return false;
            append_item(out, (document_item){item->key, item->value, true});
        }
    return true;
}

/* As YAML 1.1 has it: a map's own keys win, and then those of the earlier map in a list. */
static bool resolve_merge_key(builder *self, document_node *map)
{
    const document_item *merge = document_find(map, "<<");
    if (!merge || !merge->key->is_merge_key)
        return true;

    const document_node written = *map, *sources = merge->value;
    const bool is_list = sources->kind == DOCUMENT_LIST;
    bool merged = true;
    map->items = NULL;
    map->count = 0;
    for (const document_item *item = written.items; item < merge; item++)
        append_item(map, *item);
    for (size_t i = 0; merged && i < (is_list ? sources->count : 1); i++)
        merged = merge_map(self, map, &written, is_list ? sources->items[i].value : sources,
                           merge->key->at);
    for (const document_item *item = merge + 1; item < written.items + written.count; item++)
        append_item(map, *item);
    arena_keep(self->owner, map->items);
    return merged && (map->count <= KEYS_MAX ||
                      BAD_INPUT(self->error, map->at, "more than %d keys in one place", KEYS_MAX));
}

static bool read_node(builder *self, const document_node **out, size_t depth);

static bool read_items(builder *self, document_node *node, size_t depth)
{
    if (depth == DEPTH_MAX)
        return BAD_INPUT(self->error, node->at, "nested more than %d deep", DEPTH_MAX);

    bool parsed = true;
    for (;;) {
        document_item item = {0};
        if (node->kind == DOCUMENT_MAP) {
            parsed = read_node(self, &item.key, depth + 1) &&
                     (!item.key || check_key(self, node, item.key));
            if (!parsed || !item.key)
                break;
        }
        parsed = read_node(self, &item.value, depth + 1);
        if (!parsed || !item.value)
            break;
        append_item(node, item);
    }
    arena_keep(self->owner, node->items);
    return parsed && resolve_merge_key(self, node);
}

static bool build_node(builder *self, const document_node **out, const yaml_event_t *event,
                       size_t depth)
{
    const bool is_scalar = event->type == YAML_SCALAR_EVENT,
               is_list = event->type == YAML_SEQUENCE_START_EVENT;
    *out = NULL;
    if (event->type == YAML_ALIAS_EVENT)
        return follow_alias(self, out, event);
    if (!is_scalar && !is_list && event->type != YAML_MAPPING_START_EVENT)
        return true;

    /* A scalar's text lies behind its node. */
    const bulk before = self->size, own = {1, is_scalar ? event->data.scalar.length : 0};
    document_node *node = arena_keep(self->owner, memory_array(1, sizeof *node + own.bytes + 1));
    node->at = origin_at(self, event->start_mark);
    *out = node;
    if (!add_bulk(self, own, node->at))
        return false;
    if (is_scalar)
        return read_scalar(self, node, event) &&
               remember_anchor(self, event->data.scalar.anchor, node, before);
    node->kind = is_list ? DOCUMENT_LIST : DOCUMENT_MAP;
    return read_items(self, node, depth) &&
           remember_anchor(
               self, is_list ? event->data.sequence_start.anchor : event->data.mapping_start.anchor,
               node, before);
}

/* Yields null at the end of a list, a map or the file. */
static bool read_node(builder *self, const document_node **out, size_t depth)
{
    for (;;) {
        yaml_event_t event;
        if (!next_event(self, &event))
            return false;
        const bool framing = event.type == YAML_STREAM_START_EVENT ||
                             event.type == YAML_DOCUMENT_START_EVENT ||
                             event.type == YAML_DOCUMENT_END_EVENT;
        const bool parsed = framing || build_node(self, out, &event, depth);
        yaml_event_delete(&event);
        if (!framing)
            return parsed;
    }
}

static bool read_root(builder *self, const document_node **root)
{
    const document_node *second = NULL;
    if (!read_node(self, root, 0) || (*root && !read_node(self, &second, 0)))
        return false;
    if (second)
        return BAD_INPUT(self->error, second->at, "a second YAML document; a file may hold one");
    if (!*root) {
        document_node *empty = ARENA_ARRAY(self->owner, document_node, 1);
        empty->at = origin_of(self->path);
        *root = empty;
    }
    return true;
}

/* libyaml compares each %TAG with all before it, and only then yields an event. */
static bool check_directives(const file_content *content, problem *error)
{
    size_t count = 0;
    for (const char *c = content->bytes; (c = strstr(c, "%TAG")); c++)
        if (count++ == DIRECTIVES_MAX)
            return BAD_INPUT(error, text_locate(content, (size_t)(c - content->bytes)),
                             "more than %d directives", DIRECTIVES_MAX);
    return true;
}

static bool parse_utf8(const document_node **root, arena *owner, const file_content *content,
                       problem *error)
{
    builder self = {
        .content = content,
        .path = ARENA_FORMAT(owner, "%s", content->path),
        .owner = owner,
        .error = error,
    };
    if (!yaml_parser_initialize(&self.parser))
        memory_exhausted();
    yaml_parser_set_input_string(&self.parser, (const unsigned char *)content->bytes,
                                 content->size);
    const bool parsed = read_root(&self, root);
    yaml_parser_delete(&self.parser);
    return parsed;
}

bool document_parse(const document_node **root, arena *owner, const file_content *content,
                    problem *error)
{
    arena scratch = {0};
    file_content text;
    const bool parsed = encoding_to_utf8(&text, &scratch, content, error) &&
                        check_directives(&text, error) && parse_utf8(root, owner, &text, error);
    arena_free(&scratch);
    return parsed;
}

const document_item *document_find(const document_node *map, const char *key)
{
    for (size_t i = 0; map->kind == DOCUMENT_MAP && i < map->count; i++)
        if (strcasecmp(map->items[i].key->text, key) == 0)
            return &map->items[i];
    return NULL;
}

const document_node *document_scalar(arena *owner, const char *text, origin at)
{
    document_node *node = ARENA_ARRAY(owner, document_node, 1);
    *node = (document_node){.kind = text ? DOCUMENT_SCALAR : DOCUMENT_NOTHING,
                            .at = at,
                            .text = ARENA_FORMAT(owner, "%s", text ? text : "")};
    return node;
}

static bool is_plain(const char *text)
{
    static const char *const other_types[] = {"null", "true", "false", "yes", "no",
                                              "on",   "off",  "y",     "n"};
    for (size_t i = 0; i < COUNT_OF(other_types); i++)
        if (strcasecmp(text, other_types[i]) == 0)
            return false;
    for (const char *c = text; *c; c++)
        if (!isalnum((unsigned char)*c) && !strchr("-_./", *c))
            return false;
    return isalpha((unsigned char)*text) || *text == '/';
}

const char *document_quote(arena *owner, const char *text)
{
    if (is_plain(text))
        return text;
    char *quoted = ARENA_ARRAY(owner, char, 2 * strlen(text) + 3), *end = quoted;
    *end++ = '"';
    for (const char *c = text; *c; c++) {
        if (*c == '"' || *c == '\\')
            *end++ = '\\';
        *end++ = *c;
    }
    *end = '"';
    return quoted;
}
