/* What the meter counts, and what profiles and cost files charge for it. */
#include "sim/mote/backend.h"
#include "sim/mote/meter.h"
#include "sim/plan/cost_file.h"
#include "tests/crypto/extended.h"

#define COST_FILE(more)                                                                            \
    "energy: {cycle: 1 nJ, byte_sent: 1 uJ, byte_received: 1 uJ, listening: 1 mW}\n"               \
    "cycles: {verify_certificate: 1, encrypt: 2, sign: 3, verify: 4, decrypt: 5,\n"                \
    "         square_root: 6" more "}\n"

static cost_profile parse(char *text)
{
    const file_content content = {.path = "cost.yaml", .bytes = text, .size = strlen(text)};
    cost_profile profile;
    problem error;
    assert_true(cost_file_parse(&profile, &content, &error));
    return profile;
}

TEST(generating_and_agreeing_cost_what_signing_and_decrypting_do_unless_a_file_says_otherwise)
{
    const cost_profile silent = parse(COST_FILE("")),
                       told = parse(COST_FILE(", generate: 0, agree: 8"));
    assert_int_equal(silent.cycles[OPERATION_GENERATE], 3);
    assert_int_equal(silent.cycles[OPERATION_AGREE], 5);
    assert_int_equal(told.cycles[OPERATION_GENERATE], 0);
    assert_int_equal(told.cycles[OPERATION_AGREE], 8);
}

TEST(every_profile_but_the_measured_one_scales_secp160r1_to_secp256r1)
{
    for (const named_cost *cost = cost_builtins; cost->name; cost++) {
        const cost_profile small = cost->for_curve(TINYAKE_SECP160R1),
                           large = cost->for_curve(TINYAKE_SECP256R1);
        for (operation each = 0; cost != cost_find("telosb") && each <= OPERATION_MULTIPLY_POINT;
             each++)
            assert_near(large.cycles[each], 4.096 * small.cycles[each], 3);
        assert_int_equal(large.cycles[OPERATION_RSA_PRIVATE], small.cycles[OPERATION_RSA_PRIVATE]);
        assert_int_equal(large.cycles[OPERATION_AES_BLOCK], small.cycles[OPERATION_AES_BLOCK]);
        assert_near(large.cycle_mj, small.cycle_mj, 0);
    }
}

TEST(an_exchange_is_two_scalar_multiplications_and_sealing_is_none)
{
    crypto_meter meter = {0};
    tinyake_model_open(&meter.inner, (tinyake_suite){TINYAKE_SECP160R1, true});
    const tinyake_crypto crypto = meter_interface(&meter);
    const tinyake_scalar secret = {{[TINYAKE_SCALAR_SIZE - 1] = 7}};
    uint8_t shared[TINYAKE_FIELD_MAX], tag[TINYAKE_TAG_SIZE];
    tinyake_point key;
    crypto.ops->derive_public(crypto.backend, &key, &secret);
    crypto.ops->agree(crypto.backend, shared, &secret, &key);
    crypto.ops->seal(crypto.backend, tag, 0, shared, key.xy);
    assert_true(crypto.ops->unseal(crypto.backend, tag, 0, shared, key.xy));

    const uint32_t expected[OPERATION_COUNT] = {[OPERATION_GENERATE] = 1, [OPERATION_AGREE] = 1};
    assert_memory_equal(meter.calls, expected, sizeof expected);
    assert_int_equal(operation_scalar_mults(OPERATION_GENERATE), 1);
    assert_int_equal(operation_scalar_mults(OPERATION_AGREE), 1);
}

TEST(a_file_prices_plain_multiplications_by_default_but_not_rsa_or_blocks)
{
    const cost_profile silent = parse(COST_FILE(", agree: 8")),
                       told = parse(
                           COST_FILE(", multiply_generator: 9, multiply_point: 10, rsa_private: "
                                     "11, rsa_public: 12, hash_block: 13, aes_block: 0"));
    assert_int_equal(silent.cycles[OPERATION_MULTIPLY_GENERATOR], 3);
    assert_int_equal(silent.cycles[OPERATION_MULTIPLY_POINT], 8);
    for (operation each = 0; each < OPERATION_COUNT; each++) {
        assert_int_equal(silent.unpriced[each], each >= OPERATION_RSA_PRIVATE);
        assert_false(told.unpriced[each]);
        if (each >= OPERATION_MULTIPLY_GENERATOR)
            assert_int_equal(told.cycles[each], each == OPERATION_AES_BLOCK ? 0 : each + 1);
    }
}

