/* Draws an arrow from each node to its parent, and marks the nodes that are not ordinary. */
#include "sim/plot/tree.h"

#include "sim/plot/wording.h"

/* What a mark takes of the map, in inches for a size of 1. */
#define MARK_RADIUS 0.04

/* Each differs in shape too, for print in gray. */
static const struct {
    node_state state;
    const char *name;
    line_style style;
    double scale; /* so that it shows around the node */
} marks[] = {
    {NODE_SINK, "sinks", {"#009E73", "solid", 4, 2.6}, 1},
    {NODE_NO_ROUTE, "no route", {"#E69F00", "solid", 6, 2.6}, 1},
    {NODE_DEAD, "battery empty", {"#C00000", "solid", 2, 2.6}, 1.1},
    {NODE_OFF, "off", {"#777777", "solid", 1, 2.6}, 1.4},
};

static const line_style arrow_style = {"#003F6B", "solid", 0, 1.8};

static size_t count_in(const field *shown, node_state state)
{
    size_t count = 0;
    for (size_t i = 0; i < shown->node_count; i++)
        count += shown->nodes[i].state == state;
    return count;
}

static size_t count_arrows(const field *shown)
{
    size_t count = 0;
    for (size_t i = 0; i < shown->node_count; i++)
        count += shown->nodes[i].parent != NULL;
    return count;
}

void tree_explain(const tree_layer *self, legend *key)
{
    figure *target = self->target;
    const size_t arrows = self->first_style + COUNT_OF(marks);
    style_define(target, arrows, arrow_style, 1);
    if (count_arrows(self->shown) > 0) {
        legend_add(key, (legend_entry){"to the parent", arrows, "lines"});
        figure_note(target, "Arrows point to each node's parent at the end of the run.");
    }
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        const size_t count = count_in(self->shown, marks[i].state);
        style_define(target, self->first_style + i, marks[i].style, 1.3);
        if (count > 0)
            legend_add(key, (legend_entry){wording_of_count(&target->memory, marks[i].name, count),
                                           self->first_style + i, "points"});
    }
    if (count_in(self->shown, NODE_NO_ROUTE) > 0)
        figure_note(target, "A node has no route if its parents do not lead to a live sink.");
}

/* An arrow stops short of the parent, whose mark would hide its head. */
static void write_arrows(const tree_layer *self)
{
    const field *shown = self->shown;
    const double side_m = fmax(shown->high.x_m - shown->low.x_m, shown->high.y_m - shown->low.y_m);
    const double gap_m =
        side_m * MARK_RADIUS * self->mark_size / (0.8 * self->target->format.width);
    FILE *out = self->target->data.stream;
    fputs("# arrows to parents: x and y of the node, and of the arrow's extent; node, parent\n",
          out);
    for (const field_node *node = shown->nodes; node < shown->nodes + shown->node_count; node++) {
        if (!node->parent)
            continue;
        const double x_m = node->parent->at.x_m - node->at.x_m;
        const double y_m = node->parent->at.y_m - node->at.y_m;
        const double kept = fmax(1 - gap_m / hypot(x_m, y_m), 0.6);
        fprintf(out, "%.10g %.10g %.10g %.10g %u %u\n", node->at.x_m, node->at.y_m, kept * x_m,
                kept * y_m, node->id, node->parent->id);
    }
    fputs("\n\n", out);
}

size_t tree_plot(const tree_layer *self, size_t block)
{
    figure *target = self->target;
    const field *shown = self->shown;
    if (count_arrows(shown) > 0) {
        write_arrows(self);
        figure_print(target,
                     "    data index %zu using 1:2:3:4 with vectors head filled size character "
                     "%.2f, 20 fixed linestyle %zu, \\\n",
                     block++, fmin(1.1, 0.4 + self->mark_size / 2),
                     self->first_style + COUNT_OF(marks));
    }
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        if (count_in(shown, marks[i].state) == 0)
            continue;
        fprintf(target->data.stream, "# %s: x, y, id\n", marks[i].name);
        for (const field_node *node = shown->nodes; node < shown->nodes + shown->node_count; node++)
            if (node->state == marks[i].state)
                fprintf(target->data.stream, "%.10g %.10g %u\n", node->at.x_m, node->at.y_m,
                        node->id);
        fputs("\n\n", target->data.stream);
        figure_print(target,
                     "    data index %zu using 1:2 with points linestyle %zu pointsize %.2f * "
                     "mark, \\\n",
                     block++, self->first_style + i,
                     marks[i].scale * (1.2 * self->mark_size + 0.7));
    }
    return block;
}
