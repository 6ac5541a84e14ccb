/* Reads the rows of measured links, and works out from when each holds. */
#include "sim/input/formats/link_file.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "sim/input/encoding.h"
#include "sim/input/formats/channel_column.h"
#include "sim/input/formats/k7_preamble.h"
#include "sim/input/formats/link_clashes.h"
#include "sim/input/formats/link_columns.h"
#include "sim/input/formats/link_list.h"
#include "sim/input/gzip.h"
#include "sim/input/table/sheet.h"

#define RSSI_MIN_DBM (-200.0)
#define RSSI_MAX_DBM 30.0

#define TIME_MAX_S 1e11

enum {
    COLUMN_FROM,
    COLUMN_TO,
    COLUMN_PRR,
    COLUMN_RSSI,
    COLUMN_CHANNEL,
    COLUMN_TIME,
    COLUMN_SENT,
    COLUMN_COUNT,
};

static const sheet_form form = {
    .expected = "3 fields (from, to, delivery ratio)",
    .count = COLUMN_COUNT,
    .columns = {LINK_COLUMN_SENDER,
                LINK_COLUMN_RECEIVER,
                {"delivery ratio", LINK_RATIO_NAMES, LINK_MEASURE_QUALIFIERS "packet ", " ratio ",
                 .unit = DIMENSION_SHARE},
                {"RSSI", " rssi" LINK_GAIN_NAMES, LINK_MEASURE_QUALIFIERS, .unit = DIMENSION_LEVEL,
                 .other_unit = DIMENSION_GAIN},
                CHANNEL_COLUMN,
                {"time", " time datetime timestamp t ", .unit = DIMENSION_TIME},
                {"count", .names = " txcount count "}},
    .harmless = LINK_HARMLESS_NAMES,
    .usual = 3,
    .sufficient = {COLUMN_BIT(COLUMN_FROM) | COLUMN_BIT(COLUMN_TO) | COLUMN_BIT(COLUMN_PRR)},
    .misplaced = {"gains, and no column is a delivery ratio (prr or pdr); name the file under "
                  "topology.gains",
                  LINK_GAIN_NAMES, LINK_MEASURE_QUALIFIERS, .unit = DIMENSION_GAIN,
                  .other_unit = DIMENSION_LEVEL},
};

typedef struct {
    link_list list;
    sheet_summary read;
    size_t self_links, without_rssi, without_end;
    uint32_t without_end_line;
    bool is_k7, is_timed, is_dated;
} gathering;

static bool read_prr(double *out, sheet *rows, problem *error)
{
    return sheet_number(out, rows, COLUMN_PRR, error) &&
           ((*out >= 0 && *out <= 1) ||
            BAD_INPUT(error, rows->row.at, "the delivery ratio %g is not between 0 and 1; %s", *out,
                      *out < 0 ? "if these are gains, name the file under topology.gains"
                               : "for percentages, name the column \"prr (%)\""));
}

static bool read_rssi(float *out, sheet *rows, problem *error)
{
    const char *text = sheet_text(rows, COLUMN_RSSI);
    double dbm = NAN;
    if (*text && !heading_is_missing(text) && !sheet_number(&dbm, rows, COLUMN_RSSI, error))
        return false;
    if (dbm < RSSI_MIN_DBM || dbm > RSSI_MAX_DBM)
        return BAD_INPUT(error, rows->row.at, "the RSSI %g is not between %g and %g dBm", dbm,
                         RSSI_MIN_DBM, RSSI_MAX_DBM);
    *out = (float)dbm;
    return true;
}

static bool lacks_count(const sheet *rows)
{
    const char *text = sheet_text(rows, COLUMN_SENT);
    double count = 0;
    return !number_parse(&count, text) || count == 0;
}

static bool read_time(double *out, gathering *self, sheet *rows, problem *error)
{
    sheet_moment time = {0};
    if (sheet_has(rows, COLUMN_TIME) && !sheet_time(&time, rows, COLUMN_TIME, error))
        return false;
    const bool is_dated = time.is_date || time.seconds >= SHEET_UNIX_TIME_MIN_S;
    if (!time.is_date && (time.seconds < 0 || time.seconds > TIME_MAX_S))
        return BAD_INPUT(error, rows->row.at,
                         "the time %g is not between 0 and %g s; for milliseconds, name the column "
                         "time_ms",
                         time.seconds, TIME_MAX_S);
    if (self->list.trace->count > 0 && is_dated != self->is_dated)
        return BAD_INPUT(error, rows->row.at, "this time is %sa date, but that on line %u is%s",
                         is_dated ? "" : "not ", self->list.trace->rows[0].line,
                         is_dated ? " not" : "");
    self->is_dated = is_dated;
    *out = time.seconds;
    return true;
}

