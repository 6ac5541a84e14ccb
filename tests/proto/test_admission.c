/* Nodes that admit at any time. Each test runs under both schemes that can. */
#include "tests/proto/steps.h"

enum {
    ROUND = 1000,
    TABLE = 4,
    BURST = TABLE + 4,
};

static const tinyake_scheme *scheme; /* of the group that is running */

static void boot_open(void **state, uint16_t stages)
{
    bench *all = *state;
    for (bench_node *node = all->nodes; node < all->nodes + BENCH_NODES; node++)
        node->config.admit = TINYAKE_ADMIT_ALWAYS;
    boot_all(all, scheme, stages);
}

static void assert_working(bench_node *a, bench_node *b, tinyake_ms now)
{
    lose_frames(a, now);
    lose_frames(b, now);
    assert_true(delivers(b, now, sealed(a, now, b, "there")));
    assert_true(delivers(a, now, sealed(b, now, a, "back")));
}

static uint32_t handshake_scalar_mults(void)
{
    return scheme == &tinyake_scheme_tinyake ? 8 : 6;
}

TEST(a_newcomer_gets_a_working_key_in_usage_and_after_the_last_stage_for_one_handshake)
{
    for (tinyake_ms now = USAGE_START; now < 3 * STAGE; now += STAGE) {
        boot_open(state, 1);
        lose_frames(A, now);
        bench_boot(B, now);
        bench_work(B, now);
        assert_int_equal(converse(A, B, now).scalar_mults, 2 * handshake_scalar_mults());
        assert_working(A, B, now);
    }
}

TEST(a_reboot_renews_one_link_and_leaves_the_others)
{
    boot_open(state, 1);
    converse(A, B, 0);
    converse(A, C, ROUND);
    const key_copy with_b = copy_key(A, B), with_c = copy_key(A, C);

    bench_boot(B, 2 * STAGE);
    converse(A, B, 2 * STAGE);
    assert_memory_not_equal(bench_key(A, B), &with_b, TINYAKE_KEY_SIZE);
    assert_memory_equal(bench_key(A, C), &with_c, TINYAKE_KEY_SIZE);
    assert_working(A, B, 2 * STAGE);
    assert_working(A, C, 2 * STAGE);
}

TEST(each_stage_of_either_node_renews_the_key_and_data_flows_meanwhile)
{
    boot_open(state, 3);
    lose_frames(A, USAGE_HALF);
    bench_boot(B, USAGE_HALF);
    converse(A, B, USAGE_HALF);
    const tinyake_ms starts[] = {STAGE, USAGE_HALF + STAGE, 2 * STAGE, USAGE_HALF + 2 * STAGE};
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        const key_copy before = copy_key(A, B);
        bench_node *starter = i % 2 ? B : A, *other = i % 2 ? A : B;
        lose_frames(other, starts[i]);
        const tinyake_frame new1 = next_frame(starter, starts[i], TINYAKE_NEW1);
        assert_working(A, B, starts[i]);
        process(other, starts[i], new1);
        converse(A, B, starts[i]);
        assert_working(A, B, starts[i]);
        assert_secure(A, B);
        assert_memory_not_equal(bench_key(A, B), &before, TINYAKE_KEY_SIZE);
    }
}

TEST(a_key_that_is_being_probed_when_its_stage_ends_carries_data_in_the_next)
{
    A->config.reply_jitter_ms = B->config.reply_jitter_ms = 1; /* so that no probe is due yet */
    boot_open(state, 2);
    lose_frames(A, STAGE - 1);
    bench_boot(B, STAGE - 1);
    converse(A, B, STAGE - 1);
    assert_secure(A, B);
    assert_false(is_confirmed(A, B));
    assert_working(A, B, STAGE);
}

TEST(a_key_whose_probes_all_went_unanswered_is_deleted_when_its_stage_ends)
{
    A->config.reply_jitter_ms = B->config.reply_jitter_ms = 1;
    boot_open(state, 2);
    converse(A, B, 0);
    for (tinyake_ms now = 1; now <= STAGE; now++)
        lose_frames(A, now);
    assert_int_equal(A->events[TINYAKE_EVENT_KEY_DELETED], 1);
    assert_int_equal(A->core.neighbors.count, 0);
}

TEST(a_lost_new2_is_repaired_with_the_probes_though_no_round_is_left)
{
    B->config.retransmissions = 0;
    boot_open(state, 1);
    lose_frames(A, STAGE);
    bench_boot(B, STAGE);
    process(A, STAGE, next_frame(B, STAGE, TINYAKE_NEW1));
    process(B, STAGE, bench_take(A, STAGE, TINYAKE_NEW1));
    lose_frames(A, STAGE);
    tinyake_frame frame;
    while (tinyake_node_take_frame(&B->core, STAGE, &frame))
        if (frame.type == TINYAKE_NEW2)
            process(A, STAGE, frame);
    assert_true(bench_key(A, B) && !bench_key(B, A));

    for (tinyake_ms now = STAGE; now < STAGE + ROUND; now += 10)
        converse(A, B, now);
    assert_working(A, B, STAGE + ROUND);
}

