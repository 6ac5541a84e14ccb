/* The ieee802154 model against the standard's formula, and on cases worked by hand. Node 0 listens;
 * the others cannot hear each other. Times are in microseconds, and a bit takes four. */
#include "radio-models/ieee802154_curve.h"
#include "radio-models/mac.h"
#include "tests/fixtures/expect.h"

#define US TICKS_PER_US
#define SILENT (-200.0)

enum {
    NODES = 4,
    NEW2_SIZE = 123,
    NEW2_BITS = 8 * (6 + NEW2_SIZE),
    NEW2_US = 4 * NEW2_BITS,
    TRIALS = 10000,
    TRIAL_US = 20000,
};

static const radio_model *const model = &radio_model_ieee802154;
static const radio_reception *const reception = &radio_reception_ieee802154;

/* At 0 and -1 dB, from the table below. */
static const double ber_0_db = 1.615267e-4, ber_minus_1_db = 1.148944e-3;

typedef struct {
    region memory;
    radio_links links;
    radio_noise *noise;
    void *air;
    radio_mac *mac; /* which has a reception of its own */
    mac_transmission sent;
    ticks origin; /* of the current trial */
} star;

/* Senders 1, 2 and 3 reach node 0 at these levels. */
static void star_open(star *self, radio_noise *noise, double first_dbm, double second_dbm,
                      double third_dbm)
{
    const double levels[] = {first_dbm, second_dbm, third_dbm};
    *self = (star){.noise = noise};
    assert_true(links_begin(&self->links, NODES));
    links_end_row(&self->links, 0);
    for (uint32_t node = 1; node < NODES; node++) {
        assert_true(links_add(&self->links, 0, db_to_linear(levels[node - 1])));
        links_end_row(&self->links, node);
    }
    const radio_setup setup = {
        .memory = &self->memory, .model = model, .links = &self->links, .noise = noise};
    self->air = reception->open(&setup, NULL);
    self->mac = mac_open(&setup);
}

static void star_close(star *self)
{
    region_free(&self->memory);
    noise_free(self->noise);
    links_free(&self->links);
}

/* At every node, the reading of each tenth millisecond is loud: that from 9.5 to 10.5 ms, say. */
static radio_noise *spikes(double quiet_dbm, double loud_dbm)
{
    radio_noise *noise = noise_from_level(quiet_dbm);
    const noise_reading levels[] = {0, 1};
    noise_series_close(&noise->series);
    assert_true(noise_series_open(&noise->series, 1 << 20, levels, 2));
    for (uint32_t i = 0; i < noise->series.length; i++)
        noise_series_put(&noise->series, i, noise->series.level_of[levels[i % 10 == 0]]);
    noise->level_mw[1] = db_to_linear(loud_dbm);
    noise->in_step = true;
    return noise;
}

static void turn_to_send(star *self, uint32_t node)
{
    reception->turn_to_send(self->air, &(radio_frame){.sender = node}, self->origin);
}

static void start(star *self, uint32_t node, ticks at_us)
{
    uint32_t taken_up[NODES];
    turn_to_send(self, node);
    reception->start_frame(taken_up, self->air,
                           &(radio_frame){node, .start = self->origin + at_us * US});
}

static bool is_received(star *self, uint32_t node, ticks at_us)
{
    uint32_t delivered[NODES];
    return reception->end_frame(delivered, self->air,
                                &(radio_frame){node, .end = self->origin + at_us * US}) == 1;
}

static void next_trial(star *self)
{
    self->origin += TRIAL_US * US;
}

static void assert_share(uint32_t count, double expected)
{
    assert_near((double)count / TRIALS, expected, 4 * sqrt(expected * (1 - expected) / TRIALS));
}

static void assert_lone_share(star *self, ticks start_us, ticks end_us, double expected)
{
    uint32_t received = 0;
    for (uint32_t i = 0; i < TRIALS; i++, next_trial(self)) {
        start(self, 1, start_us);
        received += is_received(self, 1, end_us);
    }
    assert_share(received, expected);
}

