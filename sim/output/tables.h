/* Writes runs.csv and summary.csv, a row at a time. */
#ifndef SIM_TABLES_H
#define SIM_TABLES_H

#include "sim/scenario/sweep.h"
#include "sim/stats/intervals.h"

typedef struct {
    const sweep *swept;
    size_t metrics; /* the first so many are written */
    output_file runs, summary;
} result_tables;

bool tables_open(result_tables *tables, const char *folder, const sweep *swept, size_t metrics,
                 bool with_summary, problem *error);
bool tables_add_run(result_tables *tables, size_t point, uint32_t run, const metric_values *values,
                    problem *error);
bool tables_add_point(result_tables *tables, const point_summary *point, problem *error);
bool tables_commit(result_tables *tables, problem *error);

/* Closes whatever is still open, and leaves it partial. */
void tables_abandon(result_tables *tables);

#endif
