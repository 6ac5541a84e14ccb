/* The built-in cost profiles. docs/reference/costs.md gives their sources. */
#include "sim/mote/cost.h"

#include <strings.h>

/* What a handshake takes beyond its 8 SM, spread over its five operations. */
#define OVERHEAD_SM (0.245 / 5)

/* An estimate; the paper has no figure. The root is about 170 field multiplications, and a scalar
 * multiplication about 1,700. */
#define SQUARE_ROOT_SM 0.1

/* From Gura et al. 2004. The paper's table of unit costs has RSA's two the wrong way round. */
#define PAPER_SCALAR_MULT_S 0.81
#define PAPER_RSA_PRIVATE_S 10.99
#define PAPER_RSA_PUBLIC_S 0.43

/* The firmware's, as "make firmware-bench" prints them. */
#define SHA1_BLOCK_CYCLES 8038
#define SHA256_BLOCK_CYCLES 26289
#define AES_BLOCK_CYCLES 14335

/* The Tmote Sky's typical currents at 3 V. */
#define TELOSB_CPU_MW (1.8 * 3)
#define TELOSB_SEND_MW (19.5 * 3)
#define TELOSB_LISTEN_MW (21.8 * 3)

/* Those include its CPU. These are the CC2420's own currents, and what two motes drew in LPM3,
 * in which the firmware sleeps. */
static const state_power telosb_power = {.sending_mw = 17.4 * 3,
                                         .receiving_mw = 18.8 * 3,
                                         .cpu_mw = TELOSB_CPU_MW,
                                         .asleep_mw = 0.0070 * 3,
                                         .voltage_v = 3};

const char *operation_name(operation which)
{
    static const char *const names[OPERATION_COUNT] = {
        [OPERATION_VERIFY_CERTIFICATE] = "verify_certificate",
        [OPERATION_ENCRYPT] = "encrypt",
        [OPERATION_SIGN] = "sign",
        [OPERATION_VERIFY] = "verify",
        [OPERATION_DECRYPT] = "decrypt",
        [OPERATION_SQUARE_ROOT] = "square_root",
        [OPERATION_GENERATE] = "generate",
        [OPERATION_AGREE] = "agree",
        [OPERATION_MULTIPLY_GENERATOR] = "multiply_generator",
        [OPERATION_MULTIPLY_POINT] = "multiply_point",
        [OPERATION_RSA_PRIVATE] = "rsa_private",
        [OPERATION_RSA_PUBLIC] = "rsa_public",
        [OPERATION_HASH_BLOCK] = "hash_block",
        [OPERATION_AES_BLOCK] = "aes_block",
    };
    return names[which];
}

uint32_t operation_scalar_mults(operation which)
{
    static const uint8_t counts[OPERATION_COUNT] = {
        [OPERATION_VERIFY_CERTIFICATE] = 2,
        [OPERATION_ENCRYPT] = 2,
        [OPERATION_SIGN] = 1,
        [OPERATION_VERIFY] = 2,
        [OPERATION_DECRYPT] = 1,
        [OPERATION_GENERATE] = 1,
        [OPERATION_AGREE] = 1,
        [OPERATION_MULTIPLY_GENERATOR] = 1,
        [OPERATION_MULTIPLY_POINT] = 1,
    };
    return counts[which];
}

double cost_handshake_cycles(const cost_profile *profile)
{
    const uint32_t *cycles = profile->cycles;
    return (double)cycles[OPERATION_VERIFY_CERTIFICATE] + cycles[OPERATION_ENCRYPT] +
           cycles[OPERATION_SIGN] + cycles[OPERATION_VERIFY] + cycles[OPERATION_DECRYPT];
}

/* The paper has no figures on secp256r1. The estimate from secp160r1 takes a multiplication in
 * the field to grow with the square of its size, and their number with the size. */
static double estimated_growth(tinyake_curve curve)
{
    const double ratio = curve == TINYAKE_SECP256R1 ? 256.0 / 160 : 1;
    return ratio * ratio * ratio;
}

/* Adds hashing, AES and RSA to the operations on the curve. RSA keeps the paper's ratio to a
 * multiplication of any point on secp160r1. */
