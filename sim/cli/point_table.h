/* A table with a row for each of some points of a study, printed as columns or as CSV. */
#ifndef SIM_POINT_TABLE_H
#define SIM_POINT_TABLE_H

#include "sim/scenario/study.h"
#include "sim/stats/intervals.h"

/* The first row is the heading. Each row begins with the point and its swept values. In CSV it
 * ends with its curve, if the points differ in that and no swept key says so. */
typedef struct {
    arena memory;
    const study *study;
    const sweep_axis *only; /* unless null, a row is a step of this key, over all other keys */
    bool is_csv;
    bool is_partial;    /* whether some estimate rests on only some runs */
    const char *ending; /* a last cell that the current row is still to get, or null */
    const char **cells; /* row after row, each ended by null */
    size_t count;
} point_table;

/* Begins the heading. */
point_table point_table_begin(const study *source, const sweep_axis *only, bool is_csv);

/* In CSV an estimate has three columns: NAME, NAME_ci95_low and NAME_ci95_high. */
void point_table_head_estimate(point_table *self, const char *name);

/* Ends the row before, and begins that of a point. */
void point_table_row(point_table *self, size_t point);

/* These add to the current row. The text is borrowed. */
void point_table_text(point_table *self, const char *text);
void point_table_estimate(point_table *self, estimate value);

/* Adds words in brackets to the last cell, except in CSV. */
void point_table_remark(point_table *self, const char *text);

/* A line on what lifetime_days assumes, if it is among the names in `shown`. It belongs to the
 * heading above columns, and goes to standard error beside CSV. */
void point_table_print_assumption(const study *source, bool is_csv, const char *shown);

/* Prints the table, and frees it. */
void point_table_print(point_table *self);

#endif
