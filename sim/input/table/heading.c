/* Weighs words against numbers, and decides whether a line of words is a header. */
#include "sim/input/table/heading.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "sim/input/table/omissions.h"
#include "sim/system/memory.h"

static bool is_among(const char *word, const char *words)
{
    const size_t length = strlen(word);
    for (const char *space = words; space && length > 0; space = strchr(space + 1, ' '))
        if (strncasecmp(space + 1, word, length) == 0 && space[length + 1] == ' ')
            return true;
    return false;
}

bool heading_is_missing(const char *field)
{
    return is_among(field, " nan na n/a null none ");
}

/* Also what stands in a number's place, but not a date or a time of day. */
static bool is_meant_as_number(const char *field)
{
    field += *field == '\'' || *field == '(';
    const size_t sign = *field == '+' ? 1 : number_minus_length(field);
    const char *digits = field + sign + (field[sign] == '.');
    const size_t count = strspn(digits, "0123456789");
    if (count == 0)
        return (*field == '#' && !isdigit((unsigned char)field[1])) ||
               heading_is_missing(field + sign) || is_among(field + sign, " inf infinity ");
    return sign > 0 || !digits[count] || !strchr("-/:", digits[count]) ||
           !isdigit((unsigned char)digits[count + 1]);
}

bool heading_is_words(const text_reader *row)
{
    size_t numbers = 0, words = 0;
    for (size_t i = 0; i < text_kept_fields(row); i++)
        if (*row->fields[i])
            ++*(is_meant_as_number(row->fields[i]) ? &numbers : &words);

    /* "49 nodes in a grid" is a title. "1,a,b", "-98 dBm" and "a b -60" are not. */
    const char *first = row->fields[0], *last = row->fields[text_kept_fields(row) - 1];
    last = strchr(last, '\t') ? strrchr(last, '\t') + 1 : last;
    double number = 0;
    if (number_parse(&number, first) && (row->separator != ' ' || row->count <= 3))
        return row->count == 2 && row->separator == ' ' && number > 0 && words == 1;
    if ((is_meant_as_number(first) && number_minus_length(first) > 0) ||
        ((row->count <= 4 || numbers >= 3) && number_parse(&number, last) && number < 0))
        return false;
    return words >= numbers || (row->separator == ' ' && words >= 2 && !is_meant_as_number(first));
}

bool heading_is_unit(const char *field)
{
    const size_t length = strlen(field);
    return length > 0 &&
           (unit_exists(field) || (strchr("([", *field) && strchr(")]", field[length - 1])));
}

bool heading_is_units(const text_reader *row)
{
    for (size_t i = 0; i < text_kept_fields(row); i++)
        if (*row->fields[i] && strcmp(row->fields[i], "-") != 0 && !heading_is_unit(row->fields[i]))
            return false;
    return true;
}

/* Where a line of words has each column of a form. */
typedef struct {
    size_t field[SHEET_COLUMNS_MAX];
    uint32_t set;
    size_t count;
} named_columns;

static size_t column_at(const size_t *fields, size_t columns, size_t field)
{
    for (size_t column = 0; column < columns; column++)
        if (fields[column] == field)
            return column;
    return COLUMN_NOWHERE;
}

static named_columns find_columns(const sheet_form *form, const text_reader *row)
{
    named_columns out = {0};
    for (size_t column = 0; column < form->count; column++) {
        const size_t field = column_find(&form->columns[column], row);
        const bool found =
            field != COLUMN_NOWHERE && column_at(out.field, column, field) == COLUMN_NOWHERE;
        out.field[column] = found ? field : COLUMN_NOWHERE;
        out.set |= found ? COLUMN_BIT(column) : 0;
        out.count += found;
    }
    return out;
}

/* The first of the form's sufficient sets that is named in full, or the empty set. */
static uint32_t sufficient_set(const sheet_form *form, const named_columns *named)
{
    for (size_t i = 0; i < COUNT_OF(form->sufficient); i++)
        if ((named->set & form->sufficient[i]) == form->sufficient[i])
            return form->sufficient[i];
    return 0;
}

bool heading_is_sufficient(const sheet_form *form, const text_reader *row)
{
    const named_columns named = find_columns(form, row);
    return sufficient_set(form, &named) != 0;
}

