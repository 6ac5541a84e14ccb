/* make firmware-bench: counts the firmware's cycles and bytes in the emulator. It fails if a result
 * differs from OpenSSL's, if the `telosb` cost profile has drifted, or if a limit is passed. */
#include "proto/scheme.h"
#include "sim/mote/meter.h"
#include "tests/emulated/handshake.h"
#include "tests/emulated/healing.h"
#include "tests/emulated/remote.h"
#include "tests/emulated/stages.h"

enum {
    SAMPLES = 16, /* the time to verify varies by about 1% */
    P256_SAMPLES = 6,
    HANDSHAKES = 12,
    HARDENED_HANDSHAKES = 3,
    SHORT_TEXT = 16,
};

typedef struct {
    uint32_t cycles, rom_bytes, ram_bytes;
} limits;

/* On secp160r1, less flash than the paper's. On secp256r1, ten seconds, and 3 KB of flash and 1 KB
 * of RAM left for an application. */
static const limits paper_limits = {13000000, 37889, 7424};
static const limits p256_limits = {42000000, 45 * 1024, 9 * 1024};

#define DRIFT_MAX 0.02

enum {
    P160,
    P128,
    P256,
    CURVES,
};

static const tinyake_curve curves[CURVES] = {TINYAKE_SECP160R1, TINYAKE_SECP128R1,
                                             TINYAKE_SECP256R1};
static const char *const curve_names[CURVES] = {"secp160r1", "secp128r1", "secp256r1"};
static const char *const field_names[] = {"field multiply", "field square", "field add"};

static const size_t text_sizes[] = {SHORT_TEXT, TINYAKE_SEALED_TEXT_MAX};

typedef struct {
    double jobs, handshake; /* cycles */
    uint32_t rom_bytes, static_bytes;
    uint32_t stack_bytes[BOARD_LEVELS];
} image_figures;

typedef struct {
    uint32_t samples;
    double operations[OPERATION_COUNT];
    double field[COUNT_OF(field_names)];
    double seal[COUNT_OF(text_sizes)], unseal[COUNT_OF(text_sizes)];
    image_figures image;
} measurement;

static bool is_in_firmware(operation which)
{
    return which != OPERATION_RSA_PRIVATE && which != OPERATION_RSA_PUBLIC;
}

static void charge(measurement *out, operation which)
{
    out->operations[which] += (double)remote.cycles / out->samples;
}

static void derive_share(measurement *out, operation which, const tinyake_crypto *mote)
{
    const uint8_t secret[TINYAKE_SHA1_SIZE] = {0}, id[2] = {0};
    uint8_t share[TINYAKE_MAC_MAX];
    mote->ops->mac(mote->backend, share, secret, sizeof secret, id, sizeof id);
    charge(out, which);
}

/* Each operation is charged for what the scheme does around it: reading the peer's key, drawing
 * the ephemeral scalar, deriving the share. */
