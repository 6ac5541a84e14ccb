/* Random streams, one for each seed, run, purpose and node.
 *
 * Nothing shares a stream, so a change in one part of a scenario leaves the draws of all other
 * parts as they were. The generator is SplitMix64: eight bytes of state, and any draw can be
 * reached directly. It is not secret. */
#ifndef RADIO_STREAM_H
#define RADIO_STREAM_H

#include <stdint.h>

/* Stored results depend on these values: add at the end. */
typedef enum {
    STREAM_PLACEMENT,
    STREAM_SHADOWING,
    STREAM_ASYMMETRY,
    STREAM_NOISE,
    STREAM_BACKOFF,
    STREAM_RECEPTION,
    STREAM_TIMING,
    STREAM_CRYPTO,
    STREAM_KGC,
    STREAM_NOISE_SERIES,
    STREAM_SYNTHETIC_TRACE,
    STREAM_ATTACK,
    STREAM_WAKE_PHASE,
    STREAM_READINGS,
    STREAM_BROADCAST_KEYS,
} stream_purpose;

typedef struct {
    uint64_t seed;
    uint32_t run;
} stream_origin;

typedef struct {
    uint64_t state;
} stream;

#define STREAM_STEP UINT64_C(0x9E3779B97F4A7C15)

/* The draw that follows `skip` others, leaving the stream as it is. */
static inline uint64_t stream_peek(stream source, uint64_t skip)
{
    uint64_t z = source.state + (skip + 1) * STREAM_STEP;
    z = (z ^ z >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    z = (z ^ z >> 27) * UINT64_C(0x94D049BB133111EB);
    return z ^ z >> 31;
}

static inline stream stream_open(stream_origin streams, stream_purpose purpose, uint32_t node)
{
    const stream of_seed = {stream_peek((stream){streams.seed}, 0)};
    const stream of_run = {stream_peek(of_seed, streams.run)};
    return (stream){stream_peek(of_run, (uint64_t)purpose << 32 | node)};
}

static inline void stream_skip(stream *source, uint64_t draws)
{
    source->state += draws * STREAM_STEP;
}

static inline uint64_t stream_next(stream *source)
{
    const uint64_t bits = stream_peek(*source, 0);
    stream_skip(source, 1);
    return bits;
}

/* Strictly between 0 and 1. */
static inline double stream_bits_to_uniform(uint64_t bits)
{
    return ((double)(int64_t)(bits >> 12) + 0.5) * 0x1p-52;
}

static inline double stream_uniform(stream *source)
{
    return stream_bits_to_uniform(stream_next(source));
}

static inline uint32_t stream_below(stream *source, uint32_t bound)
{
    return (uint32_t)((stream_next(source) >> 32) * bound >> 32);
}

#endif
