/* A mote that runs the real core of release 0.2.0, beside one that runs today's. */
#include "tests/fixtures/site.h"

enum {
    OLD,
    NEW,
};

#define SEEDS UINT64_C(8)
#define ESTABLISHMENT (20 * MINUTE)
#define STAGE (ESTABLISHMENT + WEEK)

extern const core_calls released_core __attribute__((weak)); /* see released.mk */

static const tinyake_scheme *scheme; /* of the group that is running */

static void require_release(void)
{
    if (!&released_core) {
        print_message("This checkout lacks the history that holds release 0.2.0.\n");
        skip();
    }

    /* The old core lives in the room of a new one. */
    assert_true(released_core.node_size <= current_core.node_size &&
                released_core.neighbor_size <= current_core.neighbor_size &&
                released_core.slot_size <= current_core.slot_size &&
                released_core.outgoing_size <= current_core.outgoing_size &&
                released_core.config_size <= current_core.config_size);
}

/* The time is that of the second boot. */
static site *boot_pair(uint64_t seed, tinyake_admission admit, uint16_t first, int64_t skew)
{
    site *pair = site_new(scheme, seed);
    pair->config.admit = admit;
    pair->job_ms = seed % 2 ? 0 : 4 * SECOND;
    pair->nodes[OLD].calls = &released_core;
    site_boot(pair, first);
    site_run(pair, skew);
    site_boot(pair, 1 - first);
    return pair;
}

/* Both hold one key, which is not `key`, and it carries data both ways. It then goes into `key`. */
static void assert_new_link(site *pair, uint8_t key[TINYAKE_KEY_MAX])
{
    const uint8_t *old = released_core.key(&pair->nodes[OLD].core, NEW),
                  *new = current_core.key(&pair->nodes[NEW].core, OLD);
    assert_non_null(old);
    assert_non_null(new);
    assert_memory_equal(old, new, TINYAKE_KEY_MAX);
    assert_memory_not_equal(new, key, TINYAKE_KEY_MAX);
    memcpy(key, new, TINYAKE_KEY_MAX);
    assert_int_equal(site_time_to_deliver(pair, OLD, NEW, MINUTE), MINUTE);
    assert_int_equal(site_time_to_deliver(pair, NEW, OLD, MINUTE), MINUTE);
}

/* Runs through three stages of the mote that boots second. */
static void check_stages(tinyake_admission admit, int64_t skew)
{
    for (uint64_t seed = 0; seed < 2 * SEEDS; seed++) {
        site *pair = boot_pair(seed, admit, seed < SEEDS ? OLD : NEW, skew);
        uint8_t key[TINYAKE_KEY_MAX] = {0};
        for (int64_t stage = 0; stage < 3; stage++) {
            site_run(pair, skew + stage * STAGE + ESTABLISHMENT - pair->now);
            assert_new_link(pair, key);
        }
        site_free(pair);
    }
}

TEST(they_share_a_key_in_each_stage_if_they_admit_during_establishment)
{
    require_release();
    check_stages(TINYAKE_ADMIT_ESTABLISHMENT, 0);
    check_stages(TINYAKE_ADMIT_ESTABLISHMENT, 3 * MINUTE);
}

TEST(they_share_a_key_in_each_stage_with_any_skew_if_they_admit_at_any_time)
{
    static const int64_t skews[] = {0, 20 * SECOND, 3 * MINUTE, 19 * MINUTE, HOUR, 3 * DAY};
    require_release();
    for (size_t i = 0; i < COUNT_OF(skews); i++)
        check_stages(TINYAKE_ADMIT_ALWAYS, skews[i]);
}

/* The old core wipes its old key too soon, so a frame that is in the air just then is lost. */
TEST(data_flows_both_ways_across_a_renewal_but_for_seconds)
{
    require_release();
    for (uint64_t seed = 0; seed < 4 * SEEDS; seed++) {
        site *pair = boot_pair(seed, TINYAKE_ADMIT_ALWAYS, seed / 2 % 2 ? OLD : NEW,
                               (int64_t)(seed / 4) * 25 * SECOND);
        for (site_run(pair, STAGE - MINUTE - pair->now); pair->now < STAGE + ESTABLISHMENT;) {
            const uint32_t to_old = pair->nodes[OLD].delivered[NEW],
                           to_new = pair->nodes[NEW].delivered[OLD];
            for (uint32_t tries = 0; tries < 12; tries++) {
                site_send(pair, OLD, NEW);
                site_send(pair, NEW, OLD);
                site_run(pair, 5 * SECOND);
            }
            assert_true(pair->nodes[OLD].delivered[NEW] > to_old);
            assert_true(pair->nodes[NEW].delivered[OLD] > to_new);
        }
        assert_true(pair->nodes[OLD].events[TINYAKE_EVENT_KEYED] > 1);
        site_free(pair);
    }
}

TEST(either_may_reboot_if_they_admit_at_any_time)
{
    require_release();
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        site *pair = boot_pair(seed, TINYAKE_ADMIT_ALWAYS, OLD, 0);
        uint8_t key[TINYAKE_KEY_MAX] = {0};
        for (uint16_t life = 0; life < 4; life++) {
            site_run(pair, HOUR);
            assert_new_link(pair, key);
            site_boot(pair, life % 2);
        }
        site_free(pair);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(they_share_a_key_in_each_stage_if_they_admit_during_establishment),
        cmocka_unit_test(they_share_a_key_in_each_stage_with_any_skew_if_they_admit_at_any_time),
        cmocka_unit_test(data_flows_both_ways_across_a_renewal_but_for_seconds),
        cmocka_unit_test(either_may_reboot_if_they_admit_at_any_time),
    };
    scheme = &tinyake_scheme_tinyake;
    const int failed = cmocka_run_group_tests_name("tinyake", tests, NULL, NULL);
    scheme = &tinyake_scheme_hardened;
    return failed + cmocka_run_group_tests_name("hardened", tests, NULL, NULL);
}
