/* Says what each figure of the summary shows, and what its reader must know. */
#include "sim/plot/metric_figures.h"

#include <string.h>

#include "sim/plot/chart.h"
#include "sim/plot/conditions.h"
#include "sim/plot/wording.h"
#include "sim/scenario/caption.h"
#include "sim/scenario/subject.h"
#include "sim/stats/intervals.h"

#define NO_ENERGY "no energy was counted, as under \"cost: none\"; set cost to paper or telosb"

typedef struct {
    metric counted_in;
    const char *label;
} part;

static void note_renewal(figure *target, results_set sources)
{
    arena *owner = &target->memory;
    const char *first = caption_life(owner, &sources.all->study), *all = first;
    for (const results *source = sources.all + 1; source < sources.all + sources.count; source++) {
        const char *own = caption_life(owner, &source->study);
        if (strcmp(own, first) != 0)
            all = ARENA_FORMAT(owner, "%s; in %s, if %s", all, source->label, own);
    }
    figure_note(target, "A battery lasts so long if %s.", all);
}

static void note_basis(figure *target, results_set sources, const measure *shown)
{
    const char *basis = wording_of_basis(&target->memory, &sources.all->study);
    double fewest = INFINITY;
    bool undefined = false;
    for (const results *source = sources.all; source < sources.all + sources.count; source++) {
        const uint32_t runs = source->study.first.runs;
        if (runs != sources.all->study.first.runs)
            basis = ARENA_FORMAT(&target->memory, "%s; in %s, %s", basis, source->label,
                                 wording_of_basis(&target->memory, &source->study));
        for (size_t point = 0; point < source->study.points; point++)
            for (size_t each = 0; each < shown->count; each++) {
                const series_value value = measure_at(shown, each, source, point);
                undefined |= value.runs == 0;
                fewest = value.runs > 0 && value.runs < runs ? fmin(fewest, value.runs) : fewest;
            }
    }
    figure_note(target, "Simulated: %s.", basis);
    if (isfinite(fewest))
        figure_note(target,
                    "Runs in which this is not defined are left out, leaving as few as %.0f.",
                    fewest);
    if (undefined)
        figure_note(target, "Where no run defines this, nothing is drawn.");
}

/* The measure's label without its unit, and then the keys. */
static const char *title_of(arena *owner, const chart *shape, const measure *shown)
{
    const char *unit = strrchr(shown->label, '(');
    const char *title =
        unit ? ARENA_FORMAT(owner, "%.*s", (int)(unit - 1 - shown->label), shown->label)
             : shown->label;
    for (size_t i = 0; i < shape->axis_count; i++)
        title = ARENA_FORMAT(owner, "%s %s %s", title,
                             i > 0                                            ? "and"
                             : shape->axis_count == 1 && shape->axes->numeric ? "against"
                                                                              : "by",
                             wording_in_sentence(owner, wording_of_key(shape->axes[i].key)));
    return title;
}

static void draw(figure *target, results_set sources, chart_keys against, const measure *shown)
{
    if (strstr(shown->parts->metric, metric_name(METRIC_LIFETIME_DAYS)))
        note_renewal(target, sources);
    note_basis(target, sources, shown);
    const chart shape = chart_arrange(target, sources, against, shown);
    target->title = title_of(&target->memory, &shape, shown);
    target->conditions = conditions_of(&target->memory, sources, NULL);
    if (shape.line_count == 0)
        target->skipped = ARENA_FORMAT(&target->memory, "no run has a %s", shown->parts->metric);
    else if (against.count == 2)
        heat_map_draw(target, &shape, shown);
    else if (against.count == 0)
        row_chart_draw_values(target, &shape, shown);
    else
        (shape.axes->numeric ? line_chart_draw : row_chart_draw)(target, &shape, shown);
}

static bool has_other_working_ratio(results_set sources)
{
    for (size_t i = 0; i < sources.count; i++)
        if (study_makes_keys(&sources.all[i].study) && results_working_ratio(&sources.all[i]))
            return true;
    return false;
}

/* Whether a folder has the metric, but not in all of its runs. */
static bool has_gaps(results_set sources, metric which)
{
    for (const results *source = sources.all; source < sources.all + sources.count; source++) {
        const series *found = results_series(source, which);
        for (size_t point = 0; found && point < source->study.points; point++)
            if (found->values[point].runs < source->study.first.runs)
                return true;
    }
    return false;
}

