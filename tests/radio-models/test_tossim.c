/* The tossim model on cases worked by hand. Node 0 listens; the others cannot hear each other. */
#include "radio-models/mac.h"
#include "radio-models/tossim_curve.h"
#include "tests/fixtures/expect.h"

#define SYMBOL (TICKS_PER_S / 65536)

enum {
    FRAME_SIZE = 103,
};

static const radio_model *const model = &radio_model_tossim;

typedef struct {
    region memory;
    radio_links links;
    radio_noise *noise;
    radio_mac *mac;
    mac_transmission sent[4];
    radio_trace trace;
    radio_loss loss; /* the latest at node 0 */
} star;

static double formula(double ratio_db)
{
    return pow(1 - erfc(0.9794 * (ratio_db - 2.3851) / sqrt(2)) / 2, 46);
}

/* Senders 1, 2 and 3 reach node 0 at these levels, over a noise of -100 dBm. */
static star star_open(double first_dbm, double second_dbm, double third_dbm)
{
    const double levels[] = {first_dbm, second_dbm, third_dbm};
    star self = {.noise = noise_from_level(-100)};
    assert_true(links_begin(&self.links, 4));
    links_end_row(&self.links, 0);
    for (uint32_t node = 1; node < 4; node++) {
        assert_true(links_add(&self.links, 0, db_to_linear(levels[node - 1])));
        links_end_row(&self.links, node);
    }
    return self;
}

static void star_close(star *self)
{
    region_free(&self->memory);
    noise_free(self->noise);
    links_free(&self->links);
}

/* The noise is constant, so only the order of the steps matters. */
static mac_step step(star *self, uint32_t node, mac_event expected)
{
    const mac_step result = mac_advance(self->mac, &self->sent[node], 0);
    assert_int_equal(result.event, expected);
    return result;
}

static void note_loss(void *context, const radio_loss *loss)
{
    ((star *)context)->loss = *loss;
}

static ticks hand_over(star *self, uint32_t node)
{
    self->trace = (radio_trace){{0, 0}, note_loss, self, NULL};
    if (!self->mac)
        self->mac = mac_open(&(radio_setup){.memory = &self->memory,
                                            .model = model,
                                            .links = &self->links,
                                            .noise = self->noise,
                                            .trace = &self->trace});
    return mac_send(&self->sent[node], self->mac, node, MAC_BROADCAST, FRAME_SIZE, MAC_AS_SET_UP,
                    0);
}

static void turn_to_send(star *self, uint32_t node)
{
    hand_over(self, node);
    assert_int_equal(step(self, node, MAC_WAITS).next, 11 * SYMBOL);
}

static void start(star *self, uint32_t node)
{
    turn_to_send(self, node);
    assert_int_equal(step(self, node, MAC_FRAME_BEGINS).next, (11 + 2 * FRAME_SIZE + 12) * SYMBOL);
}

static bool is_received(star *self, uint32_t node)
{
    const mac_step end = step(self, node, MAC_FRAME_ENDS);
    assert_int_equal(end.next, 11 * SYMBOL);
    step(self, node, MAC_SENT);
    return end.link_count == 1;
}

TEST(the_table_follows_the_formula)
{
    const tossim_curve *curve = tossim_curve_table();
    for (int32_t step_cdb = -1000; step_cdb < 2000; step_cdb++)
        assert_near(tossim_curve_chance(curve, db_to_linear(step_cdb / 100.0)),
                    formula(step_cdb / 100.0), 1e-4);
}

TEST(a_lone_frame_must_pass_twice)
{
    star net = star_open(-95.4, -200, -200);
    const double expected = formula(4.6) * formula(4.6);
    uint32_t received = 0;
    for (uint32_t i = 0; i < 10000; i++) {
        start(&net, 1);
        received += is_received(&net, 1);
    }
    assert_near(received / 1e4, expected, 4 * sqrt(expected * (1 - expected) / 1e4));
    assert_near(linear_to_db(radio_power_for_prr_mw(model, net.noise, FRAME_SIZE, expected)), -95.4,
                1e-3);
    star_close(&net);
}

TEST(a_loss_is_blamed_on_noise_as_often_as_noise_alone_would_have_caused_it)
{
    star net = star_open(-95.4, -60, -200);
    uint32_t to_noise = 0;
    start(&net, 2);
    for (uint32_t i = 0; i < 10000; i++) {
        start(&net, 1);
        assert_false(is_received(&net, 1));
        assert_int_equal(net.loss.sender, 1);
        to_noise += net.loss.reason == RADIO_LOST_TO_NOISE;
        is_received(&net, 2);
        start(&net, 1); /* which moves the receiver's draws on */
        is_received(&net, 1);
        start(&net, 2);
    }
    assert_near(to_noise / 1e4, 1 - formula(4.6) * formula(4.6), 0.02);
    star_close(&net);
}

