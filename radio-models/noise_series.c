/* Ranks the readings of a trace, and makes room for a series. */
#include "radio-models/noise_series.h"

#include <stdlib.h>

#include "sim/system/huge_pages.h"

bool noise_series_open(noise_series *out, uint32_t length, const noise_reading *trace,
                       uint32_t trace_length)
{
    bool occurs[NOISE_READING_MAX + 1] = {false};
    for (uint32_t i = 0; i < trace_length; i++)
        occurs[trace[i]] = true;

    *out = (noise_series){.length = length};
    for (uint32_t reading = 0; reading <= NOISE_READING_MAX; reading++)
        if (occurs[reading]) {
            out->level_of[reading] = (uint16_t)out->levels;
            out->reading_of[out->levels++] = (noise_reading)reading;
        }

    const size_t size = length * noise_series_cell_size(out);
    out->cells = size % HUGE_PAGE_SIZE != 0
                     ? malloc(size)
                     : prefer_huge_pages(aligned_alloc(HUGE_PAGE_SIZE, size), size);
    return out->cells != NULL;
}

void noise_series_close(noise_series *series)
{
    free(series->cells);
}
