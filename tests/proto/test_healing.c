/* Links under admit: always, with the settings of scenarios/deploy.yaml, while an application
 * sends. Each test runs for many seeds, under both schemes that can admit at any time. */
#include "tests/fixtures/site.h"

#define SEEDS UINT64_C(20)
#define STAGE (20 * MINUTE + WEEK)

static const tinyake_scheme *scheme; /* of the group that is running */

/* Nodes 0 and 1, an hour after the second has booted. */
static site *keyed_pair(uint64_t seed, int64_t skew)
{
    site *pair = site_new(scheme, seed);
    site_boot(pair, 0);
    site_run(pair, skew);
    site_boot(pair, 1);
    site_run(pair, HOUR);
    assert_true(site_link_works(pair, 0, 1));
    return pair;
}

static void assert_heals(site *all, uint16_t from, uint16_t to, int64_t limit)
{
    assert_in_range(site_time_to_deliver(all, from, to, limit), 0, limit);
    assert_in_range(site_time_to_deliver(all, to, from, MINUTE), 0, MINUTE);
}

static void keep_sending(site *all, uint16_t from, uint16_t to, int64_t duration)
{
    for (; duration > 0; duration -= MINUTE) {
        site_send(all, from, to);
        site_run(all, MINUTE);
    }
}

static tinyake_frame noise(site *all, uint8_t type, size_t size, uint16_t destination)
{
    tinyake_frame frame = {(uint16_t)(100 + stream_below(&all->dice, 9000)), destination, type,
                           .size = (uint8_t)size};
    fill_seeded(&all->dice, frame.payload, size);
    return frame;
}

static void flood_with_new2s(site *all, uint16_t victim)
{
    for (uint32_t i = 0; i < SITE_QUEUE; i++) {
        const tinyake_frame frame =
            noise(all, TINYAKE_NEW2, scheme->new2_size(all->crypto.suite), victim);
        site_inject(all, victim, &frame);
    }
}

TEST(new2s_from_unknown_ids_shut_out_neither_data_nor_a_renewal)
{
    site *pair = keyed_pair(1, 0);
    site_run(pair, STAGE - 3 * HOUR);
    for (uint32_t minute = 0; minute < 300; minute++) {
        flood_with_new2s(pair, 0);
        assert_int_equal(site_send(pair, 1, 0), TINYAKE_OK);
        site_run(pair, MINUTE);
    }
    assert_int_equal(pair->nodes[0].delivered[1], 300);
    assert_int_equal(tinyake_node_stage(&pair->nodes[0].core), 1);
    assert_true(tinyake_node_is_confirmed(&pair->nodes[0].core, 1));
    site_free(pair);
}

TEST(data_takes_the_place_of_calls_that_wait_for_a_busy_cpu)
{
    site *pair = keyed_pair(1, 0);
    pair->job_ms = 4 * SECOND;
    for (uint32_t i = 0; i < SITE_QUEUE; i++) {
        const tinyake_frame frame =
            noise(pair, TINYAKE_NEW1, scheme->new1_size(pair->crypto.suite), 0);
        site_inject(pair, 0, &frame);
    }
    assert_int_equal(site_time_to_deliver(pair, 1, 0, 0), MINUTE);
    assert_int_equal(pair->nodes[0].delivered[1], 1);
    site_free(pair);
}

TEST(no_data_is_lost_across_a_renewal_and_the_old_key_goes)
{
    for (int64_t skew = 0; skew <= 3 * MINUTE; skew += 5 * SECOND) {
        site *pair = keyed_pair((uint64_t)skew, skew);
        site_run(pair, STAGE - MINUTE - pair->now);
        while (pair->now < STAGE + 12 * MINUTE) {
            assert_int_equal(site_send(pair, 0, 1), TINYAKE_OK);
            assert_int_equal(site_send(pair, 1, 0), TINYAKE_OK);
            site_run(pair, 150);
        }
        site_run(pair, SECOND);
        for (uint16_t id = 0; id < 2; id++) {
            const site_node *node = &pair->nodes[id];
            assert_int_equal(node->delivered[1 - id], pair->nodes[1 - id].sent[id]);
            assert_int_equal(tinyake_node_stage(&node->core), 1);
            assert_true(node->neighbors[0].key.confirmed && !node->neighbors[0].old_key.held);
        }
        site_free(pair);
    }
}

