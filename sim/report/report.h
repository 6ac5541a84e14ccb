/* Writes report.html: findings, figures, summary, methods and scenario, in one file that needs no
 * other. */
#ifndef SIM_REPORT_H
#define SIM_REPORT_H

#include "sim/output/results.h"
#include "sim/plot/figure.h"

enum {
    FINDING_DETAILS_MAX = 12,
};

/* In plain text. */
typedef struct {
    const char *heading; /* null for a remark on all the findings */
    const char *text;
    const char *details[FINDING_DETAILS_MAX];
    size_t detail_count; /* any beyond those are only counted */
} finding;

typedef struct {
    const results *source;
    const finding *findings; /* ended by one without text */
    const figure *figures;   /* they are skipped, or saved in the report's folder */
    size_t figure_count;
} report;

bool report_write(const report *self, const char *folder, problem *error);

/* A paragraph for a paper that says how a study's results were made. */
const char *methods_of(arena *owner, const results *source);

/* The summary, as the tables of the report. */
void report_tables_write(FILE *out, const results *source);

#endif
