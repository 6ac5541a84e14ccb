/* Asks for memory ahead of its use. It never changes a result.
 *
 * In a large network each event falls on a node that has long left the cache. Loads that are asked
 * for together take little longer than one, while each that is waited for takes a hundred times as
 * long as the work done with it. */
#ifndef SIM_PREFETCH_H
#define SIM_PREFETCH_H

#include <stddef.h>

enum {
    CACHE_LINE_SIZE = 64,
};

/* A size, rounded up. */
static inline size_t in_whole_lines(size_t size)
{
    return (size + CACHE_LINE_SIZE - 1) / CACHE_LINE_SIZE * CACHE_LINE_SIZE;
}

/* For a function that only prefetches. Unless it is inlined first, GCC finds that it has no effect,
 * and drops the calls to it. */
#define PREFETCHER __attribute__((always_inline)) static inline void

PREFETCHER prefetch(const void *start, size_t size)
{
    for (size_t at = 0; at < size; at += CACHE_LINE_SIZE)
        __builtin_prefetch((const char *)start + at);
    if (size > 1)
        __builtin_prefetch((const char *)start + size - 1);
}

#endif