TEST(an_idle_link_works_throughout_a_renewal_and_loses_its_old_key_too)
{
    for (int64_t skew = 0; skew <= 3 * MINUTE; skew += 2 * SECOND) {
        site *pair = keyed_pair((uint64_t)skew, skew);
        for (site_run(pair, STAGE - MINUTE - pair->now); pair->now < STAGE + 12 * MINUTE;
             site_run(pair, 100))
            assert_true(site_link_works(pair, 0, 1));
        assert_false(pair->nodes[0].neighbors[0].old_key.held ||
                     pair->nodes[1].neighbors[0].old_key.held);
        site_free(pair);
    }
}

static bool loses_all(site *self, const tinyake_frame *frame, uint16_t receiver)
{
    (void)self, (void)frame, (void)receiver;
    return true;
}

TEST(a_link_heals_after_a_reboot_in_an_outage_that_outlasts_the_rounds)
{
    for (uint64_t seed = 0; seed < 2 * SEEDS; seed++) {
        const uint16_t sender = seed % 2;
        site *pair = keyed_pair(seed, 0);
        pair->loses = loses_all;
        site_boot(pair, 1);
        keep_sending(pair, sender, 1 - sender, seed % 4 < 2 ? 25 * MINUTE : DAY);
        pair->loses = NULL;
        assert_heals(pair, sender, 1 - sender, 20 * MINUTE);
        site_free(pair);
    }
}

TEST(a_node_without_any_link_finds_one_though_nobody_sends)
{
    site *pair = keyed_pair(1, 0);
    pair->loses = loses_all;
    const uint32_t frames = pair->nodes[1].frames_sent;
    site_boot(pair, 1);
    site_run(pair, 2 * DAY);
    pair->loses = NULL;

    /* A knock and a call: in four rounds, after nine doubling waits, and then every 32 to 64
     * rounds. */
    assert_in_range(pair->nodes[1].frames_sent - frames, 2 * (576 / 64), 2 * (4 + 9 + 576 / 32));
    site_run(pair, 65 * (5 * MINUTE));
    assert_true(site_link_works(pair, 0, 1));
    site_free(pair);
}

static bool loses_all_between_0_and_1(site *self, const tinyake_frame *frame, uint16_t receiver)
{
    (void)self;
    return frame->source + receiver == 1;
}

/* Neither is alone, so neither broadcasts, and neither has the other's certificate. */
TEST(two_nodes_that_have_other_links_and_never_met_get_a_key)
{
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        site *all = site_new(scheme, seed);
        all->config.registration_timeout_ms = seed % 2 ? TINYAKE_NEVER : MINUTE;
        all->loses = loses_all_between_0_and_1;
        for (uint16_t id = 0; id < 3; id++)
            site_boot(all, id);
        site_run(all, HOUR);
        assert_true(site_link_works(all, 0, 2) && site_link_works(all, 1, 2));
        all->loses = NULL;
        assert_heals(all, 0, 1, 20 * MINUTE);
        site_free(all);
    }
}

static bool loses_data_of_0(site *self, const tinyake_frame *frame, uint16_t receiver)
{
    (void)self, (void)receiver;
    return frame->source == 0 && frame->type == TINYAKE_DATA;
}

TEST(a_link_heals_after_one_ends_data_and_probes_were_lost_around_a_renewal)
{
    for (uint64_t seed = 0; seed < 3 * SEEDS; seed++) {
        const uint16_t sender = seed % 2;
        site *pair = keyed_pair(seed, (int64_t)(seed / 2) * 20 * SECOND);
        site_run(pair, STAGE - (int64_t)(1 + seed % 3 * 7) * MINUTE - pair->now);
        pair->loses = loses_data_of_0;
        keep_sending(pair, sender, 1 - sender, 30 * MINUTE);
        pair->loses = NULL;
        keep_sending(pair, sender, 1 - sender, 18 * MINUTE);
        assert_heals(pair, sender, 1 - sender, MINUTE);
        site_free(pair);
    }
}

