/* The names in a result folder. */
#ifndef SIM_RESULT_NAMES_H
#define SIM_RESULT_NAMES_H

#define RESULT_SCENARIO "scenario.yaml"
#define RESULT_STORE "runs.store"
#define RESULT_RUNS "runs.csv"
#define RESULT_SUMMARY "summary.csv"     /* not in a shard */
#define RESULT_SHARD "partial-shard.txt" /* only in a shard */
#define RESULT_FIGURE "figure"           /* the main one; see plotted.h */
#define RESULT_REPORT "report.html"
#define RESULT_STAGING "runs.kept" /* only while it is being extended */
#define RESULT_DETAIL "detail"     /* holds a folder POINT-RUN for each run */

#endif