text_shape heading_shape(const sheet_form *form, const text_reader *header)
{
    const named_columns named = find_columns(form, header);
    const size_t first = column_at(named.field, form->count, 0);
    return (text_shape){header->separator, header->count,
                        first != COLUMN_NOWHERE && form->columns[first].holds_names};
}

/* Whether to skip the line would be to lose an order, a column or a unit that it gives. */
static bool departs_from_usual(const sheet_form *form, const text_reader *line,
                               const named_columns *named)
{
    size_t lowest = 0;
    for (size_t column = 0; column < form->count; column++) {
        const sheet_column *wanted = &form->columns[column];
        if (named->field[column] == COLUMN_NOWHERE)
            continue;
        const column_label label = column_label_of(wanted, line->fields[named->field[column]]);
        const char *unit = column_unit(wanted, label.unit);
        double one = 1;
        if (column >= form->usual || named->field[column] < lowest ||
            (unit && column_convert(&one, wanted, unit) && one != 1))
            return true;
        lowest = named->field[column];
    }
    return false;
}

bool heading_is_unusual(const sheet_form *form, const text_reader *row)
{
    const named_columns named = find_columns(form, row);
    return sufficient_set(form, &named) != 0 && departs_from_usual(form, row, &named);
}

static bool has_underscore(const text_reader *line)
{
    for (size_t i = 0; i < text_kept_fields(line); i++)
        if (strchr(line->fields[i], '_'))
            return true;
    return false;
}

/* A title may have any word in it, but is not laid out like the rows, or only by chance. */
static bool is_header(const sheet_form *form, const heading *above, const named_columns *named)
{
    const text_reader *line = above->header;
    const bool fits = line->count == above->width;
    if (sufficient_set(form, named) != 0 && (fits || above->width > form->usual))
        return true;
    if (above->width == 1)
        return false;
    if (line->separator == ' ')
        return fits && (named->count > 1 || has_underscore(line) ||
                        (named->count > 0 && above->width != form->usual && !form->keywords[0]));
    /* Empty cells at the end of a row do not count, so a header may be the wider. */
    return line->count >= above->width &&
           (line->separator == above->separator || line->separator == '\t' || named->count > 1);
}

static void append_names(problem *error, const sheet_column *column)
{
    const char *lists[] = {column->names, column->weak_names};
    const char *before = "";
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        for (const char *space = lists[i]; space && space[1]; space = strchr(space + 1, ' ')) {
            problem_append(error, "%s%.*s", before, (int)strcspn(space + 1, " "), space + 1);
            before = ", ";
        }
}

static void append_set(problem *error, const sheet_form *form, uint32_t set)
{
    const char *before = "";
    for (size_t column = 0; column < form->count; column++)
        if (set & COLUMN_BIT(column)) {
            problem_append(error, "%sthe %s (", before, form->columns[column].noun);
            append_names(error, &form->columns[column]);
            problem_append(error, ")");
            before = " and ";
        }
}

static bool refuse_header(const sheet_form *form, const heading *above, const named_columns *named,
                          problem *error)
{
    const text_reader *header = above->header;
    const size_t misplaced = column_find(&form->misplaced, header);
    if (sufficient_set(form, named) != 0)
        return BAD_INPUT(error, header->at,
                         "this line names columns, but has %zu fields where the first row has %zu. "
                         "Give each row all of them, or remove the line if it is a title",
                         header->count, above->width);
    if (misplaced != COLUMN_NOWHERE)
        return BAD_INPUT(error, header->at, "the column \"%.40s\" holds %s",
                         header->fields[misplaced], form->misplaced.noun);

    problem_report(error, PROBLEM_BAD_INPUT, header->at,
                   "cannot tell the columns from this line: it does not name ");
    append_set(error, form, form->sufficient[0] & ~named->set);
    const uint32_t instead = form->sufficient[1] & ~form->sufficient[0] & ~named->set;
    if (instead != 0 && (form->sufficient[0] & ~form->sufficient[1] & ~named->set) != 0) {
        problem_append(error, ", nor ");
        append_set(error, form, instead);
    }
    problem_append(error, ". If it is a title, put # before it");
    return false;
}

