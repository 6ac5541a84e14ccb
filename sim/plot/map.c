/* Draws a field link by link or, where that would be a blot, as the ratio in each square. */
#include "sim/plot/map.h"

#include <string.h>

#include "sim/plot/chart.h"
#include "sim/plot/field.h"
#include "sim/plot/label.h"
#include "sim/plot/tree.h"
#include "sim/plot/wording.h"
#include "sim/scenario/subject.h"

#define PAIRS_TITLE "Map of the nodes and their neighbor pairs"

enum {
    NUMBERED_NODES_MAX = 100,
    DRAWN_NODES_MAX = 5000,
    NAME_LENGTH_MAX = 24,
    WHOLE_NAMES_MAX = 10, /* of more nodes, the start that all names share is left out */
};

/* In the order of drawing: what failed lies on top, and is darker or bolder than what did not. */
static const struct {
    pair_state state;
    const char *name;
    line_style style;
} kinds[FIELD_STATES] = {
    {PAIR_SECURE, "secure", {"#56B4E9", "solid", 0, 1.3}},
    {PAIR_NONE, "missing", {"#000000", "(2, 3)", 0, 1.6}},
    {PAIR_ONE_WAY, "one-way", {"#D55E00", "(7, 3)", 0, 2.2}},
    {PAIR_MISMATCHED, "mismatched", {"#882255", "solid", 0, 3.4}},
};

static const line_style attacker_style = {"#C00000", "solid", 12, 2.2};

static position place_of(const outside_radio *radio, const field *shown, position middle)
{
    for (size_t i = 0; radio->is_guest && i < shown->node_count; i++)
        if (shown->nodes[i].id == radio->host_id)
            return shown->nodes[i].at;
    return isnan(radio->at.x_m) ? middle : radio->at;
}

/* Marks the attackers' radios, and widens the bounds to hold them. One that is further from the
 * field than that is long would shrink it to a blot, and gets only a note. */
static void mark_attackers(figure *target, const attacker_list *attackers, const field *shown,
                           position *low, position *high)
{
    const position middle = {(low->x_m + high->x_m) / 2, (low->y_m + high->y_m) / 2, 0};
    const double reach_m = 1.5 * fmax(high->x_m - low->x_m, high->y_m - low->y_m);
    size_t far = 0;
    for (uint32_t i = 0; i < attackers->radio_count; i++) {
        const position at = place_of(&attackers->radios[i], shown, middle);
        if (fmax(fabs(at.x_m - middle.x_m), fabs(at.y_m - middle.y_m)) > reach_m) {
            far++;
            continue;
        }
        *low = (position){fmin(low->x_m, at.x_m), fmin(low->y_m, at.y_m), 0};
        *high = (position){fmax(high->x_m, at.x_m), fmax(high->y_m, at.y_m), 0};
        figure_print(target,
                     "set label '' at first %.10g, %.10g front point linecolor rgb '%s' linewidth "
                     "%g pointtype %d pointsize 3.9 * mark # an attacker\n",
                     at.x_m, at.y_m, attacker_style.color, attacker_style.width,
                     attacker_style.mark);
    }
    if (far > 0)
        figure_note(target, "Attackers' radios that are too far away to be shown: %zu.", far);
}

/* Both axes have the same scale. `bar` is the width that a color bar takes. */
static void frame_field(figure *target, run_view run, const field *shown, legend *key, double bar)
{
    position low = shown->low, high = shown->high;
    const attacker_list *attackers =
        study_collection(&run.source->study, SCENARIO_KEY(attackers), run.id.point);
    const uint32_t radios = attackers->radio_count;
    mark_attackers(target, attackers, shown, &low, &high);
    style_define(target, FIELD_STATES + 1, attacker_style, 1);
    if (radios > 0)
        legend_add(key, (legend_entry){wording_of_count(&target->memory, "attackers", radios),
                                       FIELD_STATES + 1, "points"});
    legend_reserve(target, key, 0);
    run_view_caption(target, run);

    const double longer_m = fmax(high.x_m - low.x_m, high.y_m - low.y_m);
    const double least_m = fmax(1e-3, 1e-8 * fmax(fabs(low.x_m), fabs(low.y_m)));
    const double side_m = 1.1 * (longer_m > 0 ? fmax(longer_m, least_m) : fmax(1, least_m));
    const double width_m = fmax(high.x_m - low.x_m + side_m / 11, side_m / 3);
    const double height_m = fmax(high.y_m - low.y_m + side_m / 11, side_m / 3);
    const double side =
        fmin(target->format.width - 6 * target->line - bar, 0.8 * target->format.width);
    const double width = side * width_m / side_m, height = side * height_m / side_m;
    figure_divide(target, 1, height + 3.5 * target->line, 0);
    figure_panel(target, 0, NULL);
    figure_print(target, "set size ratio -1\nunset grid\nset border 15\n"
                         "set xlabel 'x (m)'\nset ylabel 'y (m)'\n");
    axis_write(target, "x",
               (axis_range){.low = (low.x_m + high.x_m - width_m) / 2,
                            .high = (low.x_m + high.x_m + width_m) / 2},
               width);
    axis_write(target, "y",
               (axis_range){.low = (low.y_m + high.y_m - height_m) / 2,
                            .high = (low.y_m + high.y_m + height_m) / 2},
               height);
}

