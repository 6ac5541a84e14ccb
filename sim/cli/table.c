/* Lays out the summary table. */
#include "sim/cli/table.h"

#include <inttypes.h>
#include <string.h>

#include "sim/cli/point_table.h"
#include "sim/plot/wording.h"
#include "sim/scenario/caption.h"
#include "sim/scenario/subject.h"
#include "sim/score/diagnosis.h"
#include "sim/score/losses.h"

enum {
    LINE_WIDTH = 78,
    MEAN_WIDTH = 6,
    RATIO_WIDTH = 23,
    GAIN_WIDTH = 24,
    METRIC_MEAN_WIDTH = 16,
    PAIRS_WIDTH = 7,
    FRAMES_WIDTH = 11,
    LIFETIME_WIDTH = 13,
    HOPS_WIDTH = 5,
};

/* Shown if there are attackers, each as wide as its name. */
static const metric exposures[] = {METRIC_EXPOSED_KEYS, METRIC_EXPOSED_PAST_KEYS,
                                   METRIC_CAPTURED_KEYS};

static size_t exposure_columns(const study *source)
{
    return study_has_attackers(source) ? COUNT_OF(exposures) : 0;
}

static const char *heading_of(const sweep_axis *axis)
{
    return axis->key == SCENARIO_KEY(protocol.retransmissions) ? "retrans."
                                                               : caption_key(axis->spec);
}

static bool shows_gain(const study *source)
{
    return !source->has_readings &&
           sweep_find(&source->swept, SCENARIO_KEY(protocol.retransmissions));
}

/* Nothing else in the table shows what sleep is for. */
static bool shows_lifetime(const study *source)
{
    const size_t key = SCENARIO_KEY(radio.wake_interval_s);
    for (size_t i = 0; !source->has_readings && i < study_sample_count(source, key); i++)
        if (!isinf(study_values(source, study_sample_point(source, key, i)).radio.wake_interval_s))
            return true;
    return false;
}

/* With traffic, these follow the delivery ratio, each as wide as its name. */
static const struct {
    metric shown;
    int decimals;
} companions[] = {
    {METRIC_LATENCY_S, 3},        {METRIC_HOPS, 2},         {METRIC_LIFETIME_DAYS, 2},
    {METRIC_FIRST_DEATH_DAYS, 2}, {METRIC_SECURE_RATIO, 4},
};

static bool shows_companion(const study *source, metric which)
{
    return which == METRIC_FIRST_DEATH_DAYS
               ? subject_batteries_empty(source)
               : which != METRIC_SECURE_RATIO || !subject_lacks_keys(source);
}

static int width_of(metric which)
{
    return which == METRIC_HOPS ? HOPS_WIDTH : (int)strlen(metric_name(which));
}

static void print_conditions(const study *source, arena *scratch)
{
    printf("%s\n", source->first.name);
    for (const char *const *line =
             caption_wrap(scratch, caption_conditions(scratch, source), LINE_WIDTH);
         *line; line++)
        printf("  %s\n", *line);
}

static void print_basis(uint32_t runs)
{
    if (runs > 1)
        printf("  means of %u runs, with 95%% intervals as +/- a margin, or as [low, high]\n\n",
               runs);
    else
        puts("  a single run, so no intervals\n");
}

static void print_metric_headings(const summary_table *table)
{
    const study *source = table->study;
    if (table->shows_lifetime)
        printf("%s  ", metric_name(METRIC_LIFETIME_DAYS));
    if (!study_makes_keys(source)) {
        printf("%-*s  %*s\n", RATIO_WIDTH, "receptions/frame", FRAMES_WIDTH, "frames sent");
        return;
    }
    printf("%-*s", RATIO_WIDTH, source->has_readings ? "delivery ratio" : "secure ratio");
    for (size_t i = 0; source->has_readings && i < COUNT_OF(companions); i++)
        if (shows_companion(source, companions[i].shown))
            printf("  %*s", width_of(companions[i].shown), metric_name(companions[i].shown));
    if (shows_gain(source))
        printf("  %-*s", GAIN_WIDTH, "gain (%)");
    for (size_t i = 0; i < exposure_columns(source); i++)
        printf("  %s", metric_name(exposures[i]));
    if (source->has_readings)
        puts("  most lost");
    else
        printf("  %*s  most drops\n", PAIRS_WIDTH, "pairs");
}

