/* Compares the leading metric between the values of each key, run by run, and gives the causes
 * of the readings that were lost and of the pairs that got no key. */
#include "sim/report/findings.h"

#include <stdlib.h>

#include "sim/analysis/outcome.h"
#include "sim/plot/label.h"
#include "sim/plot/wording.h"
#include "sim/scenario/caption.h"
#include "sim/scenario/subject.h"
#include "sim/score/delivery.h"
#include "sim/score/diagnosis.h"
#include "sim/score/losses.h"

enum {
    FINDINGS_MAX = 7,
    RUNS_MAX = 2000000, /* over all points */
    VALUE_LENGTH_MAX = 60,
};

/* The least rise in the ratio for which a retransmission pays. */
#define PAYING_RISE 0.01

typedef struct {
    results *source;
    arena *memory;
    const sweep *swept;
    outcome leading;
    const char *noun; /* for that metric */
    finding *all;
    size_t count;
} inquiry;

/* A step of a key, with what it is sorted by. */
typedef struct {
    size_t index;
    double rank;
} ranked;

static int by_rank(const void *a, const void *b)
{
    const ranked *left = a, *right = b;
    return left->rank != right->rank ? (left->rank > right->rank) - (left->rank < right->rank)
                                     : (left->index > right->index) - (left->index < right->index);
}

static finding *add_finding(inquiry *self, const char *heading, const char *text)
{
    self->all[self->count] = (finding){heading, .text = text};
    return &self->all[self->count++];
}

static void add_detail(finding *self, const char *text)
{
    if (self->detail_count < FINDING_DETAILS_MAX)
        self->details[self->detail_count] = text;
    self->detail_count++;
}

static const char *value_of(const inquiry *self, const sweep_axis *axis, size_t index)
{
    return label_shorten(self->memory, wording_of_step(self->memory, axis, index),
                         VALUE_LENGTH_MAX);
}

/* The values of all keys that vary, but for one, which may be null. */
static const char *settings_at(const inquiry *self, size_t point, const sweep_axis *but)
{
    const char *text = "";
    for (const sweep_axis *axis = self->swept->axes; axis < self->swept->axes + self->swept->count;
         axis++)
        if (axis != but && axis->count > 1)
            text = ARENA_FORMAT(
                self->memory, "%s%s%s", text, *text ? ", " : "",
                wording_of_setting(self->memory, axis, sweep_index_at(self->swept, axis, point)));
    return label_shorten(self->memory, text, (size_t)4 * VALUE_LENGTH_MAX);
}

static const char *spell(const inquiry *self, estimate value)
{
    return wording_of_estimate(self->memory, series_value_of(value));
}

static const char *spell_difference(const inquiry *self, estimate value)
{
    const double margin = 100 * (value.high - value.mean);
    const int decimals = margin < 0.5 ? 2 : 1;
    if (!metric_is_share(self->leading.alone) || value.is_cut)
        return spell(self, value);
    if (isnan(margin))
        return ARENA_FORMAT(self->memory, "%.1f percentage points", 100 * value.mean);
    return ARENA_FORMAT(self->memory, "%.*f ± %.*f percentage points", decimals, 100 * value.mean,
                        decimals, margin);
}

static bool is_within_chance(estimate difference)
{
    return difference.low <= 0 && difference.high >= 0;
}

/* What one key does to the leading metric, on average over the others. */
typedef struct {
    const sweep_axis *axis;
    ranked *steps; /* from the lowest mean up; those without one are left out */
    size_t count;
    estimate spread; /* between the first and the last */
} effect;

static estimate contrast(const inquiry *self, const sweep_axis *axis, size_t step, size_t baseline,
                         double comparisons)
{
    return outcome_interval_of_difference(
        &self->leading, outcome_contrast(&self->leading, axis, step, baseline, comparisons));
}