static void write_pairs(FILE *out, const field *shown, pair_state state, const char *name)
{
    fprintf(out, "# %s pairs: x and y of one end, then of the other\n", name);
    for (const field_pair *pair = shown->pairs; pair < shown->pairs + shown->pair_count; pair++)
        if (pair->state == state)
            fprintf(out, "%.10g %.10g %.10g %.10g\n", pair->from.x_m, pair->from.y_m, pair->to.x_m,
                    pair->to.y_m);
    fputs("\n\n", out);
}

static bool has_room_for_labels(const figure *target, const field *shown)
{
    const double room = target->format.width / FIGURE_WIDTH_DEFAULT;
    return (double)shown->node_count <= NUMBERED_NODES_MAX * fmin(1, room * room);
}

/* The start that all names share, up to a separator: addresses differ only in their last bytes. */
static size_t shared_start(const field *shown)
{
    const char *first = shown->nodes[0].name;
    size_t length = shown->node_count > WHOLE_NAMES_MAX && *first ? strlen(first) - 1 : 0;
    for (size_t i = 1; i < shown->node_count; i++)
        while (length > 0 && strncmp(first, shown->nodes[i].name, length) != 0)
            length--;
    while (length > 0 && !strchr("-:._ ", first[length - 1]))
        length--;
    return length;
}

static void label_names(figure *target, const field *shown)
{
    arena *owner = &target->memory;
    const size_t skipped = shared_start(shown);
    if (skipped > 0)
        figure_note(target, "Each name begins with \"%.*s\".", (int)skipped, shown->nodes[0].name);
    for (const field_node *node = shown->nodes; node < shown->nodes + shown->node_count; node++)
        if (node->name[skipped])
            figure_print(
                target,
                "set label %s at first %.10g, %.10g center front offset 0, -0.75 font face(%.0f)\n",
                label_quote(owner, label_shorten(owner, node->name + skipped, NAME_LENGTH_MAX),
                            false),
                node->at.x_m, node->at.y_m, round(0.6 * target->type_pt));
}

/* Ids stand in their nodes if they are short, or else beside them. */
static bool holds_ids(const figure *target, const field *shown)
{
    for (size_t i = 0; i < shown->node_count; i++)
        if (shown->nodes[i].id >= NUMBERED_NODES_MAX)
            return false;
    return has_room_for_labels(target, shown);
}

static double node_size(const figure *target, const field *shown)
{
    const double room = target->format.width / FIGURE_WIDTH_DEFAULT;
    return holds_ids(target, shown) ? 2.5 : fmin(0.8, 10 * room / sqrt((double)shown->node_count));
}

static void plot_nodes(figure *target, const field *shown, size_t block)
{
    fputs("# nodes: x, y, id\n", target->data.stream);
    for (const field_node *node = shown->nodes; node < shown->nodes + shown->node_count; node++)
        fprintf(target->data.stream, "%.10g %.10g %u\n", node->at.x_m, node->at.y_m, node->id);
    figure_print(target,
                 "    data index %zu using 1:2 with points pointtype 7 pointsize %.2f * mark "
                 "linecolor rgb '#333333'",
                 block, node_size(target, shown));
    if (has_room_for_labels(target, shown))
        figure_print(target,
                     ", \\\n    data index %zu using 1:2:3 with labels center font face(%.0f) %s",
                     block, round(0.7 * target->type_pt),
                     holds_ids(target, shown) ? "textcolor rgb 'white'" : "offset 0, 0.6");
}

