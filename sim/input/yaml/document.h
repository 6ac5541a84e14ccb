/* A YAML file as a tree whose nodes know where they stand. Every scalar is just text. */
#ifndef SIM_DOCUMENT_H
#define SIM_DOCUMENT_H

#include "sim/system/files.h"
#include "sim/system/memory.h"

enum {
    DOCUMENT_SIZE_MAX = 4 << 20,
};

typedef enum {
    DOCUMENT_NOTHING, /* an empty value, or null */
    DOCUMENT_SCALAR,
    DOCUMENT_LIST,
    DOCUMENT_MAP,
} document_kind;

typedef struct document_node document_node;

typedef struct {
    const document_node *key; /* a scalar that no sibling has; null in a list */
    const document_node *value;
    bool is_merged; /* it came by the merge key, and yields to what the map says itself */
} document_item;

struct document_node {
    document_kind kind;
    bool is_merge_key; /* << without quotes */
    origin at;
    const char *text; /* of a scalar; printable */
    document_item *items;
    size_t count;
};

/* Aliases share their anchor's node, and their number is limited so that walking the tree is quick.
 * A merge key is replaced by the items that it brings. */
bool document_parse(const document_node **root, arena *owner, const file_content *content,
                    problem *error);

/* Null if the node is not a map with this key, in any letter case. */
const document_item *document_find(const document_node *map, const char *key);

/* A node that stands for a value from elsewhere. It copies the text; with none, it is empty. */
const document_node *document_scalar(arena *owner, const char *text, origin at);

/* The text as any YAML reader takes it for this string: in quotes, unless it needs none. */
const char *document_quote(arena *owner, const char *text);

#endif
