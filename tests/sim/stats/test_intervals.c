/* How often the intervals of a summary cover a truth that is known in closed form. */
#include "sim/stats/intervals.h"
#include "sim/stats/summary.h"
#include "tests/fixtures/expect.h"

#define T_OF_10_RUNS 2.262157

enum {
    REPEATS = 400,
};

/* Each pair is secure by chance, and one that is secure stays so after a further retransmission.
 * Groups of pairs share their fate, and each run's chances are shifted by up to the spread. */
typedef struct {
    uint32_t runs, groups, group_size;
    double earlier, later, spread;
} network_model;

typedef struct {
    double ratio, gain;             /* the share of repeats whose interval covers the truth */
    double ratio_width, gain_width; /* over that of Student's interval, in the mean */
} findings;

static metric_values run_with(const network_model *model, uint32_t secure_groups)
{
    metric_values run;
    for (metric each = 0; each < METRIC_COUNT; each++)
        run.of[each] = NAN;
    run.of[METRIC_NEIGHBOR_PAIRS] = model->groups * model->group_size;
    run.of[METRIC_SECURE_RATIO] = (double)secure_groups / model->groups;
    return run;
}

static point_summary summarize(summary *sums, const network_model *model, stream *dice)
{
    point_summary point;
    for (uint32_t run = 1; run <= model->runs; run++) {
        const double shift = model->spread * (2 * stream_uniform(dice) - 1);
        uint32_t before = 0, after = 0;
        for (uint32_t group = 0; group < model->groups; group++) {
            const double luck = stream_uniform(dice) + shift;
            before += luck < model->earlier;
            after += luck < model->later;
        }
        const metric_values earlier = run_with(model, before), later = run_with(model, after);
        assert_int_equal(summary_add(sums, &later, &earlier, &point), run == model->runs);
    }
    return point;
}

static bool covers(estimate value, double truth)
{
    return value.low <= truth && truth <= value.high;
}

static double students_width(estimate value)
{
    return 2 * T_OF_10_RUNS * value.sd / sqrt(10);
}

/* A gain from a ratio of 0 in every run is not given, so it is neither right nor wrong. */
static findings examine(network_model model, uint32_t repeats)
{
    const study source = {.first.runs = model.runs};
    summary *sums = summary_new(&source);
    stream dice = {1};
    findings sum = {0};
    double gains = 0, students_ratio = 0, students_gain = 0;
    for (uint32_t i = 0; i < repeats; i++) {
        const point_summary point = summarize(sums, &model, &dice);
        const estimate ratio = point.of[METRIC_SECURE_RATIO], gain = point.gain;
        assert_true(ratio.low >= 0 && covers(ratio, ratio.mean) && ratio.high <= 1);
        sum.ratio += covers(ratio, model.later);
        sum.ratio_width += ratio.high - ratio.low;
        students_ratio += students_width(ratio);
        if (isnan(gain.mean))
            continue;
        assert_true(gain.low >= -1 && covers(gain, gain.mean) && isfinite(gain.high));
        gains++;
        sum.gain += covers(gain, model.later / model.earlier - 1);
        sum.gain_width += gain.high - gain.low;
        students_gain += students_width(gain);
    }
    summary_free(sums);
    return (findings){sum.ratio / repeats, sum.gain / gains, sum.ratio_width / students_ratio,
                      sum.gain_width / students_gain};
}

static void assert_covered(network_model model)
{
    const findings found = examine(model, REPEATS);
    if (!(found.ratio >= 0.9 && found.gain >= 0.9))
        fail_msg("%u runs of %u x %u pairs, from %g to %g: %g of ratios and %g of gains covered",
                 model.runs, model.groups, model.group_size, model.earlier, model.later,
                 found.ratio, found.gain);
}

TEST(intervals_cover_the_closed_form_from_ten_runs_up_and_near_0_and_1)
{
    /* From none to three retransmissions, at a loss of 0.025, 0.1 and 0.3. Then two with little
     * chance, and one with next to no gain. */
    static const double steps[][2] = {
        {0.9037, 0.9929}, {0.9929, 0.9996}, {0.6561, 0.9042}, {0.9042, 0.9782},
        {0.9782, 0.9955}, {0.2401, 0.4740}, {0.4740, 0.6737}, {0.6737, 0.8119},
        {0.0081, 0.0256}, {0.0625, 0.1602}, {0.5, 0.503},
    };
    static const uint32_t sizes[][2] = {{10, 1},  {30, 1},  {100, 1}, {10, 3},
                                        {10, 15}, {30, 15}, {10, 120}};
    for (size_t i = 0; i < COUNT_OF(steps); i++)
        for (size_t j = 0; j < COUNT_OF(sizes); j++)
            assert_covered(
                (network_model){sizes[j][0], sizes[j][1], 1, steps[i][0], steps[i][1], 0});
}