static bool read_row(void *context, sheet *rows, problem *error)
{
    gathering *self = context;
    const origin at = rows->row.at;
    const bool headed = rows->layout.header_line > 0;
    link_row row = {0};
    uint64_t channels = 0;
    if (!sheet_check_row(rows, error))
        return false;
    if (self->is_k7 && (!*sheet_text(rows, COLUMN_FROM) || !*sheet_text(rows, COLUMN_TO))) {
        self->without_end_line = self->without_end++ == 0 ? at.line : self->without_end_line;
        return true;
    }
    if (!roster_identify(&row.from, self->list.nodes, sheet_text(rows, COLUMN_FROM), headed, at,
                         error) ||
        !roster_identify(&row.to, self->list.nodes, sheet_text(rows, COLUMN_TO), headed, at, error))
        return false;
    if (row.from == row.to) {
        self->self_links++;
        return true;
    }
    if (!read_prr(&row.prr, rows, error) || !read_rssi(&row.rssi_dbm, rows, error) ||
        !channels_read(&channels, rows, COLUMN_CHANNEL, error) ||
        !read_time(&row.since_s, self, rows, error))
        return false;

    self->without_rssi += isnan(row.rssi_dbm) && row.prr > 0;
    row.is_filler = row.prr == 0 && isnan(row.rssi_dbm) && lacks_count(rows);
    return link_list_add(&self->list, row, channels, at, error);
}

static uint64_t rank(const link_row *row)
{
    return (uint64_t)row->from << 48 | (uint64_t)row->to << 32 | row->line;
}

static int by_link(const void *a, const void *b)
{
    return (rank(a) > rank(b)) - (rank(a) < rank(b));
}

static int by_time(const void *a, const void *b)
{
    const link_row *left = a, *right = b;
    return left->since_s != right->since_s ? (left->since_s > right->since_s ? 1 : -1)
                                           : by_link(a, b);
}

/* The row after the last of the link that begins here. */
static link_row *end_of_link(const link_trace *trace, link_row *first)
{
    link_row *row = first;
    while (row < trace->rows + trace->count && link_rows_share_link(row, first))
        row++;
    return row;
}

static bool says_the_same(const link_row *a, const link_row *b)
{
    return a->prr == b->prr &&
           (a->rssi_dbm == b->rssi_dbm || (isnan(a->rssi_dbm) && isnan(b->rssi_dbm)));
}

/* The first row in the file whose link and channel an earlier row has too; null if there is none.
 * With `earlier`, only rows that differ from that one count. */
static const link_row *first_repeat(const link_trace *trace, const link_row **earlier)
{
    const link_row *repeat = NULL;
    for (link_row *row = trace->rows; row < trace->rows + trace->count;) {
        const link_row *seen[LINK_EVERY_CHANNEL + 1] = {0};
        for (const link_row *end = end_of_link(trace, row); row < end; row++) {
            const link_row *before = seen[row->channel];
            seen[row->channel] = row;
            if (!before || (repeat && repeat->line < row->line) ||
                (earlier && says_the_same(before, row)))
                continue;
            repeat = row;
            if (earlier)
                *earlier = before;
        }
    }
    return repeat;
}

static bool check_timeless(const link_trace *trace, const char *path, problem *error)
{
    const link_row *earlier = NULL, *repeat = first_repeat(trace, &earlier);
    return !repeat ||
           BAD_INPUT(error, ((origin){path, repeat->line, 0}),
                     "the link from %s to %s is also on line %u, with other values; for links that "
                     "change, add a column \"time\"",
                     node_set_mention(&trace->set, repeat->from).text,
                     node_set_mention(&trace->set, repeat->to).text, earlier->line);
}

/* A testbed measures one link after another, so the rows of its first pass hold from the start. */
static void count_from_start(link_trace *trace, const k7_preamble *preamble)
{
    link_row *const end = trace->rows + trace->count;
    const link_row *repeat = first_repeat(trace, NULL);
    double earliest_s = INFINITY, latest_s = preamble->stop_s;
    for (const link_row *row = trace->rows; row < end; row++) {
        earliest_s = fmin(earliest_s, row->since_s);
        latest_s = fmax(latest_s, row->since_s);
    }
    const double start_s = isnan(preamble->start_s) ? earliest_s : preamble->start_s;
    for (link_row *row = trace->rows; row < end; row++)
        row->since_s = repeat && row->line >= repeat->line ? fmax(row->since_s - start_s, 0) : 0;
    trace->length_s = fmax(latest_s - start_s, 0);
}

static void warn_of_late_start(input_notes *notes, const link_trace *trace, const char *path)
{
    const link_row *earliest = trace->rows;
    for (const link_row *row = trace->rows; row < trace->rows + trace->count; row++)
        earliest = row->since_s < earliest->since_s ? row : earliest;
    if (earliest->since_s > 0)
        notes_warn(notes, (origin){path, earliest->line, 0},
                   "no link exists until this row, %g s into the trace. If its time is a "
                   "spreadsheet's number for a date, save the dates like 2018-01-31 16:32:22",
                   earliest->since_s);
}