static cost_profile completed(const double cycles[OPERATION_COUNT], tinyake_curve curve,
                              double secp160r1_mult_cycles)
{
    const double cycles_per_paper_s = secp160r1_mult_cycles / PAPER_SCALAR_MULT_S;
    cost_profile profile = {
        .clock_hz = TELOSB_HZ, .power = telosb_power, .listen_mw = TELOSB_LISTEN_MW};
    for (operation each = 0; each < OPERATION_COUNT; each++)
        profile.cycles[each] = (uint32_t)lround(cycles[each]);
    profile.cycles[OPERATION_RSA_PRIVATE] =
        (uint32_t)lround(PAPER_RSA_PRIVATE_S * cycles_per_paper_s);
    profile.cycles[OPERATION_RSA_PUBLIC] =
        (uint32_t)lround(PAPER_RSA_PUBLIC_S * cycles_per_paper_s);
    profile.cycles[OPERATION_HASH_BLOCK] =
        curve == TINYAKE_SECP256R1 ? SHA256_BLOCK_CYCLES : SHA1_BLOCK_CYCLES;
    profile.cycles[OPERATION_AES_BLOCK] = AES_BLOCK_CYCLES;
    return profile;
}

static double share_sm(operation which)
{
    if (which == OPERATION_SQUARE_ROOT)
        return SQUARE_ROOT_SM;
    const bool is_plain =
        which == OPERATION_MULTIPLY_GENERATOR || which == OPERATION_MULTIPLY_POINT;
    return operation_scalar_mults(which) + (is_plain ? 0 : OVERHEAD_SM);
}

static cost_profile by_scalar_mult(tinyake_curve curve, double secp160r1_s, double secp128r1_s)
{
    const double seconds = curve == TINYAKE_SECP128R1 ? secp128r1_s : secp160r1_s;
    double cycles[OPERATION_COUNT];
    for (operation each = 0; each < OPERATION_COUNT; each++)
        cycles[each] = share_sm(each) * seconds * TELOSB_HZ * estimated_growth(curve);
    return completed(cycles, curve, secp160r1_s * TELOSB_HZ);
}

static cost_profile none(tinyake_curve curve)
{
    (void)curve;
    return (cost_profile){.clock_hz = TELOSB_HZ};
}

static cost_profile paper(tinyake_curve curve)
{
    const double scalar_mult_mj = 11.15;
    cost_profile profile = by_scalar_mult(curve, PAPER_SCALAR_MULT_S, PAPER_SCALAR_MULT_S);
    profile.cycle_mj = scalar_mult_mj / (PAPER_SCALAR_MULT_S * TELOSB_HZ);
    profile.power.cpu_mw = scalar_mult_mj / PAPER_SCALAR_MULT_S;
    profile.byte_sent_mj = 0.0592;
    profile.byte_received_mj = 0.0286;
    return profile;
}

static cost_profile with_telosb_energy(cost_profile profile)
{
    profile.cycle_mj = TELOSB_CPU_MW / TELOSB_HZ;
    profile.byte_sent_mj = TELOSB_SEND_MW * BYTE_S;
    profile.byte_received_mj = TELOSB_LISTEN_MW * BYTE_S;
    profile.listen_mw = TELOSB_LISTEN_MW;
    return profile;
}

static cost_profile telosb_tinyecc(tinyake_curve curve)
{
    const double secp160r1_s = 66.5, secp128r1_s = 62.2; /* for a handshake */
    return with_telosb_energy(
        by_scalar_mult(curve, secp160r1_s / HANDSHAKE_SM, secp128r1_s / HANDSHAKE_SM));
}

/* As "make firmware-bench" prints them. It fails if they are more than 2% off. */
static cost_profile telosb(tinyake_curve curve)
{
    /* On secp160r1, secp128r1 and secp256r1, as they are numbered. */
    static const uint32_t measured[OPERATION_COUNT][3] = {
        [OPERATION_VERIFY_CERTIFICATE] = {1148273, 744766, 4207967},
        [OPERATION_ENCRYPT] = {3673647, 2332637, 13378669},
        [OPERATION_SIGN] = {1790418, 898351, 4066028},
        [OPERATION_VERIFY] = {2901819, 1809367, 10807444},
        [OPERATION_DECRYPT] = {2856147, 1770487, 10380484},
        [OPERATION_SQUARE_ROOT] = {182653, 109406, 747830},
        [OPERATION_GENERATE] = {941066, 657090, 3268277},
        [OPERATION_AGREE] = {2770455, 1684554, 10095482},
        [OPERATION_MULTIPLY_GENERATOR] = {881508, 597590, 3064285},
        [OPERATION_MULTIPLY_POINT] = {2761814, 1677443, 10080076},
    };
    double cycles[OPERATION_COUNT];
    for (operation each = 0; each < OPERATION_COUNT; each++)
        cycles[each] = measured[each][curve - TINYAKE_SECP160R1];
    return with_telosb_energy(completed(cycles, curve, measured[OPERATION_MULTIPLY_POINT][0]));
}

/* From the cycles of the operations on one curve, of `bits`. Those on another go by the cube of its
 * size, as in estimated_growth(). */
