/* The main loop and its handlers, with the real node and radio driver. The scheme only takes time.
 */
#include "crypto/portable/backend.h"
#include "firmware/telosb/board/pins.h"
#include "firmware/telosb/inbox.h"
#include "firmware/telosb/mote.h"
#include "firmware/telosb/peers.h"
#include "radio-models/mac_timing.h"
#include "tests/firmware/fake_board.h"
#include "tests/firmware/fake_cc2420.h"
#include "tests/fixtures/expect.h"

enum {
    SELF = 1,
    NEW1_SIZE = 90,
    NEW2_SIZE = 110,
    CAPACITY = 12,
    GAP_US = 192,
};

#define MS UINT64_C(1000)
#define S UINT64_C(1000000)

static struct {
    tinyake_config config;
    uint64_t started_us, job_us;
    uint64_t flood_until_us;
    uint32_t flood_frames;
    uint64_t stall_us; /* inside the node, at the next New2 */
    uint32_t jobs;
    stream secrets;
    tinyake_crypto crypto;
    uint32_t counter; /* of the peers' Data */
} rig;

static uint16_t wake_interval_ms;

uint16_t variant_peers[CAPACITY + PEERS_GUESTS];

static void work(void)
{
    assert_int_equal(board.nesting, 0);
    assert_false(board.masked);
    assert_int_equal(board.leds & LED_BLUE, LED_BLUE);
    if (rig.config.usage_ms == 0 && rig.config.renewals == 0) /* or there are other jobs too */
        assert_int_equal(board.stack_clears, rig.jobs);
    rig.jobs++;
    fake_board_spend(rig.job_us);
}

static void air_malformed(uint64_t start_us)
{
    const tinyake_frame frame = {9, TINYAKE_BROADCAST, TINYAKE_NEW1, 1, {0}};
    fake_cc2420_air_frame(start_us, &frame);
}

/* The node asks this for every New1. In a flood, the next one is in before it has the answer. */
static size_t new1_size(tinyake_suite suite)
{
    (void)suite;
    if (rig.jobs > 0 && board.now_us < rig.flood_until_us) {
        rig.flood_frames++;
        air_malformed(board.now_us);
        fake_board_spend(2 * MS);
    }
    return NEW1_SIZE;
}

static size_t new2_size(tinyake_suite suite)
{
    (void)suite;
    const uint64_t stall_us = rig.stall_us;
    rig.stall_us = 0;
    fake_board_spend(stall_us);
    return NEW2_SIZE;
}

static void write_new1(uint8_t *new1, const tinyake_party *self, const tinyake_neighbor *peer)
{
    (void)peer;
    memset(new1, self->nonce[0], NEW1_SIZE);
}

static bool answer_new1(tinyake_draft *draft, const tinyake_party *self, const uint8_t *new1)
{
    (void)self;
    work();
    memset(draft->peer.new2, new1[0], NEW2_SIZE);
    draft->replies = true;
    return true;
}

static bool accept_new2(tinyake_draft *draft, const tinyake_party *self, const uint8_t *new2)
{
    (void)self;
    work();
    memcpy(draft->key, new2, TINYAKE_KEY_SIZE);
    draft->keyed = true;
    return new2[0] != 0;
}

static void fill_outside_handlers(void *state, uint8_t *out, size_t size)
{
    assert_int_equal(board.nesting, 0);
    fill_seeded(state, out, size);
}

static void start_with(tinyake_config times, uint64_t job_us)
{
    static const tinyake_portable backend = {.curve = &tinyake_ec_secp160r1};
    static const tinyake_scheme scheme = {.nonce_size = TINYAKE_NONCE_SIZE,
                                          .new1_size = new1_size,
                                          .new2_size = new2_size,
                                          .write_new1 = write_new1,
                                          .answer_new1 = answer_new1,
                                          .accept_new2 = accept_new2};
    static const tinyake_identity identity = {.id = SELF};
    static tinyake_neighbor neighbors[CAPACITY];
    static tinyake_slot receive_slots[CAPACITY];
    static tinyake_outgoing send_slots[CAPACITY];

    memset(&rig, 0, sizeof rig);
    rig.job_us = job_us;
    rig.config = (tinyake_config){
        .scheme = &scheme,
        .retransmissions = times.retransmissions,
        .round_ms = times.round_ms,
        .renewals = times.renewals,
        .usage_ms = times.usage_ms,
        .pending_timeout_ms = TINYAKE_NEVER,
        .registration_timeout_ms = TINYAKE_NEVER,
        .neighbors = CAPACITY,
        .queue = CAPACITY,
    };
    tinyake_portable_open(&rig.crypto, &backend);
    tinyake_host host = {
        .identity = &identity,
        .crypto = rig.crypto,
        .random = {fill_outside_handlers, &rig.secrets},
        .neighbors = neighbors,
        .receive_slots = receive_slots,
        .send_slots = send_slots,
    };
    fake_board_reset();
    mote_start(&rig.config, &host, &(radio_settings){26, .wake_interval_ms = wake_interval_ms});
    rig.started_us = board.now_us;
}

