/* Names the members of a list or a mapping, and replaces them. */
#include "sim/input/yaml/collection.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum {
    INDEX_DIGITS_MAX = 9,
    MEMBER_NAME_MAX = 40,
};

static bool parse_index(size_t *out, const char *text)
{
    const size_t digits = strspn(text, "0123456789");
    *out = strtoul(text, NULL, 10);
    return digits > 0 && digits <= INDEX_DIGITS_MAX && text[digits] == '\0';
}

static bool member_of_mapping(key_spec *out, arena *owner, const key_spec *whole, char *name,
                              origin at, problem *error)
{
    for (char *c = name; *c; c++)
        *c = (char)tolower((unsigned char)*c);
    const size_t length = strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789_-");
    if (!islower((unsigned char)*name) || name[length] != '\0' || length > MEMBER_NAME_MAX)
        return BAD_INPUT(error, at,
                         "\"%.60s\" cannot be a name in %s: a name is a letter and at most %d more "
                         "letters, digits, _ or -",
                         name, whole->name, MEMBER_NAME_MAX - 1);
    *out = (key_spec){ARENA_FORMAT(owner, "%s.%s", whole->name, name), .type = KEY_TEXT,
                      .help = ARENA_FORMAT(owner, "Option %s", name)};
    return true;
}

static bool member_of_list(key_spec *out, arena *owner, const key_spec *whole, char *path,
                           origin at, problem *error)
{
    const schema *entry = whole->collection->entry;
    size_t index = 0;
    if (!parse_index(&index, strsep(&path, ".")) || !path)
        return BAD_INPUT(error, at,
                         "%s is a list; name an entry, counted from 0, and a key in it, such as "
                         "%s.0.%s",
                         whole->name, whole->name, entry->keys[0].name);

    const key_spec *key = schema_find(entry, owner, strsep(&path, "."), at, error);
    if (!key)
        return false;
    const char *name = ARENA_FORMAT(owner, "%s.%zu.%s", whole->name, index, key->name);
    const char *help =
        ARENA_FORMAT(owner, "%s %zu's %s", whole->collection->entry_noun, index, key->name);
    if (path && (!key->element || !parse_index(&index, path)))
        return BAD_INPUT(error, at, "%s has no part \"%.60s\"%s", name, path,
                         key->element ? "; its parts are counted from 0" : "");
    *out = path ? *key->element : *key;
    out->name = path ? ARENA_FORMAT(owner, "%s.%zu", name, index) : name;
    out->help = path ? ARENA_FORMAT(owner, "%s %zu", help, index) : help;
    return true;
}

const key_spec *collection_member(arena *owner, const key_spec *whole, const char *path, origin at,
                                  problem *error)
{
    key_spec *member = ARENA_ARRAY(owner, key_spec, 1);
    char *parts = ARENA_FORMAT(owner, "%s", path);
    if (!(whole->collection->entry ? member_of_list(member, owner, whole, parts, at, error)
                                   : member_of_mapping(member, owner, whole, parts, at, error)))
        return NULL;
    member->offset = 0;
    member->whole = whole;
    return member;
}

/* The count of the node's items if it has none of this name or number. */
static size_t place_of(const document_node *node, const char *part)
{
    size_t index = 0;
    if (node->kind == DOCUMENT_LIST)
        return parse_index(&index, part) && index < node->count ? index : node->count;
    const document_item *item = document_find(node, part);
    return item ? (size_t)(item - node->items) : node->count;
}

static const document_node *with_path(arena *owner, const document_node *node, char *path,
                                      const document_node *value)
{
    const char *part = strsep(&path, ".");
    const size_t place = place_of(node, part);
    const bool is_new = place == node->count;
    if (is_new && (path || node->kind == DOCUMENT_LIST))
        return NULL;
    const document_node *inner =
        path ? with_path(owner, node->items[place].value, path, value) : value;
    if (!inner)
        return NULL;

    document_node *copy = ARENA_ARRAY(owner, document_node, 1);
    *copy = (document_node){
        .kind = node->kind == DOCUMENT_LIST ? DOCUMENT_LIST : DOCUMENT_MAP,
        .at = node->at,
        .items = ARENA_ARRAY(owner, document_item, node->count + 1),
        .count = node->count + is_new,
    };
    for (size_t i = 0; i < node->count; i++)
        copy->items[i] = node->items[i];
    if (is_new)
        copy->items[place].key = document_scalar(owner, part, value->at);
    copy->items[place].value = inner;
    return copy;
}

const document_node *collection_with(arena *owner, const document_node *collection,
                                     const key_spec *member, const document_node *value)
{
    char *path = memory_format("%s", member->name + strlen(member->whole->name) + 1);
    const document_node *copy = with_path(owner, collection, path, value);
    free(path);
    return copy;
}