static effect effect_of(const inquiry *self, const sweep_axis *axis)
{
    const series *means = results_series(self->source, self->leading.alone);
    effect found = {axis, ARENA_ARRAY(self->memory, ranked, axis->count), .spread.mean = NAN};
    double *counts = ARENA_ARRAY(self->memory, double, axis->count);
    for (size_t point = 0; point < self->source->study.points; point++)
        if (!isnan(means->values[point].mean)) {
            const size_t step = sweep_index_at(self->swept, axis, point);
            found.steps[step].rank += means->values[point].mean;
            counts[step]++;
        }
    for (size_t step = 0; step < axis->count; step++)
        if (counts[step] > 0)
            found.steps[found.count++] = (ranked){step, found.steps[step].rank / counts[step]};
    qsort(found.steps, found.count, sizeof *found.steps, by_rank);

    /* The extremes were picked from all pairs of values, and chance had each pair to work on. */
    if (found.count > 1)
        found.spread = contrast(self, axis, found.steps[found.count - 1].index, found.steps->index,
                                (double)found.count * (double)(found.count - 1) / 2);
    return found;
}

static int by_spread(const void *a, const void *b)
{
    const effect *left = a, *right = b;
    return by_rank(&(ranked){(size_t)(left->axis > right->axis), -left->spread.mean},
                   &(ranked){(size_t)(right->axis > left->axis), -right->spread.mean});
}

static const char *spell_effect(const inquiry *self, const effect *found)
{
    return ARENA_FORMAT(self->memory, "from %s to %s, the %s rises by %s%s.",
                        value_of(self, found->axis, found->steps->index),
                        value_of(self, found->axis, found->steps[found->count - 1].index),
                        self->noun, spell_difference(self, found->spread),
                        is_within_chance(found->spread) ? ", which is within chance" : "");
}

static void find_what_mattered(inquiry *self, const effect *effects, size_t count)
{
    const effect *most = NULL;
    for (size_t i = count; i-- > 0;)
        most = is_within_chance(effects[i].spread) ? most : &effects[i];
    finding *said = add_finding(
        self, "What mattered most",
        !most ? ARENA_FORMAT(self->memory, "No key moved the %s beyond chance.", self->noun)
              : ARENA_FORMAT(self->memory, "%s%s: %s", wording_of_key(most->axis->spec),
                             count == 1        ? ""
                             : most == effects ? " had the largest effect"
                                               : " had the largest effect that is beyond chance",
                             spell_effect(self, most)));
    for (const effect *each = effects; each < effects + count; each++) {
        const bool is_close = most && each > most && !is_within_chance(each->spread) &&
                              each->spread.high >= most->spread.low;
        if (each != most)
            add_detail(said, ARENA_FORMAT(
                                 self->memory, "%s%s: %s", wording_of_key(each->axis->spec),
                                 is_close ? " may matter as much" : "", spell_effect(self, each)));
    }
}

static void find_ties(inquiry *self, const effect *effects, size_t count)
{
    finding *said = add_finding(self, "What is within chance", NULL);
    for (const effect *each = effects; each < effects + count; each++)
        for (size_t i = each->count - 1; i > 0; i--) {
            const size_t higher = each->steps[i].index, lower = each->steps[i - 1].index;
            const estimate gap = contrast(self, each->axis, higher, lower, 1);
            if (!is_within_chance(gap))
                continue;
            add_detail(said, said->detail_count >= FINDING_DETAILS_MAX
                                 ? NULL
                                 : ARENA_FORMAT(self->memory, "%s: %s and %s, which differ by %s.",
                                                wording_of_key(each->axis->spec),
                                                value_of(self, each->axis, higher),
                                                value_of(self, each->axis, lower),
                                                spell_difference(self, gap)));
        }
    said->text =
        said->detail_count > 0
            ? "With each key's values put in order of their means, these runs cannot tell the "
              "following from the next:"
            : "Nothing: with each key's values put in order of their means, each differs from the "
              "next by more than chance.";
}