static double tabulated_ber(double ratio_db)
{
    return -expm1(-ieee802154_curve_hazard(ieee802154_curve_table(), db_to_linear(ratio_db), 1));
}

static double neighbor_dbm(const radio_noise *noise, uint32_t frame_size, double prr)
{
    return linear_to_db(radio_power_for_prr_mw(model, noise, frame_size, prr));
}

TEST(the_table_follows_the_formula)
{
    /* The formula in Python's decimal arithmetic, to 50 digits. */
    static const struct {
        double ratio_db, ber;
    } exact[] = {
        {-300, 0.5},       {-20, 4.836690e-1},  {-10, 3.220507e-1}, {-7, 1.752462e-1},
        {-5, 7.517156e-2}, {-3, 1.641864e-2},   {-2, 5.197000e-3},  {-1, 1.148944e-3},
        {0, 1.615267e-4},  {1, 1.291187e-5},    {2, 5.131392e-7},   {3, 8.597191e-9},
        {4, 4.927505e-11}, {4.7, 6.095582e-13},
    };
    for (size_t i = 0; i < COUNT_OF(exact); i++)
        assert_near(tabulated_ber(exact[i].ratio_db), exact[i].ber, 2e-4 * exact[i].ber);
    assert_near(tabulated_ber(4.8), 0, 0);

    /* What the tests of ns-3's lr-wpan module expect, with their tolerances. */
    assert_near(tabulated_ber(2), 5.13e-7, 0.01e-7);
    assert_near(tabulated_ber(-1), 0.00114, 0.00001);
    assert_near(tabulated_ber(-4), 0.0391, 0.0001);
    assert_near(tabulated_ber(-7), 0.175, 0.001);
}

TEST(every_bit_of_a_lone_frame_must_pass)
{
    static const uint32_t sizes[] = {13, 40, 103, 127};
    star net;
    star_open(&net, noise_from_level(-100), -101, SILENT, SILENT);
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        const uint32_t bits = 8 * (6 + sizes[i]);
        const double expected = pow(1 - ber_minus_1_db, bits);
        assert_lone_share(&net, 0, 4 * (ticks)bits, expected);
        assert_near(neighbor_dbm(net.noise, sizes[i], expected), -101, 1e-3);
    }
    star_close(&net);
}

TEST(a_reading_of_noise_counts_for_the_bits_that_it_covers)
{
    star net;
    star_open(&net, spikes(-100, -79), -80, SILENT, SILENT);
    assert_lone_share(&net, 8000, 8000 + NEW2_US, pow(1 - ber_minus_1_db, 250));
    assert_lone_share(&net, 10100, 10100 + NEW2_US, pow(1 - ber_minus_1_db, 100));
    assert_lone_share(&net, 9700 - NEW2_US, 9700, pow(1 - ber_minus_1_db, 50));
    assert_lone_share(&net, 9500 - NEW2_US, 9500, 1);
    assert_lone_share(&net, 10500, 10500 + NEW2_US, 1);
    star_close(&net);
}

TEST(a_neighbor_must_be_louder_than_the_spikes_only_if_too_few_frames_miss_them)
{
    /* Of every 10 ms, a New2 can start in 9 - 4.128 without touching a spike. */
    radio_noise *noise = spikes(-100, -50);
    assert_near(neighbor_dbm(noise, NEW2_SIZE, 0.4872 * pow(1 - ber_minus_1_db, NEW2_BITS)), -101,
                0.01);
    /* Guessing the last bits under a spike adds 0.0006. A frame that starts under one is missed. */
    assert_true(neighbor_dbm(noise, NEW2_SIZE, 0.4875) < -95);
    assert_true(neighbor_dbm(noise, NEW2_SIZE, 0.4881) > -70);
    assert_near(neighbor_dbm(noise, NEW2_SIZE, 1), -50 + linear_to_db(3), 1e-3);
    assert_near(radio_power_for_prr_mw(model, noise, NEW2_SIZE, 0), 0, 0);
    noise_free(noise);
}

