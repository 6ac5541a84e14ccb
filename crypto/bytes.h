/* Byte strings for freestanding code, which has no <string.h>. Where there is a C library, its
 * routines do the work, many bytes at a time. */
#ifndef TINYAKE_BYTES_H
#define TINYAKE_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

static inline void tinyake_bytes_copy(uint8_t *to, const uint8_t *from, size_t size)
{
    if (__STDC_HOSTED__ && size > 0)
        __builtin_memmove(to, from, size);
    else
        for (size_t i = 0; i < size; i++)
            to[i] = from[i];
}

/* Stops at the first difference: for public data only. */
static inline bool tinyake_bytes_equal(const uint8_t *a, const uint8_t *b, size_t size)
{
    if (__STDC_HOSTED__ && size > 0)
        return __builtin_memcmp(a, b, size) == 0;
    for (size_t i = 0; i < size; i++)
        if (a[i] != b[i])
            return false;
    return true;
}

/* Compares big-endian numbers, and is for public data too. */
static inline bool tinyake_bytes_below(const uint8_t *a, const uint8_t *b, size_t size)
{
    for (size_t i = 0; i < size; i++)
        if (a[i] != b[i])
            return a[i] < b[i];
    return false;
}

/* The compiler cannot drop these stores as dead: they are volatile, or it is told that they are
 * read. */
static inline void tinyake_bytes_wipe(void *secret, size_t size)
{
    if (__STDC_HOSTED__ && size > 0) {
        __builtin_memset(secret, 0, size);
        __asm__ volatile("" : : "r"(secret) : "memory");
        return;
    }
    for (size_t i = 0; i < size; i++)
        ((volatile uint8_t *)secret)[i] = 0;
}

static inline void tinyake_put_be16(uint8_t out[2], uint16_t value)
{
    out[0] = (uint8_t)(value >> 8);
    out[1] = (uint8_t)value;
}

static inline uint16_t tinyake_get_be16(const uint8_t in[2])
{
    /* Widened first: where int has 16 bits, a promoted byte would shift into the sign. */
    return (uint16_t)((uint16_t)in[0] << 8 | in[1]);
}

static inline void tinyake_put_be32(uint8_t out[4], uint32_t value)
{
    tinyake_put_be16(out, (uint16_t)(value >> 16));
    tinyake_put_be16(out + 2, (uint16_t)value);
}

static inline uint32_t tinyake_get_be32(const uint8_t bytes[4])
{
    return (uint32_t)tinyake_get_be16(bytes) << 16 | tinyake_get_be16(bytes + 2);
}

#endif
