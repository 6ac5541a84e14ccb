/* A YAML format, as a table of keys. */
#ifndef SIM_SCHEMA_H
#define SIM_SCHEMA_H

#include "sim/input/yaml/document.h"
#include "sim/input/yaml/key.h"

typedef struct {
    const key_spec *keys;
    size_t count;
} schema;

/* Whether a dotted name is that of a key within the section. */
bool schema_lies_in(const char *name, const char *section);

/* The key with this dotted name. Null if there is none, with a problem that offers the nearest.
 * The key of a collection's member is made for the occasion, and the owner holds it. */
const key_spec *schema_find(const schema *format, arena *owner, const char *name, origin at,
                            problem *error);

typedef bool schema_visitor(void *context, const key_spec *key, const document_item *item,
                            problem *error);

/* Visits each key that a map gives, whether nested in its sections or under its dotted name.
 * Unknown and repeated keys are bad input. */
bool schema_walk(const schema *format, arena *owner, const document_node *map,
                 schema_visitor *visit, void *context, problem *error);

/* The value of a key as text. Where the key takes a list, its items are joined with commas. */
bool schema_setting(setting *out, arena *owner, const key_spec *key, const document_node *value,
                    problem *error);

/* Fills a record from a file. Only keys that have a default or are optional may be left out. */
bool schema_read(void *record, arena *owner, const schema *format, const file_content *content,
                 problem *error);

#endif