/* Along the line that begins at this point; or, for null, on average over all lines. */
static estimate rise_to(const inquiry *self, const sweep_axis *axis, const ranked *step,
                        const size_t *first)
{
    const size_t stride = sweep_stride(self->swept, axis);
    if (!first)
        return contrast(self, axis, step->index, step[-1].index, 1);
    return outcome_interval_of_difference(
        &self->leading, outcome_difference(&self->leading, *first + step->index * stride,
                                           *first + step[-1].index * stride));
}

static const char *spell_rise(const inquiry *self, const ranked *step, estimate rise)
{
    return ARENA_FORMAT(self->memory, "from %.0f to %.0f adds %s", step[-1].rank, step->rank,
                        spell_difference(self, rise));
}

/* `steps` are the numbers of retransmissions, from the least. */
static const char *judge_line(const inquiry *self, const sweep_axis *axis, const ranked *steps,
                              const size_t *first)
{
    const ranked *enough = &steps[axis->count - 1];
    const char *paying = "", *idle = "";
    bool sure = true;
    if (first && subject_lacks_keys_at(&self->source->study, *first))
        return "no keys are made, so there is nothing to send again.";
    for (; enough > steps; enough--) {
        const double least = PAYING_RISE * (enough->rank - enough[-1].rank);
        const estimate rise = rise_to(self, axis, enough, first);
        if (rise.runs == 0)
            return "there are no neighbor pairs to judge by.";
        if (rise.mean >= least) {
            sure &= rise.low >= least;
            paying = spell_rise(self, enough, rise);
            break;
        }
        sure &= rise.high < least;
        idle = spell_rise(self, enough, rise);
    }
    return ARENA_FORMAT(self->memory, "they %s%s %.0f: going %s%s%s.", sure ? "" : "seem to ",
                        *idle ? "stop paying after" : "pay all the way to", enough->rank, paying,
                        *paying && *idle ? ", and " : "", idle);
}

static void find_last_paying(inquiry *self)
{
    const sweep_axis *axis = sweep_find(self->swept, SCENARIO_KEY(protocol.retransmissions));
    if (!axis || axis->count < 2)
        return;
    const size_t stride = sweep_stride(self->swept, axis),
                 lines = self->source->study.points / axis->count;
    ranked *steps = ARENA_ARRAY(self->memory, ranked, axis->count);
    for (size_t i = 0; i < axis->count; i++)
        steps[i] =
            (ranked){i, study_values(&self->source->study, i * stride).protocol.retransmissions};
    qsort(steps, axis->count, sizeof *steps, by_rank);

    finding *said = add_finding(
        self, "Where retransmissions stop paying",
        ARENA_FORMAT(
            self->memory,
            "%s %s A retransmission pays if it adds 1 percentage point to the ratio; where it only "
            "seems so, more runs would tell.",
            lines > 1 ? "On average over the other keys," : "Here",
            judge_line(self, axis, steps, NULL)));
    for (size_t line = 0; lines > 1 && line < lines; line++) {
        const size_t first = line / stride * axis->count * stride + line % stride;
        add_detail(said,
                   line >= FINDING_DETAILS_MAX
                       ? NULL
                       : ARENA_FORMAT(self->memory, "With %s, %s", settings_at(self, first, axis),
                                      judge_line(self, axis, steps, &first)));
    }
}

/* NaN where the folder is older than the metric. */
static double mean_at(const inquiry *self, metric which, size_t point)
{
    const series *means = results_series(self->source, which);
    return means ? means->values[point].mean : NAN;
}

/* Adds the item at this place to a list of `count`. */
static const char *add_share(const inquiry *self, const char *text, size_t place, size_t count,
                             const char *name, double share, const char *meaning)
{
    return ARENA_FORMAT(self->memory, "%s%s %s for %s (%s)", text,
                        place == 0          ? ""
                        : place + 1 < count ? ","
                                            : ", and",
                        name, cause_percent(self->memory, share), meaning);
}