static void sample(measurement *out, tinyake_suite suite, stream *seeded)
{
    const tinyake_crypto host = open_reference(suite, NULL);
    const tinyake_scalar secret = scalar_from_stream(suite, seeded);
    const tinyake_point key = public_of(&host, &secret);
    const tinyake_crypto mote = remote_open(suite, &key);
    const size_t certified = TINYAKE_CERTIFICATE_HEADER + tinyake_point_size(suite);
    const size_t ciphertext_size = tinyake_ciphertext_size(suite, TINYAKE_KEY_SIZE);
    const size_t signed_size = ciphertext_size + TINYAKE_NONCE_SIZE;
    uint8_t message[TINYAKE_PAYLOAD_MAX], found[TINYAKE_PAYLOAD_MAX], expected[TINYAKE_PAYLOAD_MAX];
    tinyake_point point;
    tinyake_scalar ephemeral;
    fill_seeded(seeded, message, sizeof message);

    host.ops->sign(host.backend, expected, &secret, message, certified);
    assert_true(mote.ops->verify_certificate(mote.backend, &key, message, certified, expected));
    charge(out, OPERATION_VERIFY_CERTIFICATE);
    assert_true(mote.ops->decode_point(mote.backend, &point, key.xy));
    charge(out, OPERATION_VERIFY_CERTIFICATE);
    out->operations[OPERATION_SQUARE_ROOT] -= (double)remote.cycles / out->samples;

    derive_share(out, OPERATION_ENCRYPT, &mote);
    tinyake_scalar_draw(&ephemeral, suite, &(tinyake_random){remote_fill, NULL});
    charge(out, OPERATION_ENCRYPT);
    mote.ops->encrypt(mote.backend, found, &key, &ephemeral, message, TINYAKE_KEY_SIZE);
    charge(out, OPERATION_ENCRYPT);
    host.ops->encrypt(host.backend, expected, &key, &ephemeral, message, TINYAKE_KEY_SIZE);
    assert_memory_equal(found, expected, ciphertext_size);

    assert_true(mote.ops->decrypt(mote.backend, found, TINYAKE_KEY_SIZE, &secret, expected));
    charge(out, OPERATION_DECRYPT);
    assert_memory_equal(found, message, TINYAKE_KEY_SIZE);
    derive_share(out, OPERATION_DECRYPT, &mote);

    mote.ops->sign(mote.backend, found, &secret, message, signed_size);
    charge(out, OPERATION_SIGN);
    host.ops->sign(host.backend, expected, &secret, message, signed_size);
    assert_memory_equal(found, expected, tinyake_signature_size(suite));
    assert_true(mote.ops->verify(mote.backend, &key, message, signed_size, expected));
    charge(out, OPERATION_VERIFY);

    tinyake_scalar_draw(&ephemeral, suite, &(tinyake_random){remote_fill, NULL});
    charge(out, OPERATION_GENERATE);
    point = public_of(&mote, &ephemeral);
    charge(out, OPERATION_MULTIPLY_GENERATOR);
    charge(out, OPERATION_GENERATE);
    host.ops->agree(host.backend, expected, &secret, &point);
    assert_true(mote.ops->decode_point(mote.backend, &point, key.xy));
    charge(out, OPERATION_AGREE);
    mote.ops->agree(mote.backend, found, &ephemeral, &point);
    charge(out, OPERATION_MULTIPLY_POINT);
    charge(out, OPERATION_AGREE);
    assert_memory_equal(found, expected, tinyake_field_size(suite));

    const tinyake_crypto compressed = remote_open((tinyake_suite){suite.curve, true}, NULL);
    tinyake_point_encode(found, compressed.suite, &key);
    assert_true(compressed.ops->decode_point(compressed.backend, &point, found));
    charge(out, OPERATION_SQUARE_ROOT);
    assert_memory_equal(&point, &key, sizeof key);
}

static void measure_ccm(measurement *out, tinyake_suite suite)
{
    const tinyake_crypto host = open_reference(suite, NULL), mote = remote_open(suite, NULL);
    const uint8_t key[TINYAKE_SESSION_KEY_SIZE] = {1}, nonce[TINYAKE_CCM_NONCE_SIZE] = {2};
    for (size_t i = 0; i < COUNT_OF(text_sizes); i++) {
        uint8_t found[TINYAKE_SEALED_TEXT_MAX + TINYAKE_TAG_SIZE] = {0},
                                                expected[sizeof found] = {0};
        host.ops->seal(host.backend, expected, text_sizes[i], key, nonce);
        mote.ops->seal(mote.backend, found, text_sizes[i], key, nonce);
        out->seal[i] = remote.cycles;
        assert_memory_equal(found, expected, sizeof found);
        assert_true(mote.ops->unseal(mote.backend, found, text_sizes[i], key, nonce));
        out->unseal[i] = remote.cycles;
    }
}

/* Of the longer text, with the work around the blocks spread over them. */
static void measure_blocks(measurement *out, tinyake_suite suite)
{
    crypto_meter meter = {.inner = remote_open(suite, NULL), .counts_blocks = true};
    const tinyake_crypto mote = meter_interface(&meter);
    const uint8_t key[TINYAKE_SESSION_KEY_SIZE] = {1}, nonce[TINYAKE_CCM_NONCE_SIZE] = {2};
    uint8_t text[TINYAKE_SEALED_TEXT_MAX + TINYAKE_TAG_SIZE] = {0}, tag[TINYAKE_MAC_MAX];
    mote.ops->mac(mote.backend, tag, key, sizeof key, text, TINYAKE_SEALED_TEXT_MAX);
    out->operations[OPERATION_HASH_BLOCK] =
        (double)remote.cycles / meter.calls[OPERATION_HASH_BLOCK];
    mote.ops->seal(mote.backend, text, TINYAKE_SEALED_TEXT_MAX, key, nonce);
    out->operations[OPERATION_AES_BLOCK] = (double)remote.cycles / meter.calls[OPERATION_AES_BLOCK];
}

