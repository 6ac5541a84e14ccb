/* Numbers in the byte order of the MSP430, as the records of image.h hold them. */
#ifndef TELOSB_LITTLE_ENDIAN_H
#define TELOSB_LITTLE_ENDIAN_H

#include <stdint.h>

static inline uint16_t get_le16(const uint8_t bytes[2])
{
    return (uint16_t)((uint16_t)bytes[1] << 8 | bytes[0]);
}

static inline uint32_t get_le32(const uint8_t bytes[4])
{
    return (uint32_t)get_le16(bytes + 2) << 16 | get_le16(bytes);
}

static inline void put_le16(uint8_t out[2], uint16_t value)
{
    out[0] = (uint8_t)value;
    out[1] = (uint8_t)(value >> 8);
}

static inline void put_le32(uint8_t out[4], uint32_t value)
{
    put_le16(out, (uint16_t)value);
    put_le16(out + 2, (uint16_t)(value >> 16));
}

#endif
