/* The points of a study in the order of an objective, each judged by some targets. */
#ifndef SIM_RANKING_H
#define SIM_RANKING_H

#include "sim/analysis/target.h"

enum {
    RANKING_RUNS_MAX = 100000, /* that a forecast goes up to */
};

typedef struct {
    const target *targets;
    size_t target_count;
    outcome objective;
    bool most; /* whether more of it is better */
} question;

typedef struct {
    size_t point;
    size_t hidden_runs;     /* in which the objective is empty, where that may flatter its mean */
    double cost;            /* the mean of the objective, negated if more is better */
    target_verdict verdict; /* the worst over the targets */
} ranked_point;

/* Those with the fewest hidden runs come first, among them the best, and equals in their own order.
 * Points that an equation rules out, or at which the objective is not defined, are left out. */
typedef struct {
    const ranked_point *each;
    size_t count;
    size_t met;               /* how many meet every target */
    const ranked_point *best; /* the first of those; null if there is none */
} ranking;

ranking ranking_make(arena *owner, const question *asked);

/* The point whose means fall least short of the limits, each in proportion to its limit. Null if
 * no point has them all defined. */
const ranked_point *ranking_nearest(const ranking *self, const question *asked);

/* These forecast how many runs it would take, if the means and deviations stayed as they are. They
 * are 0 if RANKING_RUNS_MAX would not do. */

/* Until the paired interval of the difference in the objective leaves out 0. */
size_t ranking_runs_to_separate(const question *asked, size_t point, size_t other);

/* Until a point whose verdict is open has one. */
size_t ranking_runs_to_settle(const question *asked, size_t point);

#endif