TEST(intervals_cover_where_pairs_fail_together_or_runs_differ_or_the_ratio_falls)
{
    assert_covered((network_model){10, 20, 8, 0.9, 0.97, 0});
    assert_covered((network_model){10, 1, 50, 0.4, 0.7, 0});
    assert_covered((network_model){10, 200, 1, 0.4, 0.6, 0.3});
    assert_covered((network_model){10, 15, 1, 0.9, 0.6, 0});
}

TEST(on_large_networks_intervals_are_about_as_narrow_as_students)
{
    static const network_model models[] = {
        {10, 4000, 1, 0.68, 0.89, 0},
        {10, 4000, 1, 0.98, 0.987, 0},
        {10, 4000, 1, 0.6, 0.62, 0.2},
    };
    for (size_t i = 0; i < COUNT_OF(models); i++) {
        const findings found = examine(models[i], 40);
        assert_near(found.ratio_width, 1, 0.15);
        assert_near(found.gain_width, 1, 0.15);
    }
}

/* Newcombe, Statistics in Medicine 17 (1998), 857-872, table II, method 4. */
TEST(with_one_pair_in_a_run_the_interval_is_wilsons_with_continuity_correction)
{
    static const struct {
        double secure, runs, low, high;
    } published[] = {{81, 263, 0.2535, 0.3682},
                     {15, 148, 0.0598, 0.1644},
                     {0, 20, 0, 0.2005},
                     {1, 29, 0.0018, 0.1963}};
    for (size_t i = 0; i < COUNT_OF(published); i++) {
        const double runs = published[i].runs, p = published[i].secure / runs;
        const double sd = sqrt(p * (1 - p) * runs / (runs - 1));
        const estimate found = interval_of_share((sample){(size_t)runs, p, sd, 2, runs});
        assert_near(found.low, published[i].low, 0.00005);
        assert_near(found.high, published[i].high, 0.00005);
    }
}

/* Four runs with these numbers of pairs, none of them secure. */
static estimate ratio_of_failures(summary *sums, const uint32_t pairs[4])
{
    point_summary point;
    for (size_t i = 0; i < 4; i++) {
        const metric_values run =
            run_with(&(network_model){.groups = pairs[i], .group_size = 1}, 0);
        assert_int_equal(summary_add(sums, &run, NULL, &point), i == 3);
    }
    return point.of[METRIC_SECURE_RATIO];
}

/* The mean of four shares, of n1 to n4 pairs, has the variance p (1 - p) (1/n1 + ... + 1/n4) / 16.
 * In every case here that is the variance of one share of 20 pairs, though there are up to 86 in
 * all. So the interval is Newcombe's for 0 of 20, as above. */
TEST(runs_with_few_trials_widen_the_interval_of_a_ratio)
{
    static const uint32_t pairs[][4] = {{2, 4, 40, 40}, {5, 5, 5, 5}, {30, 10, 3, 3}};
    const study source = {.first.runs = 4};
    summary *sums = summary_new(&source);
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        assert_near(ratio_of_failures(sums, pairs[i]).high, 0.2005, 0.00005);
    summary_free(sums);
}

/* Three runs, as in the mean 68.6 with a margin of 184.1. */
TEST(no_interval_leaves_its_metrics_range_and_a_cut_one_has_no_margin)
{
    for (metric each = 0; each < METRIC_COUNT; each++) {
        const estimate found = interval_of_metric(each, (sample){3, 0.5, 0.45, 4.302653, 30});
        assert_true(found.low >= 0 && found.high <= metric_range(each).high);
    }
    assert_near(interval_of_metric(METRIC_DUTY_CYCLE, (sample){3, 0.5, 0.45, 4.302653, 3}).high, 1,
                0);

    /* The cut takes only a twentieth of the lower arm. */
    const estimate time = interval_of_metric(METRIC_ESTABLISH_S, (sample){4, 9.5, 10, 2, 4});
    assert_near(time.low, 0, 0);
    assert_near(time.high, 19.5, 1e-12);
    assert_true(isnan(estimate_margin(time)));
    assert_near(estimate_margin(interval_of_metric(METRIC_ESTABLISH_S, (sample){4, 11, 10, 2, 4})),
                10, 1e-12);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(intervals_cover_the_closed_form_from_ten_runs_up_and_near_0_and_1),
        cmocka_unit_test(
            intervals_cover_where_pairs_fail_together_or_runs_differ_or_the_ratio_falls),
        cmocka_unit_test(on_large_networks_intervals_are_about_as_narrow_as_students),
        cmocka_unit_test(with_one_pair_in_a_run_the_interval_is_wilsons_with_continuity_correction),
        cmocka_unit_test(runs_with_few_trials_widen_the_interval_of_a_ratio),
        cmocka_unit_test(no_interval_leaves_its_metrics_range_and_a_cut_one_has_no_margin),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