TEST(every_profile_but_none_prices_every_operation)
{
    for (const named_cost *cost = cost_builtins; cost->name; cost++)
        for (tinyake_curve curve = TINYAKE_SECP160R1; curve <= TINYAKE_SECP256R1; curve++)
            for (operation each = 0; each < OPERATION_COUNT; each++)
                assert_int_equal(cost->for_curve(curve).cycles[each] > 0,
                                 cost != cost_find("none"));
}

TEST(the_papers_prices_are_those_of_gura_et_al)
{
    const cost_profile paper = cost_find("paper")->for_curve(TINYAKE_SECP160R1);
    assert_near((double)paper.cycles[OPERATION_RSA_PRIVATE] / TELOSB_HZ, 10.99, 1e-6);
    assert_near((double)paper.cycles[OPERATION_RSA_PUBLIC] / TELOSB_HZ, 0.43, 1e-6);
    assert_near((double)paper.cycles[OPERATION_MULTIPLY_GENERATOR] / TELOSB_HZ, 0.81, 1e-6);
    assert_near((double)paper.cycles[OPERATION_MULTIPLY_POINT] / TELOSB_HZ, 0.81, 1e-6);
}

TEST(arithmetic_counts_its_multiplications_and_square_roots)
{
    crypto_meter meter = {0};
    tinyake_model_open(&meter.inner, (tinyake_suite){TINYAKE_SECP160R1, true});
    const tinyake_crypto crypto = meter_interface(&meter);
    tinyake_scalar factor = {{[TINYAKE_SCALAR_SIZE - 1] = 7}};
    tinyake_group_point point;
    tinyake_point key;
    uint8_t wire[sizeof key];
    CALL(crypto, multiply_generator, &point, &factor);
    CALL(crypto, multiply_point, &point, &factor, &point);
    CALL(crypto, add_points, &point, &point, &point);
    CALL(crypto, multiply_add, &factor, &factor, &factor, &factor);
    tinyake_group_point_encode(wire, crypto.suite, &point);
    assert_true(CALL(crypto, decode_group_point, &point, wire));
    CALL(crypto, decode_x, &key, wire);

    const uint32_t expected[OPERATION_COUNT] = {[OPERATION_MULTIPLY_GENERATOR] = 1,
                                                [OPERATION_MULTIPLY_POINT] = 1,
                                                [OPERATION_SQUARE_ROOT] = 2};
    assert_memory_equal(meter.calls, expected, sizeof expected);
    assert_int_equal(operation_scalar_mults(OPERATION_MULTIPLY_GENERATOR), 1);
    assert_int_equal(operation_scalar_mults(OPERATION_MULTIPLY_POINT), 1);
}

/* Whether a damaged block is still below the modulus differs between back ends. */
TEST(rsa_costs_the_same_whether_or_not_a_block_is_refused)
{
    crypto_meter meter = {.inner = open_subject(1), .counts_blocks = true};
    const tinyake_crypto crypto = meter_interface(&meter);
    const uint8_t seed[TINYAKE_RSA_SEED_SIZE] = {0};
    uint8_t block[TINYAKE_RSA_SIZE], message[1] = {0};
    tinyake_rsa_private_key key;
    CALL(crypto, rsa_generate, &key, seed);
    assert_true(tinyake_rsa_encrypt(block, &crypto, &key.public_key, seed, message, 1));
    for (int damaged = 0; damaged < 2; damaged++) {
        memset(meter.calls, 0, sizeof meter.calls);
        assert_int_equal(tinyake_rsa_decrypt(message, 1, &crypto, &key, block), !damaged);
        assert_false(CALL(crypto, rsa_verify_certificate, &key.public_key, message, 1, block));
        /* The masks take 2 and 6 blocks, and the label and the message one each. */
        const uint32_t expected[OPERATION_COUNT] = {
            [OPERATION_RSA_PRIVATE] = 1, [OPERATION_RSA_PUBLIC] = 1, [OPERATION_HASH_BLOCK] = 10};
        assert_memory_equal(meter.calls, expected, sizeof expected);
        memset(block, 0xFF, sizeof block);
    }
    assert_int_equal(operation_scalar_mults(OPERATION_RSA_PRIVATE), 0);
    assert_int_equal(operation_scalar_mults(OPERATION_RSA_PUBLIC), 0);
}

