/* Parses nodes.csv and links.csv, in memory that does not grow with the links. */
#include "sim/plot/field.h"

#include <math.h>
#include <string.h>

#include "sim/input/list.h"
#include "sim/input/table/roster.h"
#include "sim/output/csv.h"
#include "sim/output/rows.h"

enum {
    NODE_ID,
    NODE_X,
    NODE_Y,
    NODE_PAIRS,
    NODE_COLUMNS
};
enum {
    LINK_FROM,
    LINK_TO,
    LINK_NEIGHBOR,
    LINK_STATE,
    LINK_COLUMNS
};

enum {
    ROUTE_NODE,
    ROUTE_PARENT,
    ROUTE_STATE,
    ROUTE_COLUMNS
};

enum {
    NODES_PER_CELL = 4,
};

typedef struct {
    field *field;
    arena *owner;
    size_t name_column; /* beyond the last, in the results of release 0.1.0 */
    const field_node **by_id;
    size_t unplaced;
    double pair_ends; /* that nodes.csv promises */
} parser;

typedef bool row_parser(parser *self, const row_reader *row, const size_t *columns, problem *error);

/* Without the apostrophe that keeps a spreadsheet from running it. */
static const char *name_in(const parser *self, const row_reader *row)
{
    const char *cell = rows_text(row, self->name_column);
    char name[NODE_NAME_SIZE];
    text_copy_printable(name, sizeof name, cell + (*cell == '\'' && csv_holds(cell, cell + 1)));
    return *name ? ARENA_FORMAT(self->owner, "%s", name) : "";
}

static bool read_node(parser *self, const row_reader *row, const size_t *columns, problem *error)
{
    field *out = self->field;
    field_node node = {.name = name_in(self, row)};
    double pairs = 0;
    if (!id_parse(&node.id, rows_text(row, columns[NODE_ID]), row->line.at, error) ||
        !rows_number(&node.at.x_m, row, columns[NODE_X], error) ||
        !rows_number(&node.at.y_m, row, columns[NODE_Y], error) ||
        !rows_number(&pairs, row, columns[NODE_PAIRS], error))
        return false;
    if (isnan(pairs))
        return BAD_INPUT(error, row->line.at, "this row has too few fields");
    if (self->by_id[node.id])
        return BAD_INPUT(error, row->line.at, "node %u is listed twice", node.id);
    self->unplaced += isnan(node.at.x_m) || isnan(node.at.y_m);
    if (self->unplaced != 0 && self->unplaced != out->node_count + 1)
        return BAD_INPUT(error, row->line.at, "some nodes have a position, and some have none");

    self->pair_ends += pairs;
    out->low = (position){fmin(out->low.x_m, node.at.x_m), fmin(out->low.y_m, node.at.y_m), 0};
    out->high = (position){fmax(out->high.x_m, node.at.x_m), fmax(out->high.y_m, node.at.y_m), 0};
    out->nodes[out->node_count] = node;
    self->by_id[node.id] = &out->nodes[out->node_count++];
    return true;
}

static size_t cell_index(const field *self, double a_m, double b_m, double low_m)
{
    return (size_t)fmax(
        0, fmin(((a_m + b_m) / 2 - low_m) / self->cell_m, (double)self->cells_across - 1));
}

static void add_pair(field *self, field_pair pair)
{
    field_cell *cell = &self->cells[cell_index(self, pair.from.y_m, pair.to.y_m, self->low.y_m)]
                                   [cell_index(self, pair.from.x_m, pair.to.x_m, self->low.x_m)];
    cell->pairs++;
    cell->secure += pair.state == PAIR_SECURE;
    self->in_state[pair.state]++;
    if (self->pair_count < FIELD_PAIRS_MAX)
        self->pairs[self->pair_count] = pair;
    self->pair_count++;
}

static bool find_node(const field_node **out, const parser *self, const row_reader *row,
                      size_t column, problem *error)
{
    uint16_t id = 0;
    if (!id_parse(&id, rows_text(row, column), row->line.at, error))
        return false;
    *out = self->by_id[id];
    return *out || BAD_INPUT(error, row->line.at, "node %u is not in nodes.csv", id);
}

