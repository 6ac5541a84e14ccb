/* Rounds are shared only where that is known to be right. */
#include <string.h>

#include "sim/experiment/restorable.h"
#include "tests/fixtures/expect.h"

static bool is_restorable(const char *text, size_t point)
{
    const file_content file = {.path = "study.yaml", .bytes = (void *)text, .size = strlen(text)};
    study source;
    problem error;
    assert_true(study_parse(&source, &file, NULL, 0, &error));
    const bool restorable = restorable_at(&source, point);
    study_free(&source);
    return restorable;
}

static void listed_settings_are_restorable(void **state)
{
    (void)state;
    assert_true(is_restorable("{}", 0));
    assert_true(is_restorable("{seed: 7, radio: {model: cc2420, retries: 3}, outputs: [links], "
                              "protocol: {scheme: edhoc, options: {credentials: value}}}",
                              0));
}

static void an_unlisted_key_may_spell_out_its_default(void **state)
{
    (void)state;
    assert_true(is_restorable("{format: 1, protocol: {stages: 1}, events: [], attackers: []}", 0));
}

static void whatever_is_not_listed_is_not_restorable(void **state)
{
    (void)state;
    assert_false(is_restorable("{protocol: {stages: 2}}", 0));
    assert_false(is_restorable("{outputs: [links, pcap]}", 0));
    assert_false(is_restorable("{beacon: {}}", 0));
    assert_false(is_restorable("{events: [{time: 9, node: 1, action: reboot}]}", 0));
    assert_false(is_restorable("{attackers: [{kind: flood}]}", 0));
    assert_false(
        is_restorable("{attackers: [{kind: flood}], sweep: {attackers.0.period: [1, 2]}}", 1));
}

static void each_point_is_judged_by_its_own_values(void **state)
{
    (void)state;
    const char *const swept = "{sweep: {protocol.stages: 1..2}}";
    const char *const cases = "{cases: {calm: {}, flooded: {attackers: [{kind: flood}]}}}";
    assert_true(is_restorable(swept, 0) && is_restorable(cases, 0));
    assert_false(is_restorable(swept, 1) || is_restorable(cases, 1));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(listed_settings_are_restorable),
        cmocka_unit_test(an_unlisted_key_may_spell_out_its_default),
        cmocka_unit_test(whatever_is_not_listed_is_not_restorable),
        cmocka_unit_test(each_point_is_judged_by_its_own_values),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