static void start(tinyake_ms round_ms, uint8_t retransmissions, uint64_t job_us)
{
    start_with((tinyake_config){.round_ms = round_ms, .retransmissions = retransmissions}, job_us);
}

static void run_until(uint64_t us)
{
    while (board.now_us < us)
        mote_turn();
    assert_in_range(board.deepest_nesting, 1, 2);
}

static uint64_t air_new1(uint64_t start_us, uint16_t source)
{
    const tinyake_frame frame = {source, TINYAKE_BROADCAST, TINYAKE_NEW1, NEW1_SIZE, {1}};
    return fake_cc2420_air_frame(start_us, &frame);
}

static uint64_t air_new2(uint64_t start_us, uint16_t source, const char *key)
{
    tinyake_frame frame = {source, SELF, TINYAKE_NEW2, NEW2_SIZE, {0}};
    memcpy(frame.payload, key, strlen(key));
    return fake_cc2420_air_frame(start_us, &frame);
}

static tinyake_key key_of(const char *text)
{
    tinyake_key key = {.held = true};
    memcpy(key.bytes, text, TINYAKE_KEY_SIZE);
    return key;
}

/* `flag` is TINYAKE_PROBE or 0. */
static uint64_t air_data(uint64_t start_us, uint16_t source, const char *key, const char *text,
                         uint32_t flag)
{
    const size_t size = strlen(text);
    const tinyake_key held = key_of(key);
    tinyake_frame frame = {
        source, SELF, TINYAKE_DATA, (uint8_t)(TINYAKE_DATA_OVERHEAD + size), {0}};
    memcpy(frame.payload + TINYAKE_COUNTER_SIZE, text, size);
    tinyake_session_seal(&frame, &rig.crypto, &held, ++rig.counter | flag);
    return fake_cc2420_air_frame(start_us, &frame);
}

static void assert_data(uint32_t index, uint16_t destination, const char *key, const char *text,
                        uint32_t flag)
{
    tinyake_frame frame = fake_cc2420_sent(index);
    tinyake_key held = key_of(key);
    assert_int_equal(frame.type, TINYAKE_DATA);
    assert_int_equal(frame.destination, destination);
    assert_int_equal(frame.size, TINYAKE_DATA_OVERHEAD + strlen(text));
    assert_int_equal(tinyake_session_is_probe(&frame), flag == TINYAKE_PROBE);
    assert_true(tinyake_session_open(&frame, &rig.crypto, &held));
    assert_memory_equal(frame.payload + TINYAKE_COUNTER_SIZE, text, strlen(text));
}

/* Node 2 is keyed after a quarter of a second. Usage runs from 1 s to 7 s. */
static void start_keyed(uint16_t renewals)
{
    start_with((tinyake_config){.round_ms = 1000, .usage_ms = 6000, .renewals = renewals}, 50 * MS);
    air_new1(100 * MS, 2);
    air_new2(110 * MS, 2, "0123456789");
    run_until(500 * MS);
    assert_int_equal(chip.sent_count, 2);
    memset(board.uart, 0, sizeof board.uart);
}

/* Within the first back-off after `due_us`. */
static void assert_sent(uint32_t index, uint16_t destination, uint64_t due_us)
{
    assert_int_equal(fake_cc2420_sent(index).destination, destination);
    assert_in_range(chip.sent[index].start_us, due_us, due_us + 13 * MS);
}