summary_table table_begin(const study *source)
{
    summary_table table = {.study = source, .shows_lifetime = shows_lifetime(source)};
    arena scratch = {0};
    print_conditions(source, &scratch);
    if ((table.shows_lifetime || source->has_readings) && source->swept.count > 0)
        point_table_print_assumption(source, false, metric_name(METRIC_LIFETIME_DAYS));
    print_basis(source->first.runs);

    for (size_t i = 0; i < source->swept.count; i++) {
        const sweep_axis *axis = &source->swept.axes[i];
        size_t width = strlen(heading_of(axis));
        for (size_t step = 0; step < axis->count; step++) {
            const size_t length =
                strlen(caption_step(&scratch, axis, sweep_step_of(axis, step, SWEEP_ROOM)));
            width = length > width ? length : width;
        }
        table.key_widths[i] = (int)width;
        printf("%-*s  ", (int)width, heading_of(axis));
    }
    if (source->swept.count > 0)
        print_metric_headings(&table);
    arena_free(&scratch);
    fflush(stdout);
    return table;
}

/* The mean ends at `mean_width`, and the whole is padded to `width`. */
static void print_estimate(estimate value, double scale, int decimals, int mean_width, int width)
{
    const double margin = estimate_margin(value);
    decimals = wording_decimals_short_of_one(value.mean * scale, decimals);
    int used = isnan(value.mean) ? printf("%*s", mean_width, "-")
                                 : printf("%*.*f", mean_width, decimals, value.mean * scale);
    if (!isnan(margin))
        used += printf(" +/- %.*f", decimals, margin * scale);
    else if (!isnan(value.low))
        used += printf(" [%.*f, %.*f]", decimals, value.low * scale, decimals, value.high * scale);
    printf("%*s", used < width ? width - used : 0, "");
}

static void end_row(const study *source, estimate value)
{
    if (value.runs > 0 && value.runs < source->first.runs)
        printf("  (defined in %zu of %u runs)", value.runs, source->first.runs);
    putchar('\n');
}

static void print_most_drops(const point_summary *point)
{
    static const struct {
        const char *name;
        metric counted_in;
    } causes[] = {
        {"queue", METRIC_QUEUE_DROPS},        {"table", METRIC_TABLE_DROPS},
        {"expired", METRIC_PENDING_EXPIRED},  {"unfinished", METRIC_UNFINISHED_JOBS},
        {"rejected", METRIC_REJECTED_FRAMES}, {"throttled", METRIC_THROTTLED_FRAMES},
    };
    size_t most = 0;
    for (size_t i = 1; i < COUNT_OF(causes); i++)
        if (point->of[causes[i].counted_in].mean > point->of[causes[most].counted_in].mean)
            most = i;
    const double frames = point->of[causes[most].counted_in].mean;
    if (frames > 0)
        printf("%s %.1f", causes[most].name, frames);
    else
        putchar('-');
}

static void print_exposure(const point_summary *point, metric which)
{
    const int width = (int)strlen(metric_name(which));
    if (isnan(point->of[which].mean))
        printf("  %*s", width, "-");
    else
        printf("  %*.2f", width, point->of[which].mean);
}

/* How many of a point's runs could have had a death, and had none. */
static size_t runs_without_death(const point_summary *point)
{
    return point->of[METRIC_DEAD_NODES].runs - point->of[METRIC_FIRST_DEATH_DAYS].runs;
}

static void print_companion(const study *source, const point_summary *point, metric which,
                            int decimals)
{
    const double mean = point->of[which].mean;
    if (!isnan(mean))
        printf("  %*.*f", width_of(which), decimals, mean);
    else
        printf("  %*s", width_of(which),
               which == METRIC_FIRST_DEATH_DAYS && runs_without_death(point) > 0 ? "none died"
               : which == METRIC_SECURE_RATIO && subject_lacks_keys_at(source, point->point)
                   ? "unsecured"
                   : "-");
}

static void print_most_lost(const point_summary *point)
{
    metric_values means;
    for (metric each = 0; each < METRIC_COUNT; each++)
        means.of[each] = point->of[each].mean;
    loss_share shares[FATE_COUNT];
    arena scratch = {0};
    if (loss_shares(shares, &means) > 0)
        printf("  %s %s", fate_name(shares->fate), cause_percent(&scratch, shares->share));
    else
        fputs("  -", stdout);
    arena_free(&scratch);
}

static void print_traffic(const study *source, const point_summary *point)
{
    for (size_t i = 0; i < COUNT_OF(companions); i++)
        if (shows_companion(source, companions[i].shown))
            print_companion(source, point, companions[i].shown, companions[i].decimals);
    for (size_t i = 0; i < exposure_columns(source); i++)
        print_exposure(point, exposures[i]);
    print_most_lost(point);
    if (point->of[METRIC_FIRST_DEATH_DAYS].runs > 0 && runs_without_death(point) > 0)
        printf("  (first_death_days leaves out %zu of %u runs, in which none died)",
               runs_without_death(point), source->first.runs);
}

