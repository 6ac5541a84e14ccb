/* Tells the titles and the header of a table from its data, and lays out the columns. A header is
 * either understood or refused. */
#ifndef SIM_HEADING_H
#define SIM_HEADING_H

#include "sim/input/notes.h"
#include "sim/input/table/column.h"

enum {
    SHEET_COLUMNS_MAX = 7,
};

/* A set of a form's columns has a bit for each. */
#define COLUMN_BIT(column) (1U << (column))

typedef struct {
    const char *expected; /* what a row must be without a header, for messages */
    size_t count;
    sheet_column columns[SHEET_COLUMNS_MAX];
    size_t usual;            /* without a header, a row has this many: the first, in their order */
    uint32_t sufficient[2];  /* a header names all of one of these sets; the second may be empty */
    uint32_t identifying;    /* if it names none of these, an unknown first field is column 0 */
    const char *keywords[3]; /* that a row may start with; ended by null */
    const char *harmless;    /* names of spare columns that cannot change a result */
    bool reaches_thousands;  /* so that 1,200 has two readings */

    /* A column that shows the table to be of another kind. Its noun says what to do with it. */
    sheet_column misplaced;
} sheet_form;

/* Which field of a row holds each column of the form. */
typedef struct {
    size_t field[SHEET_COLUMNS_MAX]; /* COLUMN_NOWHERE for those that the table lacks */
    char unit[SHEET_COLUMNS_MAX][8]; /* of a bare number; empty if the table does not say */
    size_t unit_field;               /* that gives a row's unit; COLUMN_NOWHERE if none does */
    size_t width;                    /* fields in all */
    size_t unused;                   /* of them */
    uint32_t header_line;            /* 0 if there is none */
} sheet_layout;

/* The lines around the start of a table's data. The first two may have no fields. */
typedef struct {
    const text_reader *header; /* the last line of words, which may be just a title */
    const text_reader *units;
    size_t width;   /* of the first row of data, without its keyword */
    char separator; /* of that row */
} heading;

/* Whether the row is made of words. One with a faulty number in it is not, and must be refused. */
bool heading_is_words(const text_reader *row);

/* Whether the field is one of the words that programs write for a missing number. */
bool heading_is_missing(const char *field);

/* Whether the row has nothing but units, such as "m" or "[dB]". */
bool heading_is_units(const text_reader *row);

/* Whether the field names a unit and no more, and so belongs to the field before it. */
bool heading_is_unit(const char *field);

/* Whether the row names all the columns that the form needs. */
bool heading_is_sufficient(const sheet_form *form, const text_reader *row);

/* Whether it does, and gives an order, a column or a unit that a bare table does not have. */
bool heading_is_unusual(const sheet_form *form, const text_reader *row);

/* What a sufficient header says of the rows under it. */
text_shape heading_shape(const sheet_form *form, const text_reader *header);

/* Also notes which columns and units it took. */
bool heading_lay_out(sheet_layout *out, input_notes *notes, const sheet_form *form,
                     const heading *above, problem *error);

#endif
