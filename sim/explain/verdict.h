/* Answers the question why a pair has no key. */
#ifndef SIM_VERDICT_H
#define SIM_VERDICT_H

#include "sim/explain/replay.h"

enum {
    VERDICT_REASONS_MAX = 8, /* two on the pair, and three on each side */
};

typedef struct {
    const char *state;                        /* "secure", "one-way", "mismatched" or "none" */
    const char *reasons[VERDICT_REASONS_MAX]; /* a line each */
    size_t count;
    const char *cause; /* a line too; null unless it is a neighbor pair without a key */
} verdict;

/* On the moment at which the run's pairs were scored. */
verdict verdict_of(arena *owner, const replay *run);

#endif