static size_t count_key_lines(void)
{
    size_t count = 0;
    for (const char *at = board.uart; (at = strstr(at, "key peer=")); at++)
        count++;
    return count;
}

TEST(a_lone_mote_keeps_its_rounds_and_otherwise_sleeps)
{
    start(7321, 3, 0);
    run_until(100 * S);
    assert_int_equal(chip.sent_count, 4);
    for (uint32_t round = 0; round < 4; round++)
        assert_sent(round, TINYAKE_BROADCAST, rig.started_us + 7321 * MS * round - MS);
    assert_true(board.asleep_us > board.now_us / 1000 * 998);
    assert_near(board.trims, 100 / 4.25, 2);
    assert_int_equal(board.watchdog_bit_us, FAKE_NEVER);
    assert_string_equal(board.uart, "established keys=0 ms=29284\r\n");
    assert_int_equal(board.leds, 0);
}

TEST(a_handshake_prints_the_peer_the_time_and_a_hash_of_the_key)
{
    start(60000, 0, 1500 * MS);
    const uint64_t heard_us = air_new1(100 * MS, 65534);
    air_new2(200 * MS, 65534, "0123456789");
    run_until(4 * S);
    assert_sent(1, 65534, heard_us + 1500 * MS);

    const char *before_time = "key peer=65534 ms=";
    char *rest = NULL;
    assert_memory_equal(board.uart, before_time, strlen(before_time));
    assert_in_range(strtoul(board.uart + strlen(before_time), &rest, 10), 3100, 3115);
    assert_string_equal(rest, " hash=87acec17\r\n");
    assert_int_equal(board.leds, LED_GREEN);
    assert_int_equal(board.stack_clears, 2);
}

TEST(a_rejected_reply_prints_nothing)
{
    start(60000, 0, 100 * MS);
    air_new1(100 * MS, 2);
    air_new1(110 * MS, 3);
    air_new2(120 * MS, 2, "0123456789");
    air_new2(130 * MS, 3, "");
    run_until(S);
    assert_int_equal(rig.jobs, 4);
    assert_int_equal(count_key_lines(), 1);
}

TEST(frames_that_fall_due_during_a_job_are_sent)
{
    start(700, 9, 3 * S);
    air_new1(100 * MS, 2);
    run_until(S);
    assert_int_equal(rig.jobs, 1);
    for (uint32_t round = 0; round < 5; round++)
        assert_sent(round, TINYAKE_BROADCAST, rig.started_us + 700 * MS * round - MS);
    assert_int_equal(board.watchdog_bit_us, FAKE_NEVER);
}

TEST(a_burst_of_frames_is_received_whatever_the_mote_is_doing)
{
    /* From within a job, through its end and the printing of its key, into sleep. */
    for (uint64_t burst_us = 250 * MS; burst_us < 340 * MS; burst_us += 370) {
        start(60000, 0, 100 * MS);
        air_new1(100 * MS, 2);
        air_new2(110 * MS, 2, "0123456789");
        uint64_t end_us = burst_us;
        for (uint16_t peer = 3; peer < 8; peer++)
            end_us = air_new1(air_new2(end_us + GAP_US, peer, "0123456789") + GAP_US, peer);
        chip.busy_until_us = end_us;
        run_until(2 * S);
        assert_int_equal(count_key_lines(), 6);
        assert_int_equal(chip.overflows, 0);
    }
}

TEST(frames_that_arrive_while_the_node_is_held_are_handled_right_after)
{
    start(60000, 0, 0);
    rig.stall_us = 12 * MS;
    uint64_t end_us = air_new2(100 * MS, 2, "0123456789");
    end_us = air_new2(end_us + GAP_US, 3, "0123456789");
    air_new1(end_us + GAP_US, 4);
    fake_board_spend(200 * MS);
    assert_null(inbox_first());
    run_until(S);
    assert_int_equal(fake_cc2420_sent(1).destination, 4);
}

TEST(a_frame_just_before_sleep_starts_its_job_at_once)
{
    /* Around the first check on the radio, which wakes the main loop. */
    start(60000, 0, 0);
    run_until(300 * MS);
    const uint64_t woken_us = board.now_us;
    for (uint64_t early_us = 3000; early_us < 3400; early_us++) {
        start(60000, 0, 0);
        const uint64_t heard_us = air_new1(woken_us - early_us - 300, 2);
        run_until(woken_us + 100 * MS);
        assert_sent(1, 2, heard_us);
    }
}

