/* Closest-pattern matching (Lee, Cerpa and Levis, IPSN 2007), TOSSIM's model of noise.
 *
 * The pattern at a position of a trace is the 5 dB bins of the 20 readings before it. The next
 * reading is drawn from those that followed the current pattern anywhere in the trace. */
#ifndef RADIO_CPM_H
#define RADIO_CPM_H

#include "radio-models/noise_series.h"
#include "radio-models/stream.h"

enum {
    CPM_HISTORY = 20,
    CPM_STRETCHES = 8,
    CPM_TRACE_MAX = 100000000,
};

/* False if no pattern occurs twice, as in a short trace. CPM then goes round a single loop. */
static inline bool cpm_has_choices(uint32_t patterns, uint32_t trace_length)
{
    return patterns < trace_length - CPM_HISTORY;
}

/* Fills a series that was opened for a trace of more than CPM_HISTORY readings: with CPM_STRETCHES
 * independent stretches of equal length or, without choices, with the loop from time 0 on. Returns
 * the number of distinct patterns in the trace. */
uint32_t cpm_generate(noise_series *out, const noise_reading *trace, uint32_t trace_length,
                      stream random);

#endif