TEST(a_strong_frame_survives_a_weak_newcomer)
{
    star net = star_open(-60, -80, -200);
    start(&net, 1);
    start(&net, 2);
    assert_true(is_received(&net, 1));
    assert_false(is_received(&net, 2));
    star_close(&net);
}

TEST(a_strong_newcomer_destroys_the_locked_frame_and_is_lost_itself)
{
    star net = star_open(-80, -60, -200);
    start(&net, 1);
    start(&net, 2);
    assert_int_equal(net.loss.reason, RADIO_LOST_WHILE_LOCKED);
    assert_int_equal(net.loss.culprit, 1);
    assert_false(is_received(&net, 1));
    assert_false(is_received(&net, 2));
    star_close(&net);
}

TEST(the_end_of_any_frame_however_faint_unlocks_the_receiver)
{
    star net = star_open(-80, -60, -140);
    start(&net, 3);
    start(&net, 1);
    assert_false(is_received(&net, 3));
    start(&net, 2);
    assert_false(is_received(&net, 1));
    assert_true(is_received(&net, 2));
    star_close(&net);
}

TEST(a_node_that_sends_or_turns_around_does_not_receive)
{
    star net = star_open(-80, -200, -200);
    start(&net, 1);
    start(&net, 0);
    is_received(&net, 0);
    assert_false(is_received(&net, 1));

    start(&net, 0);
    start(&net, 1);
    is_received(&net, 0);
    assert_false(is_received(&net, 1));

    start(&net, 1);
    turn_to_send(&net, 0);
    assert_false(is_received(&net, 1));
    star_close(&net);
}

TEST(a_sender_backs_off_while_the_sum_of_powers_is_above_the_threshold)
{
    star net = star_open(-74, -74, -200);
    ticks shortest[2] = {TICKS_NEVER, TICKS_NEVER}, longest[2] = {0, 0};
    start(&net, 1);
    start(&net, 2);
    for (uint32_t i = 0; i < 20000; i++) {
        const ticks wait = i % 2 ? step(&net, 0, MAC_WAITS).next : hand_over(&net, 0);
        shortest[i % 2] = wait < shortest[i % 2] ? wait : shortest[i % 2];
        longest[i % 2] = wait > longest[i % 2] ? wait : longest[i % 2];
    }
    assert_int_equal(shortest[0], 20 * SYMBOL);
    assert_int_equal(longest[0], 639 * SYMBOL);
    assert_int_equal(shortest[1], 20 * SYMBOL);
    assert_int_equal(longest[1], 159 * SYMBOL);

    is_received(&net, 2);
    assert_int_equal(step(&net, 0, MAC_WAITS).next, 11 * SYMBOL);
    star_close(&net);
}

TEST(a_frame_that_very_many_could_hear_arrives_just_where_it_is_loud)
{
    enum {
        NODES = 151
    };
    star net = {.noise = noise_from_level(-100)};
    assert_true(links_begin(&net.links, NODES));
    for (uint32_t node = 1; node < NODES; node++) /* 2.5 dB is all but hopeless */
        assert_true(links_add(&net.links, node, db_to_linear(node % 3 == 0 ? -60 : -97.5)));
    for (uint32_t node = 0; node < NODES; node++)
        links_end_row(&net.links, node);

    start(&net, 0);
    const mac_step end = step(&net, 0, MAC_FRAME_ENDS);
    assert_int_equal(end.link_count, NODES / 3);
    for (uint32_t i = 0; i < end.link_count; i++)
        assert_int_equal(links_receiver(&net.links, end.links[i]), 3 * (i + 1));
    star_close(&net);
}

/* Beside 1 W, the second is rounded up by twice the power of the third. */
TEST(the_rounding_of_a_very_loud_frame_is_gone_in_silence)
{
    star net = star_open(30, -131, -138);
    noise_free(net.noise);
    net.noise = noise_from_level(-150);
    start(&net, 1);
    start(&net, 2);
    assert_true(is_received(&net, 1));
    assert_false(is_received(&net, 2));
    start(&net, 3);
    assert_true(is_received(&net, 3));
    star_close(&net);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_table_follows_the_formula),
        cmocka_unit_test(a_lone_frame_must_pass_twice),
        cmocka_unit_test(a_loss_is_blamed_on_noise_as_often_as_noise_alone_would_have_caused_it),
        cmocka_unit_test(a_strong_frame_survives_a_weak_newcomer),
        cmocka_unit_test(a_strong_newcomer_destroys_the_locked_frame_and_is_lost_itself),
        cmocka_unit_test(the_end_of_any_frame_however_faint_unlocks_the_receiver),
        cmocka_unit_test(a_node_that_sends_or_turns_around_does_not_receive),
        cmocka_unit_test(a_sender_backs_off_while_the_sum_of_powers_is_above_the_threshold),
        cmocka_unit_test(a_frame_that_very_many_could_hear_arrives_just_where_it_is_loud),
        cmocka_unit_test(the_rounding_of_a_very_loud_frame_is_gone_in_silence),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