void metric_figure(figure *target, results_set sources, const char *name, chart_keys against)
{
    const metric which = metric_named(name);
    const measure shown = measure_of_metric(name);
    const measure pairs = measure_of_metric(metric_name(METRIC_NEIGHBOR_PAIRS));
    if (strcmp(name, SUMMARY_GAIN_NAME) == 0)
        figure_note(target,
                    "Each run is paired with itself at the number of retransmissions before.");
    if (strcmp(name, metric_name(METRIC_SECURE_RATIO)) == 0 && has_other_working_ratio(sources))
        figure_note(target,
                    "The working ratio, which is taken at the end of a run, differs from this.");
    if (metric_caveat(which) &&
        (which != METRIC_FIRST_DEATH_DAYS || has_gaps(sources, METRIC_FIRST_DEATH_DAYS)))
        figure_note(target, "%s", metric_caveat(which));
    draw(target, sources, against, &shown);
    const measure deaths = measure_of_metric(metric_name(METRIC_DEAD_NODES));
    const char *keyless = subject_lacks_keys(&sources.all->study);
    if (target->skipped && which == METRIC_FIRST_DEATH_DAYS &&
        measure_has_value(&deaths, 0, sources, false))
        target->skipped = "no node died in any run";
    else if (target->skipped && keyless && which < METRIC_READINGS_MADE)
        target->skipped = ARENA_FORMAT(&target->memory, "%s, as %s", target->skipped, keyless);
    else if (target->skipped && !measure_has_value(&pairs, 0, sources, true))
        target->skipped =
            ARENA_FORMAT(&target->memory, "%s, as there were no neighbor pairs", target->skipped);
}

void headline_figure(figure *target, results_set sources)
{
    const metric leading = subject_headline(&sources.all->study);
    if (leading == METRIC_SECURE_RATIO)
        keys_figure(target, sources);
    else
        metric_figure(target, sources, metric_name(leading), chart_default_keys(sources));
}

void keys_figure(figure *target, results_set sources)
{
    const char *leading = metric_name(METRIC_SECURE_RATIO);
    if (sweep_find(&sources.all->study.swept, SCENARIO_KEY(traffic.secure)) ||
        sources.all->study.varies[SCENARIO_KEY(traffic.secure)])
        figure_note(target, "Unsecured traffic makes no keys, and so has no ratio.");
    if (!has_other_working_ratio(sources)) {
        metric_figure(target, sources, leading, chart_default_keys(sources));
        return;
    }
    measure ratios = measure_of_metric(leading);
    ratios.panel_label = "Ratio";
    ratios.parts[0].label = "Secure after establishment";
    ratios.parts[ratios.count++] =
        (measure_part){metric_name(METRIC_WORKING_RATIO), "Working at the end"};
    figure_note(target, "A pair is working if each node could open Data from the other.");
    draw(target, sources, chart_default_keys(sources), &ratios);
}

/* Adds the parts that the folders have, which may be older than a metric. Those that are 0
 * in every run are left out, and named in the result, unless `keep_zeros`. */
static const char *add_parts(figure *target, measure *shown, results_set sources, const part *parts,
                             size_t count, bool keep_zeros)
{
    const char *zeros = "";
    for (const part *each = parts; each < parts + count; each++) {
        shown->parts[shown->count] = (measure_part){metric_name(each->counted_in), each->label};
        if (measure_has_value(shown, shown->count, sources,
                              !keep_zeros && !has_gaps(sources, each->counted_in)))
            shown->count++;
        else if (measure_has_value(shown, shown->count, sources, false))
            zeros = ARENA_FORMAT(&target->memory, "%s%s%s", zeros, *zeros ? "; " : "",
                                 wording_in_sentence(&target->memory, each->label));
    }
    return zeros;
}

/* False if no part has anything to show but a 0 in every run. */
static bool draw_parts(figure *target, results_set sources, measure shown, const part *parts,
                       size_t count)
{
    const char *zeros = add_parts(target, &shown, sources, parts, count, false);
    const chart_keys against = sources.count == 1 && sources.all->study.points == 1
                                   ? (chart_keys){0}
                                   : chart_default_keys(sources);
    if (shown.count == 0)
        return false;
    if (*zeros)
        figure_note(target, "0 in every run, and not drawn: %s.", zeros);
    if (against.count > 0 && shown.count > 1)
        figure_note(target, "Each panel has its own scale.");
    draw(target, sources, against, &shown);
    return true;
}

