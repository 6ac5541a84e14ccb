/* A radio that owes an acknowledgment and has a frame of its own. Node 0 sends to node 1, which is
 * given a broadcast at about that time. Nothing else is on the air. */
#include "radio-models/mac.h"
#include "tests/fixtures/expect.h"

#define US TICKS_PER_US

enum {
    FRAME_SIZE = 40,
    TRIALS = 2000,
    TRIAL_US = 1000000,
};

typedef struct {
    region memory;
    radio_links links;
    radio_noise *noise;
    radio_mac *mac;
} pair;

/* When each went on the air or left it for the first time. TICKS_NEVER if it did not. */
typedef struct {
    ticks ack_start, ack_end, broadcast_start, broadcast_end;
} timeline;

static void pair_open(pair *self, const radio_model *model, double level_dbm)
{
    *self = (pair){.noise = noise_from_level(-105)};
    assert_true(links_begin(&self->links, 2));
    for (uint32_t node = 0; node < 2; node++) {
        assert_true(links_add(&self->links, 1 - node, db_to_linear(level_dbm)));
        links_end_row(&self->links, node);
    }
    self->mac = mac_open(&(radio_setup){.memory = &self->memory,
                                        .model = model,
                                        .links = &self->links,
                                        .noise = self->noise,
                                        .node_count = 2,
                                        .retries = 1});
}

static void pair_close(pair *self)
{
    region_free(&self->memory);
    noise_free(self->noise);
    links_free(&self->links);
}

static void note_first(ticks *when, bool happens, ticks now)
{
    if (happens && *when == TICKS_NEVER)
        *when = now;
}

/* Hands each node its frame at its time, and steps both until they are done. */
static timeline play(pair *self, ticks unicast_at, ticks broadcast_at)
{
    timeline seen = {TICKS_NEVER, TICKS_NEVER, TICKS_NEVER, TICKS_NEVER};
    mac_transmission sent[2];
    ticks due[] = {unicast_at, broadcast_at};
    bool handed_over[] = {false, false};
    while (due[0] != TICKS_NEVER || due[1] != TICKS_NEVER) {
        const uint32_t node = due[1] < due[0];
        const ticks now = due[node];
        if (!handed_over[node]) {
            handed_over[node] = true;
            due[node] = mac_send(&sent[node], self->mac, node, node == 0 ? 1 : MAC_BROADCAST,
                                 FRAME_SIZE, MAC_AS_SET_UP, now);
            continue;
        }
        const mac_step step = mac_advance(self->mac, &sent[node], now);
        note_first(&seen.ack_start, step.event == MAC_ACK_BEGINS, now);
        note_first(&seen.ack_end, step.event == MAC_ACK_ENDS, now);
        note_first(&seen.broadcast_start, node == 1 && step.event == MAC_FRAME_BEGINS, now);
        note_first(&seen.broadcast_end, node == 1 && step.event == MAC_FRAME_ENDS, now);
        due[node] = step.next;
    }
    return seen;
}

static void assert_one_frame_at_a_time(const radio_model *model, double level_dbm)
{
    pair both;
    pair_open(&both, model, level_dbm);
    uint32_t close_calls = 0;
    for (ticks trial = 0; trial < TRIALS; trial++) {
        const ticks origin = trial * TRIAL_US * US;
        const timeline seen = play(&both, origin, origin + 2 * trial * US);
        if (seen.ack_start == TICKS_NEVER || seen.broadcast_end <= seen.ack_start)
            continue;
        if (seen.broadcast_start < seen.ack_end)
            fail_msg("at %g dBm, a frame begins %g us before its sender's acknowledgment ends",
                     level_dbm, (double)(seen.ack_end - seen.broadcast_start) / US);
        close_calls += seen.broadcast_start - seen.ack_end < 1000 * US;
    }
    assert_true(close_calls > 0);
    pair_close(&both);
}

/* The weaker level can be received, but lies below every model's threshold of carrier sense. */
TEST(a_radio_does_not_begin_a_frame_during_its_own_acknowledgment)
{
    static const double levels_dbm[] = {-60, -85};
    for (size_t i = 0; i < COUNT_OF(levels_dbm); i++) {
        assert_one_frame_at_a_time(&radio_model_ieee802154, levels_dbm[i]);
        assert_one_frame_at_a_time(&radio_model_cc2420, levels_dbm[i]);
        assert_one_frame_at_a_time(&radio_model_tossim, levels_dbm[i]);
    }
}

TEST(the_channel_is_busy_until_the_radio_has_turned_back_from_acknowledging)
{
    /* The times of IEEE 802.15.4. A byte takes 32 us, and six of them precede each frame. */
    enum {
        ASSESSMENT_US = 128,
        TURNAROUND_US = 192,
        FRAME_END_US = ASSESSMENT_US + TURNAROUND_US + 32 * (6 + FRAME_SIZE),
        ACK_END_US = FRAME_END_US + TURNAROUND_US + 32 * (6 + 5),
        LISTENING_US = ACK_END_US + TURNAROUND_US,
    };
    /* With no back-off and one assessment, a frame is sent at once or not at all. */
    radio_access access = *radio_model_ieee802154.access;
    access.backoff.slot = 0;
    access.assessments_max = 1;
    radio_model model = radio_model_ieee802154;
    model.access = &access;

    for (ticks at_us = FRAME_END_US; at_us <= LISTENING_US; at_us++) {
        pair both;
        pair_open(&both, &model, -60);
        const timeline seen = play(&both, 0, at_us * US);
        assert_int_equal(seen.ack_end, ACK_END_US * US);
        assert_int_equal(seen.broadcast_start, at_us < LISTENING_US
                                                   ? TICKS_NEVER
                                                   : (at_us + ASSESSMENT_US + TURNAROUND_US) * US);
        pair_close(&both);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_radio_does_not_begin_a_frame_during_its_own_acknowledgment),
        cmocka_unit_test(the_channel_is_busy_until_the_radio_has_turned_back_from_acknowledging),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