TEST(hashing_and_sealing_count_the_blocks_that_their_standards_take)
{
    crypto_meter meter = {.inner = open_subject(1), .counts_blocks = true};
    const tinyake_crypto crypto = meter_interface(&meter);
    const uint8_t input[65] = {0};
    uint8_t out[TINYAKE_MAC_MAX] = {0};
    CALL(crypto, hash, out, input, 55);
    assert_int_equal(meter.calls[OPERATION_HASH_BLOCK], 1);
    CALL(crypto, hash, out, input, 56);
    assert_int_equal(meter.calls[OPERATION_HASH_BLOCK], 1 + 2);
    crypto.ops->mac(crypto.backend, out, input, 64, input, 0);
    assert_int_equal(meter.calls[OPERATION_HASH_BLOCK], 3 + 4);
    crypto.ops->mac(crypto.backend, out, input, 65, input, 56);
    assert_int_equal(meter.calls[OPERATION_HASH_BLOCK], 7 + 7);
    crypto.ops->seal(crypto.backend, out, 16, input, input);
    assert_int_equal(meter.calls[OPERATION_AES_BLOCK], 4);
    CALL(crypto, seal_with, out, 17, input, 15, input, input);
    assert_int_equal(meter.calls[OPERATION_AES_BLOCK], 4 + 8);
}

TEST(a_back_end_and_its_meter_are_extended_if_it_says_so)
{
    const crypto_backend backends[] = {crypto_backend_openssl, crypto_backend_model,
                                       crypto_backend_portable};
    for (size_t i = 0; i < COUNT_OF(backends); i++) {
        crypto_meter meter = {0};
        problem error = {0};
        assert_true(backends[i].open(&meter.inner, all_suites[0], &error));
        const tinyake_crypto crypto = meter_interface(&meter);
        const bool passes =
            crypto_backend_check_extended(&backends[i], "own", origin_of("s.yaml"), &error);
        assert_int_equal(tinyake_is_extended(&crypto), passes);
        assert_true(passes || strstr(error.message, "use crypto: openssl or model"));
        assert_true(backends[i].check_sound(&meter.inner, &error));
        backends[i].close(&meter.inner);
    }
}

TEST(the_nrf52840_hashes_and_encrypts_at_the_speed_of_a_cortex_m4)
{
    const cost_profile large = cost_find("nrf52840")->for_curve(TINYAKE_SECP256R1);
    const cost_profile small = cost_find("nrf52840")->for_curve(TINYAKE_SECP160R1);
    assert_int_equal(large.cycles[OPERATION_HASH_BLOCK], 3776);
    assert_int_equal(small.cycles[OPERATION_HASH_BLOCK], 2048);
    assert_int_equal(large.cycles[OPERATION_AES_BLOCK], 1376);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_nrf52840_hashes_and_encrypts_at_the_speed_of_a_cortex_m4),
        cmocka_unit_test(
            generating_and_agreeing_cost_what_signing_and_decrypting_do_unless_a_file_says_otherwise),
        cmocka_unit_test(every_profile_but_the_measured_one_scales_secp160r1_to_secp256r1),
        cmocka_unit_test(an_exchange_is_two_scalar_multiplications_and_sealing_is_none),
        cmocka_unit_test(a_file_prices_plain_multiplications_by_default_but_not_rsa_or_blocks),
        cmocka_unit_test(every_profile_but_none_prices_every_operation),
        cmocka_unit_test(the_papers_prices_are_those_of_gura_et_al),
        cmocka_unit_test(arithmetic_counts_its_multiplications_and_square_roots),
        cmocka_unit_test(rsa_costs_the_same_whether_or_not_a_block_is_refused),
        cmocka_unit_test(hashing_and_sealing_count_the_blocks_that_their_standards_take),
        cmocka_unit_test(a_back_end_and_its_meter_are_extended_if_it_says_so),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
