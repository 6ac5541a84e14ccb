/* Each reading gets one fate, and latencies keep their quantiles. */
#include "sim/engine/ledger.h"
#include "tests/fixtures/expect.h"

enum {
    SINK,
    RELAY,
    ORIGIN,
    NODES,
};

static ledger *book;
static closed_reading latest;
static uint64_t shown;

static void see(void *context, const closed_reading *reading)
{
    (void)context;
    latest = *reading;
    shown++;
}

static reading_fate judge(const void *context, uint32_t node, bool is_queued)
{
    (void)context, (void)node;
    return is_queued ? FATE_UNDER_WAY : FATE_UNOPENED;
}

static void step(tinyake_reading_event event, uint32_t node, uint32_t sequence, ticks now)
{
    ledger_add_step(book, &(reading_step){.event = event,
                                          .origin = ORIGIN,
                                          .sequence = sequence,
                                          .node = node,
                                          .peer = node > SINK ? node - 1 : RELAY,
                                          .hops = (uint8_t)(ORIGIN - node),
                                          .now = now});
}

static void open_book(void)
{
    book = ledger_new(NODES, true, &(reading_tap){.see = see});
    shown = 0;
}

#define AT(node, event)                                                                            \
    {                                                                                              \
        node, TINYAKE_READING_##event                                                              \
    }
#define AT_RELAY AT(ORIGIN, QUEUED), AT(ORIGIN, HANDED_ON), AT(RELAY, QUEUED)

static const struct {
    reading_fate fate;
    uint32_t at;
    struct {
        uint32_t node;
        tinyake_reading_event event;
    } steps[7]; /* until one of zeros, since a sink queues nothing */
} stories[] = {
    {FATE_DELIVERED, SINK, {AT_RELAY, AT(SINK, DELIVERED), AT(RELAY, HANDED_ON)}},
    {FATE_DELIVERED,
     SINK,
     {AT_RELAY, AT(SINK, DELIVERED), AT(SINK, DELIVERED), AT(RELAY, GIVEN_UP)}},
    {FATE_DELIVERED, SINK, {AT_RELAY, AT(RELAY, GIVEN_UP), AT(SINK, DELIVERED)}},
    {FATE_NO_ROUTE, ORIGIN, {AT(ORIGIN, NO_ROUTE)}},
    {FATE_TRIES, ORIGIN, {AT(ORIGIN, QUEUED), AT(ORIGIN, GIVEN_UP)}},
    {FATE_UNOPENED, RELAY, {AT(ORIGIN, QUEUED), AT(ORIGIN, HANDED_ON)}},
    {FATE_QUEUE_FULL, RELAY, {AT(ORIGIN, QUEUED), AT(RELAY, QUEUE_FULL), AT(ORIGIN, HANDED_ON)}},
    {FATE_LOOPED, RELAY, {AT(ORIGIN, QUEUED), AT(ORIGIN, HANDED_ON), AT(RELAY, LOOPED)}},
    {FATE_UNDER_WAY, RELAY, {AT_RELAY, AT(RELAY, REPEATED)}},
    {FATE_DIED,
     RELAY,
     {AT(ORIGIN, QUEUED), AT(RELAY, QUEUED), AT(RELAY, LOST_AT_STOP), AT(ORIGIN, GIVEN_UP)}},
};

enum {
    STORIES = sizeof stories / sizeof *stories
};

static void tell(size_t story, uint32_t sequence, ticks now)
{
    ledger_add_made(book, ORIGIN, sequence, now);
    for (size_t i = 0; stories[story].steps[i].node || stories[story].steps[i].event; i++)
        step(stories[story].steps[i].event, stories[story].steps[i].node, sequence, now);
}

TEST(a_reading_has_the_fate_of_the_copy_that_came_furthest)
{
    for (size_t i = 0; i < STORIES; i++) {
        open_book();
        tell(i, 0, 0);
        step(TINYAKE_READING_DELIVERED, SINK, 1, 0); /* which nobody made */
        ledger_close(book, TICKS_PER_S, judge, NULL);
        assert_int_equal(shown, 1);
        assert_int_equal(latest.fate, stories[i].fate);
        assert_int_equal(latest.at, stories[i].at);
        ledger_free(book);
    }
}

TEST(lost_readings_are_closed_during_a_long_run_and_each_only_once)
{
    const uint32_t count = 10000 * STORIES;
    uint64_t expected[FATE_COUNT] = {0};
    open_book();
    for (uint32_t i = 0; i < count; i++) {
        tell(i % STORIES, i, TICKS_PER_S * 60 * i);
        expected[stories[i % STORIES].fate]++;
    }
    assert_true(shown > count * 0.6); /* of which 0.4 were closed at once */
    ledger_close(book, TICKS_PER_S * 60 * count, judge, NULL);
    assert_int_equal(shown, count);
    assert_int_equal(ledger_of_all(book)->made, count);
    assert_memory_equal(ledger_of_all(book)->fates, expected, sizeof expected);
    assert_memory_equal(ledger_of_node(book, ORIGIN)->fates, expected, sizeof expected);
    assert_int_equal(ledger_of_node(book, RELAY)->made, 0);
    ledger_free(book);
}

static double nth_latency_s(uint32_t n)
{
    return 1e-3 * pow(1.0223, n); /* from a millisecond to some weeks */
}

TEST(any_quantile_is_within_one_percent)
{
    open_book();
    assert_true(isnan(latency_quantile_s(ledger_of_all(book)->latencies, 0.5)));
    for (uint32_t n = 1; n <= 1000; n++) {
        ledger_add_made(book, ORIGIN, n, TICKS_PER_S);
        step(TINYAKE_READING_DELIVERED, SINK, n, ticks_from_s(1 + nth_latency_s(n)));
    }
    for (uint32_t n = 1; n <= 1000; n++)
        assert_near(latency_quantile_s(ledger_of_all(book)->latencies, (n - 0.5) / 1000),
                    nth_latency_s(n), 0.01 * nth_latency_s(n));
    ledger_free(book);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_reading_has_the_fate_of_the_copy_that_came_furthest),
        cmocka_unit_test(lost_readings_are_closed_during_a_long_run_and_each_only_once),
        cmocka_unit_test(any_quantile_is_within_one_percent),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
