/* Reads TOSSIM gain files. */
#include "sim/input/formats/gain_file.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "sim/input/formats/link_columns.h"
#include "sim/input/table/sheet.h"

#define GAIN_MIN_DB (-300.0)

enum {
    COLUMN_FROM,
    COLUMN_TO,
    COLUMN_GAIN,
    COLUMN_LOSS,
    COLUMN_COUNT,
};

enum {
    KEYWORD_NOISE = 2,
};

static const sheet_form form = {
    .expected = "\"gain FROM TO DB\", \"FROM TO DB\" or \"noise ID FLOOR VARIANCE\"",
    .count = COLUMN_COUNT,
    .columns = {LINK_COLUMN_SENDER,
                LINK_COLUMN_RECEIVER,
                {"gain", LINK_GAIN_NAMES, LINK_MEASURE_QUALIFIERS, .unit = DIMENSION_GAIN,
                 .other_unit = DIMENSION_LEVEL},
                {"path loss", " pathloss attenuation ", LINK_MEASURE_QUALIFIERS,
                 .unit = DIMENSION_GAIN}},
    .usual = 3,
    .sufficient = {COLUMN_BIT(COLUMN_FROM) | COLUMN_BIT(COLUMN_TO) | COLUMN_BIT(COLUMN_GAIN),
                   COLUMN_BIT(COLUMN_FROM) | COLUMN_BIT(COLUMN_TO) | COLUMN_BIT(COLUMN_LOSS)},
    .harmless = LINK_HARMLESS_NAMES "prr ",
    .keywords = {"gain", "noise"},
    .misplaced = {"delivery ratios; name the file under topology.links", LINK_RATIO_NAMES,
                  LINK_MEASURE_QUALIFIERS, .unit = DIMENSION_SHARE},
};

typedef struct {
    gain_table *table;
    node_roster *nodes;
} gathering;

static bool is_number(char *text)
{
    double unused = 0;
    char *comma = strchr(text, ',');
    if (comma)
        *comma = '.';
    return number_parse(&unused, text);
}

/* CPM makes its own noise, so the line only says that the node exists. */
static bool read_noise_line(gathering *self, const text_reader *line, problem *error)
{
    uint16_t id = 0;
    if (line->count != 4 || !is_number(line->fields[2]) || !is_number(line->fields[3]))
        return BAD_INPUT(error, line->at, "expected \"noise ID FLOOR VARIANCE\"");
    return roster_identify(&id, self->nodes, line->fields[1], false, line->at, error);
}

/* Some tables give the loss, with either sign. */
static bool read_gain(double *gain_db, sheet *rows, problem *error)
{
    const bool is_loss = sheet_has(rows, COLUMN_LOSS);
    if (!sheet_number(gain_db, rows, is_loss ? COLUMN_LOSS : COLUMN_GAIN, error))
        return false;
    *gain_db = is_loss && *gain_db > 0 ? -*gain_db : *gain_db;
    return (*gain_db <= 0 && *gain_db >= GAIN_MIN_DB) ||
           BAD_INPUT(error, rows->row.at, "the gain %g dB is not between %g and 0%s", *gain_db,
                     GAIN_MIN_DB,
                     *gain_db > 1 ? "; a loss is a negative gain"
                     : *gain_db > 0
                         ? "; if these are delivery ratios, name the file under topology.links"
                         : "");
}

static bool read_line(void *context, sheet *rows, problem *error)
{
    gathering *self = context;
    gain_table *table = self->table;
    const origin at = rows->row.at;
    gain_entry entry = {.line = at.line};
    if (rows->keyword == KEYWORD_NOISE)
        return read_noise_line(self, &rows->row, error);

    const bool headed = rows->layout.header_line > 0;
    if (!sheet_check_row(rows, error) ||
        !roster_identify(&entry.from, self->nodes, sheet_text(rows, COLUMN_FROM), headed, at,
                         error) ||
        !roster_identify(&entry.to, self->nodes, sheet_text(rows, COLUMN_TO), headed, at, error) ||
        !read_gain(&entry.gain_db, rows, error))
        return false;
    if (entry.from == entry.to)
        return BAD_INPUT(error, at, "node %.40s cannot have a link to itself%s",
                         sheet_text(rows, COLUMN_FROM),
                         table->count == 0 && entry.gain_db == 0
                             ? "; if these are positions, as in topology.out, name the file under "
                               "topology.positions, and if delivery ratios, under topology.links"
                             : "");

    table->entries = memory_grow(table->entries, table->count, sizeof entry);
    table->entries[table->count++] = entry;
    return true;
}

static uint64_t rank(const gain_entry *entry)
{
    return (uint64_t)entry->from << 48 | (uint64_t)entry->to << 32 | entry->line;
}

static int by_link(const void *a, const void *b)
{
    return (rank(a) > rank(b)) - (rank(a) < rank(b));
}

static bool is_sorted(const gain_table *table)
{
    for (size_t i = 1; i < table->count; i++)
        if (by_link(&table->entries[i - 1], &table->entries[i]) > 0)
            return false;
    return true;
}

static bool merge_repeats(gain_table *table, const char *path, problem *error)
{
    if (!is_sorted(table))
        qsort(table->entries, table->count, sizeof *table->entries, by_link);
    size_t kept = 1;
    for (size_t i = 1; i < table->count; i++) {
        const gain_entry entry = table->entries[i], before = table->entries[kept - 1];
        if (entry.from != before.from || entry.to != before.to)
            table->entries[kept++] = entry;
        else if (entry.gain_db != before.gain_db)
            return BAD_INPUT(error, ((origin){.source = path, .line = entry.line}),
                             "the link from %s to %s has %g dB here, but %g dB on line %u",
                             node_set_mention(&table->set, entry.from).text,
                             node_set_mention(&table->set, entry.to).text, entry.gain_db,
                             before.gain_db, before.line);
    }
    table->count = kept;
    return true;
}

static void note_table(input_notes *notes, const gain_table *table, const sheet_layout *layout)
{
    double weakest_db = 0, strongest_db = GAIN_MIN_DB;
    for (size_t i = 0; i < table->count; i++) {
        const double gain_db = table->entries[i].gain_db;
        weakest_db = gain_db < weakest_db ? gain_db : weakest_db;
        strongest_db = gain_db > strongest_db ? gain_db : strongest_db;
    }
    if (strcasecmp(layout->unit[COLUMN_GAIN], "dBm") == 0)
        notes_add(notes, "the gains are the received power, taken to have been sent at 0 dBm");
    notes_add(notes, "%u nodes and %zu link%s, with gains from %g to %g dB", table->set.nodes.count,
              table->count, notes_plural(table->count), weakest_db, strongest_db);
}

bool gain_file_parse(gain_table *out, input_notes *notes, arena *owner, const file_content *content,
                     const node_set *placed, problem *error)
{
    *out = (gain_table){0};
    gathering found = {out, roster_begin(owner, placed)};
    sheet_summary read;
    const bool parsed = sheet_read(&read, notes, &form, content, read_line, &found, error);
    out->set = roster_end(found.nodes);
    arena_keep(owner, out->entries);
    if (!parsed)
        return false;
    if (out->count == 0)
        return BAD_INPUT(error, read.end, "the gain file has no links; expected lines of %s",
                         form.expected);

    sheet_check_count(notes, &read, out->set.nodes.count, out->count);
    if (!merge_repeats(out, content->path, error))
        return false;
    node_set_check_encoding(&out->set, notes, content);
    note_table(notes, out, &read.layout);
    return true;
}