TEST(a_hidden_terminal_harms_only_the_bits_that_it_overlaps)
{
    star net;
    star_open(&net, noise_from_level(-150), -80, -79, SILENT);
    for (ticks overlap_us = 400; overlap_us < NEW2_US; overlap_us *= 3) {
        uint32_t received = 0;
        for (uint32_t i = 0; i < TRIALS; i++, next_trial(&net)) {
            start(&net, 1, 0);
            start(&net, 2, NEW2_US - overlap_us);
            received += is_received(&net, 1, NEW2_US);
            assert_false(is_received(&net, 2, NEW2_US + (NEW2_US - overlap_us)));
        }
        assert_share(received, pow(1 - ber_minus_1_db, (double)overlap_us / 4));
    }
    star_close(&net);
}

TEST(interferers_add_up_stretch_by_stretch)
{
    /* One alone leaves 0 dB, and both together -1 dB. */
    star net;
    star_open(&net, noise_from_level(-150), -80, -80, -80 + linear_to_db(db_to_linear(1) - 1));
    uint32_t received = 0;
    for (uint32_t i = 0; i < TRIALS; i++, next_trial(&net)) {
        start(&net, 1, 0);
        start(&net, 2, 200);
        start(&net, 3, 1000);
        assert_false(is_received(&net, 3, 2200));
        assert_false(is_received(&net, 2, 4000));
        received += is_received(&net, 1, NEW2_US);
    }
    assert_share(received, pow(1 - ber_0_db, 200 + 450) * pow(1 - ber_minus_1_db, 300));
    star_close(&net);
}

/* Node 1 sends a New2, and then node 2. Returns which of them is received, or 0. */
static uint32_t survivor(double first_dbm, double second_dbm, ticks lag_us)
{
    star net;
    star_open(&net, noise_from_level(-100), first_dbm, second_dbm, SILENT);
    start(&net, 1, 0);
    start(&net, 2, lag_us);
    const bool first = is_received(&net, 1, NEW2_US);
    const bool second = is_received(&net, 2, lag_us + NEW2_US);
    star_close(&net);
    return (first ? 1U : 0U) + (second ? 2U : 0U);
}

TEST(a_strong_frame_survives_a_weak_newcomer)
{
    assert_int_equal(survivor(-70, -74, 0), 1);
    assert_int_equal(survivor(-70, -74, 2000), 1);
}

TEST(a_strong_newcomer_captures_the_receiver_only_until_the_delimiter_has_passed)
{
    assert_int_equal(survivor(-80, -60, 0), 2);
    assert_int_equal(survivor(-80, -60, 159), 2);
    assert_int_equal(survivor(-80, -60, 160), 0);
}

TEST(a_frame_too_faint_to_decode_holds_the_receiver_if_it_is_noticed)
{
    assert_int_equal(survivor(-104.9, -60, 2000), 0);
    assert_int_equal(survivor(-105.1, -60, 2000), 2);
}

TEST(only_the_end_of_its_own_frame_frees_a_receiver)
{
    star net;
    star_open(&net, noise_from_level(-100), -80, -60, -140);
    start(&net, 3, 0);
    start(&net, 1, 500);
    assert_false(is_received(&net, 3, 1000));
    start(&net, 2, 1500);
    assert_false(is_received(&net, 1, 3000));
    assert_false(is_received(&net, 2, 3500));
    assert_lone_share(&net, 3500, 3500 + NEW2_US, 1);
    star_close(&net);
}

TEST(a_frame_that_starts_under_a_missed_one_is_not_noticed)
{
    star net;
    star_open(&net, noise_from_level(-100), -80, -74, -60);
    start(&net, 0, 0);
    start(&net, 2, 500);
    is_received(&net, 0, 1000);
    start(&net, 1, 1500);
    start(&net, 3, 2000);
    assert_true(is_received(&net, 3, 3000));
    star_close(&net);
}

