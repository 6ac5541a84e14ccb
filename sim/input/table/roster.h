/* The nodes that a file mentions, by id or by name. */
#ifndef SIM_ROSTER_H
#define SIM_ROSTER_H

#include "sim/input/notes.h"
#include "sim/network/link_tables.h"
#include "sim/system/files.h"
#include "sim/system/memory.h"

enum {
    NODE_NAME_SIZE = 101, /* longer names are cut */
};

typedef struct node_roster node_roster;

/* Names that are met are looked up in `known`. If that is null, each new name takes the next id. */
node_roster *roster_begin(arena *owner, const node_set *known);

/* Frees the roster. The set belongs to the owner. */
node_set roster_end(node_roster *self);

/* The first text decides whether all are ids or all are names. */
bool roster_identify(uint16_t *id, node_roster *self, const char *text, bool may_be_name, origin at,
                     problem *error);

/* The same for a text that is a name, whatever it looks like. */
bool roster_identify_name(uint16_t *id, node_roster *self, const char *text, origin at,
                          problem *error);

/* For a node whose id is known. The name may be null. */
void roster_add(node_roster *self, uint16_t id, const char *name);

/* A node as the file has it, for messages. */
typedef struct {
    char text[NODE_NAME_SIZE + 2];
} node_mention;

node_mention node_set_mention(const node_set *self, uint16_t id);

/* Warns if the file, as it was before it was converted, has names in a code page. */
void node_set_check_encoding(const node_set *self, input_notes *notes, const file_content *content);

#endif
