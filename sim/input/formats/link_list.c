/* Reads links from a square matrix, a topology of RIOT's ZEP dispatcher, and Cooja's edges. */
#include "sim/input/formats/link_list.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "sim/input/formats/channel_column.h"
#include "sim/input/formats/link_columns.h"
#include "sim/input/formats/placement.h"

#define SQUARE_OF_THREE                                                                            \
    "three rows of three are ambiguous: for a matrix, label its rows and columns with ids; for "   \
    "links, add the header \"from to prr\""

enum {
    ROWS_MAX = LINK_FILE_SIZE_MAX / (sizeof "0 1 1\n" - 1),
    TRIED_SIZE_MAX = 4 << 20, /* a larger file can only be a table */
    MATRIX_LINES_MAX = TEXT_FIELDS_MAX + 8,
};

bool link_list_add(link_list *self, link_row row, uint64_t channels, origin at, problem *error)
{
    link_trace *trace = self->trace;
    trace->channels |= channels;
    row.line = at.line;
    for (; channels != 0; channels &= channels - 1) {
        if (trace->count == ROWS_MAX)
            return BAD_INPUT(error, at, "more than %d measurements", ROWS_MAX);
        row.channel = (uint8_t)__builtin_ctzll(channels);
        trace->rows = memory_grow(trace->rows, trace->count, sizeof row);
        trace->rows[trace->count++] = row;
    }
    return true;
}

/* NaN if the cell is no ratio. */
static double ratio_of(const char *cell)
{
    char text[64];
    snprintf(text, sizeof text, "%s", strlen(cell) < sizeof text ? cell : "");
    char *comma = strchr(text, ',');
    if (comma)
        *comma = '.';
    double ratio = NAN;
    const bool parsed = quantity_parse(&ratio, text, DIMENSION_SHARE) == QUANTITY_OK;
    return parsed && ratio >= 0 && ratio <= 1 ? ratio : NAN;
}

static bool is_number(const char *cell)
{
    return number_parse(&(double){0}, cell);
}

static bool is_gap(const char *cell)
{
    return *cell == '\0' || strcmp(cell, "-") == 0 || heading_is_missing(cell);
}

/* A ratio of 0 makes no link, but its nodes exist. */
static bool add_link(link_list *self, const char *from, const char *to, const char *ratio,
                     origin at, problem *error)
{
    link_row row = {.prr = is_gap(ratio) ? 0 : ratio_of(ratio), .rssi_dbm = NAN};
    if (!roster_identify(&row.from, self->nodes, from, true, at, error) ||
        !roster_identify(&row.to, self->nodes, to, true, at, error))
        return false;
    if (row.from == row.to || row.prr == 0)
        return true;
    return isnan(row.prr)
               ? BAD_INPUT(error, at, "\"%.40s\" is not a delivery ratio from 0 to 1, or like 90%%",
                           ratio)
               : link_list_add(self, row, CHANNELS_ALL, at, error);
}

static text_reader begin_copy(arena *scratch, const file_content *text)
{
    return (text_reader){
        .at = origin_of(text->path),
        .rest = ARENA_FORMAT(scratch, "%s", text->size <= TRIED_SIZE_MAX ? text->bytes : "")};
}

static const char *cell_of(const text_reader *row, size_t field)
{
    return field < text_kept_fields(row) ? row->fields[field] : "";
}

typedef struct {
    const text_reader *rows;
    size_t size;
    char *const *labels; /* of the columns; null if neither they nor the rows have any */
} matrix;

/* The rows under the header have its labels, in any order. Its corner may be left out. */
static bool has_labels(matrix *out, const text_reader *header, size_t size)
{
    if (size < 2 || header->count > TEXT_FIELDS_MAX ||
        (header->count != size && (header->count != size + 1 || is_number(header->fields[0]))))
        return false;
    *out = (matrix){header + 1, size, header->fields + (header->count - size)};
    for (size_t column = 0; column < size; column++) {
        const text_reader *row = out->rows;
        while (row < out->rows + size && strcmp(row->fields[0], out->labels[column]) != 0)
            row++;
        if (row == out->rows + size || row->count > size + 1 ||
            (row->separator == ' ' && row->count != size + 1))
            return false;
    }
    return true;
}

