/* Reads tables of positions, and hands Cooja's files and movement files on. */
#include "sim/input/formats/position_file.h"

#include <math.h>
#include <strings.h>

#include "sim/input/encoding.h"
#include "sim/input/formats/movement_file.h"
#include "sim/input/formats/placement.h"
#include "sim/input/formats/position_columns.h"
#include "sim/input/table/sheet.h"

#define GLOBE_QUALIFIERS " gps wgs84 dd decimal pos position node "

/* No real field is smaller, while half a degree is 55 km. */
#define DEGREES_SUSPECTED_BELOW 0.5

enum {
    COLUMN_ID,
    COLUMN_X,
    COLUMN_Y,
    COLUMN_LATITUDE,
    COLUMN_LONGITUDE,
    COLUMN_Z,
    COLUMN_NAME,
    COLUMN_COUNT,
};

static const sheet_form form = {
    .expected = "3 fields (id, x, y)",
    .count = COLUMN_COUNT,
    .columns = {{"id", " id node nodeid mote moteid ", .qualifiers = NODE_QUALIFIERS},
                POSITION_COLUMN_X,
                POSITION_COLUMN_Y,
                {"latitude", " lat latitude ", GLOBE_QUALIFIERS, .unit = DIMENSION_ANGLE},
                {"longitude", " lon lng long longitude ", GLOBE_QUALIFIERS,
                 .unit = DIMENSION_ANGLE},
                POSITION_COLUMN_Z,
                {"name", " name label hostname mac eui64 eui deveui address addr uid ",
                 .qualifiers = " node mote sensor device network mac ", .holds_names = true}},
    .usual = 3,
    .sufficient = {COLUMN_BIT(COLUMN_X) | COLUMN_BIT(COLUMN_Y),
                   COLUMN_BIT(COLUMN_LATITUDE) | COLUMN_BIT(COLUMN_LONGITUDE)},
    .identifying = COLUMN_BIT(COLUMN_ID) | COLUMN_BIT(COLUMN_NAME),
    .reaches_thousands = true,
};

typedef struct {
    placement nodes;
    bool has_heights;
    size_t unplaced;
    uint32_t unplaced_line;
} gathering;

static bool read_within(double *out, sheet *rows, size_t column, double most, problem *error)
{
    const sheet_column *wanted = &form.columns[column];
    return sheet_number(out, rows, column, error) &&
           (fabs(*out) <= most ||
            BAD_INPUT(error, rows->row.at, "the %s \"%.40s\" is beyond %g %s", wanted->noun,
                      sheet_text(rows, column), most, dimension_base_unit(wanted->unit)));
}

/* A column of heights may be empty, but only all the way down. */
static bool read_height(double *out, gathering *self, sheet *rows, problem *error)
{
    const bool given = *sheet_text(rows, COLUMN_Z) != '\0';
    if (self->nodes.count == 0)
        self->has_heights = given;
    if (given != self->has_heights)
        return BAD_INPUT(error, rows->row.at,
                         "this node has %s height, but the one on line %u has %s",
                         given ? "a" : "no", self->nodes.all[0].line, given ? "none" : "one");
    return !given || read_within(out, rows, COLUMN_Z, COORDINATE_MAX_M, error);
}

/* Testbeds list nodes whose place is not known. */
static bool is_unplaced(const sheet *rows)
{
    const size_t first = sheet_has(rows, COLUMN_LATITUDE) ? COLUMN_LATITUDE : COLUMN_X;
    for (size_t column = first; column <= first + 1; column++)
        if (*sheet_text(rows, column) && !heading_is_missing(sheet_text(rows, column)))
            return false;
    return rows->layout.header_line > 0;
}

/* A spreadsheet may end with a row of sums or means. */
static void warn_of_summary(sheet *rows, const char *name)
{
    static const char *const words[] = {"total", "totals", "grand total", "sum", "mean", "average"};
    for (size_t i = 0; name && i < COUNT_OF(words); i++)
        if (strcasecmp(name, words[i]) == 0)
            notes_warn(rows->notes, rows->row.at,
                       "\"%s\" is read as a node; if this row sums up the others, remove it", name);
}

static bool read_node(void *context, sheet *rows, problem *error)
{
    gathering *self = context;
    if (!sheet_check_row(rows, error))
        return false;
    if (is_unplaced(rows)) {
        self->unplaced_line = self->unplaced++ == 0 ? rows->row.at.line : self->unplaced_line;
        return true;
    }
    placed_node node = {
        .id = sheet_has(rows, COLUMN_ID) ? sheet_text(rows, COLUMN_ID) : NULL,
        .name = sheet_has(rows, COLUMN_NAME) ? sheet_text(rows, COLUMN_NAME) : NULL,
        .line = rows->row.at.line,
    };
    warn_of_summary(rows, node.id);
    warn_of_summary(rows, node.name);
    self->nodes.in_degrees = sheet_has(rows, COLUMN_LATITUDE);
    const bool placed =
        self->nodes.in_degrees
            ? read_within(&node.at.y_m, rows, COLUMN_LATITUDE, 90, error) &&
                  read_within(&node.at.x_m, rows, COLUMN_LONGITUDE, 360, error)
            : read_within(&node.at.x_m, rows, COLUMN_X, COORDINATE_MAX_M, error) &&
                  read_within(&node.at.y_m, rows, COLUMN_Y, COORDINATE_MAX_M, error);
    return placed && read_height(&node.at.z_m, self, rows, error) &&
           placement_add(&self->nodes, node, error);
}