TEST(a_node_is_deaf_from_turning_to_send_until_it_has_turned_back)
{
    star net;
    star_open(&net, noise_from_level(-100), -80, SILENT, SILENT);
    start(&net, 1, 0);
    turn_to_send(&net, 0);
    assert_false(is_received(&net, 1, 1000));
    start(&net, 1, 1100);
    assert_false(is_received(&net, 1, 2000));

    for (ticks after_us = 191; after_us <= 192; after_us++) {
        next_trial(&net);
        start(&net, 0, 0);
        is_received(&net, 0, 1000);
        start(&net, 1, 1000 + after_us);
        assert_int_equal(is_received(&net, 1, 3000), after_us == 192);
    }
    star_close(&net);
}

static void plan_assessment(star *self, ticks at_us)
{
    next_trial(self);
    reception->plan_assessment(self->air, 0, self->origin + at_us * US);
}

TEST(the_channel_is_clear_if_the_mean_power_over_eight_symbols_is_below_the_threshold)
{
    /* Each of these is four times the threshold, and so makes the channel busy in 32 us of 128. */
    const double loud_dbm = -75 + linear_to_db(4);
    star net;
    star_open(&net, spikes(-150, loud_dbm), loud_dbm, -78, -78);
    turn_to_send(&net, 0); /* so it follows no frame, and only energy counts */
    for (ticks heard_us = 31; heard_us <= 33; heard_us += 2) {
        plan_assessment(&net, 2000);
        start(&net, 1, 1000);
        is_received(&net, 1, 2000 + heard_us);
        assert_int_equal(reception->is_clear(net.air, 0, 0), heard_us < 32);

        plan_assessment(&net, 2000);
        start(&net, 1, 2128 - heard_us);
        assert_int_equal(reception->is_clear(net.air, 0, 0), heard_us < 32);
        is_received(&net, 1, 3000);

        plan_assessment(&net, 9500 - 128 + heard_us);
        assert_int_equal(reception->is_clear(net.air, 0, 0), heard_us < 32);
        plan_assessment(&net, 10500 - heard_us);
        assert_int_equal(reception->is_clear(net.air, 0, 0), heard_us < 32);
    }
    for (uint32_t node = 2; node <= 3; node++) {
        plan_assessment(&net, 2000);
        start(&net, node, 1000);
        assert_int_equal(reception->is_clear(net.air, 0, 0), node == 2);
    }
    star_close(&net);
}

TEST(the_channel_is_busy_while_a_frame_is_being_received_at_any_power)
{
    /* The first frame is far below the threshold, and the second too faint to be noticed. */
    star net;
    star_open(&net, noise_from_level(-98), -95, -104, -150);
    for (uint32_t node = 1; node <= 2; node++) {
        plan_assessment(&net, 2000);
        start(&net, node, 1000);
        assert_int_equal(reception->is_clear(net.air, 0, 0), node == 2);
        is_received(&net, node, 3000);
    }
    for (ticks end_us = 2000; end_us <= 2001; end_us++) {
        plan_assessment(&net, 2000);
        start(&net, 1, 1000);
        is_received(&net, 1, end_us);
        assert_int_equal(reception->is_clear(net.air, 0, 0), end_us == 2000);
    }
    star_close(&net);
}

/* Steps the transmission at `now`, moves that on to its next step, and returns how far in
 * microseconds. */
static ticks step(star *self, ticks *now, mac_event expected)
{
    const mac_step result = mac_advance(self->mac, &self->sent, *now);
    assert_int_equal(result.event, expected);
    if (expected >= MAC_SENT) {
        assert_int_equal(result.next, TICKS_NEVER);
        return 0;
    }
    const ticks wait = result.next - *now;
    *now = result.next;
    return wait / US;
}

