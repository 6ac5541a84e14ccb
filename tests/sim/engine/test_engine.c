/* The event queue, scoring, and the protocol's rules under loss against their closed form. */
#include "crypto/extended.h"
#include "sim/engine/timers.h"
#include "sim/run/shared_rounds.h"
#include "sim/schemes/registry.h"
#include "sim/score/score.h"
#include "tests/fixtures/expect.h"

TEST(timers_come_in_order_of_time_and_then_of_being_set)
{
    enum {
        COUNT = 37
    };
    timer_entry expected[COUNT]; /* here a ticket is the turn alone */
    region memory = {0};
    uint64_t turns = 0;
    timer_queue queue;
    stream dice = {1};
    timers_init(&queue, &memory, COUNT, &turns);
    for (uint32_t id = 0; id < COUNT; id++)
        expected[id] = (timer_entry){TICKS_NEVER, 0};

    for (uint32_t i = 0; i < 20000; i++) {
        const uint32_t id = stream_below(&dice, i < 10 * COUNT ? 1 + i / 10 : COUNT),
                       roll = stream_below(&dice, 25);
        const ticks time = roll < 20 ? roll : TICKS_NEVER;
        timers_set(&queue, id, time);
        if (expected[id].time != time)
            expected[id] = (timer_entry){time, i};

        const timer_entry *first = expected;
        for (const timer_entry *other = expected; other < expected + COUNT; other++)
            if (other->time < first->time ||
                (other->time == first->time && other->ticket < first->ticket))
                first = other;
        assert_int_equal(timers_first(&queue).time, first->time);
        assert_true(first->time == TICKS_NEVER ||
                    timer_id(timers_first(&queue)) == first - expected);
    }
    region_free(&memory);
}

/* A scheme without cryptography, so that the real core and engine can run many thousand pairs. */
static size_t nonce_only(tinyake_suite suite)
{
    (void)suite;
    return TINYAKE_NONCE_SIZE;
}

static void write_nonce(uint8_t *new1, const tinyake_party *self, const tinyake_neighbor *peer)
{
    (void)peer;
    memcpy(new1, self->nonce, TINYAKE_NONCE_SIZE);
}

static bool reply(tinyake_draft *draft, const tinyake_party *self, const uint8_t *new1)
{
    (void)self, (void)new1;
    draft->replies = true;
    return true;
}

static bool trust(tinyake_draft *draft, const tinyake_party *self, const uint8_t *new2)
{
    (void)self, (void)new2;
    draft->keyed = true;
    return true;
}

static bool take_peers_id(tinyake_draft *draft, const tinyake_party *self, const uint8_t *new2)
{
    draft->key[TINYAKE_KEY_SIZE - 1] = (uint8_t)draft->peer.id;
    return trust(draft, self, new2);
}

static bool distrust(tinyake_draft *draft, const tinyake_party *self, const uint8_t *new2)
{
    return !trust(draft, self, new2);
}

static bool sign_once_and_verify_twice(tinyake_draft *draft, const tinyake_party *self,
                                       const uint8_t *new2)
{
    const uint8_t seed[TINYAKE_RSA_SEED_SIZE] = {0};
    uint8_t signature[TINYAKE_RSA_SIZE];
    tinyake_rsa_private_key key;
    self->crypto.ops->extended->rsa_generate(self->crypto.backend, &key, seed);
    tinyake_rsa_sign(signature, &self->crypto, &key, new2, 1);
    for (size_t i = 0; i < 2; i++)
        assert_true(tinyake_rsa_verify(&self->crypto, &key.public_key, new2, 1, signature));
    return trust(draft, self, new2);
}

#define SCHEME(accept)                                                                             \
    {                                                                                              \
        .nonce_size = TINYAKE_NONCE_SIZE, .new1_size = nonce_only, .new2_size = nonce_only,        \
        .write_new1 = write_nonce, .answer_new1 = reply, .accept_new2 = (accept)                   \
    }

static const tinyake_scheme refusing = SCHEME(distrust), agreeing = SCHEME(trust),
                            disagreeing = SCHEME(take_peers_id),
                            using_rsa = SCHEME(sign_once_and_verify_twice);

static run_setup clique(const tinyake_scheme *scheme, uint32_t nodes, double loss,
                        uint8_t retransmissions)
{
    return (run_setup){
        .seed = 1,
        .network = {.nodes = id_list_dense(nodes), .field_m = 1, .by_range = true, .range_m = 2},
        .model = &radio_model_disk,
        .loss = loss,
        .motes = {.config = {scheme, retransmissions, 150000, 30000, 1000, 60000, TINYAKE_NEVER,
                             200, 200, 0, 0},
                  .scheme = {registry_find("tinyake"), .suite.curve = TINYAKE_SECP128R1},
                  .crypto = &crypto_backend_model},
    };
}

static metric_values run_clique(const tinyake_scheme *scheme, uint32_t nodes, double loss,
                                uint8_t retransmissions, uint32_t run)
{
    const run_setup setup = clique(scheme, nodes, loss, retransmissions);
    run_record record;
    problem error;
    assert_true(run_simulate(&record, &setup, run, &error));
    const metric_values values = score_run(&record, &setup);
    record_free(&record);
    free(setup.network.nodes.ids);
    return values;
}

