/* Acknowledgments, retries and low-power listening against a fake chip. The times are TinyOS's. */
#include "firmware/telosb/board/cpu.h"
#include "firmware/telosb/inbox.h"
#include "firmware/telosb/radio.h"
#include "tests/firmware/fake_board.h"
#include "tests/firmware/fake_cc2420.h"
#include "tests/fixtures/expect.h"

#define MS UINT64_C(1000)
#define S UINT64_C(1000000)

enum {
    SELF = 1,
    PEER = 2,
    AIRTIME_US = 32 * (6 + 13 + 100),
    LONGEST_AIRTIME_US = 32 * (6 + 127),
};

static const tinyake_frame unicast = {SELF, PEER, TINYAKE_NEW2, 100, {7}};
static const tinyake_frame broadcast = {SELF, TINYAKE_BROADCAST, TINYAKE_NEW1, 100, {8}};
static const tinyake_frame incoming = {PEER, SELF, TINYAKE_NEW2, 100, {9}};

static uint32_t received;
static uint64_t freed_us;

void cpu_interrupted(void)
{
    inbox_drain();
}

static void run_until(uint64_t end_us)
{
    for (; board.now_us < end_us; fake_board_spend(100)) {
        if (radio_attend())
            freed_us = board.now_us;
        for (; inbox_first(); inbox_release())
            received++;
    }
}

static void run_for(uint64_t us)
{
    run_until(board.now_us + us);
}

static void start_seeded(uint8_t retries, uint16_t wake_interval_ms, uint32_t seed)
{
    fake_board_reset();
    received = 0;
    radio_start(SELF, &(radio_settings){26, 7, retries, wake_interval_ms}, seed);
    cpu_unmask();
    run_for(30 * MS);
}

static void start(uint8_t retries, uint16_t wake_interval_ms)
{
    start_seeded(retries, wake_interval_ms, 12345);
}

/* Returns once the next check has just begun. */
static void await_check(void)
{
    while (!radio_is_asleep())
        run_for(100);
    while (radio_is_asleep())
        run_for(100);
}

static uint64_t time_until_asleep(void)
{
    const uint64_t began_us = board.now_us;
    while (!radio_is_asleep())
        run_for(100);
    return board.now_us - began_us;
}

static uint64_t gap_before(uint32_t copy)
{
    return chip.sent[copy].start_us - chip.sent[copy - 1].start_us - AIRTIME_US;
}

TEST(the_power_level_reaches_the_chip)
{
    start(0, 0);
    assert_int_equal(chip.registers[0x15], 0xA0E7);
}

TEST(only_unicasts_ask_for_an_acknowledgment_and_only_if_they_can_be_repeated)
{
    start(0, 0);
    radio_send(&unicast);
    run_for(S);
    assert_int_equal(chip.sent_count, 1);
    assert_int_equal(chip.sent[0].bytes[0], 0x41);

    start(3, 0);
    radio_send(&broadcast);
    run_for(S);
    assert_int_equal(chip.sent_count, 1);
    assert_int_equal(chip.sent[0].bytes[0], 0x41);
}

TEST(a_frame_is_tried_until_it_is_acknowledged_or_its_retries_are_spent)
{
    for (uint32_t answered = 1; answered <= 6; answered++) {
        start(3, 0);
        chip.acknowledged_from = answered;
        radio_send(&unicast);
        run_for(S);
        assert_int_equal(chip.sent_count, answered < 4 ? answered : 4);
        for (uint32_t copy = 1; copy < chip.sent_count; copy++) {
            assert_memory_equal(chip.sent[copy].bytes, chip.sent[0].bytes, chip.sent[0].size);
            assert_in_range(gap_before(copy), 7800 + 300, 7800 + 9800 + 700);
        }
        const uint64_t waited_us = freed_us - chip.sent[chip.sent_count - 1].start_us - AIRTIME_US;
        assert_near(waited_us, answered <= 4 ? 900 : 7900, 400);
        assert_int_equal(received, 0);
    }
}

