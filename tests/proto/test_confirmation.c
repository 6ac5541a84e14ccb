/* Probes, the confirmation of keys, and the deletion of those that stay unconfirmed. */
#include "tests/proto/steps.h"

static void key_a_and_b(void **state, uint16_t stages)
{
    boot_all(*state, &tinyake_scheme_tinyake, stages);
    establish(A, B, 0);
}

TEST(an_unanswered_neighbor_gets_three_probes_in_the_first_half_of_usage)
{
    for (uint32_t boot = 0; boot < 10; boot++) {
        boot_all(*state, &tinyake_scheme_tinyake, 1);
        converse(A, B, 0);
        converse(A, C, 1000);

        /* A host that sleeps until each deadline. */
        uint32_t probes[BENCH_NODES] = {0};
        tinyake_frame frame;
        for (tinyake_ms now; tinyake_node_deadline(&A->core, &now);)
            for (bench_work(A, now); tinyake_node_take_frame(&A->core, now, &frame);
                 bench_work(A, now)) {
                assert_true(frame.type == TINYAKE_DATA && tinyake_session_is_probe(&frame));
                assert_in_range(now, USAGE_START, USAGE_HALF - 1);
                assert_int_equal((now - USAGE_START) / 100,
                                 probes[frame.destination - A->identity.id]++);
            }
        assert_int_equal(probes[1], 3);
        assert_int_equal(probes[2], 3);
    }
}

TEST(one_probe_and_its_answer_confirm_both_ends_and_end_the_probing)
{
    key_a_and_b(state, 1);
    const tinyake_frame probe = next_frame(A, USAGE_START + 99, TINYAKE_DATA);
    process(B, USAGE_START - 1, probe); /* B's clock is behind */
    assert_true(is_confirmed(B, A));
    assert_false(is_confirmed(A, B));

    const tinyake_frame answer = bench_take(B, USAGE_START - 1, TINYAKE_DATA);
    assert_false(tinyake_session_is_probe(&answer));
    process(A, USAGE_START + 99, answer);
    assert_true(is_confirmed(A, B));
    assert_int_equal(converse(A, B, STAGE - 1).frames, 0);
    assert_int_equal(A->delivered.count + B->delivered.count, 0);
    assert_int_equal(A->events[TINYAKE_EVENT_CONFIRMED], 1);
    assert_int_equal(B->events[TINYAKE_EVENT_CONFIRMED], 1);
}

TEST(a_probe_is_answered_in_any_phase_but_only_once)
{
    const struct {
        uint16_t stages;
        tinyake_ms time;
    } cases[] = {{1, USAGE_START - 1}, {1, STAGE - 1}, {1, 9 * STAGE}, {2, STAGE + 1}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        key_a_and_b(state, cases[i].stages);
        assert_true(delivers(B, USAGE_START - 1, sealed(A, USAGE_START - 1, B, "confirms")));
        const tinyake_frame probe = next_frame(A, USAGE_START + 99, TINYAKE_DATA);

        const tinyake_ms now = cases[i].time;
        lose_frames(B, now);
        process(B, now, probe);
        process(A, USAGE_START + 99, bench_take(B, now, TINYAKE_DATA));
        assert_true(is_confirmed(A, B));
        process(B, now, probe);
        assert_silent(B, now);
    }
}

TEST(a_probe_waits_until_there_is_room_for_its_answer)
{
    key_a_and_b(state, 1);
    const tinyake_ms now = USAGE_START - 1;
    assert_int_equal(send_text(B, now, A, "in the way"), TINYAKE_OK);
    process(B, now, next_frame(A, USAGE_START + 99, TINYAKE_DATA));
    assert_int_equal(bench_take(B, now, TINYAKE_DATA).size, TINYAKE_DATA_OVERHEAD + 10);
    process(A, USAGE_START + 99, next_frame(B, now, TINYAKE_DATA));
    assert_true(is_confirmed(A, B));
}

TEST(any_valid_data_confirms_the_key_once)
{
    key_a_and_b(state, 1);
    const tinyake_ms now = USAGE_START - 1;
    assert_true(delivers(B, now, sealed(A, now, B, "one")));
    assert_true(is_confirmed(B, A));
    assert_true(delivers(B, now, sealed(A, now, B, "two")));
    assert_int_equal(B->events[TINYAKE_EVENT_CONFIRMED], 1);
    assert_false(is_confirmed(A, B));
    bench_work(B, USAGE_HALF);
    assert_silent(B, USAGE_HALF);
}

TEST(the_end_of_usage_deletes_unconfirmed_keys_and_no_others)
{
    for (uint16_t stages = 1; stages <= 2; stages++) {
        boot_all(*state, &tinyake_scheme_tinyake, stages);
        converse(A, C, 0);
        converse(A, B, 1000);
        converse(A, B, STAGE - 1);
        assert_non_null(bench_key(A, C));
        assert_int_equal(deadline_of(A), STAGE);

        assert_int_equal(send_text(A, STAGE, C, "deleted"), TINYAKE_NO_KEY);
        assert_int_equal(send_text(A, STAGE, B, "kept"), TINYAKE_OK);
        assert_int_equal(A->events[TINYAKE_EVENT_KEY_DELETED], 1);
    }
}

