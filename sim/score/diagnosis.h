/* Gives each neighbor pair without a key its one cause. The columns, the advice after a run, the
 * report and "explain" all read this. */
#ifndef SIM_DIAGNOSIS_H
#define SIM_DIAGNOSIS_H

#include "sim/run/run.h"
#include "sim/score/metrics.h"

/* For a neighbor pair that is not secure, in a run that makes keys. */
pair_cause diagnosis_of(const run_record *record, const run_setup *setup, uint32_t a, uint32_t b);

/* Whether an event had befallen the node when the pairs were scored. */
bool diagnosis_had_event(const run_record *record, const run_setup *setup, uint32_t node);

/* As in links.csv. */
const char *cause_name(pair_cause cause);

/* In plain words, as in "a message found a queue full". */
const char *cause_meaning(pair_cause cause);

/* The metric that counts the pairs with this cause. */
metric cause_metric(pair_cause cause);

typedef struct {
    pair_cause cause;
    double share; /* of the pairs without a key */
} cause_share;

/* Lists the causes that occur in these counts, commonest first, and returns how many there are. */
size_t cause_shares(cause_share out[CAUSE_COUNT], const metric_values *counts);

/* "37%", which is never rounded to none or all. */
const char *cause_percent(arena *owner, double share);

/* "1 of 4 nodes is cut off", for a mean over runs. */
const char *diagnosis_of_cut_off(arena *owner, double cut_off, double nodes);

#endif