static cost_profile other_mote(const double known[OPERATION_COUNT], double bits,
                               tinyake_curve curve, double clock_hz, state_power power)
{
    const double to_160_bits = pow(160 / bits, 3);
    const double to_curve =
        curve == TINYAKE_SECP128R1 ? pow(128 / bits, 3) : to_160_bits * estimated_growth(curve);
    double cycles[OPERATION_COUNT];
    for (operation each = 0; each < OPERATION_COUNT; each++)
        cycles[each] = known[each] * to_curve;

    cost_profile profile = completed(cycles, curve, known[OPERATION_MULTIPLY_POINT] * to_160_bits);
    profile.clock_hz = clock_hz;
    profile.power = power;
    profile.cycle_mj = power.cpu_mw / clock_hz;
    profile.byte_sent_mj = power.sending_mw * BYTE_S;
    profile.byte_received_mj = power.receiving_mw * BYTE_S;
    profile.listen_mw = power.receiving_mw;
    return profile;
}

/* TinyECC's times on secp128r1 and secp160r1, without the tables that it makes for a public key.
 * Any other scalar multiplication is taken to cost a signature. */
static cost_profile micaz(tinyake_curve curve)
{
    const bool is_small = curve == TINYAKE_SECP128R1;
    const double sign_s = is_small ? 1.923 : 1.925, verify_s = is_small ? 2.418 : 2.433;
    const double clock_hz = 7372800, gura_hz = 8e6;
    const state_power power = {17.0 * 3, 19.7 * 3, 8.0 * 3, .asleep_mw = 0.013 * 3, .voltage_v = 3};
    double cycles[OPERATION_COUNT];
    for (operation each = 0; each < OPERATION_COUNT; each++)
        cycles[each] = operation_scalar_mults(each) * sign_s * clock_hz;
    cycles[OPERATION_VERIFY] = cycles[OPERATION_VERIFY_CERTIFICATE] = verify_s * clock_hz;
    cycles[OPERATION_SQUARE_ROOT] = SQUARE_ROOT_SM * sign_s * clock_hz;

    /* Gura et al. measured RSA on this very CPU. */
    cost_profile profile = other_mote(cycles, is_small ? 128 : 160, curve, clock_hz, power);
    profile.cycles[OPERATION_RSA_PRIVATE] = (uint32_t)lround(PAPER_RSA_PRIVATE_S * gura_hz);
    profile.cycles[OPERATION_RSA_PUBLIC] = (uint32_t)lround(PAPER_RSA_PUBLIC_S * gura_hz);
    return profile;
}

/* The cycles of Emil Lenngren's P256-Cortex-M4. ECIES is a key pair and an agreement. */
static cost_profile nrf52840(tinyake_curve curve)
{
    enum {
        KEY_PAIR = 327000,
        AGREEMENT = 906000,
        VERIFICATION = 976000
    };
    static const double cycles[OPERATION_COUNT] = {
        [OPERATION_VERIFY_CERTIFICATE] = VERIFICATION,
        [OPERATION_ENCRYPT] = KEY_PAIR + AGREEMENT,
        [OPERATION_SIGN] = 375000,
        [OPERATION_VERIFY] = VERIFICATION,
        [OPERATION_DECRYPT] = AGREEMENT,
        [OPERATION_SQUARE_ROOT] = 48000,
        [OPERATION_GENERATE] = KEY_PAIR,
        [OPERATION_AGREE] = AGREEMENT,
        [OPERATION_MULTIPLY_GENERATOR] = KEY_PAIR,
        [OPERATION_MULTIPLY_POINT] = AGREEMENT,
    };
    const state_power power = {6.40 * 3, 6.53 * 3, 3.3 * 3, .asleep_mw = 0.00316 * 3,
                               .voltage_v = 3};
    cost_profile profile = other_mote(cycles, 256, curve, 64e6, power);

    /* From mbed TLS's cycles for a byte on a Cortex-M4. */
    profile.cycles[OPERATION_HASH_BLOCK] = 64 * (curve == TINYAKE_SECP256R1 ? 59 : 32);
    profile.cycles[OPERATION_AES_BLOCK] = 16 * 86;
    return profile;
}

const named_cost cost_builtins[] = {
    {"none", "no CPU time or energy", none},
    {"paper", "the paper's unit costs", paper},
    {"telosb-tinyecc", "calibrated to the paper's handshake time", telosb_tinyecc},
    {"telosb", "this project's firmware, measured in an emulator", telosb},
    {"micaz", "TinyECC's ECDSA times without its tables for each key, and estimates", micaz},
    {"nrf52840", "published P-256 cycles, and estimates from them", nrf52840},
    {0},
};

const named_cost *cost_find(const char *name)
{
    for (const named_cost *cost = cost_builtins; cost->name; cost++)
        if (strcasecmp(cost->name, name) == 0)
            return cost;
    return NULL;
}