/* That all are 0 is a result too, and is drawn, for any one point. */
static void draw_counts(figure *target, results_set sources, measure shown, const part *parts,
                        size_t count, const char *if_none)
{
    bool is_whole = true;
    for (const part *each = parts; each < parts + count; each++) {
        const measure alone = measure_of_metric(metric_name(each->counted_in));
        if (!has_gaps(sources, each->counted_in) || measure_has_value(&alone, 0, sources, false))
            continue;
        figure_note(target, "Empty in every run, and not drawn: %s.",
                    wording_in_sentence(&target->memory, each->label));
        is_whole = false;
    }
    if (draw_parts(target, sources, shown, parts, count))
        return;
    add_parts(target, &shown, sources, parts, count, true);
    if (shown.count == 0) {
        target->skipped = "its counts are empty in every run";
        return;
    }
    if (is_whole)
        figure_note(target, "%s", if_none);
    note_basis(target, sources, &shown);
    target->title = shown.label;
    target->conditions = conditions_of(&target->memory, sources, NULL);
    row_chart_draw_values(
        target, &(chart){.lines = &(chart_line){sources.all, .title = ""}, .line_count = 1},
        &shown);
}

/* The conditions of a study of beacons leave out its cost profile. */
static void note_cost(figure *target, const study *source)
{
    if (study_makes_keys(source) || !study_fixes(source, SCENARIO_KEY(cost)))
        return;
    const char *remark = caption_remark(SCENARIO_KEY(cost), source->first.cost);
    if (remark)
        figure_note(target, "Cost %s (%s).", source->first.cost, remark);
    else
        figure_note(target, "Cost from a file.");
}

static void note_lifetime(figure *target, results_set sources)
{
    const measure lifetime = measure_of_metric(metric_name(METRIC_LIFETIME_DAYS));
    double least = INFINITY, most = -INFINITY;
    for (const results *source = sources.all; source < sources.all + sources.count; source++)
        for (size_t point = 0; point < source->study.points; point++) {
            least = fmin(least, measure_at(&lifetime, 0, source, point).mean);
            most = fmax(most, measure_at(&lifetime, 0, source, point).mean);
        }
    const char *from = wording_of_number(&target->memory, least),
               *to = wording_of_number(&target->memory, most);
    if (least > most)
        return;
    figure_note(target, "The first battery is empty after %s%s%s days.", from,
                strcmp(from, to) == 0 ? "" : " to ", strcmp(from, to) == 0 ? "" : to);
    note_renewal(target, sources);
}

void energy_figure(figure *target, results_set sources)
{
    static const part states[] = {
        {METRIC_TX_MJ, "Sending"},
        {METRIC_RX_MJ, "Listening"},
        {METRIC_CPU_MJ, "Computing"},
        {METRIC_SLEEP_MJ, "Asleep"},
    };
    /* All that a folder of version 0.1.0 has. */
    static const part uses[] = {
        {METRIC_RADIO_MJ, "Handshake radio"},
        {METRIC_LISTEN_MJ, "Listening"},
        {METRIC_COMPUTE_MJ, "Computing"},
    };
    measure shown = {"Energy per node (mJ)", .factor = 1, .per_node = true}, total = shown;
    bool by_state = true, any = false;
    for (size_t i = 0; i < sources.count; i++)
        by_state &= results_series(&sources.all[i], METRIC_TOTAL_MJ) != NULL;
    shown.without_sinks = total.without_sinks = by_state;
    total.parts[0].metric = metric_name(METRIC_TOTAL_MJ);
    add_parts(target, &shown, sources, by_state ? states : uses,
              by_state ? COUNT_OF(states) : COUNT_OF(uses), true);
    for (size_t i = 0; i < shown.count; i++)
        any |= measure_has_value(&shown, i, sources, true);
    target->title = "Where a node's energy goes";
    if (!any) {
        target->skipped = NO_ENERGY;
        return;
    }
    figure_note(target, by_state
                            ? "A bar is what the average node on a battery draws in one run. "
                              "Listening includes receiving."
                            : "Energy is counted as in the paper, with a radio that never sleeps.");
    note_lifetime(target, sources);
    note_cost(target, &sources.all->study);
    note_basis(target, sources, &shown);
    target->conditions = conditions_of(&target->memory, sources, NULL);
    const chart shape = chart_arrange(target, sources, (chart_keys){0}, &shown);
    row_chart_draw_stacks(target, &shape, &shown, by_state ? &total : NULL);
}