static void draw_links(figure *target, run_view run, const field *shown)
{
    const bool makes_keys = !subject_lacks_keys_at(&run.source->study, run.id.point);
    const bool has_tree = run.source->study.has_readings;
    const tree_layer tree = {target, shown, FIELD_STATES + 2, node_size(target, shown)};
    const size_t states = shown->pair_count <= FIELD_PAIRS_MAX ? FIELD_STATES : 0;
    const double weight =
        (has_tree ? 0.5 : 1) *
        fmax(0.4, fmin(1, 2.7 * target->format.width / sqrt((double)shown->node_count)));
    legend key = {0};
    if (has_tree)
        tree_explain(&tree, &key);
    for (size_t i = 0; i < states; i++) {
        const size_t count = shown->in_state[kinds[i].state];
        line_style style = kinds[makes_keys ? i : 0].style;
        style.width *= weight;
        style_define(target, i + 1, style, 1);
        if (makes_keys || count > 0)
            legend_add(&key,
                       (legend_entry){
                           wording_of_count(&target->memory,
                                            makes_keys ? kinds[i].name : "neighbor pairs", count),
                           i + 1, "lines"});
    }
    if (states == 0)
        figure_note(target, "The neighbor pairs are too many to draw.");
    else if (makes_keys)
        figure_note(target,
                    "Only neighbor pairs are drawn; missing means that neither end has a key.");
    if (states > 0 && makes_keys && has_tree)
        figure_note(target, "Pairs are shown as they were when keys were scored, and nodes as they "
                            "were at the end of the run.");
    if (has_room_for_labels(target, shown))
        label_names(target, shown);
    frame_field(target, run, shown, &key, 0);

    size_t block = 0;
    figure_print(target, "plot \\\n");
    for (size_t i = 0; i < states; i++) {
        if (shown->in_state[kinds[i].state] == 0)
            continue;
        write_pairs(target->data.stream, shown, kinds[i].state,
                    makes_keys ? kinds[i].name : "neighbor");
        figure_print(target,
                     "    data index %zu using 1:2:($3 - $1):($4 - $2) with vectors nohead "
                     "linestyle %zu, \\\n",
                     block++, i + 1);
    }
    plot_nodes(target, shown, has_tree ? tree_plot(&tree, block) : block);
    figure_print(target, "\n");
    legend_draw(target, &key);
}

static void draw_cells(figure *target, run_view run, const field *shown)
{
    arena *owner = &target->memory;
    const bool makes_keys = !subject_lacks_keys_at(&run.source->study, run.id.point);
    const char *counts = "Neighbor pairs";
    target->title = PAIRS_TITLE;
    for (size_t i = 0; i < FIELD_STATES; i++)
        counts = ARENA_FORMAT(
            owner, "%s%s %s", counts, i > 0 ? "," : ":",
            wording_of_count(&target->memory, kinds[i].name, shown->in_state[kinds[i].state]));
    if (makes_keys)
        figure_note(target, "%s.", counts);
    figure_note(target,
                "They are too many to draw one by one, so a square of %s m stands for the pairs "
                "whose middle lies in it.",
                wording_of_number(owner, shown->cell_m));
    legend key = {0};
    frame_field(target, run, shown, &key, 5 * target->line);

    double most = 1;
    fputs("# squares: x and y of the center, neighbor pairs, secure ones\n", target->data.stream);
    for (size_t row = 0; row < FIELD_CELLS; row++)
        for (size_t column = 0; column < FIELD_CELLS; column++) {
            const field_cell cell = shown->cells[row][column];
            most = fmax(most, makes_keys ? 1 : (double)cell.pairs);
            if (cell.pairs > 0)
                fprintf(target->data.stream, "%.10g %.10g %zu %zu\n",
                        shown->low.x_m + ((double)column + 0.5) * shown->cell_m,
                        shown->low.y_m + ((double)row + 0.5) * shown->cell_m, cell.pairs,
                        cell.secure);
        }
    axis_write(target, "cb", (axis_range){.high = most, .whole = !makes_keys}, 6 * target->line);
    figure_print(target,
                 HEAT_MAP_PALETTE "set cblabel '%s'\nset rmargin 10\nhalf = %.10g\n"
                                  "plot data using 1:2:(half):(half):%s with boxxyerror "
                                  "fillcolor palette fillstyle solid noborder\n",
                 makes_keys ? "Secure-connection ratio" : "Neighbor pairs", shown->cell_m / 2,
                 makes_keys ? "($4 / $3)" : "3");
    legend_draw(target, &key);
}

bool map_figure(figure *target, run_view run, problem *error)
{
    const bool has_tree = run.source->study.has_readings;
    target->title = has_tree ? "Map of the nodes and their collection tree" : PAIRS_TITLE;
    const char *nodes = run_view_path(target, run, OUTPUT_NODES);
    const char *links = nodes ? run_view_path(target, run, OUTPUT_LINKS) : NULL;
    field *shown = ARENA_ARRAY(&target->memory, field, 1);
    if (!links)
        return true;
    if (!field_read(shown, &target->memory, nodes, links, has_tree, error))
        return false;
    if (shown->node_count == 0) {
        target->skipped = "the nodes have no positions; topology.positions would give them some";
        return true;
    }

    if (shown->node_count > DRAWN_NODES_MAX ? shown->pair_count > 0
                                            : shown->pair_count > FIELD_PAIRS_MAX && !has_tree)
        draw_cells(target, run, shown);
    else if (shown->node_count <= DRAWN_NODES_MAX)
        draw_links(target, run, shown);
    else
        target->skipped = "this run had no neighbor pairs, and too many nodes to draw";
    return true;
}
