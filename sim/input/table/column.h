/* A column of a table: the names that a header may give it, and its unit. */
#ifndef SIM_COLUMN_H
#define SIM_COLUMN_H

#include "sim/input/number.h"
#include "sim/input/text.h"

#define COLUMN_NOWHERE SIZE_MAX

/* Lists of words have a space before and after each: " id node ". */
typedef struct {
    const char *noun;       /* for messages */
    const char *names;      /* the best first */
    const char *qualifiers; /* may stand before or after a name, as id does in "sender_id" */
    const char *weak_names; /* count only if no field has a better one: tx may also be a count */
    dimension unit;
    dimension other_unit; /* may stand for that under a header, as dBm for dB */
    bool holds_names;     /* which may begin with # */
} sheet_column;

/* "Gain (dB)", "x [km]", "x/m" and "gain_db" have a name and a unit. */
typedef struct {
    char name[32]; /* in lower case and without punctuation, so "Node ID" is "nodeid" */
    char unit[16];
} column_label;

column_label column_label_of(const sheet_column *self, const char *field);

/* The field of the header that names the column, or COLUMN_NOWHERE. */
size_t column_find(const sheet_column *self, const text_reader *header);

/* The symbol of a unit that suits the column, however it is spelled. Null if it does not suit. */
const char *column_unit(const sheet_column *self, const char *spelled);

/* To the base unit. False unless the symbol is of the column's unit, or of its other one. */
bool column_convert(double *value, const sheet_column *self, const char *symbol);

#endif