TEST(keys_that_differ_are_mismatched_whatever_the_nodes_claim)
{
    const metric_values values = run_clique(&disagreeing, 4, 0, 0, 0);
    assert_near(values.of[METRIC_MISMATCHED_PAIRS], 6, 0);
    assert_near(values.of[METRIC_SECURE_RATIO], 0, 0);
    assert_near(values.of[METRIC_LARGEST_COMPONENT], 0.25, 0);
}

TEST(frames_that_do_not_verify_are_counted)
{
    assert_near(run_clique(&refusing, 4, 0, 0, 0).of[METRIC_REJECTED_FRAMES], 12, 0);
}

TEST(rsa_is_counted_apart_from_scalar_multiplications)
{
    const metric_values values = run_clique(&using_rsa, 4, 0, 0, 0);
    assert_near(values.of[METRIC_RSA_PRIVATE_OPS], 12, 0);
    assert_near(values.of[METRIC_RSA_PUBLIC_OPS], 24, 0);
    assert_near(values.of[METRIC_SCALAR_MULTS], 0, 0);
}

TEST(a_run_fails_if_it_needs_a_price_that_the_cost_file_lacks)
{
    run_setup setup = clique(&using_rsa, 2, 0, 0);
    setup.cost.unpriced[OPERATION_RSA_PUBLIC] = true;
    run_record record;
    problem error;
    assert_false(run_simulate(&record, &setup, 0, &error));
    assert_non_null(strstr(error.message, "cycles.rsa_public"));
    record_free(&record);
    free(setup.network.nodes.ids);
}

TEST(the_loss_table_is_reproduced_within_sampling_error)
{
    static const struct {
        double loss, ratios[4];
    } table[] = {
        {0.025, {0.9037, 0.9929, 0.9996, 1.0000}},
        {0.1, {0.6561, 0.9042, 0.9782, 0.9955}},
        {0.3, {0.2401, 0.4740, 0.6737, 0.8119}},
    };
    for (size_t row = 0; row < COUNT_OF(table); row++)
        for (uint8_t retransmissions = 0; retransmissions < 4; retransmissions++) {
            double pairs = 0, secure = 0;
            for (uint32_t run = 0; run < 10; run++) {
                const metric_values values =
                    run_clique(&agreeing, 50, table[row].loss, retransmissions, run);
                pairs += values.of[METRIC_NEIGHBOR_PAIRS];
                secure += values.of[METRIC_SECURE_PAIRS];
            }
            /* Four standard errors, of the least extreme value that rounds to the table's. */
            const double ratio = table[row].ratios[retransmissions], rounding = 0.00005;
            assert_near(pairs, 12250, 0);
            assert_near(secure / pairs, ratio,
                        rounding + 4 * sqrt(ratio * (1 - ratio + rounding) / pairs));
        }
}

TEST(queues_that_share_their_turns_have_one_order)
{
    region memory = {0};
    uint64_t turns = 0;
    timer_queue one, other;
    timers_init(&one, &memory, 70, &turns);
    timers_init(&other, &memory, 1, &turns);
    timers_set(&one, 69, 5);
    timers_set(&other, 0, 5);
    assert_true(timer_precedes(timers_first(&one), timers_first(&other)));
    timers_set(&one, 69, TICKS_NEVER);
    timers_set(&one, 0, 5);
    assert_true(timer_precedes(timers_first(&other), timers_first(&one)));
    region_free(&memory);
}

static uint32_t calls_written;

static void count_call(uint8_t *new1, const tinyake_party *self, const tinyake_neighbor *peer)
{
    calls_written++;
    write_nonce(new1, self, peer);
}

static bool note_frames(void *context, const run_record *record, problem *error)
{
    uint64_t **next = context;
    (void)error;
    *(*next)++ = record->nodes[0].frames_sent;
    return true;
}

TEST(runs_with_more_and_more_rounds_simulate_each_round_once)
{
    tinyake_scheme counting = agreeing;
    counting.write_new1 = count_call;
    run_setup *setups = memory_array(3, sizeof *setups);
    setups[2] = setups[1] = setups[0] = clique(&counting, 2, 0, 0);
    setups[1].motes.config.retransmissions = 1;
    setups[2].motes.config.retransmissions = 5;
    uint64_t frames[3], *next = frames;
    problem error;
    assert_true(shared_rounds_pay_off(setups));
    assert_true(
        shared_rounds_simulate(&(shared_rounds){setups, 3, 0, NULL, note_frames, &next}, &error));

    /* A node sends a New1 and a New2 in each round. */
    assert_memory_equal(frames, ((uint64_t[]){2, 4, 12}), sizeof frames);
    assert_int_equal(calls_written, 2 * 6);
    free(setups->network.nodes.ids);
    free(setups);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(timers_come_in_order_of_time_and_then_of_being_set),
        cmocka_unit_test(keys_that_differ_are_mismatched_whatever_the_nodes_claim),
        cmocka_unit_test(frames_that_do_not_verify_are_counted),
        cmocka_unit_test(rsa_is_counted_apart_from_scalar_multiplications),
        cmocka_unit_test(a_run_fails_if_it_needs_a_price_that_the_cost_file_lacks),
        cmocka_unit_test(the_loss_table_is_reproduced_within_sampling_error),
        cmocka_unit_test(queues_that_share_their_turns_have_one_order),
        cmocka_unit_test(runs_with_more_and_more_rounds_simulate_each_round_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
