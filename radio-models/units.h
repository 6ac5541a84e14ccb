/* Simulated time and power. */
#ifndef RADIO_UNITS_H
#define RADIO_UNITS_H

#include <math.h>
#include <stdint.h>

/* A tick is 2^-16 microseconds: the longest unit that divides a microsecond, a TOSSIM symbol
 * (2^-16 s) and an MSP430 cycle (2^-22 s). 63 bits of them last four years. */
typedef int64_t ticks;

#define TICKS_PER_US INT64_C(65536)
#define TICKS_PER_MS (1000 * TICKS_PER_US)
#define TICKS_PER_S (1000 * TICKS_PER_MS)
#define S_PER_DAY 86400.0
#define TICKS_PER_JIFFY (TICKS_PER_S / 32768) /* of a mote's crystal */
#define TICKS_NEVER INT64_MAX

static inline ticks ticks_from_s(double seconds)
{
    return llround(seconds * (double)TICKS_PER_S);
}

static inline ticks ticks_earlier(ticks a, ticks b)
{
    return a < b ? a : b;
}

static inline ticks ticks_later(ticks a, ticks b)
{
    return a > b ? a : b;
}

static inline double ticks_to_s(ticks time)
{
    return (double)time / (double)TICKS_PER_S;
}

/* Also dBm to milliwatts, and back. */
static inline double db_to_linear(double db)
{
    return pow(10, db / 10);
}

static inline double linear_to_db(double linear)
{
    return 10 * log10(linear);
}

#endif
