/* A long series of noise readings, stored as compactly as the trace that it is made from allows.
 *
 * Every frame reads the tape in dozens of places, so its size decides how often that misses the
 * cache. A cell holds a level, which is the rank of a reading among those that the trace has. A
 * radio reports whole decibels, and then a byte is enough. */
#ifndef RADIO_TAPE_H
#define RADIO_TAPE_H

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
} noise_tape;

/* The tape can hold the readings that occur in the trace. False if memory ran out. */
bool tape_open(noise_tape *out, uint32_t length, const noise_reading *trace, uint32_t trace_length);
void tape_close(noise_tape *tape);

static inline size_t tape_cell_size(const noise_tape *tape)
{
    return tape->levels > UINT8_MAX + 1 ? sizeof(uint16_t) : sizeof(uint8_t);
}

static inline uint32_t tape_level(const noise_tape *tape, uint32_t at)
{
    return tape_cell_size(tape) == sizeof(uint8_t) ? ((const uint8_t *)tape->cells)[at]
                                                   : ((const uint16_t *)tape->cells)[at];
}

static inline void tape_put(const noise_tape *tape, uint32_t at, uint32_t level)
{
    if (tape_cell_size(tape) == sizeof(uint8_t))
        ((uint8_t *)tape->cells)[at] = (uint8_t)level;
    else
        ((uint16_t *)tape->cells)[at] = (uint16_t)level;
}

static inline noise_reading tape_read(const noise_tape *tape, uint32_t at)
{
    return tape->reading_of[tape_level(tape, at)];
}

#endif