TEST(an_acknowledgment_of_another_frame_does_not_count)
{
    start(1, 0);
    radio_send(&unicast);
    while (chip.sent_count == 0)
        run_for(100);
    fake_cc2420_air_ack(chip.sent[0].start_us + AIRTIME_US + MS, chip.sent[0].bytes[2] ^ 1);
    run_for(S);
    assert_int_equal(chip.sent_count, 2);
}

TEST(repeats_are_acknowledged_and_dropped_even_between_those_of_other_senders)
{
    start(3, 0);
    tinyake_frame frame = incoming;
    for (uint32_t copy = 0; copy < 3; copy++)
        for (frame.source = 2; frame.source < 10; frame.source++)
            run_until(fake_cc2420_air_copy(board.now_us, &frame, 77) + 2 * MS);
    assert_int_equal(chip.acks_sent, 24);
    assert_int_equal(received, 8);
}

TEST(a_frame_is_new_if_its_number_its_start_or_its_end_differs)
{
    start(3, 0);
    tinyake_frame frame = incoming;
    run_until(fake_cc2420_air_copy(board.now_us, &frame, 77) + 2 * MS);
    run_until(fake_cc2420_air_copy(board.now_us, &frame, 78) + 2 * MS);
    frame.payload[frame.size - 1]++;
    run_until(fake_cc2420_air_copy(board.now_us, &frame, 78) + 2 * MS);
    frame.payload[0]++; /* as in the New1 of a mote that has rebooted */
    run_until(fake_cc2420_air_copy(board.now_us, &frame, 78) + 2 * MS);
    assert_int_equal(received, 4);
}

TEST(the_motes_own_acknowledgment_never_passes_for_its_frame)
{
    for (uint64_t lead_us = 0; lead_us < 10 * MS; lead_us += 13) {
        start(0, 0);
        radio_send(&broadcast);
        fake_cc2420_air_copy(board.now_us + lead_us, &(tinyake_frame){PEER, SELF, 0, 0, {0}}, 0);
        run_for(20 * MS);
        assert_int_equal(chip.sent_count, 1);
    }
}

TEST(at_rest_the_radio_is_on_for_15_ms_in_each_interval)
{
    const uint16_t intervals_ms[] = {20, 512, 3000, 60000};
    for (size_t i = 0; i < COUNT_OF(intervals_ms); i++) {
        start(0, intervals_ms[i]);
        await_check();
        const uint64_t began_us = board.now_us, on_us = fake_cc2420_on_us();
        for (uint32_t check = 0; check < 3; check++)
            await_check();
        assert_near(board.now_us - began_us, 3 * MS * intervals_ms[i], 300);
        assert_near(fake_cc2420_on_us() - on_us, 3 * (15 * MS), 700);
        time_until_asleep();
        assert_false(chip.powered);
        assert_true(radio_is_up() && radio_is_free());
    }
}

TEST(a_short_signal_during_a_check_keeps_the_radio_on_for_100_ms)
{
    start(0, 512);
    await_check();
    run_for(3 * MS);
    chip.busy_until_us = board.now_us + 300;
    assert_near(3 * MS + time_until_asleep(), 100 * MS, MS);
    await_check();
    assert_near(time_until_asleep(), 15 * MS, MS);
}

TEST(the_radio_stays_on_for_100_ms_after_each_copy_for_it)
{
    start(0, 512);
    await_check();
    for (uint32_t copy = 0; copy < 4; copy++)
        run_until(fake_cc2420_air_copy(board.now_us + (copy > 0 ? 90 * MS : 0), &incoming, 1));
    assert_near(time_until_asleep(), 101 * MS, 2 * MS);
    assert_int_equal(received, 1);
}

TEST(a_frame_that_is_arriving_holds_off_sleep)
{
    start(0, 512);
    await_check();
    run_until(fake_cc2420_air_copy(board.now_us, &incoming, 1));
    run_until(fake_cc2420_air_copy(board.now_us + 99 * MS, &incoming, 2) + 3 * MS);
    assert_int_equal(received, 2);
}

