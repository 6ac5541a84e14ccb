/* Tabulates TOSSIM's reception curve, and inverts it for an idle channel. */
#include "radio-models/tossim_curve.h"

#include <pthread.h>
#include <stdlib.h>

#include <gsl/gsl_cdf.h>

static tossim_curve table;

static void tabulate(void)
{
    const double width = (TOSSIM_RATIO_CERTAIN - TOSSIM_RATIO_HOPELESS) / TOSSIM_CURVE_STEPS;
    for (uint32_t step = 0; step <= TOSSIM_CURVE_STEPS; step++) {
        const double ratio_db = linear_to_db(TOSSIM_RATIO_HOPELESS + step * width);
        table.chance[step] = pow(gsl_cdf_ugaussian_P(0.9794 * (ratio_db - 2.3851)), 46);
    }
}

const tossim_curve *tossim_curve_table(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, tabulate);
    return &table;
}

static double frames_passing(const tossim_curve *curve, const noise_pair *pairs, size_t count,
                             double power_mw)
{
    double passing = 0;
    for (size_t i = 0; i < count; i++)
        passing += pairs[i].count * tossim_curve_chance(curve, power_mw / pairs[i].first_mw) *
                   tossim_curve_chance(curve, power_mw / pairs[i].second_mw);
    return passing;
}

double tossim_curve_power_for_prr_mw(const radio_noise *noise, ticks airtime, double prr)
{
    if (prr <= 0)
        return 0;

    size_t count = 0;
    noise_pair *pairs = noise_count_pairs(noise, airtime, &count);
    if (!pairs)
        return NAN;
    const tossim_curve *curve = tossim_curve_table();

    /* No noise is above 0 dBm, so every frame passes at the upper bound. */
    double low_dbm = linear_to_db(noise->lowest_mw), high_dbm = 20;
    while (high_dbm - low_dbm > 1e-6) {
        const double middle_dbm = (low_dbm + high_dbm) / 2;
        if (frames_passing(curve, pairs, count, db_to_linear(middle_dbm)) >=
            prr * noise->series.length)
            high_dbm = middle_dbm;
        else
            low_dbm = middle_dbm;
    }
    free(pairs);
    return db_to_linear(high_dbm);
}