TEST(replays_of_all_earlier_frames_in_any_order_leave_a_working_key)
{
    tinyake_frame tape[100];
    size_t count = 0;
    boot_open(state, 1);
    for (size_t life = 0; life < 3; life++) {
        bench_boot(B, 0);
        for (size_t turn = 0; turn < 20; turn++) {
            bench_node *speaker = turn % 2 ? A : B, *listener = turn % 2 ? B : A;
            for (bench_work(speaker, 0);
                 tinyake_node_take_frame(&speaker->core, 0, &tape[count]);) {
                tinyake_node_receive(&listener->core, 0, &tape[count]);
                assert_true(++count < COUNT_OF(tape));
            }
        }
    }
    const key_copy key = copy_key(A, B);
    stream dice = {1};
    for (tinyake_ms now = 0; now < 100 * ROUND; now += ROUND / 2) {
        const tinyake_frame frame = tape[stream_below(&dice, (uint32_t)count)];
        assert_false(delivers(frame.source == A->identity.id ? B : A, now, frame));
        converse(A, B, now);
        assert_memory_equal(bench_key(A, B), &key, sizeof key);
        assert_working(A, B, now);
    }
}

/* Returns the scalar multiplications that 50 variants of the frame lead to. */
static uint32_t flood(bench_node *node, tinyake_ms now, tinyake_frame frame)
{
    static stream dice = {1};
    uint32_t scalar_mults = 0;
    for (uint32_t i = 0; i < 50; i++) {
        fill_seeded(&dice, frame.payload, TINYAKE_NONCE_SIZE);
        tinyake_node_receive(&node->core, now, &frame);
        scalar_mults += bench_work(node, now);
        lose_frames(node, now);
    }
    return scalar_mults;
}

TEST(false_broadcasts_in_a_keyed_neighbors_name_cost_no_cryptography_and_do_not_block_it)
{
    boot_open(state, 1);
    const tinyake_frame b1 = next_frame(B, 0, TINYAKE_NEW1);
    converse(A, B, 0);
    assert_int_equal(flood(A, STAGE, b1), 0);
    bench_boot(B, STAGE);
    converse(A, B, STAGE);
    assert_working(A, B, STAGE);
}

static uint32_t jobs_in_flood(bench_node *node, tinyake_ms now, tinyake_frame frame)
{
    const uint32_t before = node->events[TINYAKE_EVENT_THROTTLED];
    flood(node, now, frame);
    return 50 - (node->events[TINYAKE_EVENT_THROTTLED] - before);
}

TEST(after_establishment_a_flood_gets_one_burst_and_then_one_job_of_each_kind_a_round)
{
    boot_open(state, 1);
    const tinyake_frame known = next_frame(C, 0, TINYAKE_NEW1);
    tinyake_frame stranger = next_frame(D, 0, TINYAKE_NEW1);
    stranger.payload[stranger.size - 1] ^= 1; /* so that it never gets an entry */
    process(A, 0, known);

    const tinyake_ms times[] = {0, ROUND - 1, ROUND, 4 * ROUND, 1000 * ROUND};
    const uint32_t of_strangers[] = {BURST, 0, 1, 3, BURST},
                   of_a_peer[] = {BURST + 2, 0, 1, 3, BURST + 2};
    for (size_t i = 0; i < COUNT_OF(times); i++) {
        assert_int_equal(jobs_in_flood(A, USAGE_START + times[i], stranger), of_strangers[i]);
        assert_int_equal(jobs_in_flood(A, USAGE_START + times[i], known), of_a_peer[i]);
    }
}

TEST(work_that_leads_to_a_key_is_not_charged_and_a_peer_can_have_any_number_of_keys)
{
    bench *all = bench_new_on(&crypto_backend_model, (tinyake_suite){.curve = TINYAKE_SECP160R1});
    bench_node *a = &all->nodes[0], *b = &all->nodes[1];
    boot_open((void **)&all, 1);
    for (uint32_t boot = 0; boot < 600; boot++) {
        bench_boot(b, STAGE);
        converse(a, b, STAGE);
        assert_secure(a, b);
    }
    assert_int_equal(a->events[TINYAKE_EVENT_KEYED], 600);
    bench_free(all);
}

