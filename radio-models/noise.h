/* The noise that each node hears, one reading a millisecond.
 *
 * One long stretch of CPM noise is generated in advance, and each node reads this series from a
 * random place of its own. A reading at any time is then a single look-up, however long the node
 * was idle, and readings any distance apart are correlated just as CPM has them. */
#ifndef RADIO_NOISE_H
#define RADIO_NOISE_H

#include <stdbool.h>

#include "radio-models/cpm.h"
#include "radio-models/units.h"
#include "sim/system/prefetch.h"

/* Never changes once made, so all nodes, runs and threads can share it. */
typedef struct {
    noise_series series; /* its length is a power of two */
    uint32_t patterns;   /* distinct ones in the trace */
    bool in_step; /* as in TOSSIM, all nodes hear the same if CPM has no choices to part them */
    double level_mw[NOISE_READING_MAX + 1];
    double lowest_mw;
} radio_noise;

/* The trace has more than CPM_HISTORY readings. Both are null if memory ran out. */
radio_noise *noise_from_trace(const noise_reading *trace, uint32_t length);
radio_noise *noise_from_level(double level_dbm);
void noise_free(radio_noise *noise);

/* For a trace that was recorded more slowly: makes each reading last this long, at least 1 ms. */
void noise_hold(radio_noise *noise, double hold_ms);

/* Where in the series a node starts. */
uint32_t noise_offset(const radio_noise *noise, stream_origin streams, uint32_t node);

static inline uint32_t noise_millisecond(ticks time)
{
    return (uint32_t)((time + TICKS_PER_MS / 2) / TICKS_PER_MS);
}

/* How long the reading at this time still holds. */
static inline ticks noise_reading_left(ticks time)
{
    return TICKS_PER_MS - (time + TICKS_PER_MS / 2) % TICKS_PER_MS;
}

static inline uint32_t noise_place(const radio_noise *noise, uint32_t offset, uint32_t millisecond)
{
    return (offset + millisecond) & (noise->series.length - 1);
}

static inline double noise_mw_at(const radio_noise *noise, uint32_t place)
{
    return noise->level_mw[noise_series_level(&noise->series, place)];
}

static inline double noise_mw(const radio_noise *noise, uint32_t offset, uint32_t millisecond)
{
    return noise_mw_at(noise, noise_place(noise, offset, millisecond));
}

/* A hint that this reading will soon be asked for. */
PREFETCHER noise_expect(const radio_noise *noise, size_t place)
{
    prefetch((const char *)noise->series.cells + place * noise_series_cell_size(&noise->series), 1);
}

/* How often one level is followed by another after a given time. */
typedef struct {
    double first_mw, second_mw;
    uint32_t count; /* out of the length of the series */
} noise_pair;

/* Lists the pairs that occur. The caller frees the list, which is null if memory ran out. */
noise_pair *noise_count_pairs(const radio_noise *noise, ticks apart, size_t *count);

/* Synthetic traces, calibrated so that CPM makes noise from them with statistics like those of two
 * TinyOS traces. Both always give the same noise, or null if memory ran out. */
radio_noise *synthetic_quiet(void); /* like casino-lab: a flat floor, with lone spikes */
radio_noise *synthetic_busy(void);  /* like meyer-heavy: bursts of Wi-Fi traffic */

#endif
