/* Which known keys count as past keys, by the definitions in docs/background/security.md. */
#include "sim/score/exposure.h"
#include "tests/fixtures/expect.h"

enum {
    STAGE_END = 1000,
};

/* Nodes 0 and 1 have stored the same key, the attackers know it, and node 0 is captured. Both ends
 * of the link must count it alike. */
static void assert_past_keys(uint64_t expected, ticks captured, bool only_in_service)
{
    const run_record record = {
        .net.nodes = {(uint16_t[]){0, 1}, 2},
        .nodes = (node_record[]){{.captured = captured}, {.captured = TICKS_NEVER}},
        .history = (stored_key[]){{.node = 0, .peer_id = 1, .stage_end = STAGE_END, .key = {7}},
                                  {.node = 1, .peer_id = 0, .stage_end = STAGE_END, .key = {7}}},
        .history_count = 2,
        .known = &(known_key){.key = {7}, .only_in_service = only_in_service},
        .known_count = 1,
    };
    exposure *counts = exposure_count(&record);
    for (size_t node = 0; node < 2; node++) {
        assert_int_equal(counts[node].exposed_past, expected);
        assert_int_equal(counts[node].captured, 1);
        assert_int_equal(counts[node].exposed, 0);
    }
    free(counts);
}

TEST(a_computed_key_is_past_if_its_stage_ended_before_the_capture)
{
    assert_past_keys(1, STAGE_END + 1, false);
    assert_past_keys(0, STAGE_END - 1, false);
}

TEST(a_key_that_was_only_read_from_a_node_still_using_it_is_not_past)
{
    assert_past_keys(0, STAGE_END + 1, true);
    assert_past_keys(0, STAGE_END - 1, true);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_computed_key_is_past_if_its_stage_ended_before_the_capture),
        cmocka_unit_test(a_key_that_was_only_read_from_a_node_still_using_it_is_not_past),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