static const char *spell_causes(const inquiry *self, size_t point)
{
    metric_values counts = {0};
    for (pair_cause each = 0; each < CAUSE_COUNT; each++)
        counts.of[cause_metric(each)] = mean_at(self, cause_metric(each), point);
    cause_share shares[CAUSE_COUNT];
    const size_t count = cause_shares(shares, &counts);
    const char *text =
        count > 0 ? "Of the pairs without a key, the cause is"
                  : "The version that made this folder did not record why pairs have no key";
    for (size_t i = 0; i < count; i++)
        text = add_share(self, text, i, count, cause_name(shares[i].cause), shares[i].share,
                         cause_meaning(shares[i].cause));
    return text;
}

static const char *spell_speed(const inquiry *self, size_t point)
{
    const series *times = results_series(self->source, METRIC_HALF_KEYED_S);
    if (!times)
        return "";
    const double runs = isnan(times->values[point].mean) ? 0 : times->values[point].runs;
    const uint32_t all = self->source->study.first.runs;
    if (runs == 0)
        return " In no run did half of the pairs get a key.";
    return ARENA_FORMAT(
        self->memory, " Half of the pairs had a key after %s s%s.",
        wording_of_value(self->memory, times, point),
        runs < all
            ? ARENA_FORMAT(self->memory, ", in the %.0f of %u runs that got so far", runs, all)
            : "");
}

static const char *judge_point(const inquiry *self, size_t point)
{
    const char *ratio =
        wording_of_value(self->memory, results_series(self->source, METRIC_SECURE_RATIO), point);
    const double cut_off = mean_at(self, METRIC_CUT_OFF_NODES, point);
    const char *text = "";
    if (mean_at(self, METRIC_SECURE_PAIRS, point) < mean_at(self, METRIC_NEIGHBOR_PAIRS, point))
        text = ARENA_FORMAT(self->memory, " %s.", spell_causes(self, point));
    else if (mean_at(self, METRIC_LARGEST_COMPONENT, point) >= 1 && !(cut_off > 0))
        text = " In every run, every neighbor pair got a key.";
    else if (!(cut_off > 0))
        text = " No neighbor pair lacks a key, but the keys do not connect all nodes.";
    if (cut_off > 0)
        text = ARENA_FORMAT(
            self->memory,
            " But %s: a node without neighbors is in no pair, so the ratio leaves it out.%s",
            diagnosis_of_cut_off(self->memory, cut_off, mean_at(self, METRIC_NODES, point)), text);
    return ARENA_FORMAT(self->memory, "%s.%s%s", ratio, text, spell_speed(self, point));
}

static const char *spell_at(const inquiry *self, metric which, size_t point)
{
    const series *means = results_series(self->source, which);
    return means ? wording_of_value(self->memory, means, point) : "unknown";
}

static const char *spell_fates(const inquiry *self, size_t point)
{
    metric_values counts = {0};
    for (reading_fate each = 0; each < FATE_COUNT; each++)
        counts.of[fate_metric(each)] = mean_at(self, fate_metric(each), point);
    loss_share shares[FATE_COUNT];
    const size_t count = loss_shares(shares, &counts);
    const char *text =
        count > 0 ? "Of the readings that did not arrive, the fate is" : "No reading was lost";
    for (size_t i = 0; i < count; i++)
        text = add_share(self, text, i, count, fate_name(shares[i].fate), shares[i].share,
                         loss_meaning(shares[i].fate));
    return text;
}