TEST(a_later_certificate_replaces_an_earlier_one_and_never_the_reverse)
{
    for (uint64_t seed = 0; seed < 2 * SEEDS; seed++) {
        const uint16_t sender = seed % 2;
        site *pair = keyed_pair(seed, 0);
        const tinyake_identity earlier = pair->nodes[1].identity;
        site_enroll(pair, 1, 2);
        pair->loses = seed % 4 < 2 ? NULL : loses_all;
        site_boot(pair, 1);
        site_run(pair, pair->loses ? HOUR : 0);
        pair->loses = NULL;
        assert_heals(pair, sender, 1 - sender, 20 * MINUTE);

        /* Node 0 remembers the serial into its next stage. */
        site_run(pair, seed % 3 == 0 ? 0 : STAGE - pair->now - MINUTE);
        pair->nodes[1].identity = earlier;
        site_boot(pair, 1);
        keep_sending(pair, sender, 1 - sender, 3 * HOUR);
        assert_null(tinyake_node_key(&pair->nodes[1].core, 0));
        site_free(pair);
    }
}

/* Nodes 0 to 16 have filled each other's tables. */
static site *full_clique(uint64_t seed)
{
    site *all = site_new(scheme, seed);
    all->job_ms = seed % 2 ? 0 : 4 * SECOND;
    for (uint16_t id = 0; id <= (uint16_t)SITE_TABLE; id++) {
        site_boot(all, id);
        site_run(all, 10 * MINUTE);
    }
    return all;
}

static uint32_t count_links(const site *all, uint16_t id)
{
    uint32_t links = 0;
    for (uint16_t peer = 0; peer < (uint16_t)SITE_NODES; peer++)
        links += site_link_works(all, id, peer);
    return links;
}

TEST(peers_that_were_switched_off_give_way_to_newcomers)
{
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        site *all = full_clique(seed);
        site_run(all, HOUR);
        assert_int_equal(count_links(all, 0), SITE_TABLE);
        for (uint16_t id = 1; id <= (uint16_t)SITE_TABLE; id++) {
            assert_heals(all, id, 0, MINUTE);
            site_switch_off(all, id);
        }
        for (uint16_t id = SITE_TABLE + 1; id < (uint16_t)(SITE_TABLE + 4); id++) {
            site_boot(all, id);
            assert_heals(all, id, 0, HOUR);
        }
        for (uint16_t id = SITE_TABLE + 1; id < (uint16_t)(SITE_TABLE + 4); id++)
            assert_heals(all, id, 0, MINUTE);
        site_free(all);
    }
}

/* They compete for the one place of a guest, until the first has confirmed its key. */
TEST(newcomers_that_boot_together_all_get_the_room_of_silent_peers)
{
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        site *all = full_clique(seed);
        site_run(all, HOUR);
        for (uint16_t id = 1; id <= (uint16_t)SITE_TABLE; id++) {
            assert_heals(all, id, 0, MINUTE);
            site_switch_off(all, id);
        }
        for (uint16_t id = SITE_TABLE + 1; id < (uint16_t)SITE_NODES; id++)
            site_boot(all, id);
        for (uint32_t minute = 0; minute < 60; minute++) {
            for (uint16_t id = SITE_TABLE + 1; id < (uint16_t)SITE_NODES; id++)
                site_send(all, id, 0);
            site_run(all, MINUTE);
        }
        assert_int_equal(count_links(all, 0), SITE_NODES - SITE_TABLE - 1);
        site_free(all);
    }
}

static uint32_t count_reachable(const site *all, uint16_t from, bool seen[SITE_NODES])
{
    uint32_t count = 1;
    seen[from] = true;
    for (uint16_t id = 0; id < (uint16_t)SITE_NODES; id++)
        if (!seen[id] && site_link_works(all, from, id))
            count += count_reachable(all, id, seen);
    return count;
}

