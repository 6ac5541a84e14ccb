/* Makes the series of noise, and counts its readings. */
#include "radio-models/noise.h"

#include <stdlib.h>

enum {
    /* 70 minutes, 21 times the length of the TinyOS traces. The series's own sampling error, which
     * all runs share, is thus about a fifth of the trace's. */
    SERIES_LENGTH = 1 << 22,
};

static radio_noise *allocate(uint32_t length, const noise_reading *trace, uint32_t trace_length)
{
    radio_noise *noise = calloc(1, sizeof *noise);
    if (noise && noise_series_open(&noise->series, length, trace, trace_length))
        return noise;
    free(noise);
    return NULL;
}

radio_noise *noise_from_trace(const noise_reading *trace, uint32_t length)
{
    radio_noise *noise = allocate(SERIES_LENGTH, trace, length);
    if (!noise)
        return NULL;
    noise_series *series = &noise->series;
    noise->patterns = cpm_generate(series, trace, length,
                                   stream_open((stream_origin){0}, STREAM_NOISE_SERIES, 0));
    noise->in_step = !cpm_has_choices(noise->patterns, length);
    for (uint32_t level = 0; level < series->levels; level++)
        noise->level_mw[level] =
            db_to_linear(-(double)series->reading_of[level] / NOISE_READINGS_PER_DB);
    noise->lowest_mw = noise->level_mw[series->levels - 1];
    return noise;
}

/* The level need not be a whole reading, so any reading stands for it. */
radio_noise *noise_from_level(double level_dbm)
{
    const noise_reading only = 0;
    radio_noise *noise = allocate(1, &only, 1);
    if (noise) {
        noise_series_put(&noise->series, 0, 0);
        noise->patterns = 1;
        noise->lowest_mw = noise->level_mw[0] = db_to_linear(level_dbm);
    }
    return noise;
}

void noise_free(radio_noise *noise)
{
    if (noise)
        noise_series_close(&noise->series);
    free(noise);
}

void noise_hold(radio_noise *noise, double hold_ms)
{
    for (uint32_t i = hold_ms > 1 ? noise->series.length : 0; i-- > 0;)
        noise_series_put(&noise->series, i,
                         noise_series_level(&noise->series, (uint32_t)(i / hold_ms)));
}

uint32_t noise_offset(const radio_noise *noise, stream_origin streams, uint32_t node)
{
    return noise->in_step ? 0 : (uint32_t)stream_peek(stream_open(streams, STREAM_NOISE, node), 0);
}

/* Fills in seen[first * levels + second]. */
static void tally_pairs(uint32_t *seen, const noise_series *series, ticks apart)
{
    /* How many readings lie between the two depends on where in its millisecond the first time
     * falls, so that place is spread evenly. */
    const uint32_t whole = (uint32_t)(apart / TICKS_PER_MS);
    const uint64_t fraction = ((uint64_t)(apart % TICKS_PER_MS) << 32) / TICKS_PER_MS << 32;
    const noise_series own = *series; /* which no count can overwrite, as the compiler sees */

    uint64_t place = 0;
    for (uint32_t i = 0; i < own.length; i++, place += STREAM_STEP) {
        const uint32_t later = (i + whole + (place < fraction)) & (own.length - 1);
        seen[noise_series_level(&own, i) * own.levels + noise_series_level(&own, later)]++;
    }
}

noise_pair *noise_count_pairs(const radio_noise *noise, ticks apart, size_t *count)
{
    const size_t levels = noise->series.levels;
    uint32_t *seen = calloc(levels * levels, sizeof *seen);
    noise_pair *pairs = seen ? calloc(levels * levels, sizeof *pairs) : NULL;
    *count = 0;
    if (pairs)
        tally_pairs(seen, &noise->series, apart);
    for (size_t i = 0; pairs && i < levels * levels; i++)
        if (seen[i] > 0)
            pairs[(*count)++] =
                (noise_pair){noise->level_mw[i / levels], noise->level_mw[i % levels], seen[i]};
    free(seen);
    return pairs;
}
