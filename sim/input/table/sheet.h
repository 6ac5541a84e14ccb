/* Reads a table of numbers as people and spreadsheets save it: in any encoding, with titles, a
 * header, units, and decimal commas. docs/reference/inputs.md has the rules. */
#ifndef SIM_SHEET_H
#define SIM_SHEET_H

#include "sim/input/table/omissions.h"
#include "sim/input/text.h"

/* A time from here on is a date in seconds since 1970, and not one since the table began. */
#define SHEET_UNIX_TIME_MIN_S 1e9

typedef struct {
    text_reader row; /* the current one, as it was written */
    size_t keyword;  /* that it starts with, counting from 1; 0 for none */

    const sheet_form *form;
    input_notes *notes;
    sheet_layout layout;
    char separator; /* of the header; 0 if there is none */
    size_t first;   /* the field that the layout counts from */

    text_reader commented; /* the last comment above the data that names all the columns */
    bool follows_commented;
    unit_remark remark;
    uint32_t hidden_row_line; /* of the first comment that would be a row, if nodes have names */
    bool has_names;
    uint64_t stated_count;
    uint32_t count_line;

    /* The first lines with each kind of number, and the first such number whose comma may part
     * thousands. */
    uint32_t point_line, comma_line, doubtful_line;
    char doubtful[16];

    bool warned_of_hash, warned_of_comment, warned_of_unit;
} sheet;

typedef struct {
    sheet_layout layout;
    origin end;            /* the last line */
    uint64_t stated_count; /* a number that stood alone above the data */
    uint32_t count_line;   /* 0 if none did */
} sheet_summary;

typedef bool sheet_visitor(void *context, sheet *self, problem *error);

/* Visits each row of data. Reading alters the content. */
bool sheet_read(sheet_summary *out, input_notes *notes, const sheet_form *form,
                const file_content *content, sheet_visitor *visit, void *context, problem *error);

/* Warns if the table began with a count that is neither of these. */
void sheet_check_count(input_notes *notes, const sheet_summary *read, size_t nodes, size_t rows);

static inline bool sheet_has(const sheet *self, size_t column)
{
    return self->layout.field[column] != COLUMN_NOWHERE;
}

/* Makes sure that the row has the form's columns. That comes before any of the next three. */
bool sheet_check_row(sheet *self, problem *error);

/* Empty if the table lacks the column. */
const char *sheet_text(const sheet *self, size_t column);

/* In the base unit of the column's dimension. */
bool sheet_number(double *out, sheet *self, size_t column, problem *error);

typedef struct {
    double seconds; /* for a date, since 1970 */
    bool is_date, has_unit;
} sheet_moment;

/* A date, or a number. */
bool sheet_time(sheet_moment *out, sheet *self, size_t column, problem *error);

#endif
