/* The reader of Intel HEX. */
#include "sim/deploy/hex.h"
#include "tests/fixtures/expect.h"

#define DATA ":02400000ABCD46\n"
#define END ":00000001FF\n"

static bool parse(flash_contents *out, const char *text, problem *error)
{
    const file_content file = {"a.hex", memory_format("%s", text), strlen(text)};
    const bool parsed = hex_parse(out, &file, error);
    free(file.bytes);
    return parsed;
}

static void assert_two_bytes_at(uint32_t address, const char *text)
{
    flash_contents *contents = contents_new();
    problem error;
    if (!parse(contents, text, &error))
        fail_msg("%s", error.message);
    assert_hex(contents->bytes + address, "abcd");
    for (uint32_t i = 0; i < ADDRESS_END; i++)
        assert_int_equal(contents->present[i], i == address || i == address + 1);
    contents_free(contents);
}

TEST(line_ends_case_and_blank_lines_do_not_matter)
{
    assert_two_bytes_at(0x4000, DATA END);
    assert_two_bytes_at(0x4000, ":02400000abcd46\r\n\r\n:00000001ff\r\n\r\n");
    assert_two_bytes_at(0x4000, "\xEF\xBB\xBF:02400000ABCD46 \r:00000001FF");
}

TEST(bases_apply_and_start_addresses_are_skipped)
{
    assert_two_bytes_at(0x5000, ":020000020100FB\n" DATA END);
    assert_two_bytes_at(0x4000, ":020000040001F9\n:020000040000FA\n" DATA END);
    assert_two_bytes_at(0x4000, ":0400000300004000B9\n:0400000500004000B7\n" DATA END);
}

TEST(both_ends_of_both_flash_areas_are_inside)
{
    assert_two_bytes_at(0x1000, ":02100000ABCD76\n" END);
    assert_two_bytes_at(0x10FE, ":0210FE00ABCD78\n" END);
    assert_two_bytes_at(0xFFFE, ":02FFFE00ABCD89\n" END);
}

TEST(the_longest_record_is_read)
{
    flash_contents *contents = contents_new();
    char *text = memory_format(":FF400000%0510dC1\n" END, 0);
    problem error;
    assert_true(parse(contents, text, &error));
    assert_hex(contents->bytes + 0x40FE, "00ff");
    free(text);
    contents_free(contents);
}

TEST(a_fault_is_named_with_its_line)
{
    static const char *const cases[][2] = {
        {"", "a.hex:1: there is no end record"},
        {DATA, "a.hex:1: there is no end record"},
        {END, "a.hex:1: the file holds no data"},
        {DATA END DATA, "a.hex:3: the file goes on after its end"},
        {"\177ELF", "a.hex: this is ELF"},
        {DATA "@4000\n", "a.hex:2: not Intel HEX"},
        {":02400000ABCG46\n", "a.hex:1: the record has a character"},
        {":02400000ABCD46 00\n", "a.hex:1: the record has a character"},
        {":\n", "a.hex:1: the record has 0 digits, and should have 10"},
        {":02400000ABCD4\n", "a.hex:1: the record has 13 digits, and should have 14"},
        {":02400000ABCD4600\n", "a.hex:1: the record has 16 digits"},
        {"\r\n:02400000ABCD47\r\n", "a.hex:2: the record's checksum is wrong"},
        {":00000006FA\n", "a.hex:1: unknown record type 06"},
        {":0100000400FB\n", "a.hex:1: a record of type 04 must have 2 bytes"},
        {DATA ":01400100CDF1\n", "a.hex:2: the record overlaps an earlier one at address 0x4001"},
        {":020FFF00ABCD78\n", "a.hex:1: address 0x0FFF is outside"},
        {":0210FF00ABCD77\n", "a.hex:1: address 0x1100 is outside"},
        {":023FFF00ABCD48\n", "a.hex:1: address 0x3FFF is outside"},
        {":02FFFF00ABCD88\n", "a.hex:1: address 0x10000 is outside"},
        {":02000004FFFFFC\n" DATA, "a.hex:2: address 0xFFFF4000 is outside"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        flash_contents *contents = contents_new();
        problem error;
        assert_false(parse(contents, cases[i][0], &error));
        assert_int_equal(error.kind, PROBLEM_BAD_INPUT);
        error.message[strlen(cases[i][1])] = '\0';
        assert_string_equal(error.message, cases[i][1]);
        contents_free(contents);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(line_ends_case_and_blank_lines_do_not_matter),
        cmocka_unit_test(bases_apply_and_start_addresses_are_skipped),
        cmocka_unit_test(both_ends_of_both_flash_areas_are_inside),
        cmocka_unit_test(the_longest_record_is_read),
        cmocka_unit_test(a_fault_is_named_with_its_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
