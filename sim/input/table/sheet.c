/* Chooses each line's separator, gathers what stands above the data, and visits the rows. */
#include "sim/input/table/sheet.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "sim/input/encoding.h"
#include "sim/input/table/wrong_format.h"

#define BLANKS " \t"
#define DIGITS "0123456789"

enum {
    TITLE_LINES_MAX = 100,
};

/* Pasting brings spaces that do not break, and joining files brings byte-order marks. */
static void blank_out_invisibles(char *text)
{
    static const char *const invisibles[] = {"\u00A0", "\u200B", "\u2009", "\u202F", "\uFEFF"};
    for (; (text = strpbrk(text, "\xC2\xE2\xEF")); text++)
        for (size_t i = 0; i < COUNT_OF(invisibles); i++)
            if (strncmp(text, invisibles[i], strlen(invisibles[i])) == 0)
                memset(text, ' ', strlen(invisibles[i]));
}

/* TinyOS's tools start a comment with %, and programmers with two slashes. In a cell, % is text. */
static bool cut_other_comments(text_reader *row, char *line)
{
    bool in_cell = false;
    for (char *c = line; *c && *c != '"'; c++) {
        in_cell |= *c == ';' || (*c == ',' && !isdigit((unsigned char)c[1]));
        if (((*c == '%' && !in_cell) || (*c == '/' && c[1] == '/')) &&
            (c == line || strchr(BLANKS, c[-1]))) {
            row->comment = c + (*c == '%' ? 1 : 2);
            *c = '\0';
            return true;
        }
    }
    return false;
}

/* As in "0 1 -60,5": each comma stands between digits, and is the only one in its word. */
static bool has_decimal_commas(const char *line)
{
    for (const char *c = line; (c = strchr(c, ',')); c++) {
        const char next_mark = c[1 + strcspn(c + 1, ",." BLANKS)];
        if (c == line || !isdigit((unsigned char)c[-1]) || !isdigit((unsigned char)c[1]) ||
            next_mark == ',' || next_mark == '.')
            return false;
    }
    return true;
}

static char choose_separator(const sheet *self, const char *line)
{
    if (self->separator && self->separator != ' ' && strchr(line, self->separator))
        return self->separator;
    if (self->row.separator == ',' && has_decimal_commas(line))
        return ' ';
    return self->row.separator;
}

/* Between blanks, "x (m)" and "-98 dBm" are one field each, unless the header counts two. */
static void join_units(text_reader *row)
{
    const bool fits = row->shape.separator == ' ' && row->count == row->shape.width;
    size_t kept = 1;
    for (size_t i = 1; i < row->count; i++) {
        char *field = row->fields[i], *before = row->fields[kept - 1];
        const bool bracketed = *field == '(' || *field == '[';
        if (!heading_is_unit(field) || heading_is_unit(before) ||
            (!bracketed && (fits || !strpbrk(before, DIGITS)))) {
            row->fields[kept++] = field;
            continue;
        }
        char *end = before + strlen(before);
        *end = ' ';
        memmove(end + 1, field, strlen(field) + 1);
    }
    row->count = kept;
}

/* Tabs may be doubled to line columns up. */
static void drop_empty_fields(text_reader *row)
{
    size_t kept = 0;
    for (size_t i = 0; i < row->count; i++)
        if (*row->fields[i])
            row->fields[kept++] = row->fields[i];
    row->count = kept;
}

/* A keyword has only small letters, and may be written with capitals. */
static bool is_keyword(const char *field, const char *keyword)
{
    for (; *keyword; field++, keyword++)
        if ((*field | ('a' - 'A')) != *keyword)
            return false;
    return *field == '\0';
}

static void split(sheet *self, char *line, bool may_be_header)
{
    text_reader *row = &self->row;
    if (cut_other_comments(row, line))
        row->separator = (char)(strchr(line, ';') ? ';' : strchr(line, ',') ? ',' : ' ');
    row->separator = choose_separator(self, line);
    if (may_be_header && row->separator == ' ' && strchr(line, '\t') && !strstr(line, "\t\t") &&
        !strpbrk(line, DIGITS))
        row->separator = '\t';
    text_split(row, line);
}

static void tidy_fields(sheet *self, bool may_be_header)
{
    text_reader *row = &self->row;
    const char *const *keywords = self->form->keywords;
    self->keyword = 0;
    for (size_t i = 0; row->count > 0 && keywords[i] && self->keyword == 0; i++)
        self->keyword = is_keyword(row->fields[0], keywords[i]) ? i + 1 : 0;
    if (row->count <= self->layout.width + (self->keyword > 0) || row->count > TEXT_FIELDS_MAX)
        return;
    if (row->separator == ' ')
        join_units(row);
    else if (row->separator == '\t' && !may_be_header)
        drop_empty_fields(row);
}