static uint32_t count_events(const site *all, tinyake_event event)
{
    uint32_t count = 0;
    for (uint16_t id = 0; id < (uint16_t)SITE_NODES; id++)
        count += all->nodes[id].events[event];
    return count;
}

TEST(latecomers_join_full_tables_which_then_come_to_rest)
{
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        site *all = full_clique(seed);
        for (uint16_t id = SITE_TABLE + 1; id < 20; id++) {
            site_boot(all, id);
            site_run(all, seed % 4 < 2 ? 10 * MINUTE : 0);
        }
        site_run(all, 3 * HOUR - 10 * MINUTE);
        assert_int_equal(count_reachable(all, 0, (bool[SITE_NODES]){0}), 20);

        site_run(all, DAY);
        const uint32_t keys = count_events(all, TINYAKE_EVENT_KEYED);
        site_run(all, 4 * DAY);
        assert_int_equal(count_events(all, TINYAKE_EVENT_KEYED), keys);
        site_run(all, 2 * WEEK);
        assert_int_equal(count_reachable(all, 0, (bool[SITE_NODES]){0}), 20);
        site_free(all);
    }
}

TEST(a_table_with_more_senders_than_entries_keeps_the_links_in_use)
{
    site *all = full_clique(1);
    for (uint16_t id = SITE_TABLE + 1; id < 20; id++)
        site_boot(all, id);
    uint32_t keys = 0, links = 0;
    for (uint32_t minute = 0; minute < 12 * 60; minute++) {
        for (uint16_t id = 1; id < 20; id++) {
            site_send(all, id, 0);
            site_run(all, MINUTE / 19);
        }
        if (minute == 6 * 60) {
            keys = all->nodes[0].events[TINYAKE_EVENT_KEYED];
            links = count_links(all, 0);
        }
    }
    assert_int_equal(links, SITE_TABLE + 1); /* with the guest */
    assert_int_equal(count_links(all, 0), links);
    assert_int_equal(all->nodes[0].events[TINYAKE_EVENT_KEYED], keys);
    site_free(all);
}

/* Once node 0 has a new key, only its calls get through, until node 1 has answered one. That answer
 * is held back, and so is node 0's Data. */
static bool holds_back_an_answer(site *self, const tinyake_frame *frame, uint16_t receiver)
{
    tinyake_frame *late = self->context;
    if (frame->source + receiver != 1 || !self->nodes[0].neighbors[0].old_key.held)
        return false;
    if (late->size > 0)
        return frame->type == (frame->source == 1 ? TINYAKE_NEW2 : TINYAKE_DATA);
    if (frame->source == 1 && frame->type == TINYAKE_NEW2)
        *late = *frame;
    return frame->source == 1 || frame->type != TINYAKE_NEW1;
}

/* Under tinyake, that answer and a new secret would make a third key, and so displace the first. */
TEST(a_stranger_and_a_late_answer_take_no_key_from_a_renewal)
{
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        site *all = site_new(scheme, seed);
        all->config.neighbors = 3;
        site_boot(all, 1);
        site_run(all, DAY);
        site_boot(all, 0);
        site_run(all, HOUR);
        site_boot(all, 2);
        site_boot(all, 3);
        site_run(all, HOUR);
        site_switch_off(all, 2);
        site_switch_off(all, 3);
        site_run(all, HOUR);
        site_boot(all, 4); /* its first call has them probed, and a later one has them give way */
        site_run(all, 3 * MINUTE);
        site_switch_off(all, 4);
        site_run(all, HOUR);
        site_boot(all, 4);
        site_run(all, HOUR);
        assert_int_equal(all->nodes[0].events[TINYAKE_EVENT_KEY_DELETED], 2);

        tinyake_frame late = {0};
        all->context = &late;
        all->loses = holds_back_an_answer;
        site_run(all, STAGE - all->now);
        const tinyake_neighbor *entry = &all->nodes[0].neighbors[0];
        while (!(entry->key.confirmed && entry->old_key.held)) {
            assert_true(all->now < STAGE + HOUR);
            site_run(all, SECOND);
        }

        site_boot(all, 5);
        for (uint32_t second = 0; second < 180; second++) {
            if (tinyake_node_key(&all->nodes[0].core, 5))
                site_inject(all, 0, &late);
            site_run(all, SECOND);
            assert_true(site_link_works(all, 0, 1));
        }
        all->loses = NULL;
        assert_heals(all, 5, 0, 20 * MINUTE);
        site_free(all);
    }
}

