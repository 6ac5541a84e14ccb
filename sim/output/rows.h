/* Reads a table of a result folder a row at a time, so that its size does not matter. */
#ifndef SIM_ROWS_H
#define SIM_ROWS_H

#include "sim/input/text.h"

typedef struct {
    text_reader line; /* the current row */
    size_t columns;   /* of the header */
    bool broken;      /* rows_next() stopped before the end, and has said why */
    FILE *stream;
    char *buffer;
    size_t empty_at_end; /* cells of the row, which `line` does not count */
} row_reader;

/* Makes the header the current row. The path is borrowed. Close the reader even if this fails. */
bool rows_open(row_reader *out, const char *path, problem *error);

/* While the header is the current row: where each of the names, which end with null, stands. */
bool rows_find(size_t *columns, const row_reader *self, const char *const *names, problem *error);

/* False at the end, or if the file is broken. */
bool rows_next(row_reader *self, problem *error);

/* Empty where the row has no such cell. */
const char *rows_text(const row_reader *self, size_t column);

/* NaN for an empty cell. */
bool rows_number(double *out, const row_reader *self, size_t column, problem *error);

/* Whether the row has a cell, even an empty one, for each column. */
bool rows_is_whole(const row_reader *self);

void rows_close(row_reader *self);

#endif
