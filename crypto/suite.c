/* What all back ends share: the sizes, the point encoding and the orders. None of it is secret. */
#include "crypto/bytes.h"
#include "crypto/extended.h"

/* clang-format off */
const tinyake_scalar tinyake_secp160r1_order = {{
    [TINYAKE_SCALAR_SIZE - 21] =
    0x01, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x01, 0xf4, 0xc8, 0xf9, 0x27, 0xae,
    0xd3, 0xca, 0x75, 0x22, 0x57,
}};
const tinyake_scalar tinyake_secp128r1_order = {{
    [TINYAKE_SCALAR_SIZE - 16] =
    0xff, 0xff, 0xff, 0xfe, 0x00, 0x00, 0x00, 0x00, 0x75, 0xa3, 0x0d, 0x1b, 0x90, 0x38, 0xa1, 0x15,
}};
#if TINYAKE_HAS_SECP256R1
const tinyake_scalar tinyake_secp256r1_order = {{
    [TINYAKE_SCALAR_SIZE - 32] =
    0xff, 0xff, 0xff, 0xff, 0x00, 0x00, 0x00, 0x00, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff,
    0xbc, 0xe6, 0xfa, 0xad, 0xa7, 0x17, 0x9e, 0x84, 0xf3, 0xb9, 0xca, 0xc2, 0xfc, 0x63, 0x25, 0x51,
}};
#endif
/* clang-format on */

/* A build spends no code on the curves that it lacks. */
static bool is_secp256r1(tinyake_suite suite)
{
    return TINYAKE_IS_SECP256R1(suite.curve);
}

const tinyake_scalar *tinyake_order(tinyake_suite suite)
{
#if TINYAKE_HAS_SECP256R1
    if (is_secp256r1(suite))
        return &tinyake_secp256r1_order;
#endif
    return suite.curve == TINYAKE_SECP160R1 ? &tinyake_secp160r1_order : &tinyake_secp128r1_order;
}

size_t tinyake_field_size(tinyake_suite suite)
{
    if (is_secp256r1(suite))
        return 32;
    return suite.curve == TINYAKE_SECP160R1 ? 20 : 16;
}

size_t tinyake_point_size(tinyake_suite suite)
{
    const size_t field = tinyake_field_size(suite);
    return suite.compressed ? 1 + field : 2 * field;
}

size_t tinyake_signature_size(tinyake_suite suite)
{
    return 2 * tinyake_field_size(suite);
}

size_t tinyake_mac_size(tinyake_suite suite)
{
    return is_secp256r1(suite) ? 32 : 20;
}

size_t tinyake_ciphertext_size(tinyake_suite suite, size_t message_size)
{
    return tinyake_point_size(suite) + message_size + tinyake_mac_size(suite);
}

void tinyake_point_encode(uint8_t *wire, tinyake_suite suite, const tinyake_point *point)
{
    const size_t field = tinyake_field_size(suite);
    if (suite.compressed) {
        wire[0] = (uint8_t)(2 | (point->xy[2 * field - 1] & 1));
        tinyake_bytes_copy(wire + 1, point->xy, field);
    } else {
        tinyake_bytes_copy(wire, point->xy, 2 * field);
    }
}