typedef struct {
    uint16_t source;
    tinyake_frame frames[256];
    uint32_t count;
} recording;

static bool records(site *self, const tinyake_frame *frame, uint16_t receiver)
{
    recording *heard = self->context;
    if (frame->source == heard->source && receiver == 0 && heard->count < COUNT_OF(heard->frames))
        heard->frames[heard->count++] = *frame;
    return false;
}

static void replay(site *all, const recording *heard, uint8_t type, uint16_t victim)
{
    tinyake_frame frame;
    do
        frame = heard->frames[stream_below(&all->dice, heard->count)];
    while (frame.type != type);
    site_inject(all, victim, &frame);
}

/* Node `source` boots three times beside node 0, sends it data, and leaves. */
static void record_a_visit(site *all, recording *heard)
{
    all->loses = records;
    all->context = heard;
    for (uint32_t life = 0; life < 3; life++) {
        site_boot(all, heard->source);
        assert_heals(all, heard->source, 0, HOUR);
    }
    site_switch_off(all, heard->source);
    all->loses = NULL;
}

TEST(replays_of_a_node_that_has_left_stop_no_renewal_or_reboot_and_cost_little)
{
    for (int64_t skew = 0; skew < WEEK; skew += 3 * DAY) {
        site *all = keyed_pair((uint64_t)skew, skew);
        recording heard = {.source = 2};
        record_a_visit(all, &heard);
        const uint32_t jobs = all->nodes[0].handshake_jobs;
        for (uint32_t hour = 0; hour < 3 * 168; hour++) {
            if (hour == 400)
                site_boot(all, 1);
            for (uint32_t step = 0; step < 360; step++) {
                replay(all, &heard, step % 18 ? TINYAKE_NEW2 : TINYAKE_NEW1, 0);
                site_run(all, 10 * SECOND);
            }
            assert_heals(all, hour % 2, 1 - hour % 2, MINUTE);
        }
        /* One for each round, and the allowances of four establishments. */
        assert_in_range(all->nodes[0].handshake_jobs - jobs, 0,
                        (all->now - skew) / (5 * MINUTE) + 1000);
        site_free(all);
    }
}

TEST(false_and_replayed_frames_take_no_link_from_a_full_table)
{
    site *all = site_new(scheme, 1);
    recording heard = {.source = 20};
    site_boot(all, 0);
    record_a_visit(all, &heard);
    for (uint16_t id = 1; id <= (uint16_t)SITE_TABLE; id++) {
        site_boot(all, id);
        assert_heals(all, id, 0, HOUR);
    }
    site_run(all, WEEK + DAY); /* no link has carried data in this stage */
    assert_int_equal(count_links(all, 0), SITE_TABLE);

    const uint32_t frames = all->nodes[0].frames_sent;
    const tinyake_frame knock = {20, 0, TINYAKE_DATA, .size = TINYAKE_DATA_OVERHEAD};
    for (uint32_t minute = 0; minute < 24 * 60; minute++) {
        site_inject(all, 0, &knock);
        replay(all, &heard, TINYAKE_NEW1, 0);
        replay(all, &heard, TINYAKE_NEW2, 0);
        replay(all, &heard, TINYAKE_DATA, 0);
        site_run(all, MINUTE);
        assert_int_equal(count_links(all, 0), SITE_TABLE);
    }
    assert_in_range(all->nodes[0].frames_sent - frames, 0, 4 * 24 * 60); /* no more than came */
    site_free(all);
}