/* Sorts the rows of each link, and returns the number of links. */
static size_t order_links(link_trace *trace, int (*order)(const void *, const void *))
{
    size_t links = 0;
    for (link_row *first = trace->rows, *end; first < trace->rows + trace->count; first = end) {
        end = end_of_link(trace, first);
        bool in_order = true;
        for (const link_row *row = first + 1; row < end; row++)
            in_order &= order(row - 1, row) <= 0;
        if (!in_order)
            qsort(first, (size_t)(end - first), sizeof *first, order);
        links++;
    }
    return links;
}

static void note_trace(input_notes *notes, const gathering *found, size_t links)
{
    const link_trace *trace = found->list.trace;
    const bool in_hours = trace->length_s >= 2 * 3600;
    char length[32] = "";
    if (trace->length_s > 0)
        snprintf(length, sizeof length, ", over %.4g %s", trace->length_s / (in_hours ? 3600 : 1),
                 in_hours ? "h" : "s");
    notes_add(notes, "%u nodes, and %zu measurement%s of %zu link%s on %s%s",
              trace->set.nodes.count, trace->count, notes_plural(trace->count), links,
              notes_plural(links), channels_name(trace->channels).text, length);
    double worst = 1, best = 0;
    for (const link_row *row = trace->rows; row < trace->rows + trace->count; row++) {
        worst = fmin(worst, row->prr);
        best = fmax(best, row->prr);
    }
    notes_add(notes, "delivery ratios from %.3g to %.3g", worst, best);
    if (found->self_links > 0)
        notes_add(notes, "skipped: %zu row%s from a node to itself", found->self_links,
                  notes_plural(found->self_links));
    if (found->without_rssi > 0)
        notes_add(notes,
                  "%zu measurement%s with no RSSI, taken to be strong enough for carrier sense",
                  found->without_rssi, notes_plural(found->without_rssi));
}

static bool read_table(gathering *found, const file_content *text, problem *error)
{
    input_notes *notes = found->list.notes;
    if (!sheet_read(&found->read, notes, &form, text, read_row, found, error))
        return false;
    found->is_timed = found->read.layout.field[COLUMN_TIME] != COLUMN_NOWHERE;
    if (found->without_end > 0)
        notes_warn(notes, (origin){text->path, found->without_end_line, 0},
                   "left out: %zu row%s like this, with an empty src or dst", found->without_end,
                   notes_plural(found->without_end));
    return true;
}

static bool read_any_format(gathering *found, const file_content *text, problem *error)
{
    static bool (*const others[])(link_list *, const file_content *, problem *) = {
        link_list_try_cooja, link_list_try_zep, link_list_try_matrix};
    for (size_t i = 0; !found->is_k7 && i < COUNT_OF(others); i++) {
        const bool read = others[i](&found->list, text, error);
        if (!read || found->list.is_recognized)
            return read;
    }
    return read_table(found, text, error);
}

static bool parse_text(link_trace *out, input_notes *notes, arena *owner, const file_content *text,
                       const node_set *placed, problem *error)
{
    const bool is_k7 = text->bytes[strspn(text->bytes, " \t\r\n")] == '{';
    k7_preamble preamble;
    if (!k7_preamble_take(&preamble, notes, text, error))
        return false;
    gathering found = {.list = {out, roster_begin(owner, placed), notes, false},
                       .read.end = {text->path, 1, 0},
                       .is_k7 = is_k7};
    const bool parsed = read_any_format(&found, text, error);
    out->set = roster_end(found.list.nodes);
    arena_keep(owner, out->rows);
    if (!parsed)
        return false;
    if (out->count == 0)
        return BAD_INPUT(error, found.read.end, "the file has no links; expected lines of %s",
                         form.expected);

    sheet_check_count(notes, &found.read, out->set.nodes.count, out->count + found.self_links);
    qsort(out->rows, out->count, sizeof *out->rows, by_link);
    if (!found.is_timed && !check_timeless(out, text->path, error))
        return false;
    order_links(out, by_time);
    link_clashes_settle(out, notes, text->path);
    if (found.is_dated) {
        order_links(out, by_link);
        count_from_start(out, &preamble);
    }
    for (size_t i = 0; i < out->count; i++)
        out->length_s = fmax(out->length_s, out->rows[i].since_s);
    warn_of_late_start(notes, out, text->path);
    note_trace(notes, &found, order_links(out, by_time));
    return true;
}

bool link_file_parse(link_trace *out, input_notes *notes, arena *owner, const file_content *content,
                     const node_set *placed, problem *error)
{
    *out = (link_trace){0};
    arena scratch = {0};
    file_content unpacked, text;
    const bool parsed = gzip_unpack(&unpacked, &scratch, content, LINK_FILE_SIZE_MAX, error) &&
                        encoding_table_to_utf8(&text, &scratch, &unpacked, error) &&
                        parse_text(out, notes, owner, &text, placed, error);
    if (parsed)
        node_set_check_encoding(&out->set, notes, &unpacked);
    arena_free(&scratch);
    return parsed;
}