void handshake_figure(figure *target, results_set sources)
{
    static const part uses[] = {
        {METRIC_COMPUTE_MJ, "Computation"},
        {METRIC_RADIO_MJ, "Radio"},
    };
    const measure shown = {"Handshake energy per node (mJ)", "mJ per node", 1, .per_node = true};
    target->title = "Handshake energy per node";
    figure_note(target, "Energy is counted as in the paper, without the time spent listening.");
    if (!draw_parts(target, sources, shown, uses, COUNT_OF(uses)))
        target->skipped = NO_ENERGY;
}

void failures_figure(figure *target, results_set sources)
{
    static const part causes[] = {
        {METRIC_QUEUE_DROPS, "Queue full"},
        {METRIC_TABLE_DROPS, "Neighbor table full"},
        {METRIC_PENDING_EXPIRED, "New2 without its New1"},
        {METRIC_UNFINISHED_JOBS, "Out of time"},
        {METRIC_REJECTED_FRAMES, "Rejected"},
        {METRIC_THROTTLED_FRAMES, "Throttled"},
    };
    const measure shown = {"Frames dropped in a run", "Frames", .factor = 1};
    target->title = shown.label;
    target->skipped = subject_lacks_keys(&sources.all->study);
    if (target->skipped)
        return;
    figure_note(target,
                "These are frames that nodes gave up on; frames lost on the air are not counted.");
    draw_counts(target, sources, shown, causes, COUNT_OF(causes),
                "No node dropped a frame in any run.");
}

void fates_figure(figure *target, results_set sources)
{
    static const part fates[] = {
        {METRIC_READINGS_NO_ROUTE, "No route"},
        {METRIC_READINGS_QUEUE_FULL, "Queue full"},
        {METRIC_READINGS_TRIES_USED_UP, "Tries used up"},
        {METRIC_READINGS_NODE_DIED, "Node lost its power"},
        {METRIC_READINGS_LOOPED, "Looped"},
        {METRIC_READINGS_UNOPENED, "Acknowledged but not opened"},
        {METRIC_READINGS_UNDER_WAY, "Under way at the end"},
    };
    figure_note(target, "Each reading that did not arrive has exactly one fate.");
    draw_counts(target, sources, (measure){"Readings lost in a run", "Readings", .factor = 1},
                fates, COUNT_OF(fates), "Every reading arrived in every run.");
}

void latency_figure(figure *target, results_set sources)
{
    static const part quantiles[] = {
        {METRIC_LATENCY_S, "Median"},
        {METRIC_LATENCY_P95_S, "95th percentile"},
    };
    figure_note(target, "Only delivered readings count.");
    if (!draw_parts(target, sources, (measure){"Latency (s)", "Latency (s)", .factor = 1},
                    quantiles, COUNT_OF(quantiles)))
        target->skipped = "no reading was delivered";
}

void lifetime_figure(figure *target, results_set sources)
{
    const measure deaths = measure_of_metric(metric_name(METRIC_FIRST_DEATH_DAYS));
    const bool all_died = measure_has_value(&deaths, 0, sources, false) &&
                          !has_gaps(sources, METRIC_FIRST_DEATH_DAYS);
    if (!all_died)
        figure_note(target,
                    "Where no node died, this is extrapolated from the power that nodes drew.");
    metric_figure(target, sources,
                  metric_name(all_died ? METRIC_FIRST_DEATH_DAYS : METRIC_LIFETIME_DAYS),
                  chart_default_keys(sources));
}

void exposure_figure(figure *target, results_set sources)
{
    static const part kinds[] = {
        {METRIC_EXPOSED_KEYS, "Between uncaptured nodes"},
        {METRIC_CAPTURED_KEYS, "With a captured end"},
        {METRIC_EXPOSED_PAST_KEYS, "Past keys, after a capture"},
    };
    figure_note(target, "A key counts at each end that stored it; past keys are also among those "
                        "with a captured end.");
    draw_counts(target, sources, (measure){"Keys that the attackers know", "Keys", .factor = 1},
                kinds, COUNT_OF(kinds), "The attackers knew no key in any run.");
}