static bool check_unique(const sheet_layout *layout, const sheet_form *form,
                         const text_reader *header, problem *error)
{
    for (size_t column = 0; column < form->count; column++) {
        const sheet_column *wanted = &form->columns[column];
        if (layout->field[column] == COLUMN_NOWHERE)
            continue;
        const char *name = header->fields[layout->field[column]];
        for (size_t i = form->keywords[0] ? 1 : 0; i < layout->field[column]; i++)
            if (strcmp(column_label_of(wanted, header->fields[i]).name,
                       column_label_of(wanted, name).name) == 0)
                return BAD_INPUT(error, header->at, "two columns are named \"%.40s\"", name);
    }
    return true;
}

static void take_columns(sheet_layout *out, const sheet_form *form, const text_reader *header,
                         const named_columns *named)
{
    const uint32_t spare =
        (form->sufficient[0] | form->sufficient[1]) & ~sufficient_set(form, named);
    *out = (sheet_layout){
        .unit_field = COLUMN_NOWHERE, .width = header->count, .header_line = header->at.line};
    for (size_t column = 0; column < form->count; column++)
        out->field[column] = spare & COLUMN_BIT(column) ? COLUMN_NOWHERE : named->field[column];
    if (form->identifying != 0 && (named->set & form->identifying) == 0 &&
        column_at(named->field, form->count, 0) == COLUMN_NOWHERE)
        out->field[0] = 0;
    for (size_t i = 0; i < text_kept_fields(header); i++)
        out->unused += column_at(out->field, form->count, i) == COLUMN_NOWHERE;
}

static bool take_unit(sheet_layout *out, const sheet_form *form, size_t column, const char *unit,
                      origin at, problem *error)
{
    const sheet_column *wanted = &form->columns[column];
    if (*unit == '\0' || strcmp(unit, "-") == 0 || wanted->unit == DIMENSION_NONE)
        return true;
    const char *symbol = column_unit(wanted, unit);
    if (!symbol)
        return BAD_INPUT(error, at, "the %s has the wrong unit \"%s\": it must be %s", wanted->noun,
                         unit, dimension_description(wanted->unit));
    snprintf(out->unit[column], sizeof out->unit[column], "%.7s", symbol);
    return true;
}

static bool take_units(sheet_layout *out, const sheet_form *form, const heading *above,
                       problem *error)
{
    const text_reader *header = above->header, *units = above->units;
    for (size_t i = 0; i < form->count; i++) {
        const sheet_column *wanted = &form->columns[i];
        const size_t field = out->field[i];
        if (field == COLUMN_NOWHERE)
            continue;
        if (out->header_line > 0 &&
            !take_unit(out, form, i, column_label_of(wanted, header->fields[field]).unit,
                       header->at, error))
            return false;
        /* Between blanks, a column without a unit leaves no gap. */
        const size_t gaps =
            units->separator == ' ' && units->count < out->width ? out->width - units->count : 0;
        const char *unit = field >= gaps && field - gaps < text_kept_fields(units)
                               ? units->fields[field - gaps]
                               : "";
        const column_label bracketed = column_label_of(wanted, unit);
        if (!take_unit(out, form, i, *bracketed.unit ? bracketed.unit : unit, units->at, error))
            return false;
    }
    return true;
}

bool heading_lay_out(sheet_layout *out, input_notes *notes, const sheet_form *form,
                     const heading *above, problem *error)
{
    const text_reader *line = above->header;
    const named_columns named = find_columns(form, line);
    if (is_header(form, above, &named)) {
        if (sufficient_set(form, &named) == 0)
            return refuse_header(form, above, &named, error);
        take_columns(out, form, line, &named);
        if (!check_unique(out, form, line, error))
            return false;
        omissions_check_columns(out, notes, form, line);
    } else if (named.count > 1 && form->usual > 1 && line->count <= form->usual + 1 &&
               departs_from_usual(form, line, &named)) {
        return refuse_header(form, above, &named, error);
    } else {
        *out = (sheet_layout){.unit_field = COLUMN_NOWHERE, .width = form->usual};
        for (size_t column = 0; column < form->count; column++)
            out->field[column] = column < form->usual ? column : COLUMN_NOWHERE;
    }
    if (!take_units(out, form, above, error))
        return false;
    omissions_note_columns(notes, out, form, above,
                           named.count > 1 && sufficient_set(form, &named) != 0);
    return true;
}