/* Only the last cell of the diagonal may be missing from its line. */
static bool is_bare_square(const text_reader *rows, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        if (rows[i].count != size && (i + 1 < size || rows[i].count != i))
            return false;
        for (size_t j = 0; j < size; j++)
            if (isnan(ratio_of(cell_of(&rows[i], j))) && !is_gap(cell_of(&rows[i], j)))
                return false;
    }
    return size > 2 && size <= TEXT_FIELDS_MAX;
}

static bool has_even_diagonal(const text_reader *rows)
{
    const char *first = cell_of(&rows[0], 0);
    return strcmp(first, cell_of(&rows[1], 1)) == 0 && strcmp(first, cell_of(&rows[2], 2)) == 0;
}

static bool read_matrix(link_list *self, const matrix *square, problem *error)
{
    self->is_recognized = true;
    notes_warn(self->notes, square->rows->at,
               "this is read as a matrix of delivery ratios, with a row for each sender and a "
               "column for each receiver%s",
               square->labels ? "" : "; the nodes are numbered from 0");
    for (size_t i = 0; i < square->size; i++)
        for (size_t j = 0; j < square->size; j++) {
            const text_reader *row = &square->rows[i];
            const number_text from = number_format((double)i), to = number_format((double)j);
            if (!(square->labels
                      ? add_link(self, row->fields[0], square->labels[j], cell_of(row, j + 1),
                                 row->at, error)
                      : add_link(self, from.text, to.text, cell_of(row, j), row->at, error)))
                return false;
        }
    return true;
}

static bool try_lines(link_list *self, const text_reader *lines, size_t count, problem *error)
{
    if (count > 0 && lines->count > TEXT_FIELDS_MAX && lines[count - 1].count + 1 >= lines->count &&
        !heading_is_words(lines))
        return BAD_INPUT(error, lines->at,
                         "a matrix can have %d columns; write a line of \"FROM TO RATIO\" for each "
                         "link",
                         TEXT_FIELDS_MAX);
    matrix square;
    for (size_t first = 0; count < MATRIX_LINES_MAX && first < count; first++) {
        if (has_labels(&square, &lines[first], count - first - 1))
            return read_matrix(self, &square, error);
        if (!heading_is_words(&lines[first]))
            break;
    }
    if (!is_bare_square(lines, count))
        return true;
    if (count > 3)
        return read_matrix(self, &(matrix){lines, count, NULL}, error);
    bool has_ids = true;
    for (size_t i = 0; i < count; i++)
        has_ids &= number_parse_whole(&(uint64_t){0}, cell_of(&lines[i], 0)) &&
                   number_parse_whole(&(uint64_t){0}, cell_of(&lines[i], 1));
    if (has_ids && has_even_diagonal(lines))
        notes_warn(self->notes, lines->at, "these lines are read as links, but " SQUARE_OF_THREE);
    return has_ids || !has_even_diagonal(lines) || BAD_INPUT(error, lines->at, SQUARE_OF_THREE);
}

bool link_list_try_matrix(link_list *self, const file_content *text, problem *error)
{
    arena scratch = {0};
    text_reader reader = begin_copy(&scratch, text);
    text_reader *lines = ARENA_ARRAY(&scratch, text_reader, MATRIX_LINES_MAX);
    size_t count = 0;
    for (char *line; count < MATRIX_LINES_MAX && (line = text_next_line(&reader));) {
        if (reader.separator != ';' && strchr(line, '\t'))
            reader.separator = '\t';
        text_split(&reader, line);
        if (reader.count > 0)
            lines[count++] = reader;
    }
    const bool read = try_lines(self, lines, count, error);
    arena_free(&scratch);
    return read;
}

/* "A := ADDRESS" ties a name to a node of RIOT's. */
static bool is_zep_pin(const text_reader *row)
{
    return strcmp(cell_of(row, 1), ":=") == 0;
}

static bool has_zep_ending(const char *path)
{
    const char *ending = strrchr(path, '.');
    return ending && strcasecmp(ending, ".topo") == 0;
}

static int by_value(const void *a, const void *b)
{
    const uint32_t left = *(const uint32_t *)a, right = *(const uint32_t *)b;
    return (left > right) - (left < right);
}

/* The two ids as one number, whatever their order. False unless the line could be ZEP's. */
static bool read_zep_pair(uint32_t *out, const text_reader *row)
{
    uint64_t a = 0, b = 0;
    if (row->separator != ' ' || row->count > 4 || !number_parse_whole(&a, row->fields[0]) ||
        !number_parse_whole(&b, cell_of(row, 1)) || a == b || a > ID_MAX || b > ID_MAX)
        return false;
    for (size_t i = 2; i < row->count; i++)
        if (isnan(ratio_of(row->fields[i])))
            return false;
    *out = (uint32_t)(a < b ? a << 16 | b : b << 16 | a);
    return true;
}

