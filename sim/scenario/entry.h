/* An entry of a list in a scenario, such as {time: 200 s, node: 3, action: reboot}. */
#ifndef SIM_ENTRY_H
#define SIM_ENTRY_H

#include <stdio.h>

#include "sim/input/yaml/schema.h"

enum {
    ENTRY_KEYS_MAX = 12,
};

/* For each key of the schema, what the entry gave; null if it gave nothing. */
typedef struct {
    const document_item *of[ENTRY_KEYS_MAX];
} entry_items;

/* `name` is the list's key, and `example` an entry. */
bool entry_check_list(const document_node *list, const char *name, size_t most, const char *example,
                      problem *error);

/* Sets the fields of the keys that are given, but for those of type KEY_STRUCTURE. */
bool entry_read(void *record, entry_items *given, arena *owner, const schema *format,
                const document_node *entry, problem *error);

/* Writes a line with the keys that were given. `structure` is the value of a KEY_STRUCTURE. */
void entry_write(FILE *out, const void *record, const entry_items *given, const schema *format,
                 const char *structure);

#endif