static const char *spell_life(const inquiry *self, size_t point)
{
    const study *held = &self->source->study;
    const series *deaths = results_series(self->source, METRIC_FIRST_DEATH_DAYS);
    if (deaths && !isnan(deaths->values[point].mean)) {
        const double runs = deaths->values[point].runs;
        return ARENA_FORMAT(
            self->memory,
            " The first node died after %s days%s. A dead node makes no readings, so the ratio "
            "does not count what it would have sent; %s nodes were dead at the end.",
            spell_at(self, METRIC_FIRST_DEATH_DAYS, point),
            runs < held->first.runs
                ? ARENA_FORMAT(self->memory, ", in the %.0f of %u runs in which any died", runs,
                               held->first.runs)
                : "",
            spell_at(self, METRIC_DEAD_NODES, point));
    }
    const char *none = mean_at(self, METRIC_DEAD_NODES, point) == 0 ? " No node died." : "";
    return isnan(mean_at(self, METRIC_LIFETIME_DAYS, point))
               ? none
               : ARENA_FORMAT(self->memory,
                              "%s The first battery would be empty after %s days, if %s.", none,
                              spell_at(self, METRIC_LIFETIME_DAYS, point),
                              caption_life(self->memory, held));
}

static const char *judge_delivery(const inquiry *self, size_t point)
{
    const char *speed =
        mean_at(self, METRIC_READINGS_DELIVERED, point) > 0
            ? ARENA_FORMAT(self->memory,
                           " Delivered readings took a median of %s s, and %s hops on average.",
                           spell_at(self, METRIC_LATENCY_S, point),
                           spell_at(self, METRIC_HOPS, point))
            : "";
    return ARENA_FORMAT(self->memory, "%s.%s %s.%s", spell_at(self, METRIC_DELIVERY_RATIO, point),
                        speed, spell_fates(self, point), spell_life(self, point));
}

/* A ratio, and how to tell what holds it down at a point. */
typedef struct {
    metric ratio;
    const char *heading, *name, *further;
    const char *(*judge)(const inquiry *self, size_t point);
} limit;

#define OF_CAUSES                                                                                  \
    "links.csv has the cause of each pair without a key, and \"tinyake explain\" tells its story."

static const limit of_keys = {METRIC_SECURE_RATIO, "What limits the ratio", "ratio", OF_CAUSES,
                              judge_point};
static const limit of_keys_under_traffic = {METRIC_SECURE_RATIO,
                                            "What limits the secure-connection ratio",
                                            "secure-connection ratio", OF_CAUSES, judge_point};
static const limit of_delivery = {
    METRIC_DELIVERY_RATIO, "What reached the sinks", "delivery ratio",
    "nodes.csv has the delivery ratio and the fates of each node's readings.", judge_delivery};

static void find_limits(inquiry *self, const limit *of)
{
    const series_value *ratios = results_series(self->source, of->ratio)->values;
    size_t ends[2] = {0, 0}; /* the points of the highest ratio and the lowest */
    for (size_t point = 0; point < self->source->study.points; point++) {
        if (isnan(ratios[ends[0]].mean) || ratios[point].mean > ratios[ends[0]].mean)
            ends[0] = point;
        if (isnan(ratios[ends[1]].mean) || ratios[point].mean < ratios[ends[1]].mean)
            ends[1] = point;
    }
    if (isnan(ratios[ends[0]].mean))
        return;
    finding *said = add_finding(self, of->heading, of->further);
    if (ends[0] == ends[1])
        said->text = ARENA_FORMAT(self->memory, "The %s is %s %s", of->name,
                                  of->judge(self, ends[0]), said->text);
    for (size_t i = 0; i < 2 && ends[0] != ends[1]; i++)
        add_detail(said, ARENA_FORMAT(self->memory, "It is %s at point %zu (%s), at %s",
                                      i == 0 ? "highest" : "lowest", ends[i],
                                      settings_at(self, ends[i], NULL), of->judge(self, ends[i])));
}

