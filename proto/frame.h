/* TinyOS active messages, and their bytes as IEEE 802.15.4 frames. */
#ifndef TINYAKE_FRAME_H
#define TINYAKE_FRAME_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define TINYAKE_BROADCAST UINT16_C(0xFFFF) /* too large for an enum where int has 16 bits */

enum {
    TINYAKE_PAN = 0x22, /* the default AM group of TinyOS */
    TINYAKE_FRAME_HEADER = 11,
    TINYAKE_FRAME_OVERHEAD = TINYAKE_FRAME_HEADER + 2, /* with the checksum */
    TINYAKE_FRAME_MAX = 127,
    TINYAKE_PAYLOAD_MAX = TINYAKE_FRAME_MAX - TINYAKE_FRAME_OVERHEAD,
};

typedef enum {
    TINYAKE_NEW1 = 0x41,
    TINYAKE_NEW2 = 0x42,
    TINYAKE_DATA = 0x43,
    TINYAKE_FRAGMENT = 0x44,
    TINYAKE_SEALED_BROADCAST = 0x45, /* a service's, laid out as Data */
    TINYAKE_PLAIN = 0x46,            /* a service's packet, in a network without keys */
} tinyake_frame_type;

typedef struct {
    uint16_t source, destination;
    uint8_t type; /* a tinyake_frame_type, or some other AM type */
    uint8_t size; /* of the payload */
    uint8_t payload[TINYAKE_PAYLOAD_MAX];
} tinyake_frame;

/* Writes header, payload and checksum, and returns their size. */
size_t tinyake_frame_encode(uint8_t out[TINYAKE_FRAME_MAX], const tinyake_frame *frame,
                            uint8_t sequence);

/* The reverse. False unless the bytes are an active message of this PAN with the right checksum. */
bool tinyake_frame_decode(tinyake_frame *out, const uint8_t *bytes, size_t size);

/* The same two without payload and checksum, for a radio that is read and written piece by piece
 * and has the checksum in hardware. `size` is that of the whole frame. */
void tinyake_frame_encode_header(uint8_t out[TINYAKE_FRAME_HEADER], const tinyake_frame *frame,
                                 uint8_t sequence);
bool tinyake_frame_decode_header(tinyake_frame *out, const uint8_t *header, size_t size);

bool tinyake_frame_equal(const tinyake_frame *a, const tinyake_frame *b);

/* The frame check sequence of IEEE 802.15.4. */
uint16_t tinyake_checksum(const uint8_t *bytes, size_t size);

#endif
