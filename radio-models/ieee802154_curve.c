/* Tabulates the standard's bit error rate, and inverts it for an idle channel. */
#include "radio-models/ieee802154_curve.h"

#include <pthread.h>

enum {
    /* Frames that stand for all those in the series. Their share that passes is off by about 0.002
     * at most, which is the sampling error of a TinyOS trace itself. */
    TRIAL_FRAMES = 1 << 16,
};

static ieee802154_curve table;

static double bit_error_rate(double ratio)
{
    double sum = 0, signed_binomial = -16;
    for (uint32_t k = 2; k <= 16; k++) {
        signed_binomial = -signed_binomial * (17 - k) / k;
        sum += signed_binomial * exp(20 * ratio * (1.0 / k - 1));
    }
    return sum * 8 / 15 / 16;
}

static void fill_table(void)
{
    for (uint32_t step = 0; step <= IEEE802154_CURVE_STEPS; step++)
        table.hazard[step] =
            -log1p(-bit_error_rate(step * IEEE802154_RATIO_CERTAIN / IEEE802154_CURVE_STEPS));
}

const ieee802154_curve *ieee802154_curve_table(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, fill_table);
    return &table;
}

/* One frame starts in each equal part of the series. Its place there moves by the golden ratio, so
 * that it falls in step with neither the readings nor a periodic noise. */
static double share_passing(const radio_noise *noise, ticks airtime, double power_mw)
{
    const ieee802154_curve *curve = ieee802154_curve_table();
    const uint32_t frames =
        noise->series.length < TRIAL_FRAMES ? noise->series.length : TRIAL_FRAMES;
    const ticks part = noise->series.length / frames * TICKS_PER_MS;
    double passing = 0;

    for (uint32_t i = 0; i < frames; i++) {
        const ticks start =
            i * part + (ticks)(stream_bits_to_uniform(i * STREAM_STEP) * (double)part);
        if (power_mw < IEEE802154_RATIO_NOTICED * noise_mw(noise, 0, noise_millisecond(start)))
            continue;
        const ieee802154_stretch frame = {start, start + airtime, power_mw, 0};
        passing += exp(-ieee802154_stretch_hazard(curve, noise, 0, frame));
    }
    return passing / frames;
}

double ieee802154_curve_power_for_prr_mw(const radio_noise *noise, ticks airtime, double prr)
{
    if (prr <= 0)
        return 0;

    /* No noise is above 0 dBm, so every frame passes at the upper bound. */
    double low_dbm = linear_to_db(IEEE802154_RATIO_NOTICED * noise->lowest_mw), high_dbm = 5;
    while (high_dbm - low_dbm > 5e-4) {
        const double middle_dbm = (low_dbm + high_dbm) / 2;
        if (share_passing(noise, airtime, db_to_linear(middle_dbm)) >= prr)
            high_dbm = middle_dbm;
        else
            low_dbm = middle_dbm;
    }
    return db_to_linear(high_dbm);
}