static void note_stacks(image_figures *out, const board_usage *usage)
{
    for (size_t level = 0; level < BOARD_LEVELS; level++)
        if (usage->stack_bytes[level] > out->stack_bytes[level])
            out->stack_bytes[level] = usage->stack_bytes[level];
}

/* The stacks are the deepest in any handshake, in two stages with Data and, in the one full image,
 * in the repair of a link. */
static image_figures measure_image(const tinyake_scheme *scheme, tinyake_suite suite,
                                   size_t handshakes)
{
    image_figures out = {0};
    for (size_t seed = 1; seed <= handshakes; seed++) {
        const handshake_figures one = handshake_run(scheme, suite, seed);
        out.jobs += (double)one.usage.job_cycles / (double)handshakes;
        out.handshake += (double)one.usage.cycles / (double)handshakes;
        out.rom_bytes = one.rom_bytes;
        out.static_bytes = one.usage.static_bytes;
        note_stacks(&out, &one.usage);
    }
    const board_usage usage = stages_run(scheme, suite);
    note_stacks(&out, &usage);
    if (suite.curve == TINYAKE_SECP256R1) {
        const board_usage healing = healing_run();
        note_stacks(&out, &healing);
    }
    return out;
}

static measurement measure(tinyake_curve curve)
{
    const tinyake_suite suite = {curve, false};
    measurement out = {.samples = curve == TINYAKE_SECP256R1 ? P256_SAMPLES : SAMPLES};
    stream seeded = {23};
    for (size_t i = 0; i < out.samples; i++)
        sample(&out, suite, &seeded);
    measure_ccm(&out, suite);
    measure_blocks(&out, suite);

    const tinyake_field *field = remote_field(curve);
    tinyake_element x = {{0}};
    field->multiply(&x, &x, &x);
    out.field[0] = remote.cycles;
    field->square(&x, &x);
    out.field[1] = remote.cycles;
    field->add(&x, &x, &x);
    out.field[2] = remote.cycles;
    remote_close();

    /* Nothing but this fits secp256r1 into frames. */
    if (curve == TINYAKE_SECP256R1)
        out.image = measure_image(&tinyake_scheme_hardened, (tinyake_suite){curve, true},
                                  HARDENED_HANDSHAKES);
    else
        out.image = measure_image(&tinyake_scheme_tinyake, suite, HANDSHAKES);
    return out;
}

#define PRINT_ROW(name, all, member)                                                               \
    printf("%-22s %11.0f %11.0f %11.0f\n", name, (all)[P160].member, (all)[P128].member,           \
           (all)[P256].member)

static uint32_t stack_bytes(const image_figures *image)
{
    return image->stack_bytes[0] + image->stack_bytes[1] + image->stack_bytes[2];
}

static uint32_t ram_bytes(const image_figures *image)
{
    return image->static_bytes + stack_bytes(image);
}

static void print_operations(const measurement all[CURVES])
{
    printf("%-22s %11s %11s %11s\n", "cycles, emulated", curve_names[P160], curve_names[P128],
           curve_names[P256]);
    for (size_t i = 0; i < COUNT_OF(field_names); i++)
        PRINT_ROW(field_names[i], all, field[i]);
    for (operation each = 0; each < OPERATION_COUNT; each++)
        if (is_in_firmware(each))
            PRINT_ROW(operation_name(each), all, operations[each]);
    for (size_t i = 0; i < COUNT_OF(text_sizes); i++) {
        char name[32];
        snprintf(name, sizeof name, "seal %zu bytes", text_sizes[i]);
        PRINT_ROW(name, all, seal[i]);
        snprintf(name, sizeof name, "unseal %zu bytes", text_sizes[i]);
        PRINT_ROW(name, all, unseal[i]);
    }
}