static bool read_link(parser *self, const row_reader *row, const size_t *columns, problem *error)
{
    static const char *const states[FIELD_STATES] = {
        [PAIR_NONE] = "none",
        [PAIR_ONE_WAY] = "one_way",
        [PAIR_MISMATCHED] = "mismatched",
        [PAIR_SECURE] = "secure",
    };
    const char *neighbor = rows_text(row, columns[LINK_NEIGHBOR]);
    const char *name = rows_text(row, columns[LINK_STATE]);
    const field_node *from = NULL, *to = NULL;
    if (!find_node(&from, self, row, columns[LINK_FROM], error) ||
        !find_node(&to, self, row, columns[LINK_TO], error))
        return false;
    if (strcmp(neighbor, "0") != 0 && strcmp(neighbor, "1") != 0)
        return BAD_INPUT(error, row->line.at, "neighbor is 0 or 1, not \"%.40s\"", neighbor);

    size_t state = 0;
    while (state < FIELD_STATES && strcmp(states[state], name) != 0)
        state++;
    if (state == FIELD_STATES)
        return BAD_INPUT(error, row->line.at, "\"%.40s\" is not the state of a link", name);
    if (*neighbor == '1' && from->id < to->id)
        add_pair(self->field, (field_pair){from->at, to->at, (pair_state)state});
    return true;
}

/* A second pass over nodes.csv, since a parent may come after its child. */
static bool read_route(parser *self, const row_reader *row, const size_t *columns, problem *error)
{
    const field_node *found = NULL;
    if (!find_node(&found, self, row, columns[ROUTE_NODE], error))
        return false;
    field_node *node = &self->field->nodes[found - self->field->nodes];
    const char *name = rows_text(row, columns[ROUTE_STATE]);
    while (node->state < NODE_STATES && strcmp(node_state_name(node->state), name) != 0)
        node->state++;
    if (node->state == NODE_STATES)
        return BAD_INPUT(error, row->line.at, "\"%.40s\" is not the state of a node", name);
    return node->state != NODE_ROUTED ||
           find_node(&node->parent, self, row, columns[ROUTE_PARENT], error);
}

/* A node may not yet know that its parent has died, or that its parents form a loop. */
static void find_stranded(field *self)
{
    for (field_node *node = self->nodes; node < self->nodes + self->node_count; node++) {
        const field_node *up = node;
        for (size_t hops = 0; up->state == NODE_ROUTED && hops < self->node_count; hops++)
            up = up->parent;
        if (node->state == NODE_ROUTED && up->state != NODE_SINK)
            node->state = NODE_NO_ROUTE;
    }
}

/* Yields where the table ended. */
static bool read_table(origin *end, parser *self, const char *path, const char *const *names,
                       row_parser *parse, problem *error)
{
    size_t columns[TEXT_FIELDS_MAX];
    row_reader rows;
    bool read = rows_open(&rows, path, error) && rows_find(columns, &rows, names, error);
    problem unnamed;
    if (read && !rows_find(&self->name_column, &rows, (const char *[]){"name", NULL}, &unnamed))
        self->name_column = SIZE_MAX;
    while (read && rows_next(&rows, error))
        read = parse(self, &rows, columns, error);
    *end = rows.line.at;
    rows_close(&rows);
    return read && !rows.broken;
}

bool field_read(field *out, arena *owner, const char *nodes_path, const char *links_path,
                bool with_tree, problem *error)
{
    static const char *const node_names[NODE_COLUMNS + 1] = {"node", "x", "y", "neighbor_pairs"};
    static const char *const link_names[LINK_COLUMNS + 1] = {"from", "to", "neighbor", "state"};
    static const char *const route_names[ROUTE_COLUMNS + 1] = {"node", "parent", "state"};
    *out = (field){.nodes = ARENA_ARRAY(owner, field_node, NODES_MAX),
                   .low = {INFINITY, INFINITY, 0},
                   .high = {-INFINITY, -INFINITY, 0},
                   .pairs = ARENA_ARRAY(owner, field_pair, FIELD_PAIRS_MAX)};
    parser self = {out, owner, .by_id = ARENA_ARRAY(owner, const field_node *, NODES_MAX)};
    origin end;
    if (!read_table(&end, &self, nodes_path, node_names, read_node, error))
        return false;
    if (out->node_count == 0)
        return BAD_INPUT(error, end, "it has no nodes");
    if (self.unplaced > 0) {
        out->node_count = 0;
        return true;
    }

    if (with_tree && !read_table(&end, &self, nodes_path, route_names, read_route, error))
        return false;
    if (with_tree)
        find_stranded(out);

    const double side_m = fmax(out->high.x_m - out->low.x_m, out->high.y_m - out->low.y_m);
    out->cells_across =
        (size_t)fmin(ceil(sqrt((double)out->node_count / NODES_PER_CELL)), FIELD_CELLS);
    out->cell_m = fmax(side_m, 1e-3) / (double)out->cells_across;
    return read_table(&end, &self, links_path, link_names, read_link, error) &&
           (2 * (double)out->pair_count == self.pair_ends ||
            BAD_INPUT(error, end, "it ends with %zu neighbor pairs, but nodes.csv counts %.10g",
                      out->pair_count, self.pair_ends / 2));
}
