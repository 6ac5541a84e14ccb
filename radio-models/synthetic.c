/* Draws the two synthetic traces. */
#include "radio-models/noise.h"

#include <stdlib.h>

#include <gsl/gsl_cdf.h>

enum {
    TRACE_LENGTH = 196608, /* as long as the measured ones */
};

static bool happens(stream *random, double chance)
{
    return stream_uniform(random) < chance;
}

static double normal(stream *random, double mean, double deviation)
{
    return mean + deviation * gsl_cdf_ugaussian_Pinv(stream_uniform(random));
}

static double between(stream *random, double low, double high)
{
    return low + (high - low) * stream_uniform(random);
}

/* Radios report whole decibels. */
static noise_reading measure(double level_dbm)
{
    return (noise_reading)(lround(-level_dbm) * NOISE_READINGS_PER_DB);
}

static void draw_quiet(noise_reading *trace, stream *random)
{
    for (uint32_t i = 0; i < TRACE_LENGTH; i++) {
        const double rarity = stream_uniform(random);
        trace[i] = measure(rarity < 0.00065   ? between(random, -60, -53)
                           : rarity < 0.00135 ? between(random, -84, -73)
                           : rarity < 0.0029  ? between(random, -94.5, -87)
                                              : normal(random, -97.68, 0.40));
    }
}

/* An interferer sends in bursts of some milliseconds, under a load that changes a few times a
 * second. Between bursts, distant senders may be heard. Loud, lone spikes fall on top of it all. */
static void draw_busy(noise_reading *trace, stream *random)
{
    bool loaded = false, bursting = false, distant = false;
    for (uint32_t i = 0; i < TRACE_LENGTH; i++) {
        if (happens(random, 1.0 / 1500))
            loaded = !loaded;
        if (happens(random, 1.0 / 11))
            bursting = happens(random, loaded ? 0.86 : 0.14);
        if (happens(random, 1.0 / 3))
            distant = happens(random, 0.41);

        const double rarity = stream_uniform(random);
        trace[i] = measure(rarity < 0.0125  ? normal(random, -40.6, 0.8)
                           : rarity < 0.031 ? between(random, -75, -43)
                           : bursting       ? normal(random, -81.9, 1.5)
                           : distant        ? normal(random, -92, 2.8)
                                            : normal(random, -98.05, 0.4));
    }
}

static radio_noise *synthesize(void (*draw)(noise_reading *, stream *))
{
    noise_reading *trace = calloc(TRACE_LENGTH, sizeof *trace);
    if (!trace)
        return NULL;
    stream random = stream_open((stream_origin){0}, STREAM_SYNTHETIC_TRACE, 0);
    draw(trace, &random);
    radio_noise *noise = noise_from_trace(trace, TRACE_LENGTH);
    free(trace);
    return noise;
}

radio_noise *synthetic_quiet(void)
{
    return synthesize(draw_quiet);
}

radio_noise *synthetic_busy(void)
{
    return synthesize(draw_busy);
}