TEST(the_watchdog_bears_with_a_long_job_but_not_with_a_hung_one)
{
    start(600000, 0, 15 * S);
    air_new1(100 * MS, 2);
    run_until(S);
    assert_int_equal(board.watchdog_bit_us, FAKE_NEVER);

    rig.job_us = 60 * S;
    const uint64_t hung_us = air_new1(board.now_us + S, 3);
    run_until(hung_us + S);
    assert_in_range(board.watchdog_bit_us, hung_us + 20 * S, hung_us + 22 * S);
}

TEST(a_flood_of_frames_delays_a_job_but_causes_no_reset)
{
    start(600000, 0, 2 * S);
    rig.flood_until_us = 60 * S;
    air_new1(100 * MS, 2);
    air_malformed(200 * MS);
    run_until(70 * S);
    assert_true(rig.flood_frames > 4000);
    assert_int_equal(fake_cc2420_sent(1).destination, 2);
    assert_in_range(chip.sent[1].start_us, 10 * S, 13 * S);
    assert_int_equal(board.watchdog_bit_us, FAKE_NEVER);
}

TEST(a_radio_that_fails_is_reported_and_its_frames_wait)
{
    start(2000, 2, 0);
    run_until(100 * MS);
    chip.fault = CHIP_READS_ZEROS;
    run_until(3 * S);
    assert_string_equal(board.uart, "radio down\r\n");
    assert_int_equal(board.leds, LED_RED);

    chip.fault = CHIP_SOUND;
    run_until(5 * S);
    assert_string_equal(board.uart, "radio down\r\nradio up\r\n");
    assert_int_equal(board.leds, 0);
    assert_int_equal(chip.sent_count, 3);
    assert_int_equal(board.watchdog_bit_us, FAKE_NEVER);
}

TEST(a_silent_peer_is_probed_three_times_and_loses_its_key)
{
    start_keyed(0);
    run_until(60 * S);
    assert_int_equal(chip.sent_count, 5);
    for (uint32_t probe = 0; probe < 3; probe++) {
        assert_data(2 + probe, 2, "0123456789", "", TINYAKE_PROBE);
        assert_in_range(chip.sent[2 + probe].start_us, (1 + probe) * S, (2 + probe) * S + 20 * MS);
    }
    assert_string_equal(board.uart, "established keys=1 ms=1000\r\ndeleted peer=2 ms=7000\r\n");
    assert_int_equal(board.leds, 0);
    assert_int_equal(mote_send(2, (const uint8_t *)"x", 1), TINYAKE_NO_KEY);
    assert_true(board.asleep_us > board.now_us / 100 * 99);
}

TEST(a_probe_is_answered_and_then_the_peer_is_greeted_once)
{
    start_keyed(0);
    const uint64_t heard_us = air_data(board.now_us, 2, "0123456789", "", TINYAKE_PROBE);
    run_until(10 * S);
    assert_int_equal(chip.sent_count, 4);
    assert_data(2, 2, "0123456789", "", 0);
    assert_data(3, 2, "0123456789", "hello", 0);
    assert_in_range(chip.sent[3].start_us, heard_us, heard_us + 30 * MS);
    assert_string_equal(board.uart, "confirmed peer=2\r\nestablished keys=1 ms=1000\r\n");
    assert_int_equal(board.leds, LED_GREEN);
}

TEST(peers_that_probe_together_are_all_answered_and_greeted)
{
    const uint16_t last_peer = 7, peers = last_peer - 1;
    start_with((tinyake_config){.round_ms = 60000, .usage_ms = 6000}, 0);
    for (uint16_t peer = 2; peer <= last_peer; peer++)
        air_new2(air_new1(peer * (50 * MS), peer) + 20 * MS, peer, "0123456789");
    uint64_t end_us = S;
    for (uint16_t peer = 2; peer <= last_peer; peer++)
        end_us = air_data(end_us + GAP_US, peer, "0123456789", "", TINYAKE_PROBE);
    run_until(500 * MS);
    chip.busy_until_us = end_us + 50 * MS;
    run_until(end_us + 300 * MS);

    uint32_t greeted = 0;
    assert_int_equal(chip.sent_count, 1 + 3 * peers);
    for (uint32_t i = 1 + peers; i < chip.sent_count; i++)
        if (fake_cc2420_sent(i).size > TINYAKE_DATA_OVERHEAD)
            greeted |= 1U << fake_cc2420_sent(i).destination;
    assert_int_equal(greeted, 0xFC);
}