TEST(a_newcomer_whose_queue_is_overrun_by_the_answers_calls_again)
{
    A->config.queue = 2;
    A->config.retransmissions = 0;
    boot_open(state, 1);
    for (bench_node *node = B; node <= E; node++)
        lose_frames(node, STAGE);
    bench_boot(A, STAGE);

    tinyake_frame frame;
    for (tinyake_ms now = STAGE; now < STAGE + ROUND; now += ROUND / 20) {
        bench_work(A, now);
        while (tinyake_node_take_frame(&A->core, now, &frame))
            for (bench_node *node = B; node <= E; node++)
                tinyake_node_receive(&node->core, now, &frame);
        for (bench_node *node = B; node <= E; node++)
            for (bench_work(node, now); tinyake_node_take_frame(&node->core, now, &frame);)
                tinyake_node_receive(&A->core, now, &frame);
    }
    assert_true(A->events[TINYAKE_EVENT_QUEUE_DROP] > 0);
    for (bench_node *node = B; node <= E; node++)
        assert_secure(A, node);
}

TEST(two_nodes_that_never_get_each_others_new2s_fall_silent)
{
    boot_open(state, 1);
    tinyake_frame frame;
    uint32_t last_heard = 0;
    for (uint32_t turn = 0; turn < 200; turn++) {
        bench_node *speaker = turn % 2 ? A : B, *listener = turn % 2 ? B : A;
        for (bench_work(speaker, 0); tinyake_node_take_frame(&speaker->core, 0, &frame);
             last_heard = turn)
            if (frame.type == TINYAKE_NEW1)
                tinyake_node_receive(&listener->core, 0, &frame);
    }
    assert_in_range(last_heard, 2, 4 * BURST + 4);
}

TEST(a_peer_that_admits_only_during_establishment_gets_a_key_whichever_new2_is_lost)
{
    for (uint32_t loser = 0; loser < 3; loser++) {
        boot_open(state, 1);
        B->config.admit = TINYAKE_ADMIT_ESTABLISHMENT;
        bench_boot(B, 0);
        tinyake_frame frame;
        for (uint32_t turn = 0; turn < 20; turn++) {
            bench_node *speaker = turn % 2 ? A : B, *listener = turn % 2 ? B : A;
            for (bench_work(speaker, 0); tinyake_node_take_frame(&speaker->core, 0, &frame);)
                if (frame.type != TINYAKE_NEW2 || turn % 2 != loser)
                    tinyake_node_receive(&listener->core, 0, &frame);
        }
        converse(A, B, ROUND);
        assert_working(A, B, ROUND);
    }
}

TEST(a_node_that_had_no_room_for_an_answer_is_not_at_rest_once_it_has)
{
    A->config.admit = TINYAKE_ADMIT_ALWAYS;
    A->config.queue = 1;
    bench_boot(A, 0);
    process(A, 0, next_frame(B, 0, TINYAKE_NEW1));
    bench_take(A, 0, TINYAKE_NEW1);
    assert_false(tinyake_node_is_at_rest(&A->core));
    next_frame(A, 0, TINYAKE_NEW1); /* its call again, for B to answer */
    assert_true(tinyake_node_is_at_rest(&A->core));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ON_BENCH(a_newcomer_gets_a_working_key_in_usage_and_after_the_last_stage_for_one_handshake),
        ON_BENCH(a_reboot_renews_one_link_and_leaves_the_others),
        ON_BENCH(each_stage_of_either_node_renews_the_key_and_data_flows_meanwhile),
        ON_BENCH(a_key_that_is_being_probed_when_its_stage_ends_carries_data_in_the_next),
        ON_BENCH(a_key_whose_probes_all_went_unanswered_is_deleted_when_its_stage_ends),
        ON_BENCH(a_lost_new2_is_repaired_with_the_probes_though_no_round_is_left),
        ON_BENCH(replays_of_all_earlier_frames_in_any_order_leave_a_working_key),
        ON_BENCH(
            false_broadcasts_in_a_keyed_neighbors_name_cost_no_cryptography_and_do_not_block_it),
        ON_BENCH(after_establishment_a_flood_gets_one_burst_and_then_one_job_of_each_kind_a_round),
        ON_BENCH(work_that_leads_to_a_key_is_not_charged_and_a_peer_can_have_any_number_of_keys),
        ON_BENCH(a_newcomer_whose_queue_is_overrun_by_the_answers_calls_again),
        ON_BENCH(two_nodes_that_never_get_each_others_new2s_fall_silent),
        ON_BENCH(a_peer_that_admits_only_during_establishment_gets_a_key_whichever_new2_is_lost),
        ON_BENCH(a_node_that_had_no_room_for_an_answer_is_not_at_rest_once_it_has),
    };
    scheme = &tinyake_scheme_tinyake;
    const int failed = cmocka_run_group_tests_name("tinyake", tests, NULL, NULL);
    scheme = &tinyake_scheme_hardened;
    return failed + cmocka_run_group_tests_name("hardened", tests, NULL, NULL);
}
