/* How a scheme's options reach each point of a study, whatever the scheme makes of them. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "sim/scenario/study.h"

static void assert_option(const given_option *found, const char *name, const char *value,
                          uint32_t line)
{
    assert_string_equal(found->name, name);
    assert_string_equal(found->value.text, value);
    assert_int_equal(found->value.at.line, line);
}

static void a_name_changes_one_option_and_a_mapping_replaces_all(void **state)
{
    (void)state;
    char text[] = "protocol: {options: {Ring: 20}}\n"
                  "cases:\n"
                  "  added: {protocol.options.pool: 900}\n"
                  "  replaced: {protocol.options: {pool: 800}}\n"
                  "sweep: {protocol.options.q: 1..2}\n";
    const study_change change = {false, "protocol.options.zone=a b"};
    study source;
    problem error;
    assert_true(
        study_parse(&source, &(file_content){"s.yaml", text, strlen(text)}, &change, 1, &error));

    const option_list added = study_values(&source, 1).protocol.options;
    assert_int_equal(added.count, 4);
    assert_option(&added.each[0], "pool", "900", 3);
    assert_option(&added.each[1], "q", "2", 5);
    assert_option(&added.each[2], "ring", "20", 1);
    assert_option(&added.each[3], "zone", "a b", 0);
    assert_string_equal(study_values(&source, 2).protocol.options.text,
                        "  pool: \"800\"\n  q: \"1\"\n  zone: \"a b\"\n");
    assert_int_equal(source.swept.axes[1].spec->type, KEY_COUNT);
    study_free(&source);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_name_changes_one_option_and_a_mapping_replaces_all),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
