/* A sleeping radio's time on, against a radio that is stepped through every millisecond. */
#include "radio-models/states.h"
#include "tests/fixtures/expect.h"

#define MS TICKS_PER_MS

enum {
    CHECK_MS = 11,
    LINGER_MS = 100,
    FRAME_MS = 4,
    STEPS = 200000,
};

typedef struct {
    region memory;
    radio_links links;
    radio_states states;
} sleeper;

static void sleeper_open(sleeper *self, ticks interval, uint32_t run)
{
    *self = (sleeper){0};
    assert_true(links_begin(&self->links, 1));
    links_end_row(&self->links, 0);
    states_open(&self->states, &(radio_setup){.memory = &self->memory,
                                              .model = &radio_model_disk,
                                              .links = &self->links,
                                              .streams = {1, run},
                                              .node_count = 1,
                                              .wake_interval = interval});
}

static void sleeper_close(sleeper *self)
{
    region_free(&self->memory);
    links_free(&self->links);
}

/* Its times are milliseconds from its first check. */
typedef struct {
    int64_t checking_until, on_until, sending_until, on;
} stepped_radio;

static int64_t later(int64_t a, int64_t b)
{
    return a > b ? a : b;
}

static void compare_under_random_traffic(int64_t interval_ms, uint32_t run)
{
    sleeper lazy;
    sleeper_open(&lazy, interval_ms * MS, run);
    radio_states *states = &lazy.states;
    const ticks first_check = states_awake_since(states, 0, 0);
    stepped_radio radio = {.sending_until = -1};
    stream dice = {run};

    for (int64_t ms = 0; ms < STEPS; ms++) {
        const ticks now = first_check + ms * MS;
        if (ms == radio.sending_until) {
            states_release(states, 0, now);
            radio.on_until = ms + LINGER_MS;
        }
        if (ms % interval_ms == 0 && ms >= radio.on_until)
            radio.on_until = radio.checking_until = ms + CHECK_MS;
        const bool is_awake = ms < radio.on_until;
        assert_int_equal(states_is_awake(states, 0, now), is_awake);

        const uint32_t draw = stream_below(&dice, 1000);
        if (draw < 20 && is_awake) {
            states_sense(states, 0, &(radio_frame){.start = now, .end = now + FRAME_MS * MS});
            radio.on_until =
                later(radio.on_until, ms + (ms < radio.checking_until ? LINGER_MS : FRAME_MS));
            radio.checking_until = 0;
        } else if (draw == 20 && ms >= radio.sending_until) {
            states_hold(states, 0, now);
            radio.sending_until = ms + 1 + stream_below(&dice, 300);
            radio.on_until = INT64_MAX;
            radio.checking_until = 0;
        }
        radio.on += ms < radio.on_until;
    }
    /* A check that the end cuts short is counted whole. */
    assert_in_range(states_usage(states, 0, first_check + STEPS * MS).listening, radio.on * MS,
                    (radio.on + CHECK_MS) * MS);
    sleeper_close(&lazy);
}

TEST(a_radio_that_skips_its_idle_checks_is_awake_just_as_one_that_does_not)
{
    static const int64_t intervals_ms[] = {20, 64, 111, 512, 3000};
    for (uint32_t run = 0; run < 2 * COUNT_OF(intervals_ms); run++)
        compare_under_random_traffic(intervals_ms[run / 2], run);
}

TEST(a_loud_frame_that_is_under_way_when_a_check_begins_wakes_the_node)
{
    sleeper lazy;
    sleeper_open(&lazy, 512 * MS, 0);
    const ticks check = states_awake_since(&lazy.states, 0, 0) + 512 * MS;
    states_sense(&lazy.states, 0, &(radio_frame){.start = check - MS, .end = check + MS});
    assert_false(states_is_awake(&lazy.states, 0, check - 1));
    assert_true(states_is_awake(&lazy.states, 0, check + LINGER_MS * MS - 1));
    assert_false(states_is_awake(&lazy.states, 0, check + LINGER_MS * MS));
    sleeper_close(&lazy);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_radio_that_skips_its_idle_checks_is_awake_just_as_one_that_does_not),
        cmocka_unit_test(a_loud_frame_that_is_under_way_when_a_check_begins_wakes_the_node),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