static void warn_of_degrees(input_notes *notes, const position_table *table, origin first)
{
    const position_box box = position_bounds(table->positions, table->set.nodes.count);
    const double side = fmax(box.high.x_m - box.low.x_m, box.high.y_m - box.low.y_m);
    const double x = fabs(box.low.x_m), y = fabs(box.low.y_m);
    if (side > 0 && side < DEGREES_SUSPECTED_BELOW && fmax(x, y) > 2 * side && fmax(x, y) <= 180 &&
        fmin(x, y) <= 90)
        notes_warn(notes, first,
                   "read as meters, all nodes lie within %.2g m. If these are degrees, give the "
                   "file the header \"id lat lon\", or \"id lon lat\"",
                   side);
}

static void warn_of_bare_columns(input_notes *notes, const sheet_layout *layout, origin header)
{
    static const size_t axes[] = {COLUMN_X, COLUMN_Y, COLUMN_Z};
    const char *other = NULL;
    bool has_bare = false;
    for (size_t i = 0; i < COUNT_OF(axes); i++) {
        const char *unit = layout->unit[axes[i]];
        has_bare |= layout->field[axes[i]] != COLUMN_NOWHERE && *unit == '\0';
        other = *unit && strcasecmp(unit, "m") != 0 ? unit : other;
    }
    if (has_bare && other)
        notes_warn(notes, header,
                   "one column is in %s, but another has no unit, and is read as meters", other);
}

/* Ids seldom lie far apart, and heights seldom do. */
static void warn_of_missing_ids(input_notes *notes, const position_table *table, origin first)
{
    const id_list *nodes = &table->set.nodes;
    const position_box box = position_bounds(table->positions, nodes->count);
    const double id_span = nodes->ids[nodes->count - 1] - nodes->ids[0];
    if (!table->set.by_name && id_span >= 2.0 * nodes->count &&
        box.high.y_m - box.low.y_m < id_span / 2)
        notes_warn(notes, first,
                   "the columns are taken to be id, x and y, but the ids have wide gaps, so they "
                   "may be x y z; add the header \"x y z\" or \"id x y\"");
}

static bool parse_table(position_table *out, input_notes *notes, arena *owner, gathering *found,
                        const file_content *content, problem *error)
{
    placement *nodes = &found->nodes;
    sheet_summary read;
    if (!sheet_read(&read, notes, &form, content, read_node, found, error))
        return false;
    if (nodes->count == 0)
        return BAD_INPUT(error, read.end, "the position file has no nodes; expected lines of %s",
                         form.expected);
    const bool is_bare = read.layout.header_line == 0;
    if (!placement_finish(out, notes, owner, nodes, error)) {
        if (is_bare)
            problem_append(error, "; if the columns are x y z, add that header");
        return false;
    }

    if (is_bare)
        warn_of_missing_ids(notes, out, (origin){content->path, nodes->all[0].line, 0});
    if (found->unplaced > 0)
        notes_warn(notes, (origin){content->path, found->unplaced_line, 0},
                   "left out: %zu node%s with no position, like this one", found->unplaced,
                   notes_plural(found->unplaced));
    sheet_check_count(notes, &read, nodes->count, nodes->count + found->unplaced);
    if (!nodes->in_degrees && *read.layout.unit[COLUMN_X] == '\0')
        warn_of_degrees(notes, out, (origin){content->path, nodes->all[0].line, 0});
    const origin header = {content->path, read.layout.header_line, 0};
    warn_of_bare_columns(notes, &read.layout, header);
    if (!nodes->all[0].id && !nodes->all[0].name && read.layout.unused > 0)
        notes_warn(notes, header,
                   "no column is called id or name, so the nodes are numbered from 0 in the order "
                   "of the file");
    return true;
}

static bool parse_movement(position_table *out, input_notes *notes, arena *owner,
                           const file_content *text, movement_format format, problem *error)
{
    movement read;
    if (!movement_file_parse(&read, notes, owner, text, format, error))
        return false;
    const uint32_t count = read.set.nodes.count;
    *out = (position_table){.set = read.set, .positions = ARENA_ARRAY(owner, position, count)};
    for (uint32_t i = 0; i < count; i++)
        out->positions[i] = read.tracks[i].waypoints->at;
    notes_add(notes, "%s, with %u node%s", movement_format_name(format), count,
              notes_plural(count));
    notes_warn(
        notes, origin_of(text->path),
        "this is read as %s, of which only the first positions are used: the nodes stand still",
        movement_format_name(format));
    return true;
}

static bool parse_text(position_table *out, input_notes *notes, arena *owner, gathering *found,
                       const file_content *text, problem *error)
{
    if (cooja_file_recognize(text))
        return cooja_file_read(&found->nodes, notes, text, error) &&
               placement_finish(out, notes, owner, &found->nodes, error);
    const movement_format format = movement_file_recognize(text);
    return format == MOVEMENT_NONE ? parse_table(out, notes, owner, found, text, error)
                                   : parse_movement(out, notes, owner, text, format, error);
}

bool position_file_parse(position_table *out, input_notes *notes, arena *owner,
                         const file_content *content, problem *error)
{
    gathering found = {.nodes.path = content->path};
    file_content text;
    const bool parsed = encoding_table_to_utf8(&text, &found.nodes.memory, content, error) &&
                        parse_text(out, notes, owner, &found, &text, error);
    if (parsed)
        node_set_check_encoding(&out->set, notes, content);
    placement_free(&found.nodes);
    return parsed;
}