/* A line that begins with # and fits the header may be a row or a comment. */
static void warn_of_hash(sheet *self)
{
    const text_reader *row = &self->row;
    if (row->shape.separator == '\0')
        return;
    if (row->count > 0 && row->shape.begins_with_name && *row->fields[0] == '#' &&
        !self->warned_of_hash) {
        self->warned_of_hash = true;
        notes_warn(self->notes, row->at,
                   "\"%.40s\" is taken for a name; to make a comment of such a line, put a blank "
                   "after the #",
                   row->fields[0]);
    }
    if (self->warned_of_comment)
        return;
    if (row->count > 0) {
        self->has_names =
            self->has_names || (self->keyword == 0 && isalpha((unsigned char)*row->fields[0]) &&
                                !heading_is_units(row));
    } else if (row->comment && !strchr(BLANKS, *row->comment) &&
               text_fits_shape(&row->shape, row->comment)) {
        const char *second = strchr(row->comment, row->shape.separator);
        self->has_names |= row->shape.begins_with_name ||
                           (second && (second[1] == '#' || isalpha((unsigned char)second[1])));
        self->hidden_row_line = self->hidden_row_line > 0 ? self->hidden_row_line : row->at.line;
    }
    self->warned_of_comment = self->has_names && self->hidden_row_line > 0;
    if (self->warned_of_comment)
        notes_warn(self->notes, (origin){row->at.source, self->hidden_row_line, 0},
                   "this line is skipped as a comment, but looks like a row; put a name that "
                   "begins with # in double quotes, or a blank after the # of a comment");
}

/* NumPy and gnuplot write the header as a comment, which then gives the next row its shape. Deep
 * within a long run of comments, none is looked at. */
static void consider_comment(sheet *self)
{
    text_reader *row = &self->row;
    self->follows_commented = false;
    if (self->separator || self->form->usual == 1)
        return;
    row->shape = (text_shape){0};
    if (row->at.line > TITLE_LINES_MAX && strchr("#%/", row->rest[strspn(row->rest, " \t\r\n")]))
        return;
    sheet inner = {.form = self->form, .row = {.at = row->at, .rest = row->comment}};
    inner.row.at.line--;
    char *line = text_next_line(&inner.row);
    if (!line)
        return;
    split(&inner, line, true);
    tidy_fields(&inner, true);
    self->follows_commented = heading_is_sufficient(self->form, &inner.row);
    if (self->follows_commented) {
        self->commented = inner.row;
        row->shape = heading_shape(self->form, &inner.row);
    }
}

static bool next_row(sheet *self, bool may_be_header)
{
    text_reader *row = &self->row;
    row->count = 0;
    self->follows_commented = false;
    const bool takes_blanks = !may_be_header && (self->separator == '\0' || self->separator == ' ');
    while (row->count == 0) {
        if (!takes_blanks || !text_next_plain(row)) {
            if (may_be_header && row->at.line < TITLE_LINES_MAX)
                omissions_find_remark(&self->remark, self->form, row->rest, row->at.line + 1);
            char *line = text_next_line(row);
            if (!line)
                break;
            split(self, line, may_be_header);
        }
        tidy_fields(self, may_be_header);
        warn_of_hash(self);
        if (may_be_header && row->count == 0 && row->comment)
            consider_comment(self);
    }
    return row->count > 0;
}

static bool is_data(const sheet *self)
{
    const text_reader *row = &self->row;
    return !heading_is_words(row) || (self->keyword > 0 && row->count > self->form->usual &&
                                      isdigit((unsigned char)*row->fields[1]));
}

/* Then it is data, with much text or with a fault. "Noise trace" names a trace's one column, but
 * is a title, and the next line may be one too. */
static bool lies_under(const text_reader *row, const text_reader *header, const sheet_form *form)
{
    if (header->separator != ' ')
        return row->separator == header->separator;
    return row->count == header->count && (form->usual > 1 || row->count == 1);
}

/* Many tools begin a table with the number of its nodes or rows. */
static bool take_count(sheet *self)
{
    const text_reader *row = &self->row;
    if (self->form->usual == 1 || self->count_line > 0 || row->count != 1 ||
        !number_parse_whole(&self->stated_count, row->fields[0]))
        return false;
    self->count_line = row->at.line;
    return true;
}