TEST(a_train_reaches_the_mote_whatever_its_phase)
{
    for (uint32_t seed = 1; seed <= 40; seed++) {
        start_seeded(0, 128, seed * 2654435761U);
        const uint64_t end_us = board.now_us + 148 * MS;
        while (board.now_us < end_us && chip.acks_sent == 0)
            run_until(fake_cc2420_air_copy(board.now_us, &incoming, 1) + 9500);
        assert_int_equal(received, 1);
    }
}

TEST(a_broadcast_is_repeated_for_the_interval_and_20_ms)
{
    start(3, 512);
    time_until_asleep();
    radio_send(&broadcast);
    while (!radio_is_free())
        run_for(100);
    assert_near(freed_us - chip.sent[0].start_us, 535 * MS, 4 * MS);
    for (uint32_t copy = 1; copy < chip.sent_count; copy++)
        assert_in_range(gap_before(copy), 300, 3 * MS);
    assert_near(time_until_asleep(), 100 * MS, MS);
}

TEST(a_copy_of_a_unicast_begins_in_any_check_and_the_train_ends_at_its_acknowledgment)
{
    start(0, 512);
    chip.acknowledged_from = 30;
    radio_send(&unicast);
    run_for(2 * S);
    assert_int_equal(chip.sent_count, 30);
    for (uint32_t copy = 1; copy < chip.sent_count; copy++)
        assert_in_range(gap_before(copy), 7800, 15 * MS - LONGEST_AIRTIME_US);
}

TEST(a_retry_is_a_whole_new_train)
{
    start(2, 512);
    radio_send(&unicast);
    run_for(3 * S);
    assert_near(freed_us - chip.sent[0].start_us, 3 * (543 * MS), 25 * MS);
    assert_true(chip.sent_count > 110);
}

TEST(a_train_ends_on_time_under_a_channel_that_turns_busy)
{
    start(0, 512);
    radio_send(&broadcast);
    run_for(100 * MS);
    chip.busy_until_us = board.now_us + 5 * S;
    run_for(S);
    assert_near(freed_us - chip.sent[0].start_us, 533 * MS, 2 * MS);
}

TEST(a_chip_that_does_not_wake_is_down_until_it_answers_again)
{
    start(0, 512);
    time_until_asleep();
    chip.fault = CHIP_READS_ZEROS;
    run_for(S);
    assert_false(radio_is_up() || radio_is_free());
    chip.fault = CHIP_SOUND;
    run_for(S);
    radio_send(&broadcast);
    run_for(S);
    assert_true(chip.sent_count > 0);
    assert_true(time_until_asleep() < 16 * MS);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_power_level_reaches_the_chip),
        cmocka_unit_test(only_unicasts_ask_for_an_acknowledgment_and_only_if_they_can_be_repeated),
        cmocka_unit_test(a_frame_is_tried_until_it_is_acknowledged_or_its_retries_are_spent),
        cmocka_unit_test(an_acknowledgment_of_another_frame_does_not_count),
        cmocka_unit_test(repeats_are_acknowledged_and_dropped_even_between_those_of_other_senders),
        cmocka_unit_test(a_frame_is_new_if_its_number_its_start_or_its_end_differs),
        cmocka_unit_test(the_motes_own_acknowledgment_never_passes_for_its_frame),
        cmocka_unit_test(at_rest_the_radio_is_on_for_15_ms_in_each_interval),
        cmocka_unit_test(a_short_signal_during_a_check_keeps_the_radio_on_for_100_ms),
        cmocka_unit_test(the_radio_stays_on_for_100_ms_after_each_copy_for_it),
        cmocka_unit_test(a_frame_that_is_arriving_holds_off_sleep),
        cmocka_unit_test(a_train_reaches_the_mote_whatever_its_phase),
        cmocka_unit_test(a_broadcast_is_repeated_for_the_interval_and_20_ms),
        cmocka_unit_test(
            a_copy_of_a_unicast_begins_in_any_check_and_the_train_ends_at_its_acknowledgment),
        cmocka_unit_test(a_retry_is_a_whole_new_train),
        cmocka_unit_test(a_train_ends_on_time_under_a_channel_that_turns_busy),
        cmocka_unit_test(a_chip_that_does_not_wake_is_down_until_it_answers_again),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
