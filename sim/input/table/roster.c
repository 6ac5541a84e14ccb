/* Keeps names in a search tree, and hands out ids. */
#include "sim/input/table/roster.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

#include "sim/input/encoding.h"
#include "sim/input/list.h"
#include "sim/input/number.h"
#include "sim/input/text.h"

typedef struct {
    const char *name;
    uint16_t id;
    bool shared; /* by several known nodes */
} named_node;

struct node_roster {
    arena *owner;
    const node_set *known;
    enum {
        UNDECIDED,
        BY_ID,
        BY_NAME
    } kind;
    bool has_names;
    void *index; /* of `named`, for tsearch() */
    uint32_t named_count;
    named_node named[NODES_MAX];
    const char *name_of[NODES_MAX];
    bool present[NODES_MAX];
};

static int by_name(const void *a, const void *b)
{
    return strcmp(((const named_node *)a)->name, ((const named_node *)b)->name);
}

static const named_node *find(const node_roster *self, const char *name)
{
    const named_node *const *found = tfind(&(named_node){.name = name}, &self->index, by_name);
    return found ? *found : NULL;
}

static const named_node *enter(node_roster *self, const char *name, uint16_t id)
{
    named_node *fresh = &self->named[self->named_count];
    *fresh = (named_node){.name = name, .id = id};
    named_node *entered = *(named_node **)memory_require(tsearch(fresh, &self->index, by_name));
    entered->shared = entered != fresh;
    self->named_count += entered == fresh;
    return entered;
}

node_roster *roster_begin(arena *owner, const node_set *known)
{
    node_roster *self = memory_array(1, sizeof *self);
    self->owner = owner;
    self->known = known;
    for (uint32_t i = 0; known && known->names && i < known->nodes.count; i++)
        enter(self, known->names[i], known->nodes.ids[i]);
    return self;
}

node_set roster_end(node_roster *self)
{
    node_set out = {.nodes = id_list_of(self->present), .by_name = self->kind == BY_NAME};
    arena_keep(self->owner, out.nodes.ids);
    if (self->has_names)
        out.names = ARENA_ARRAY(self->owner, const char *, out.nodes.count);
    for (uint32_t i = 0; self->has_names && i < out.nodes.count; i++) {
        const char *name = self->name_of[out.nodes.ids[i]];
        out.names[i] = name ? name : "";
    }
    for (uint32_t i = 0; i < self->named_count; i++)
        tdelete(&self->named[i], &self->index, by_name);
    free(self);
    return out;
}

void roster_add(node_roster *self, uint16_t id, const char *name)
{
    self->present[id] = true;
    if (!name)
        return;
    char printable[NODE_NAME_SIZE];
    text_copy_printable(printable, sizeof printable, name);
    self->name_of[id] = ARENA_FORMAT(self->owner, "%s", printable);
    self->has_names |= *printable != '\0';
}

bool roster_identify_name(uint16_t *id, node_roster *self, const char *text, origin at,
                          problem *error)
{
    char name[NODE_NAME_SIZE];
    text_copy_printable(name, sizeof name, text);
    if (*name == '\0')
        return BAD_INPUT(error, at, "a node has neither an id nor a name here");
    const named_node *node = find(self, name);
    if (!node && self->known)
        return BAD_INPUT(error, at, "the position file has no node named \"%s\"%s", name,
                         self->known->names ? "" : "; give it a column \"name\"");
    if (node && node->shared)
        return BAD_INPUT(error, at, "the position file has several nodes named \"%s\"", name);
    if (!node && self->named_count == NODES_MAX)
        return BAD_INPUT(error, at, "more than %d nodes", NODES_MAX);

    *id = node ? node->id : (uint16_t)self->named_count;
    if (!self->present[*id])
        roster_add(self, *id, name);
    if (!node)
        enter(self, self->name_of[*id], *id);
    self->kind = BY_NAME;
    return true;
}

/* A number that is no id is more likely a mistake than a name. */
static bool is_name(const node_roster *self, const char *text)
{
    return !number_parse(&(double){0}, text) ||
           (self->known && self->known->by_name && find(self, text));
}

bool roster_identify(uint16_t *id, node_roster *self, const char *text, bool may_be_name, origin at,
                     problem *error)
{
    if (self->kind == BY_NAME || (self->kind == UNDECIDED && may_be_name && is_name(self, text)))
        return roster_identify_name(id, self, text, at, error);
    if (!id_parse(id, text, at, error)) {
        if (self->kind == UNDECIDED && is_name(self, text))
            problem_append(error, "; names need a header above them");
        return false;
    }
    self->present[*id] = true;
    self->kind = BY_ID;
    return true;
}

node_mention node_set_mention(const node_set *self, uint16_t id)
{
    node_mention out;
    uint32_t index = 0;
    if (self->by_name && id_list_find(&self->nodes, id, &index))
        snprintf(out.text, sizeof out.text, "\"%s\"", self->names[index]);
    else
        snprintf(out.text, sizeof out.text, "%u", id);
    return out;
}

void node_set_check_encoding(const node_set *self, input_notes *notes, const file_content *content)
{
    const char *foreign = NULL;
    for (uint32_t i = 0; self->names && !foreign && i < self->nodes.count; i++)
        for (const char *c = self->names[i]; *c; c++)
            foreign = (unsigned char)*c >= 0x80 ? self->names[i] : foreign;
    if (foreign && encoding_is_code_page(content))
        notes_warn(notes, origin_of(content->path),
                   "the file's encoding is not UTF-8, and is taken to be Latin-1; if the name "
                   "\"%s\" looks wrong, save the file as UTF-8",
                   foreign);
}
