/* Keys that hold many values: a list of entries, or a mapping of names to texts.
 *
 * Each value in one is a member, and has a dotted name of its own, such as attackers.0.period or
 * protocol.options.ring. A member is set in a copy of the YAML, which is then read again. */
#ifndef SIM_COLLECTION_H
#define SIM_COLLECTION_H

#include "sim/input/yaml/schema.h"

struct collection_type {
    size_t size; /* of the field, which is all zeros if the collection is empty */
    bool (*read)(void *field, arena *owner, const document_node *value, problem *error);
    /* The one way to write it, as lines indented by two spaces. Null if it is empty. */
    const char *(*text)(const void *field);
    const schema *entry;    /* the keys of a list's entries; null for a mapping */
    const char *entry_noun; /* what a label calls one: "Attacker" */
};

/* The key of the member that `path` names, such as "0.period". Its field is at offset 0, and its
 * help is a label. Null, with a problem, if no collection of this type could have such a member. */
const key_spec *collection_member(arena *owner, const key_spec *whole, const char *path, origin at,
                                  problem *error);

/* A copy of the collection in which the member has this value. Null if it lacks the entry. */
const document_node *collection_with(arena *owner, const document_node *collection,
                                     const key_spec *member, const document_node *value);

#endif