TEST(false_data_costs_a_call_every_round_or_two_and_hides_no_true_doubt)
{
    site *pair = keyed_pair(1, 0);
    const uint32_t frames = pair->nodes[0].frames_sent, jobs = pair->nodes[1].handshake_jobs;
    for (uint32_t second = 0; second < 10 * 3600; second++) {
        const tinyake_frame frame = noise(pair, TINYAKE_DATA, 20, 0);
        site_inject(pair, 0, &frame);
        site_run(pair, SECOND);
    }
    assert_in_range(pair->nodes[0].frames_sent - frames, 60, 120 + 4);
    assert_int_equal(pair->nodes[1].handshake_jobs, jobs);

    pair->loses = loses_all;
    site_boot(pair, 0);
    site_run(pair, HOUR);
    pair->loses = NULL;
    for (uint32_t second = 0; second < 20 * 60; second++) {
        const tinyake_frame frame = noise(pair, TINYAKE_DATA, 20, 0);
        if (second % 60 == 0)
            site_send(pair, 1, 0);
        site_inject(pair, 0, &frame);
        site_run(pair, SECOND);
    }
    assert_true(site_link_works(pair, 0, 1));
    site_free(pair);
}

TEST(data_goes_ahead_of_false_calls_that_take_seconds_each)
{
    site *pair = keyed_pair(1, 0);
    pair->job_ms = 4 * SECOND;
    for (uint32_t step = 0; step < 600; step++) {
        for (uint32_t i = 0; step % 60 == 0 && i < SITE_QUEUE; i++) {
            const tinyake_frame frame =
                noise(pair, TINYAKE_NEW1, scheme->new1_size(pair->crypto.suite), 0);
            site_inject(pair, 0, &frame);
        }
        assert_int_equal(site_send(pair, 1, 0), TINYAKE_OK);
        site_run(pair, 500);
    }
    site_run(pair, MINUTE);
    assert_int_equal(pair->nodes[0].delivered[1], 600);
    site_free(pair);
}

TEST(no_data_is_lost_while_four_nodes_renew_with_jobs_of_seconds)
{
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        site *all = site_new(scheme, seed);
        all->job_ms = 4 * SECOND;
        for (uint16_t id = 0; id < 4; id++)
            site_boot(all, id);
        for (site_run(all, STAGE - MINUTE); all->now < STAGE + 12 * MINUTE; site_run(all, SECOND)) {
            site_send(all, 0, 1);
            site_send(all, 1, 0);
        }
        site_run(all, MINUTE);
        for (uint16_t id = 0; id < 2; id++) {
            assert_in_range(all->nodes[id].sent[1 - id], 600, 780);
            assert_int_equal(all->nodes[1 - id].delivered[id], all->nodes[id].sent[1 - id]);
        }
        site_free(all);
    }
}

TEST(more_false_data_than_the_cpu_can_open_keeps_no_newcomer_out)
{
    site *all = keyed_pair(1, 0);
    all->job_ms = all->other_job_ms = 200;
    site_boot(all, 2);
    for (uint32_t step = 0; step < 20 * MINUTE / 100; step++) {
        tinyake_frame frame = noise(all, TINYAKE_DATA, 20, 0);
        frame.source = 1;
        site_inject(all, 0, &frame);
        site_run(all, 100);
    }
    assert_true(site_link_works(all, 0, 2));
    site_free(all);
}

static bool parts_0_and_1(site *self, const tinyake_frame *frame, uint16_t receiver)
{
    (void)self;
    return frame->source + receiver == 1;
}

TEST(an_idle_link_that_missed_its_renewal_makes_up_for_it_within_the_stage)
{
    for (uint64_t seed = 0; seed < 4; seed++) {
        site *all = keyed_pair(seed, 0);
        site_boot(all, 2);
        site_run(all, STAGE - MINUTE - all->now);
        all->loses = parts_0_and_1;
        site_run(all, 5 * HOUR);
        all->loses = NULL;
        site_run(all, DAY);
        assert_true(tinyake_node_is_confirmed(&all->nodes[0].core, 1));
        assert_true(tinyake_node_is_confirmed(&all->nodes[1].core, 0));
        site_free(all);
    }
}