/* With numbers for names, the file's name or lines of several lengths tell it from a table that
 * lacks its header. One that lists a pair twice, as for each direction, is such a table. */
static bool is_numbered_zep(text_reader row)
{
    bool is_marked = has_zep_ending(row.at.source), fits = true;
    uint32_t *pairs = NULL;
    size_t count = 0, width = 0;
    while (fits && text_next(&row)) {
        if (is_zep_pin(&row) || (row.count == 1 && count > 0 && has_zep_ending(row.at.source)))
            continue;
        is_marked |= count > 0 && (row.count != width || width == 2);
        width = row.count;
        pairs = memory_grow(pairs, count, sizeof *pairs);
        fits = read_zep_pair(&pairs[count++], &row);
    }
    fits = fits && is_marked && count > 0;
    if (fits)
        qsort(pairs, count, sizeof *pairs, by_value);
    for (size_t i = 1; fits && i < count; i++)
        fits = pairs[i] != pairs[i - 1];
    free(pairs);
    return fits;
}

/* A line is "A B [RATIO [BACK]]". With one ratio on each, only the file's name tells it from a
 * table that lacks its header. */
static bool is_named_zep(text_reader row)
{
    static const sheet_column sender = LINK_COLUMN_SENDER;
    bool is_marked = has_zep_ending(row.at.source);
    size_t links = 0;
    while (text_next(&row)) {
        if (is_zep_pin(&row))
            continue;
        if (row.separator != ' ' || row.count > 4 || is_number(row.fields[0]) ||
            is_number(cell_of(&row, 1)) || (row.count > 2 && !is_number(row.fields[2])) ||
            (links == 0 && column_find(&sender, &row) != COLUMN_NOWHERE &&
             strcasecmp(cell_of(&row, 1), "to") == 0))
            return false;
        is_marked |= row.count == 2 || row.count == 4;
        links += row.count > 1;
    }
    return is_marked && links > 0;
}

bool link_list_try_zep(link_list *self, const file_content *text, problem *error)
{
    arena scratch = {0};
    self->is_recognized =
        is_named_zep(begin_copy(&scratch, text)) || is_numbered_zep(begin_copy(&scratch, text));
    if (self->is_recognized)
        notes_warn(self->notes, origin_of(text->path),
                   "this is read as a topology of RIOT's ZEP dispatcher: each line links two nodes "
                   "both ways, with a ratio of 1 unless it gives one");
    bool read = true;
    for (text_reader row = begin_copy(&scratch, text);
         self->is_recognized && read && text_next(&row);) {
        const char *a = row.fields[0], *b = row.count > 1 && !is_zep_pin(&row) ? row.fields[1] : a;
        const char *forth = row.count > 2 ? row.fields[2] : "1";
        read = add_link(self, a, b, forth, row.at, error) &&
               add_link(self, b, a, row.count > 3 ? row.fields[3] : forth, row.at, error);
    }
    arena_free(&scratch);
    return read;
}

static bool take_edges(link_list *self, const placement *simulation, problem *error)
{
    if (simulation->medium.edges == 0)
        return BAD_INPUT(error, ((origin){simulation->path, 1, 0}),
                         "this Cooja simulation has no edges; name it under topology.positions");
    bool read = true;
    for (uint32_t i = 0; read && i < simulation->count; i++)
        read = roster_identify(&(uint16_t){0}, self->nodes, simulation->all[i].id, false,
                               (origin){simulation->path, 1, 0}, error);
    for (size_t i = 0; read && i < simulation->medium.edges; i++) {
        const link_row edge = simulation->edges[i];
        roster_add(self->nodes, edge.from, NULL);
        roster_add(self->nodes, edge.to, NULL);
        read =
            edge.from == edge.to || link_list_add(self, edge, UINT64_C(1) << edge.channel,
                                                  (origin){simulation->path, edge.line, 0}, error);
    }
    return read;
}

bool link_list_try_cooja(link_list *self, const file_content *text, problem *error)
{
    self->is_recognized = cooja_file_recognize(text);
    placement simulation = {.path = text->path, .wants_edges = true};
    const bool read =
        !self->is_recognized || (cooja_file_read(&simulation, self->notes, text, error) &&
                                 take_edges(self, &simulation, error));
    placement_free(&simulation);
    return read;
}
