/* Checks and draws secret scalars, for all back ends. */
#include "crypto/bytes.h"
#include "crypto/extended.h"

/* Subtracts over every byte, so that the time says nothing about the scalar. */
uint16_t tinyake_scalar_in_range(const tinyake_scalar *scalar, const tinyake_scalar *order)
{
    uint16_t borrow = 0;
    uint8_t any_bit = 0;
    for (size_t i = TINYAKE_SCALAR_SIZE; i-- > 0;) {
        borrow = (uint16_t)(scalar->bytes[i] - order->bytes[i] - borrow) >> 8 & 1;
        any_bit |= scalar->bytes[i];
    }
    return borrow & (uint16_t)(any_bit + 0xFF) >> 8;
}

void tinyake_scalar_draw(tinyake_scalar *out, tinyake_suite suite, const tinyake_random *random)
{
    /* 160 bits leave out a share of 2^-79 of secp160r1's scalars, and spare every second draw. */
    const size_t size = tinyake_field_size(suite);
    const tinyake_scalar *order = tinyake_order(suite);

    tinyake_bytes_wipe(out, sizeof *out);
    do
        random->fill(random->state, out->bytes + TINYAKE_SCALAR_SIZE - size, size);
    while (!tinyake_scalar_in_range(out, order));
}