static void print_row(const summary_table *table, const point_summary *point)
{
    const study *source = table->study;
    arena scratch = {0};
    for (size_t i = 0; i < source->swept.count; i++) {
        const sweep_axis *axis = &source->swept.axes[i];
        printf("%-*s  ", table->key_widths[i],
               caption_step(&scratch, axis,
                            sweep_step_at(&source->swept, axis, point->point, SWEEP_ROOM)));
    }
    arena_free(&scratch);

    if (table->shows_lifetime) {
        print_estimate(
            (estimate){.mean = point->of[METRIC_LIFETIME_DAYS].mean, .low = NAN, .high = NAN}, 1, 1,
            LIFETIME_WIDTH, 0);
        fputs("  ", stdout);
    }
    const estimate main_figure = point->of[subject_headline(source)];
    print_estimate(main_figure, 1, study_makes_keys(source) ? 4 : 3, MEAN_WIDTH, RATIO_WIDTH);
    if (shows_gain(source)) {
        fputs("  ", stdout);
        print_estimate(point->gain, 100, 2, MEAN_WIDTH, GAIN_WIDTH);
    }
    if (!study_makes_keys(source)) {
        printf("  %*.0f", FRAMES_WIDTH, point->of[METRIC_FRAMES_SENT].mean);
    } else if (source->has_readings) {
        print_traffic(source, point);
    } else {
        for (size_t i = 0; i < exposure_columns(source); i++)
            print_exposure(point, exposures[i]);
        printf("  %*.1f  ", PAIRS_WIDTH, point->of[METRIC_NEIGHBOR_PAIRS].mean);
        print_most_drops(point);
    }
    end_row(source, main_figure);
}

/* Rows are printed as they come, so it is not known in time whether a column would be needed. */
static void print_working_ratio(const summary_table *table, const point_summary *point)
{
    const estimate working = point->of[METRIC_WORKING_RATIO];
    if (table->study->has_readings ||
        !estimate_means_differ(working.mean, point->of[METRIC_SECURE_RATIO].mean))
        return;
    for (size_t i = 0; i < table->study->swept.count; i++)
        printf("%*s  ", table->key_widths[i], "");
    if (table->shows_lifetime)
        printf("%*s  ", LIFETIME_WIDTH, "");
    print_estimate(working, 1, 4, MEAN_WIDTH, RATIO_WIDTH);
    puts("  working ratio at the end");
}

static void print_metric(const study *source, const point_summary *point, metric which)
{
    const estimate value = point->of[which];
    const bool is_whole = value.mean == floor(value.mean) && !(value.high > value.low);
    const int decimals = metric_range(which).high == 1 || which == METRIC_BATTERY_USED ? 4
                         : is_whole                                                    ? 0
                                                                                       : 2;
    printf("%-26s", metric_name(which));
    print_estimate(value, 1, decimals, METRIC_MEAN_WIDTH, 0);
    if (which == METRIC_LIFETIME_DAYS && value.runs > 0) {
        arena scratch = {0};
        printf("  if %s", caption_life(&scratch, source));
        arena_free(&scratch);
    }
    if (which == METRIC_FIRST_DEATH_DAYS && runs_without_death(point) > 0)
        fputs(value.runs > 0 ? "  none died in the other runs" : "  none died", stdout);
    end_row(source, value);
}

/* With traffic, the list begins with these. */
static const metric leaders[] = {METRIC_DELIVERY_RATIO, METRIC_LATENCY_S,
                                 METRIC_LATENCY_P95_S,  METRIC_HOPS,
                                 METRIC_LIFETIME_DAYS,  METRIC_FIRST_DEATH_DAYS};

static void print_metrics(const study *source, const point_summary *point)
{
    bool is_placed[METRIC_COUNT] = {[METRIC_WORKING_RATIO] = true};
    for (size_t i = 0; source->has_readings && i < COUNT_OF(leaders); i++) {
        print_metric(source, point, leaders[i]);
        is_placed[leaders[i]] = true;
    }
    for (metric each = 0; each < METRIC_COUNT; each++) {
        if (!is_placed[each])
            print_metric(source, point, each);
        if (each == METRIC_SECURE_RATIO)
            print_metric(source, point, METRIC_WORKING_RATIO);
    }
}

void table_add(const summary_table *table, const point_summary *point)
{
    if (table->study->swept.count > 0) {
        print_row(table, point);
        print_working_ratio(table, point);
    } else {
        print_metrics(table->study, point);
    }
    fflush(stdout);
}

void table_of_shard(const study *source, shard part)
{
    arena scratch = {0};
    print_conditions(source, &scratch);
    printf("  PARTIAL: %s has %" PRIu64 " of the %" PRIu64
           " runs; \"tinyake merge\" gives the table\n",
           shard_describe(&scratch, part), shard_size(part, source),
           shard_size(SHARD_WHOLE, source));
    arena_free(&scratch);
    fflush(stdout);
}