TEST(probes_that_wait_for_a_busy_channel_go_once_it_is_free)
{
    start_with((tinyake_config){.round_ms = 1000, .usage_ms = 1200}, 0);
    for (uint16_t peer = 2; peer < 6; peer++)
        air_new2(air_new1(peer * (50 * MS), peer) + 20 * MS, peer, "0123456789");
    run_until(400 * MS);
    chip.busy_until_us = 1700 * MS; /* all twelve are due by then */
    run_until(2100 * MS);
    assert_int_equal(chip.sent_count, 1 + 4 + 12);
}

TEST(genuine_data_is_printed_once_and_without_control_characters)
{
    start_keyed(0);
    air_data(600 * MS, 2, "9876543210", "forged", 0);
    air_data(700 * MS, 2, "0123456789", "21 C\r\n\x1b\xff", 0);
    rig.counter--;
    air_data(800 * MS, 2, "0123456789", "replayed", 0);
    run_until(810 * MS);
    assert_string_equal(board.uart, "confirmed peer=2\r\ndata peer=2 text=21 C....\r\n");
}

TEST(a_second_stage_has_a_new_nonce_key_and_greeting)
{
    start_keyed(1);
    air_data(600 * MS, 2, "0123456789", "", 0);
    air_new1(7100 * MS, 2);
    air_data(7110 * MS, 2, "0123456789", "old", 0);
    air_new2(7120 * MS, 2, "abcdefghij");
    air_data(7500 * MS, 2, "abcdefghij", "new", 0);
    air_data(7600 * MS, 2, "0123456789", "too old", 0);
    run_until(60 * S);

    assert_int_equal(chip.sent_count, 6);
    assert_sent(3, TINYAKE_BROADCAST, rig.started_us + 7 * S - MS);
    assert_int_not_equal(fake_cc2420_sent(3).payload[0], fake_cc2420_sent(0).payload[0]);
    assert_data(5, 2, "abcdefghij", "hello", 0);
    assert_non_null(strstr(board.uart, "data peer=2 text=old\r\nkey peer=2 "));
    assert_string_equal(strstr(board.uart, " hash="),
                        " hash=d68c19a0\r\nconfirmed peer=2\r\ndata peer=2 text=new\r\n"
                        "established keys=1 ms=8000\r\n");
}

TEST(a_key_whose_job_outlasts_its_stage_is_still_printed)
{
    start_with((tinyake_config){.round_ms = 1000, .usage_ms = 100}, 700 * MS);
    air_new1(100 * MS, 2);
    air_new2(110 * MS, 2, "0123456789");
    run_until(3 * S);
    assert_non_null(strstr(board.uart, " hash=87acec17"));
    assert_non_null(strstr(board.uart, "deleted peer=2 "));
    assert_int_equal(board.leds, 0);
    assert_int_equal(mote_send(2, (const uint8_t *)"x", 1), TINYAKE_NO_KEY);
}

TEST(a_peer_that_does_not_renew_its_key_is_reported_when_the_old_one_ends)
{
    start_keyed(1);
    air_data(600 * MS, 2, "0123456789", "", 0);
    run_until(13 * S);
    assert_int_equal(board.leds, LED_GREEN);
    run_until(15 * S);
    assert_string_equal(strstr(board.uart, "established keys=0"),
                        "established keys=0 ms=8000\r\ndeleted peer=2 ms=14000\r\n");
    assert_int_equal(board.leds, 0);
}

TEST(every_key_that_ends_with_a_stage_is_reported_and_the_others_keep_the_led_on)
{
    const uint16_t end = 2 + CAPACITY;
    start_with((tinyake_config){.round_ms = 1000, .usage_ms = 3000}, 0);
    for (uint16_t peer = 2; peer < end; peer++)
        air_new2(air_new1(peer * (50 * MS), peer) + 20 * MS, peer, "0123456789");
    air_data(900 * MS, 5, "0123456789", "", 0);
    run_until(5 * S);
    assert_non_null(strstr(board.uart, "established keys=12 "));
    for (uint16_t peer = 2; peer < end; peer++) {
        char line[32];
        snprintf(line, sizeof line, "deleted peer=%u ", peer);
        assert_int_equal(strstr(board.uart, line) != NULL, peer != 5);
    }
    assert_int_equal(board.leds, LED_GREEN);
}

