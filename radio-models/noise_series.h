/* A long series of noise readings, stored as compactly as the trace that it is made from allows.
 *
 * Every frame reads the series in dozens of places, so its size decides how often that misses the
 * cache. A cell holds a level, which is the rank of a reading among those that the trace has. A
 * radio reports whole decibels, and then a byte is enough. */
#ifndef RADIO_NOISE_SERIES_H
#define RADIO_NOISE_SERIES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A reading in tenths of a decibel below 1 mW: 977 is -97.7 dBm. */
typedef uint16_t noise_reading;

enum {
    NOISE_READINGS_PER_DB = 10,
    NOISE_READING_MAX = 1500,
};

typedef struct {
    void *cells;
    uint32_t length;
    uint32_t levels;
    noise_reading reading_of[NOISE_READING_MAX + 1]; /* each level, rising */
    uint16_t level_of[NOISE_READING_MAX + 1];        /* each reading of the trace */
} noise_series;

/* The series can hold the readings that occur in the trace. False if memory ran out. */
bool noise_series_open(noise_series *out, uint32_t length, const noise_reading *trace,
                       uint32_t trace_length);
void noise_series_close(noise_series *series);

static inline size_t noise_series_cell_size(const noise_series *series)
{
    return series->levels > UINT8_MAX + 1 ? sizeof(uint16_t) : sizeof(uint8_t);
}

static inline uint32_t noise_series_level(const noise_series *series, uint32_t at)
{
    return noise_series_cell_size(series) == sizeof(uint8_t)
               ? ((const uint8_t *)series->cells)[at]
               : ((const uint16_t *)series->cells)[at];
}

static inline void noise_series_put(const noise_series *series, uint32_t at, uint32_t level)
{
    if (noise_series_cell_size(series) == sizeof(uint8_t))
        ((uint8_t *)series->cells)[at] = (uint8_t)level;
    else
        ((uint16_t *)series->cells)[at] = (uint16_t)level;
}

static inline noise_reading noise_series_read(const noise_series *series, uint32_t at)
{
    return series->reading_of[noise_series_level(series, at)];
}

#endif