TEST(a_frame_follows_its_assessment_by_a_turnaround_and_is_followed_by_a_space)
{
    static const struct {
        uint32_t size, airtime_us, space_us;
    } frames[] = {{18, 768, 192}, {19, 800, 640}, {127, 4256, 640}};
    star net;
    star_open(&net, noise_from_level(-75.01), SILENT, SILENT, SILENT);
    ticks now = 0;
    for (size_t i = 0; i < COUNT_OF(frames); i++) {
        now = mac_send(&net.sent, net.mac, 1, MAC_BROADCAST, frames[i].size, MAC_AS_SET_UP, now);
        assert_int_equal(step(&net, &now, MAC_WAITS), 192);
        assert_int_equal(step(&net, &now, MAC_FRAME_BEGINS), frames[i].airtime_us);
        assert_int_equal(step(&net, &now, MAC_FRAME_ENDS), frames[i].space_us);
        step(&net, &now, MAC_SENT);
    }
    star_close(&net);
}

TEST(a_frame_is_given_up_after_five_back_offs_of_growing_length)
{
    static const uint32_t choices[] = {8, 16, 32, 32, 32};
    uint32_t seen[COUNT_OF(choices)][32] = {{0}};
    star net;
    star_open(&net, noise_from_level(-74.99), SILENT, SILENT, SILENT);
    ticks now = 0;
    for (uint32_t i = 0; i < TRIALS; i++) {
        const ticks handed_over = now;
        now = mac_send(&net.sent, net.mac, 0, MAC_BROADCAST, NEW2_SIZE, MAC_AS_SET_UP, now);
        for (size_t attempt = 0; attempt < COUNT_OF(choices); attempt++) {
            const ticks wait_us =
                attempt == 0 ? (now - handed_over) / US : step(&net, &now, MAC_WAITS);
            assert_int_equal(wait_us % 320, 128);
            assert_in_range(wait_us / 320, 0, choices[attempt] - 1);
            seen[attempt][wait_us / 320]++;
        }
        step(&net, &now, MAC_ACCESS_FAILED);
    }
    for (size_t attempt = 0; attempt < COUNT_OF(choices); attempt++)
        for (uint32_t periods = 0; periods < choices[attempt]; periods++)
            assert_share(seen[attempt][periods], 1.0 / choices[attempt]);
    star_close(&net);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_table_follows_the_formula),
        cmocka_unit_test(every_bit_of_a_lone_frame_must_pass),
        cmocka_unit_test(a_reading_of_noise_counts_for_the_bits_that_it_covers),
        cmocka_unit_test(
            a_neighbor_must_be_louder_than_the_spikes_only_if_too_few_frames_miss_them),
        cmocka_unit_test(a_hidden_terminal_harms_only_the_bits_that_it_overlaps),
        cmocka_unit_test(interferers_add_up_stretch_by_stretch),
        cmocka_unit_test(a_strong_frame_survives_a_weak_newcomer),
        cmocka_unit_test(
            a_strong_newcomer_captures_the_receiver_only_until_the_delimiter_has_passed),
        cmocka_unit_test(a_frame_too_faint_to_decode_holds_the_receiver_if_it_is_noticed),
        cmocka_unit_test(only_the_end_of_its_own_frame_frees_a_receiver),
        cmocka_unit_test(a_frame_that_starts_under_a_missed_one_is_not_noticed),
        cmocka_unit_test(a_node_is_deaf_from_turning_to_send_until_it_has_turned_back),
        cmocka_unit_test(
            the_channel_is_clear_if_the_mean_power_over_eight_symbols_is_below_the_threshold),
        cmocka_unit_test(the_channel_is_busy_while_a_frame_is_being_received_at_any_power),
        cmocka_unit_test(a_frame_follows_its_assessment_by_a_turnaround_and_is_followed_by_a_space),
        cmocka_unit_test(a_frame_is_given_up_after_five_back_offs_of_growing_length),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
