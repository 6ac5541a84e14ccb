/* Scores a run by ground truth: the key bytes at both ends of each pair, never a node's claim. */
#ifndef SIM_SCORE_H
#define SIM_SCORE_H

#include "sim/run/run.h"
#include "sim/score/exposure.h"
#include "sim/score/metrics.h"

typedef enum {
    PAIR_NONE,
    PAIR_ONE_WAY,
    PAIR_MISMATCHED,
    PAIR_SECURE,
} pair_state;

typedef struct {
    bool neighbors;
    pair_state state;
    ticks secure_since; /* if it is secure */
    bool confirmed;     /* at both ends, by the end of the run */
    bool working;       /* as neighbors, each could open Data from the other at the end */
} pair_score;

pair_score score_pair(const run_record *record, const run_setup *setup, uint32_t a, uint32_t b);

/* Whether it is a neighbor pair that should have a key and has none, which diagnosis_of() explains.
 */
static inline bool pair_has_cause(const run_record *record, pair_score pair)
{
    return record->keys && pair.neighbors && pair.state != PAIR_SECURE;
}

/* For one node, the pairs are those that it is part of. */
metric_values score_node(const run_record *record, const run_setup *setup, uint32_t node,
                         exposure exposed, const bool *reachable);
metric_values score_run(const run_record *record, const run_setup *setup);

#endif
