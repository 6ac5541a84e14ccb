/* Decides how the nodes of a position file are numbered, and projects degrees to meters. */
#include "sim/input/formats/placement.h"

#include <math.h>
#include <stdlib.h>

#include "sim/input/list.h"
#include "sim/input/number.h"

#define EARTH_RADIUS_M 6371008.8 /* the mean */

/* At this distance the projection shortens lengths by 0.05%. */
#define PROJECTED_MAX_M 200e3

static origin origin_of_node(const placement *self, const placed_node *node)
{
    return (origin){self->path, node->line, 0};
}

bool placement_add(placement *self, placed_node node, problem *error)
{
    if (self->count == NODES_MAX)
        return BAD_INPUT(error, origin_of_node(self, &node), "more than %d nodes", NODES_MAX);
    node.id = node.id ? ARENA_FORMAT(&self->memory, "%.*s", 2 * NODE_NAME_SIZE, node.id) : NULL;
    node.name =
        node.name ? ARENA_FORMAT(&self->memory, "%.*s", 2 * NODE_NAME_SIZE, node.name) : NULL;
    self->all = memory_grow(self->all, self->count, sizeof node);
    self->all[self->count++] = node;
    return true;
}

void placement_free(placement *self)
{
    free(self->all);
    free(self->edges);
    arena_free(&self->memory);
}

/* Onto the plane that touches the globe at `center`, with x to the east and y to the north.
 * Infinite on the far side of the globe. */
static position project(position at, position center)
{
    const double radians = M_PI / 180, east = (at.x_m - center.x_m) * radians;
    const double latitude = at.y_m * radians, central = center.y_m * radians;
    if (sin(central) * sin(latitude) + cos(central) * cos(latitude) * cos(east) < 0)
        return (position){INFINITY, INFINITY, at.z_m};
    return (position){EARTH_RADIUS_M * cos(latitude) * sin(east),
                      EARTH_RADIUS_M *
                          (cos(central) * sin(latitude) - sin(central) * cos(latitude) * cos(east)),
                      at.z_m};
}

/* Afterwards the field's southwest corner is at 0, 0. */
static bool project_all(placement *self, input_notes *notes, problem *error)
{
    const placed_node first = self->all[0];
    double west_m = 0, south_m = 0;
    for (placed_node *node = self->all; node < self->all + self->count; node++) {
        node->at = project(node->at, first.at);
        if (hypot(node->at.x_m, node->at.y_m) > PROJECTED_MAX_M)
            return BAD_INPUT(error, origin_of_node(self, node),
                             "this node is more than %g km from the one on line %u; is one of them "
                             "without a fix?",
                             PROJECTED_MAX_M / 1000, first.line);
        west_m = fmin(west_m, node->at.x_m);
        south_m = fmin(south_m, node->at.y_m);
    }
    /* Whole millimeters, so that nodes.csv holds exactly these positions. */
    for (placed_node *node = self->all; node < self->all + self->count; node++) {
        node->at.x_m = round(1000 * (node->at.x_m - west_m)) / 1000;
        node->at.y_m = round(1000 * (node->at.y_m - south_m)) / 1000;
    }
    notes_add(notes, "projected to meters around latitude %.5f, longitude %.5f", first.at.y_m,
              first.at.x_m);
    return true;
}

static bool is_id(const char *text)
{
    uint64_t id = 0;
    return number_parse_whole(&id, text) && id <= ID_MAX;
}

typedef enum {
    NUMBERED_BY_ID,
    NUMBERED_BY_NAME,
    NUMBERED_IN_ORDER,
} numbering;

static const char *identity_of(const placed_node *node)
{
    return node->id ? node->id : node->name;
}

/* Among ids, a word is a slip, and so is a number that is no id. Among names, anything goes. */
static numbering choose_numbering(const placement *self)
{
    uint32_t given = 0, ids = 0, numbers = 0;
    for (const placed_node *node = self->all; node < self->all + self->count; node++) {
        const char *text = identity_of(node) ? identity_of(node) : "";
        given += *text != '\0';
        ids += is_id(text);
        numbers += number_parse(&(double){0}, text);
    }
    if (given == 0 || (given < self->count && !self->all->id))
        return NUMBERED_IN_ORDER;
    return ids == self->count || (self->all->id && numbers > 0) ? NUMBERED_BY_ID : NUMBERED_BY_NAME;
}

static bool identify(uint16_t *id, node_roster *nodes, const placement *self, uint32_t index,
                     numbering by, problem *error)
{
    const placed_node *node = &self->all[index];
    const origin at = origin_of_node(self, node);
    if (by == NUMBERED_BY_NAME)
        return roster_identify_name(id, nodes, identity_of(node), at, error);

    *id = (uint16_t)index;
    if (by == NUMBERED_BY_ID && !id_parse(id, identity_of(node), at, error)) {
        problem_append(error, "; if these are names, call their column \"name\"");
        return false;
    }
    roster_add(nodes, *id, node->id || by == NUMBERED_IN_ORDER ? node->name : NULL);
    return true;
}

static bool number_nodes(position_table *out, arena *owner, placement *self, numbering by,
                         problem *error)
{
    node_roster *nodes = roster_begin(owner, NULL);
    const placed_node **placed = ARENA_ARRAY(&self->memory, const placed_node *, NODES_MAX);
    bool numbered = true;
    for (uint32_t i = 0; numbered && i < self->count; i++) {
        const placed_node *node = &self->all[i];
        uint16_t id = 0;
        numbered = identify(&id, nodes, self, i, by, error) &&
                   (!placed[id] || BAD_INPUT(error, origin_of_node(self, node),
                                             "node %.100s was already placed on line %u",
                                             identity_of(node), placed[id]->line));
        placed[id] = node;
    }
    out->set = roster_end(nodes);
    out->positions = ARENA_ARRAY(owner, position, out->set.nodes.count);
    for (uint32_t i = 0; numbered && i < out->set.nodes.count; i++)
        out->positions[i] = placed[out->set.nodes.ids[i]]->at;
    return numbered;
}

static void note_field(input_notes *notes, const position_table *table, numbering by)
{
    const id_list *nodes = &table->set.nodes;
    const position_box box = position_bounds(table->positions, nodes->count);
    notes_add(notes, "%u node%s with %sids from %u to %u%s", nodes->count,
              notes_plural(nodes->count), table->set.names ? "names, and " : "", nodes->ids[0],
              nodes->ids[nodes->count - 1],
              by == NUMBERED_BY_ID ? "" : " in the order of the file");

    char heights[64] = "";
    if (box.low.z_m != 0 || box.high.z_m != 0)
        snprintf(heights, sizeof heights, ", at heights from %.5g to %.5g m", box.low.z_m,
                 box.high.z_m);
    notes_add(notes, "a field of %.5g m by %.5g m%s", box.high.x_m - box.low.x_m,
              box.high.y_m - box.low.y_m, heights);
}

bool placement_finish(position_table *out, input_notes *notes, arena *owner, placement *self,
                      problem *error)
{
    const numbering by = choose_numbering(self);
    if ((self->in_degrees && !project_all(self, notes, error)) ||
        !number_nodes(out, owner, self, by, error))
        return false;
    if (by == NUMBERED_IN_ORDER && out->set.names)
        notes_warn(notes, origin_of(self->path),
                   "not every node has an id or a name, so the nodes are numbered from 0 in the "
                   "order of the file");
    out->medium = self->medium;
    note_field(notes, out, by);
    return true;
}