/* At the first row of data. */
static bool lay_out(sheet *self, const text_reader *header, const text_reader *units,
                    problem *error)
{
    text_reader *row = &self->row;
    if (row->separator == '\t' && row->count > header->count && row->count <= TEXT_FIELDS_MAX)
        drop_empty_fields(row);
    const size_t width = row->count - (self->keyword > 0 && header->count != row->count);
    const heading above = {header, units, width, row->separator};
    if (!heading_lay_out(&self->layout, self->notes, self->form, &above, error))
        return false;
    if (self->layout.header_line == 0)
        self->separator = row->shape.separator = '\0';
    omissions_check_remark(self->notes, &self->remark, &self->layout, self->form, row->at.source);
    if (self->layout.header_line == 0 && heading_is_unusual(self->form, &self->commented))
        notes_warn(self->notes, self->commented.at,
                   "this comment names columns, but is not used, and a row is taken to be %s; a "
                   "header has as many fields as the first row, and stands right above it",
                   self->form->expected);
    return true;
}

/* Stops at the first row of data, or at the end. The header is the last line of words, unless an
 * earlier one names all the columns and that one does not. */
static bool read_heading(sheet *self, problem *error)
{
    const sheet_form *form = self->form;
    const text_reader *row = &self->row;
    text_reader header = {0}, units = {0};
    bool complete = false;
    for (size_t titles = 0; next_row(self, true); titles++) {
        if (!complete && take_count(self))
            continue;
        if (is_data(self))
            break;
        const bool names_all = heading_is_sufficient(form, row);
        if (titles == TITLE_LINES_MAX)
            return BAD_INPUT(error, row->at, "expected %s, but found %d lines of words",
                             form->expected, TITLE_LINES_MAX);
        if (header.count > 0 && heading_is_units(row)) {
            units = *row;
        } else if (names_all || !complete) {
            header = *row;
            units.count = 0;
            complete = names_all;
            self->has_names = false;
            self->separator = (char)(complete && row->count > 1 ? row->separator : 0);
            self->row.shape = self->separator ? heading_shape(form, row) : (text_shape){0};
        } else if (lies_under(row, &header, form)) {
            break;
        }
    }
    if (row->count == 0)
        return true;
    if (!complete && self->follows_commented && self->keyword == 0 &&
        self->commented.count == row->count)
        header = self->commented;
    return lay_out(self, &header, &units, error);
}

static bool check_decimal_marks(const sheet *self, problem *error)
{
    const origin doubtful = {self->row.at.source, self->doubtful_line, 0};
    if (self->doubtful_line > 0 && (self->comma_line == 0 || self->point_line > 0))
        return BAD_INPUT(error, doubtful,
                         "in \"%s\", the comma may part decimals or thousands; write a decimal "
                         "point, and nothing between thousands",
                         self->doubtful);
    if (self->comma_line > 0 && self->point_line > 0)
        return BAD_INPUT(error, ((origin){doubtful.source, self->point_line, 0}),
                         "a number has a point here, but one on line %u has a decimal comma; "
                         "write all of them one way, and nothing between thousands",
                         self->comma_line);
    return true;
}

bool sheet_read(sheet_summary *out, input_notes *notes, const sheet_form *form,
                const file_content *content, sheet_visitor *visit, void *context, problem *error)
{
    arena scratch = {0};
    file_content text;
    sheet self = {.form = form, .notes = notes, .row.at = origin_of(content->path)};
    bool read = encoding_table_to_utf8(&text, &scratch, content, error) &&
                text_begin(&self.row, &text, error);
    char head[WRONG_FORMAT_HEAD_SIZE] = "";
    if (read) {
        blank_out_invisibles(text.bytes);
        memcpy(head, text.bytes, strnlen(text.bytes, sizeof head - 1));
    }
    read = read && read_heading(&self, error);
    for (bool more = self.row.count > 0; read && more; more = read && next_row(&self, false))
        read = visit(context, &self, error);
    arena_free(&scratch);

    *out = (sheet_summary){self.layout, self.row.at, self.stated_count, self.count_line};
    out->end.line += out->end.line == 0;
    const char *other_kind = read && self.layout.width > 0 ? NULL : wrong_format_advice(head);
    if (other_kind)
        return BAD_INPUT(error, ((origin){content->path, 1, 0}), "%s", other_kind);
    return read && (!form->reaches_thousands || check_decimal_marks(&self, error));
}

void sheet_check_count(input_notes *notes, const sheet_summary *read, size_t nodes, size_t rows)
{
    if (read->count_line > 0 && read->stated_count != nodes && read->stated_count != rows)
        notes_warn(notes, (origin){read->end.source, read->count_line, 0},
                   "this line is skipped as a count, but the file has %zu node%s in %zu row%s; is "
                   "it cut short?",
                   nodes, notes_plural(nodes), rows, notes_plural(rows));
}
