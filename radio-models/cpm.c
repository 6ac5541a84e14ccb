/* Learns the patterns of a trace, and walks among them. */
#include "radio-models/cpm.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "sim/system/memory.h"

#define NO_WINDOW UINT32_MAX

enum {
    SAME_PATTERN = 0x8000, /* marks a level that leaves the pattern as it is */
};

/* The successors of one pattern, as a range in the array of them all. */
typedef struct {
    uint32_t first, count;
} pattern;

/* Window i is the CPM_HISTORY readings from i on. All but the last window have a successor.
 * Patterns are numbered in the order in which they first occur. */
typedef struct {
    uint32_t windows, distinct;
    uint32_t *pattern_of; /* each window */
    pattern *patterns;

    /* For each successor. The walk reads these at random, so they are as small as can be. */
    uint32_t *next_pattern;
    uint16_t *levels;
} chain;

/* As in TOSSIM, a reading outside -115 to -5 dBm falls into the lowest bin. */
static uint8_t bin_of(noise_reading reading)
{
    const int32_t above_floor = 115 * NOISE_READINGS_PER_DB - reading;
    if (above_floor < 0 || above_floor > 110 * NOISE_READINGS_PER_DB)
        return 0;
    return (uint8_t)(above_floor / (5 * NOISE_READINGS_PER_DB));
}

static uint64_t hash_window(const uint8_t *bins)
{
    uint64_t words[(CPM_HISTORY + 7) / 8] = {0}, hash = 0;
    memcpy(words, bins, CPM_HISTORY);
    for (size_t i = 0; i < sizeof words / sizeof *words; i++)
        hash = stream_peek((stream){hash}, words[i]);
    return hash;
}

static bool is_same_pattern(const uint8_t *bins, uint32_t window, uint32_t other)
{
    return memcmp(bins + window, bins + other, CPM_HISTORY) == 0;
}

/* A window has a new pattern only if the bins change within it, which quiet noise seldom does. */
static size_t most_patterns(const chain *model, const uint8_t *bins)
{
    size_t most = 1;
    for (uint32_t i = 1; i < model->windows + CPM_HISTORY - 1; i++)
        most += bins[i] != bins[i - 1] ? CPM_HISTORY : 0;
    return most < model->windows ? most : model->windows;
}

static void match_windows(chain *model, const noise_reading *trace, uint32_t trace_length)
{
    uint8_t *bins = memory_array(trace_length, sizeof *bins);
    for (uint32_t i = 0; i < trace_length; i++)
        bins[i] = bin_of(trace[i]);
    size_t slots = 1;
    for (const size_t most = most_patterns(model, bins); slots < 2 * most;)
        slots *= 2;
    uint32_t *seen = memset(memory_array(slots, sizeof *seen), 0xFF, slots * sizeof *seen);

    for (uint32_t window = 0, slot = 0; window < model->windows; window++) {
        if (window == 0 || !is_same_pattern(bins, window - 1, window)) {
            slot = (uint32_t)(hash_window(bins + window) & (slots - 1));
            while (seen[slot] != NO_WINDOW && !is_same_pattern(bins, seen[slot], window))
                slot = (uint32_t)((slot + 1) & (slots - 1));
        }
        if (seen[slot] == NO_WINDOW) {
            seen[slot] = window;
            model->pattern_of[window] = model->distinct++;
        } else {
            model->pattern_of[window] = model->pattern_of[seen[slot]];
        }
    }
    free(bins);
    free(seen);
}

static void link_successors(chain *model, const noise_reading *trace, const noise_series *series)
{
    const uint32_t steps = model->windows - 1;
    uint32_t most_frequent = 0, end = 0;

    for (uint32_t window = 0; window < steps; window++)
        model->patterns[model->pattern_of[window]].count++;
    for (uint32_t i = 0; i < model->distinct; i++) {
        pattern *each = &model->patterns[i];
        end += each->count;
        each->first = end; /* counted down to the start below */
        if (each->count > model->patterns[most_frequent].count)
            most_frequent = i;
    }
    if (model->patterns[model->pattern_of[steps]].count == 0) {
        /* The trace ends in a pattern of its own. */
        model->pattern_of[steps] = most_frequent;
        model->distinct--;
    }

    for (uint32_t window = 0; window < steps; window++) {
        const uint32_t successor = --model->patterns[model->pattern_of[window]].first;
        model->next_pattern[successor] = model->pattern_of[window + 1];
        model->levels[successor] = series->level_of[trace[window + CPM_HISTORY]];
        if (model->pattern_of[window + 1] == model->pattern_of[window])
            model->levels[successor] |= SAME_PATTERN;
    }
}

/* Returns the level. Quiet noise stays in one pattern for long. A branch on that is predicted, so
 * the next step need not wait for this one's load. */
static uint32_t follow(pattern *current, const chain *model, uint32_t choice)
{
    const uint32_t successor = current->first + choice, level = model->levels[successor];
    if (!(level & SAME_PATTERN))
        *current = model->patterns[model->next_pattern[successor]];
    return level & (SAME_PATTERN - 1);
}

/* The stretches take turns to draw from the stream. Each starts at a random place in the trace, so
 * it is typical of it from its first reading. */
static void walk(const noise_series *out, chain model, stream random)
{
    const noise_series series = *out; /* which no cell can overwrite, as the compiler sees */
    const uint32_t length = series.length / CPM_STRETCHES;
    for (uint32_t each = 0; each < CPM_STRETCHES; each++, stream_skip(&random, 1)) {
        stream own = random;
        pattern current = model.patterns[model.pattern_of[stream_below(&own, model.windows)]];
        for (uint32_t at = each * length; at < (each + 1) * length; at++) {
            stream_skip(&own, CPM_STRETCHES - 1);
            noise_series_put(&series, at,
                             follow(&current, &model, stream_below(&own, current.count)));
        }
    }
}

/* TOSSIM reads out the first readings as they are, and goes on from the trace's last pattern. */
static void replay(const noise_series *out, const chain *model, const noise_reading *trace)
{
    pattern current = model->patterns[model->pattern_of[model->windows - 1]];
    for (uint32_t at = 0; at < out->length; at++)
        noise_series_put(out, at,
                         at < CPM_HISTORY ? out->level_of[trace[at]] : follow(&current, model, 0));
}

uint32_t cpm_generate(noise_series *out, const noise_reading *trace, uint32_t trace_length,
                      stream random)
{
    chain model = {.windows = trace_length - CPM_HISTORY + 1};
    model.pattern_of = memory_array(model.windows, sizeof *model.pattern_of);
    match_windows(&model, trace, trace_length);
    model.patterns = memory_array(model.distinct, sizeof *model.patterns);
    model.next_pattern = memory_array(model.windows, sizeof *model.next_pattern);
    model.levels = memory_array(model.windows, sizeof *model.levels);
    link_successors(&model, trace, out);
    if (cpm_has_choices(model.distinct, trace_length))
        walk(out, model, random);
    else
        replay(out, &model, trace);
    free(model.pattern_of);
    free(model.patterns);
    free(model.next_pattern);
    free(model.levels);
    return model.distinct;
}