TEST(a_one_way_key_is_deleted)
{
    boot_all(*state, &tinyake_scheme_tinyake, 1);
    const tinyake_frame a1 = next_frame(A, 0, TINYAKE_NEW1), b1 = next_frame(B, 0, TINYAKE_NEW1);
    bench_answer(A, 0, &b1);
    process(A, 0, bench_answer(B, 0, &a1));
    assert_int_equal(converse(A, B, USAGE_HALF).frames, 3);
    assert_non_null(bench_key(A, B));
    tinyake_node_advance(&A->core, STAGE);
    assert_null(bench_key(A, B));
    assert_int_equal(A->core.neighbors.count, 0);
}

TEST(data_whose_key_is_deleted_before_its_job_is_dropped)
{
    key_a_and_b(state, 1);
    lose_frames(A, STAGE - 1);
    const tinyake_frame data = sealed(B, USAGE_START - 1, A, "too late");
    give(A, STAGE - 1, &data, TINYAKE_OK);
    assert_int_equal(send_text(A, STAGE - 1, B, "too late"), TINYAKE_OK);
    bench_work(A, STAGE);
    assert_silent(A, STAGE);
    assert_int_equal(A->events[TINYAKE_EVENT_DATA_DROP], 2);
    assert_int_equal(A->delivered.count, 0);
    assert_int_equal(A->core.neighbors.count, 0);
}

TEST(without_usage_no_key_is_probed_or_deleted)
{
    establish(A, B, 0);
    assert_int_equal(converse(A, B, USAGE_START).frames, 0);
    assert_int_equal(A->events[TINYAKE_EVENT_STAGE_OVER], 1);
    tinyake_ms when;
    assert_false(tinyake_node_deadline(&A->core, &when));
    assert_false(is_confirmed(A, B));
    assert_true(delivers(B, 9 * STAGE, sealed(A, 9 * STAGE, B, "still keyed")));
}

TEST(added_rounds_put_off_the_probes_by_as_much)
{
    key_a_and_b(state, 1);
    A->config.retransmissions += 2;
    tinyake_node_add_rounds(&A->core, 2);
    for (tinyake_ms round = 2; round < 4; round++) {
        bench_work(A, 1000 * round);
        bench_take(A, 1000 * round, TINYAKE_NEW1);
        assert_int_equal(bench_work(A, 1000 * round + 999), 0);
        assert_silent(A, 1000 * round + 999);
    }
    const tinyake_frame probe = next_frame(A, 2000 + USAGE_START + 99, TINYAKE_DATA);
    assert_true(tinyake_session_is_probe(&probe));
}

TEST(a_node_is_not_at_rest_while_a_frame_or_a_probe_waits_for_its_radio)
{
    boot_all(*state, &tinyake_scheme_tinyake, 1);
    assert_false(tinyake_node_is_at_rest(&A->core)); /* its New1 */
    converse(A, B, 0);
    converse(A, C, 1000);
    assert_true(tinyake_node_is_at_rest(&A->core));

    next_frame(A, USAGE_START + 99, TINYAKE_DATA);
    assert_false(tinyake_node_is_at_rest(&A->core)); /* the probe for the other neighbor */
    next_frame(A, USAGE_START + 99, TINYAKE_DATA);
    bench_work(A, USAGE_START + 99);
    assert_true(tinyake_node_is_at_rest(&A->core));
}

static tinyake_reaction always_work(const tinyake_party *self, const tinyake_neighbor *sender,
                                    const tinyake_frame *frame)
{
    (void)self, (void)sender, (void)frame;
    return TINYAKE_WORK;
}

TEST(added_rounds_put_off_the_probes_for_the_peer_of_a_running_job_too)
{
    tinyake_scheme tireless = tinyake_scheme_tinyake;
    tireless.exchange = NULL;
    tireless.react = always_work;
    boot_all(*state, &tireless, 1);
    converse(A, B, 0);
    assert_secure(A, B);

    const tinyake_frame new1 = next_frame(B, 1000, TINYAKE_NEW1);
    give(A, 1000, &new1, TINYAKE_OK);
    begin_and_work(A, 1000);
    A->config.retransmissions++;
    tinyake_node_add_rounds(&A->core, 1);
    tinyake_node_end_job(&A->core, 1001);
    assert_in_range(A->neighbors[0].time, 1000 + USAGE_START, 1000 + USAGE_START + 99);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ON_BENCH(an_unanswered_neighbor_gets_three_probes_in_the_first_half_of_usage),
        ON_BENCH(one_probe_and_its_answer_confirm_both_ends_and_end_the_probing),
        ON_BENCH(a_probe_is_answered_in_any_phase_but_only_once),
        ON_BENCH(a_probe_waits_until_there_is_room_for_its_answer),
        ON_BENCH(any_valid_data_confirms_the_key_once),
        ON_BENCH(the_end_of_usage_deletes_unconfirmed_keys_and_no_others),
        ON_BENCH(a_one_way_key_is_deleted),
        ON_BENCH(data_whose_key_is_deleted_before_its_job_is_dropped),
        ON_BENCH(without_usage_no_key_is_probed_or_deleted),
        ON_BENCH(added_rounds_put_off_the_probes_by_as_much),
        ON_BENCH(a_node_is_not_at_rest_while_a_frame_or_a_probe_waits_for_its_radio),
        ON_BENCH(added_rounds_put_off_the_probes_for_the_peer_of_a_running_job_too),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
