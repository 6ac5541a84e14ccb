/* Reads the cells of a sheet's current row: texts, numbers with their units, and times. */
#include "sim/input/table/sheet.h"

#include <ctype.h>
#include <string.h>

#include "sim/input/date.h"

#define DIGITS "0123456789"

static const char *unit_of_row(const sheet *self)
{
    const size_t field = self->layout.unit_field;
    return field != COLUMN_NOWHERE && self->first + field < text_kept_fields(&self->row)
               ? self->row.fields[self->first + field]
               : "";
}

/* Of a bare number; empty if the table does not say. The header comes before the row. */
static const char *unit_of(const sheet *self, size_t column)
{
    const char *of_row = unit_of_row(self);
    if (*self->layout.unit[column] || *of_row == '\0')
        return self->layout.unit[column];
    const char *symbol = column_unit(&self->form->columns[column], of_row);
    return symbol ? symbol : "";
}

static void warn_of_unused_unit(sheet *self)
{
    const char *given = unit_of_row(self);
    if (self->layout.unit_field == COLUMN_NOWHERE || self->warned_of_unit)
        return;
    for (size_t i = 0; *given && i < self->form->count; i++) {
        const char *symbol =
            sheet_has(self, i) ? column_unit(&self->form->columns[i], given) : NULL;
        if (symbol && strcmp(symbol, unit_of(self, i)) == 0)
            return;
    }
    self->warned_of_unit = true;
    notes_warn(self->notes, self->row.at,
               "this row's unit \"%.24s\" suits no column, so its numbers are read as if there "
               "were no column of units",
               given);
}

bool sheet_check_row(sheet *self, problem *error)
{
    const sheet_layout *layout = &self->layout;
    const text_reader *row = &self->row;
    self->first = self->keyword > 0 && (layout->header_line == 0 || row->count != layout->width);
    warn_of_unused_unit(self);

    const size_t count = row->count - self->first;
    if (count == layout->width && row->count <= TEXT_FIELDS_MAX)
        return true;

    /* Only separators show which of the last columns a short row lacks. */
    bool whole = count == layout->width || (count < layout->width && row->separator != ' ');
    for (size_t i = 0; i < self->form->count; i++)
        whole &= !sheet_has(self, i) || layout->field[i] + self->first < TEXT_FIELDS_MAX;
    whole &= layout->header_line > 0 || count == layout->width;
    if (whole)
        return true;

    suggestion near = suggestion_for(row->fields[0]);
    for (const char *const *keyword = self->form->keywords; *keyword && !self->keyword; keyword++)
        suggestion_offer(&near, *keyword, *keyword);
    if (layout->header_line > 0)
        return BAD_INPUT(error, row->at, "expected %zu field%s, as on line %u, but found %zu%s",
                         layout->width, notes_plural(layout->width), layout->header_line, count,
                         near.text);
    return BAD_INPUT(error, row->at, "expected %s, but found %zu field%s%s", self->form->expected,
                     row->count, notes_plural(row->count),
                     *near.text ? near.text : "; other columns need a header that names them");
}

static inline char *cell_of(const sheet *self, size_t column)
{
    static char empty[] = "";
    if (!sheet_has(self, column) || self->first + self->layout.field[column] >= self->row.count)
        return empty;
    char *text = self->row.fields[self->first + self->layout.field[column]];
    if (*text != '\'')
        return text;
    char *last = text + strlen(text) - 1;
    if (last > text && *last == '\'')
        *last = '\0';
    return text + 1;
}

const char *sheet_text(const sheet *self, size_t column)
{
    return cell_of(self, column);
}

static void note_comma(sheet *self, const char *text, const char *comma)
{
    const char *digits = text + strcspn(text, DIGITS);
    const bool doubtful = self->row.separator != ';' && comma > digits && comma - digits <= 3 &&
                          *digits != '0' && strspn(comma + 1, DIGITS) == 3;
    uint32_t *line = doubtful ? &self->doubtful_line : &self->comma_line;
    if (*line == 0 && doubtful)
        snprintf(self->doubtful, sizeof self->doubtful, "%.*s", (int)(comma - digits) + 4, digits);
    *line = *line > 0 ? *line : self->row.at.line;
}

/* Turns a decimal comma into a point, and returns where it was; null if there is none. */
static char *note_decimal_mark(sheet *self, char *text)
{
    char *mark = strpbrk(text, ",.");
    if (mark && *mark == ',') {
        note_comma(self, text, mark);
        *mark = '.';
        return mark;
    }
    if (mark && self->point_line == 0)
        self->point_line = self->row.at.line;
    return NULL;
}

bool sheet_number(double *out, sheet *self, size_t column, problem *error)
{
    const sheet_column *wanted = &self->form->columns[column];
    const char *unit = unit_of(self, column);
    char *text = cell_of(self, column);
    const bool is_plain = !self->form->reaches_thousands && number_parse(out, text);
    char *comma = is_plain ? NULL : note_decimal_mark(self, text);
    if (is_plain || number_parse(out, text))
        return *unit == '\0' || column_convert(out, wanted, unit);
    const quantity_status status = quantity_parse(out, text, wanted->unit);
    if (status == QUANTITY_OK || (self->layout.header_line > 0 &&
                                  quantity_parse(out, text, wanted->other_unit) == QUANTITY_OK))
        return true;
    if (comma)
        *comma = ',';
    if (status == QUANTITY_WRONG_UNIT)
        return BAD_INPUT(error, self->row.at,
                         "the %s \"%.40s\" has the wrong unit: it must be %s%s", wanted->noun, text,
                         dimension_description(wanted->unit),
                         quantity_suggestion(text, wanted->unit).text);
    if (*text == '\0')
        return BAD_INPUT(error, self->row.at, "this row has no %s", wanted->noun);
    return BAD_INPUT(error, self->row.at, "the %s \"%.40s\" is not a number", wanted->noun, text);
}

bool sheet_time(sheet_moment *out, sheet *self, size_t column, problem *error)
{
    const char *text = sheet_text(self, column);
    out->is_date = out->has_unit = date_parse(&out->seconds, text);
    if (out->is_date)
        return true;
    if (strchr(text, ':'))
        return BAD_INPUT(
            error, self->row.at,
            "the time \"%.40s\" is neither a number nor a date like 2018-01-31 16:32:22", text);
    if (!sheet_number(&out->seconds, self, column, error))
        return false;
    out->has_unit = *unit_of(self, column) || isalpha((unsigned char)text[strlen(text) - 1]);
    return true;
}
