/* Sorts points, and forecasts the runs that would settle what is open. */
#include "sim/analysis/ranking.h"

#include <stdlib.h>

static int by_cost(const void *left, const void *right)
{
    const ranked_point *a = left, *b = right;
    if (a->hidden_runs != b->hidden_runs)
        return a->hidden_runs < b->hidden_runs ? -1 : 1;
    if (a->cost != b->cost)
        return a->cost < b->cost ? -1 : 1;
    return (a->point > b->point) - (a->point < b->point);
}

/* False if the point is not among those asked about. */
static bool judge(ranked_point *self, const question *asked)
{
    for (size_t i = 0; i < asked->target_count; i++) {
        const target_verdict verdict = target_judge(&asked->targets[i], self->point);
        if (verdict == TARGET_MISSED && asked->targets[i].of.axis)
            return false;
        self->verdict = verdict < self->verdict ? verdict : self->verdict;
    }
    return !isnan(self->cost);
}

ranking ranking_make(arena *owner, const question *asked)
{
    const size_t points = asked->objective.study->points;
    ranked_point *each = ARENA_ARRAY(owner, ranked_point, points);
    ranking out = {.each = each};
    for (size_t point = 0; point < points; point++) {
        const sample values = outcome_sample(&asked->objective, point);
        const size_t empty = asked->objective.study->first.runs - values.runs;
        each[out.count] =
            (ranked_point){point, outcome_hides_runs(&asked->objective, values) ? empty : 0,
                           asked->most ? -values.mean : values.mean, TARGET_MET};
        if (judge(&each[out.count], asked))
            out.count++;
    }
    qsort(each, out.count, sizeof *each, by_cost);
    for (size_t i = 0; i < out.count; i++)
        if (each[i].verdict == TARGET_MET && out.met++ == 0)
            out.best = &each[i];
    return out;
}

static double shortfall(const question *asked, size_t point)
{
    double sum = 0;
    for (const target *each = asked->targets; each < asked->targets + asked->target_count; each++) {
        if (each->of.axis)
            continue;
        const double excess = outcome_sample(&each->of, point).mean - each->limit;
        const double missing = each->at_least ? -excess : excess;
        sum += missing < 0 ? 0 : missing / (each->limit != 0 ? fabs(each->limit) : 1);
    }
    return sum;
}

const ranked_point *ranking_nearest(const ranking *self, const question *asked)
{
    const ranked_point *nearest = NULL;
    double least = INFINITY;
    for (const ranked_point *each = self->each; each < self->each + self->count; each++) {
        const double own = shortfall(asked, each->point);
        if (own < least) {
            least = own;
            nearest = each;
        }
    }
    return nearest;
}

/* The next number of runs to try. A forecast is rough, so they are round. */
static size_t next_round_number(size_t runs)
{
    static const size_t leads[] = {10, 15, 20, 30, 40, 50, 70};
    if (runs < 5)
        return 5;
    for (size_t scale = 1;; scale *= 10)
        for (size_t i = 0; i < COUNT_OF(leads); i++)
            if (leads[i] * scale > runs)
                return leads[i] * scale;
}

/* An outcome that is defined in only some runs stays so. */
static sample forecast(const outcome *of, sample values, size_t runs)
{
    return outcome_forecast(values, values.runs * runs / of->study->first.runs);
}

size_t ranking_runs_to_separate(const question *asked, size_t point, size_t other)
{
    const outcome *of = &asked->objective;
    const sample differences = outcome_difference(of, point, other);
    size_t runs = of->study->first.runs;
    while (differences.runs > 1 && (runs = next_round_number(runs)) <= RANKING_RUNS_MAX) {
        const estimate then = outcome_interval_of_difference(of, forecast(of, differences, runs));
        if (then.low > 0 || then.high < 0)
            return runs;
    }
    return 0;
}

/* One target that is missed settles a point, but to meet them takes all. */
static bool is_settled_by(const question *asked, size_t point, size_t runs)
{
    bool all_met = true;
    for (const target *each = asked->targets; each < asked->targets + asked->target_count; each++) {
        if (each->of.axis)
            continue;
        const sample now = outcome_sample(&each->of, point);
        if (now.runs < 2)
            return false; /* there is no deviation to forecast from */
        const target_verdict then =
            target_judge_sample(each, point, forecast(&each->of, now, runs));
        if (then == TARGET_MISSED)
            return true;
        all_met &= then == TARGET_MET;
    }
    return all_met;
}

size_t ranking_runs_to_settle(const question *asked, size_t point)
{
    size_t runs = asked->objective.study->first.runs;
    while ((runs = next_round_number(runs)) <= RANKING_RUNS_MAX)
        if (is_settled_by(asked, point, runs))
            return runs;
    return 0;
}
