/* The timer against the rules of RFC 6206, section 4.2, with no suppression. */
#include "net/trickle.h"
#include "tests/fixtures/expect.h"

enum {
    SHORTEST = 100,
    LONGEST = 1600,
};

static tinyake_trickle started(tinyake_ms now, uint32_t seed)
{
    tinyake_trickle timer = {.shortest_ms = SHORTEST, .longest_ms = LONGEST, .generator = seed};
    tinyake_trickle_start(&timer, now);
    return timer;
}

/* How long after `start` it fires, which must be exactly once within the interval. */
static tinyake_ms fire_once(tinyake_trickle *timer, tinyake_ms start, tinyake_ms length)
{
    tinyake_ms fired = 0, count = 0;
    for (tinyake_ms passed = 0; passed < length; passed++)
        if (tinyake_trickle_fire(timer, start + passed)) {
            fired = passed;
            count++;
        }
    assert_int_equal(count, 1);
    assert_in_range(fired, length / 2, length - 1);
    return fired;
}

TEST(intervals_double_up_to_the_longest_even_over_the_wrap_of_the_clock)
{
    static const tinyake_ms lengths[] = {100, 200, 400, 800, 1600, 1600, 1600};
    for (uint32_t seed = 0; seed < 64; seed++) {
        tinyake_ms now = 0 - 100 * seed;
        tinyake_trickle timer = started(now, seed);
        for (size_t i = 0; i < sizeof lengths / sizeof *lengths; now += lengths[i++])
            fire_once(&timer, now, lengths[i]);
    }
}

TEST(the_time_is_uniform_in_the_second_half)
{
    uint32_t tenths[10] = {0};
    tinyake_trickle timer = started(0, 1);
    for (int i = 0; i < 10000; i++) {
        tinyake_trickle_start(&timer, 0);
        tenths[fire_once(&timer, 0, SHORTEST) / 10]++;
    }
    for (size_t i = 5; i < 10; i++)
        assert_near(tenths[i], 2000, 160); /* four standard deviations */
}

TEST(a_change_starts_the_shortest_interval)
{
    tinyake_trickle timer = started(0, 1);
    fire_once(&timer, 0, 100);
    tinyake_trickle_restart(&timer, 110);
    fire_once(&timer, 110, 100);
    fire_once(&timer, 210, 200);
    tinyake_trickle_restart(&timer, 409); /* it has fired in this interval */
    fire_once(&timer, 409, 100);
}

TEST(a_change_in_the_shortest_interval_does_nothing)
{
    tinyake_trickle timer = started(0, 1);
    uint32_t count = 0;
    for (tinyake_ms now = 0; now < 50 * SHORTEST; now++) {
        tinyake_trickle_restart(&timer, now);
        count += tinyake_trickle_fire(&timer, now);
    }
    assert_int_equal(count, 50);
}

TEST(times_that_were_missed_count_as_one)
{
    tinyake_trickle timer = started(0, 1);
    assert_true(tinyake_trickle_fire(&timer, 100000));
    fire_once(&timer, 100000, 200);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(intervals_double_up_to_the_longest_even_over_the_wrap_of_the_clock),
        cmocka_unit_test(the_time_is_uniform_in_the_second_half),
        cmocka_unit_test(a_change_starts_the_shortest_interval),
        cmocka_unit_test(a_change_in_the_shortest_interval_does_nothing),
        cmocka_unit_test(times_that_were_missed_count_as_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
