/* The provisioned firmware, from reset to keys and Data, against a host node on OpenSSL. */
#include "tests/crypto/subject.h"
#include "tests/emulated/handshake.h"
#include "tests/emulated/healing.h"
#include "tests/emulated/stages.h"

typedef struct {
    const tinyake_scheme *scheme;
    const tinyake_suite *suite;
} setup;

static void the_mote_and_the_host_get_one_key(void **state)
{
    const setup *given = *state;
    handshake_run(given->scheme, *given->suite, 1);
}

static void each_stage_brings_a_key_and_data_both_ways_and_leaves_no_secret(void **state)
{
    const setup *given = *state;
    stages_run(given->scheme, *given->suite);
}

static void a_link_heals_after_a_reboot_that_the_mote_did_not_hear(void **state)
{
    (void)state;
    healing_run();
}

#define ON(test, scheme, suite, label)                                                             \
    {                                                                                              \
#test " (" #scheme ", " label ")", test, NULL, NULL, &(setup)                              \
        {                                                                                          \
            &tinyake_scheme_##scheme, &all_suites[suite]                                           \
        }                                                                                          \
    }

int main(void)
{
    const struct CMUnitTest tests[] = {
        ON(the_mote_and_the_host_get_one_key, tinyake, 1, "secp160r1, compressed"),
        ON(the_mote_and_the_host_get_one_key, tinyake, 2, "secp128r1"),
        ON(the_mote_and_the_host_get_one_key, tinyake, 3, "secp128r1, compressed"),
        ON(the_mote_and_the_host_get_one_key, hardened, 1, "secp160r1, compressed"),
        ON(each_stage_brings_a_key_and_data_both_ways_and_leaves_no_secret, tinyake, 0,
           "secp160r1"),
        ON(each_stage_brings_a_key_and_data_both_ways_and_leaves_no_secret, hardened, 0,
           "secp160r1"),
        ON(each_stage_brings_a_key_and_data_both_ways_and_leaves_no_secret, hardened, 5,
           "secp256r1, compressed"),
        cmocka_unit_test(a_link_heals_after_a_reboot_that_the_mote_did_not_hear),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