static void print_image(const char *scheme, const char *curve, const image_figures *image)
{
    printf("%-8s %-9s %9.0f %10.0f %6u %10u %10u %11u %5u\n", scheme, curve, image->jobs,
           image->handshake, image->rom_bytes, image->static_bytes, image->stack_bytes[0],
           stack_bytes(image), ram_bytes(image));
}

static bool is_near(const char *curve, const char *what, double profile, double measured)
{
    if (fabs(profile / measured - 1) <= DRIFT_MAX)
        return true;
    fprintf(stderr,
            "sim/mote/cost.c: the telosb profile has %.0f cycles for %s on %s, but the firmware "
            "takes %.0f\n",
            profile, what, curve, measured);
    return false;
}

/* As the simulator charges it for the curve's image. */
static double jobs_cycles(const cost_profile *profile, size_t curve)
{
    const uint32_t *cycles = profile->cycles;
    if (curve != P256)
        return cost_handshake_cycles(profile);
    return (double)cycles[OPERATION_GENERATE] + cycles[OPERATION_VERIFY_CERTIFICATE] +
           cycles[OPERATION_SIGN] + cycles[OPERATION_VERIFY] + cycles[OPERATION_AGREE] +
           2.0 * cycles[OPERATION_SQUARE_ROOT];
}

static bool profile_holds(size_t curve, const measurement *measured)
{
    const cost_profile profile = cost_find("telosb")->for_curve(curves[curve]);
    const double jobs = jobs_cycles(&profile, curve);
    bool holds = true;
    for (operation each = 0; each < OPERATION_COUNT; each++) {
        holds &= !is_in_firmware(each) || is_near(curve_names[curve], operation_name(each),
                                                  profile.cycles[each], measured->operations[each]);
    }
    return is_near(curve_names[curve], "the jobs", jobs, measured->image.jobs) && holds;
}

static bool is_within(const char *scheme, const char *name, double value, double limit)
{
    if (value > limit)
        fprintf(stderr, "%s: %s is %.0f, over its limit of %.0f\n", scheme, name, value, limit);
    return value <= limit;
}

static bool limits_hold(const char *scheme, const image_figures *image, const limits *most)
{
    bool hold = is_within(scheme, "handshake_cycles", image->handshake, most->cycles);
    hold &= is_within(scheme, "rom_bytes", image->rom_bytes, most->rom_bytes);
    return is_within(scheme, "ram_bytes", ram_bytes(image), most->ram_bytes) && hold;
}

static void print_totals(const char *prefix, const image_figures *image)
{
    printf("%shandshake_cycles %.0f\n", prefix, image->handshake);
    printf("%srom_bytes %u\n", prefix, image->rom_bytes);
    printf("%sram_bytes %u\n", prefix, ram_bytes(image));
}

int main(void)
{
    /* Outside a test, this is how cmocka's assertions get to say what failed. */
    setenv("CMOCKA_TEST_ABORT", "1", true);
    const measurement measured[] = {measure(curves[P160]), measure(curves[P128]),
                                    measure(curves[P256])};
    const image_figures *image = &measured[P160].image, *p256 = &measured[P256].image;
    const image_figures hardened = measure_image(
        &tinyake_scheme_hardened, (tinyake_suite){curves[P160], false}, HARDENED_HANDSHAKES);

    print_operations(measured);
    printf("\n%18s %20s %6s\n", "", "cycles", "bytes");
    printf("%-18s %9s %10s %6s %10s %10s %11s %5s\n", "image", "jobs", "handshake", "flash",
           "variables", "job stack", "+ handlers", "RAM");
    for (size_t curve = 0; curve < P256; curve++)
        print_image("tinyake", curve_names[curve], &measured[curve].image);
    print_image("hardened", curve_names[P160], &hardened);
    print_image("hardened", curve_names[P256], p256);
    putchar('\n');
    print_totals("", image);
    print_totals("p256_", p256);

    bool passed = close_references() == 0;
    passed &= limits_hold("tinyake", image, &paper_limits);
    passed &= limits_hold("hardened", &hardened, &paper_limits);
    passed &= limits_hold("hardened on secp256r1", p256, &p256_limits);
    for (size_t curve = 0; curve < CURVES; curve++)
        passed &= profile_holds(curve, &measured[curve]);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