TEST(the_guest_of_a_full_table_is_counted_and_its_loss_is_reported)
{
    static tinyake_neighbor entries[CAPACITY + 1];
    tinyake_neighbors table = {entries, CAPACITY, CAPACITY, .guest = &entries[CAPACITY]};
    peers_start();
    for (int i = 0; i <= CAPACITY; i++) {
        entries[i] = (tinyake_neighbor){.id = (uint16_t)(100 + i), .key.held = true};
        peers_add(entries[i].id, &table);
    }
    assert_int_equal(peers_count_renewed(&table), CAPACITY + 1);
    assert_int_equal(peers_take_lost(&table), TINYAKE_BROADCAST);
    table.guest = NULL;
    assert_int_equal(peers_take_lost(&table), 100 + CAPACITY);
    assert_int_equal(peers_count(), CAPACITY);
}

TEST(the_green_led_sleeps_with_the_radio)
{
    wake_interval_ms = 500;
    start(60000, 0, 0);
    wake_interval_ms = 0;
    chip.acknowledged_from = 1;
    air_new1(600 * MS, 2); /* while the radio lingers after the mote's own New1 */
    run_until(604 * MS);
    fake_board_spend(30 * MS);
    air_new2(board.now_us, 2, "0123456789");
    run_until(2 * S);
    assert_int_equal(count_key_lines(), 1);

    uint64_t lit_us = 0;
    while (board.now_us < 12 * S) {
        const uint64_t asleep_us = board.asleep_us;
        mote_turn();
        lit_us += board.leds & LED_GREEN ? board.asleep_us - asleep_us : 0;
    }
    assert_in_range(lit_us, 20 * ((MAC_CHECK_MS - 3) * MS), 20 * ((MAC_CHECK_MS + 1) * MS));
    assert_int_equal(board.watchdog_bit_us, FAKE_NEVER);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_lone_mote_keeps_its_rounds_and_otherwise_sleeps),
        cmocka_unit_test(a_handshake_prints_the_peer_the_time_and_a_hash_of_the_key),
        cmocka_unit_test(a_rejected_reply_prints_nothing),
        cmocka_unit_test(frames_that_fall_due_during_a_job_are_sent),
        cmocka_unit_test(a_burst_of_frames_is_received_whatever_the_mote_is_doing),
        cmocka_unit_test(frames_that_arrive_while_the_node_is_held_are_handled_right_after),
        cmocka_unit_test(a_frame_just_before_sleep_starts_its_job_at_once),
        cmocka_unit_test(the_watchdog_bears_with_a_long_job_but_not_with_a_hung_one),
        cmocka_unit_test(a_flood_of_frames_delays_a_job_but_causes_no_reset),
        cmocka_unit_test(a_radio_that_fails_is_reported_and_its_frames_wait),
        cmocka_unit_test(a_silent_peer_is_probed_three_times_and_loses_its_key),
        cmocka_unit_test(a_probe_is_answered_and_then_the_peer_is_greeted_once),
        cmocka_unit_test(peers_that_probe_together_are_all_answered_and_greeted),
        cmocka_unit_test(probes_that_wait_for_a_busy_channel_go_once_it_is_free),
        cmocka_unit_test(genuine_data_is_printed_once_and_without_control_characters),
        cmocka_unit_test(a_second_stage_has_a_new_nonce_key_and_greeting),
        cmocka_unit_test(a_key_whose_job_outlasts_its_stage_is_still_printed),
        cmocka_unit_test(a_peer_that_does_not_renew_its_key_is_reported_when_the_old_one_ends),
        cmocka_unit_test(
            every_key_that_ends_with_a_stage_is_reported_and_the_others_keep_the_led_on),
        cmocka_unit_test(the_guest_of_a_full_table_is_counted_and_its_loss_is_reported),
        cmocka_unit_test(the_green_led_sleeps_with_the_radio),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