TEST(a_dead_peer_is_recalled_a_bounded_number_of_times)
{
    site *all = keyed_pair(1, 0);
    site_boot(all, 2);
    site_run(all, HOUR);
    site_switch_off(all, 1);
    site_run(all, STAGE + 3 * HOUR - all->now);
    const uint32_t early = all->nodes[0].frames_sent;
    site_run(all, 3 * DAY);
    const uint32_t late = all->nodes[0].frames_sent;
    assert_in_range(late - early, 1, 31);
    site_run(all, 3 * DAY);
    assert_int_equal(all->nodes[0].frames_sent, late);
    site_free(all);
}

TEST(nodes_whose_rounds_were_jammed_all_find_each_other)
{
    for (uint64_t seed = 0; seed < 4; seed++) {
        site *all = site_new(scheme, seed);
        all->loses = loses_all;
        for (uint16_t id = 0; id < 4; id++)
            site_boot(all, id);
        site_run(all, 2 * HOUR);
        all->loses = NULL;
        site_run(all, 8 * HOUR);
        for (uint16_t a = 0; a < 4; a++)
            for (uint16_t b = 0; b < a; b++)
                assert_true(site_link_works(all, a, b));
        site_free(all);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(new2s_from_unknown_ids_shut_out_neither_data_nor_a_renewal),
        cmocka_unit_test(data_takes_the_place_of_calls_that_wait_for_a_busy_cpu),
        cmocka_unit_test(no_data_is_lost_across_a_renewal_and_the_old_key_goes),
        cmocka_unit_test(an_idle_link_works_throughout_a_renewal_and_loses_its_old_key_too),
        cmocka_unit_test(a_link_heals_after_a_reboot_in_an_outage_that_outlasts_the_rounds),
        cmocka_unit_test(a_node_without_any_link_finds_one_though_nobody_sends),
        cmocka_unit_test(two_nodes_that_have_other_links_and_never_met_get_a_key),
        cmocka_unit_test(a_link_heals_after_one_ends_data_and_probes_were_lost_around_a_renewal),
        cmocka_unit_test(a_later_certificate_replaces_an_earlier_one_and_never_the_reverse),
        cmocka_unit_test(peers_that_were_switched_off_give_way_to_newcomers),
        cmocka_unit_test(newcomers_that_boot_together_all_get_the_room_of_silent_peers),
        cmocka_unit_test(latecomers_join_full_tables_which_then_come_to_rest),
        cmocka_unit_test(a_table_with_more_senders_than_entries_keeps_the_links_in_use),
        cmocka_unit_test(a_stranger_and_a_late_answer_take_no_key_from_a_renewal),
        cmocka_unit_test(replays_of_a_node_that_has_left_stop_no_renewal_or_reboot_and_cost_little),
        cmocka_unit_test(false_and_replayed_frames_take_no_link_from_a_full_table),
        cmocka_unit_test(false_data_costs_a_call_every_round_or_two_and_hides_no_true_doubt),
        cmocka_unit_test(data_goes_ahead_of_false_calls_that_take_seconds_each),
        cmocka_unit_test(no_data_is_lost_while_four_nodes_renew_with_jobs_of_seconds),
        cmocka_unit_test(more_false_data_than_the_cpu_can_open_keeps_no_newcomer_out),
        cmocka_unit_test(an_idle_link_that_missed_its_renewal_makes_up_for_it_within_the_stage),
        cmocka_unit_test(a_dead_peer_is_recalled_a_bounded_number_of_times),
        cmocka_unit_test(nodes_whose_rounds_were_jammed_all_find_each_other),

    };
    scheme = &tinyake_scheme_tinyake;
    const int failed = cmocka_run_group_tests_name("tinyake", tests, NULL, NULL);
    scheme = &tinyake_scheme_hardened;
    return failed + cmocka_run_group_tests_name("hardened", tests, NULL, NULL);
}
