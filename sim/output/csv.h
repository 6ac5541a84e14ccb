/* Writes CSV cells. Each function starts with the comma, so a row's first cell is printed apart. */
#ifndef SIM_CSV_H
#define SIM_CSV_H

#include <stdbool.h>
#include <stdio.h>

/* Whole numbers in full, others to ten digits, and NaN as an empty cell. */
void csv_number(FILE *out, double value);

/* Text that a spreadsheet would run as a formula gets an apostrophe in front. */
void csv_text(FILE *out, const char *text);

/* The same without the comma. */
void csv_first_text(FILE *out, const char *text);

/* Whether a cell, read back and unquoted, is this text, with or without those apostrophes. */
bool csv_holds(const char *cell, const char *text);

#endif