static void find_idle_attackers(inquiry *self)
{
    finding *said = NULL;
    const size_t points = self->source->study.points;
    for (size_t point = 0; point < points; point++) {
        const double idle = mean_at(self, METRIC_IDLE_ATTACKERS, point);
        if (!(idle > 0))
            continue;
        if (!said)
            said = add_finding(self, "Attacks that were not tried",
                               "Some attackers were out of range of every node, or did nothing "
                               "while they were active. "
                               "The results say nothing of how a scheme stands up to those.");
        add_detail(said, said->detail_count >= FINDING_DETAILS_MAX
                             ? NULL
                             : ARENA_FORMAT(
                                   self->memory, "Idle attackers in a run%s: %.3g on average.",
                                   points > 1 ? ARENA_FORMAT(self->memory, " at point %zu (%s)",
                                                             point, settings_at(self, point, NULL))
                                              : "",
                                   idle));
    }
}

static const char *remark_on_method(const inquiry *self, size_t keys)
{
    if (self->source->study.first.runs < 2)
        return "A single run gives no interval, so any difference here may be chance. Set runs to "
               "10 or more.";
    return ARENA_FORMAT(
        self->memory,
        "Differences are taken run by run, and have 95%% intervals. That between a key's best "
        "and worst value is widened for the number of pairs they were picked from.%s",
        keys > 1 ? " A key's values are compared on average over the other keys, which can hide "
                   "lines that cross."
                 : "");
}

static bool is_defined_anywhere(const inquiry *self)
{
    const study *held = &self->source->study;
    for (size_t row = 0; row < held->points * held->first.runs; row++)
        if (!isnan(self->leading.values[row]))
            return true;
    return false;
}

static void find_all(inquiry *self)
{
    const study *held = &self->source->study;
    effect *effects = ARENA_ARRAY(self->memory, effect, self->swept->count);
    size_t count = 0;
    for (size_t i = 0; i < self->swept->count; i++) {
        effects[count] = effect_of(self, &self->swept->axes[i]);
        count += isnan(effects[count].spread.mean) ? 0 : 1;
    }
    qsort(effects, count, sizeof *effects, by_spread);

    if (held->has_readings)
        find_limits(self, &of_delivery);
    if (count > 0)
        find_what_mattered(self, effects, count);
    if (!study_makes_keys(held) && count == 0)
        add_finding(
            self, "What was received",
            ARENA_FORMAT(self->memory, "A frame was received by %s nodes.",
                         wording_of_value(self->memory,
                                          results_series(self->source, self->leading.alone), 0)));
    if (!subject_lacks_keys(held)) {
        find_last_paying(self);
        find_limits(self, held->has_readings ? &of_keys_under_traffic : &of_keys);
    }
    find_idle_attackers(self);
    if (count > 0 && held->first.runs > 1)
        find_ties(self, effects, count);
    if (count > 0)
        add_finding(self, NULL, remark_on_method(self, count));
}

const finding *findings_of(results *source)
{
    const study *held = &source->study;
    inquiry self = {source, &source->memory, &held->swept,
                    .noun = held->has_readings        ? "delivery ratio"
                            : !study_makes_keys(held) ? "number of receptions per frame"
                                                      : "secure-connection ratio",
                    .all = ARENA_ARRAY(&source->memory, finding, FINDINGS_MAX + 1)};
    problem trouble = {0};
    if ((uint64_t)held->points * held->first.runs > RUNS_MAX)
        add_finding(&self, NULL, "There are none for a study of more than 2,000,000 runs.");
    else if (!outcome_read(&self.leading, source, metric_name(subject_headline(held)),
                           origin_of(source->folder), &trouble))
        add_finding(&self, NULL,
                    ARENA_FORMAT(self.memory, "There are none, as the runs cannot be read: %s",
                                 trouble.message));
    else if (!is_defined_anywhere(&self))
        add_finding(&self, NULL,
                    ARENA_FORMAT(self.memory, "There are none, as no run has a %s.", self.noun));
    else
        find_all(&self);
    return self.all;
}
