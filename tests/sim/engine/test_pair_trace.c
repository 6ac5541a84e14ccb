/* Traces that no scenario can bring about, because they take a faulty scheme. */
#include "sim/explain/narration.h"
#include "sim/explain/verdict.h"
#include "sim/schemes/registry.h"
#include "tests/fixtures/expect.h"

static bool refuse(tinyake_draft *draft, const tinyake_party *self, const uint8_t *payload)
{
    (void)draft, (void)self, (void)payload;
    return false;
}

static bool take_peers_id(tinyake_draft *draft, const tinyake_party *self, const uint8_t *new2)
{
    (void)self, (void)new2;
    draft->key[0] = (uint8_t)draft->peer.id;
    draft->keyed = true;
    return true;
}

/* Nodes 4 and 9 for one round, with nothing lost. */
static void replay_with(replay *out, const tinyake_scheme *scheme)
{
    static uint16_t ids[] = {4, 9};
    *out = (replay){.trace = {.record = &out->record, .nodes = {0, 1}, .ids = {4, 9}}};
    out->setup = (run_setup){
        .network = {.nodes = {ids, 2}, .field_m = 1, .by_range = true, .range_m = 2},
        .model = &radio_model_disk,
        .motes = {.config = {scheme, 0, 150000, 30000, 1000, 60000, TINYAKE_NEVER, 16, 12, 0, 0},
                  .scheme = {registry_find("tinyake"), .suite.curve = TINYAKE_SECP128R1},
                  .crypto = &crypto_backend_model,
                  .trace = &out->trace},
    };
    problem error;
    assert_true(run_simulate(&out->record, &out->setup, 0, &error));
    out->score = score_pair(&out->record, &out->setup, 0, out->trace.nodes[1]);
}

static uint32_t times_told(replay *run, const char *text)
{
    uint32_t count = 0;
    for (size_t i = 0; i < run->trace.count; i++)
        count += strcmp(narration_event(&run->memory, run, &run->trace.events[i]), text) == 0;
    return count;
}

TEST(a_rejected_new1_is_the_cause_for_both_keys)
{
    tinyake_scheme scheme = tinyake_scheme_tinyake;
    scheme.answer_new1 = refuse;
    replay run;
    replay_with(&run, &scheme);
    assert_int_equal(times_told(&run, "rejects New1 from 9: it does not verify"), 1);
    assert_string_equal(verdict_of(&run.memory, &run).reasons[0],
                        "Neither gets a key unless 4 verifies a New1 from 9, but the only New1 "
                        "from 9 was rejected.");
    replay_free(&run);
}

TEST(a_rejected_new2_is_the_cause_for_its_receivers_key)
{
    tinyake_scheme scheme = tinyake_scheme_tinyake;
    scheme.accept_new2 = refuse;
    replay run;
    replay_with(&run, &scheme);
    assert_int_equal(times_told(&run, "rejects New2 from 4: it does not verify"), 1);
    assert_string_equal(verdict_of(&run.memory, &run).reasons[1],
                        "9 has no key: the only New2 from 4 was rejected.");
    replay_free(&run);
}

TEST(keys_that_differ_are_called_mismatched)
{
    tinyake_scheme scheme = tinyake_scheme_tinyake;
    scheme.accept_new2 = take_peers_id;
    replay run;
    replay_with(&run, &scheme);
    assert_int_equal(times_told(&run, "stores a key for 4"), 1);
    assert_string_equal(verdict_of(&run.memory, &run).state, "mismatched");
    replay_free(&run);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_rejected_new1_is_the_cause_for_both_keys),
        cmocka_unit_test(a_rejected_new2_is_the_cause_for_its_receivers_key),
        cmocka_unit_test(keys_that_differ_are_called_mismatched),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
