/* Numbers, units and the text reader. */
#include "radio-models/stream.h"
#include "sim/input/number.h"
#include "sim/input/text.h"
#include "tests/fixtures/expect.h"

TEST(quantities_convert_to_their_base_unit)
{
    static const struct {
        const char *text;
        dimension of;
        double value;
    } cases[] = {
        {"250ms", DIMENSION_TIME, 0.25},   {"2 min", DIMENSION_TIME, 120},
        {"1.5h", DIMENSION_TIME, 5400},    {"1e3", DIMENSION_TIME, 1000},
        {".5 s", DIMENSION_TIME, 0.5},     {"0.75 km", DIMENSION_LENGTH, 750},
        {"-98 dBm", DIMENSION_LEVEL, -98}, {"+4dB", DIMENSION_GAIN, 4},
        {"500 uJ", DIMENSION_ENERGY, 0.5},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        double value = 0;
        assert_int_equal(quantity_parse(&value, cases[i].text, cases[i].of), QUANTITY_OK);
        assert_near(value, cases[i].value, 0);
    }
}

TEST(what_is_not_plainly_a_number_is_refused)
{
    static const char *const texts[] = {"",     "-",     ".",   "nan",   "inf",   "-inf",
                                        "0x10", "1e999", "1,5", "1.2.3", "1 000", "1:30"};
    double value = 0;
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        assert_int_equal(quantity_parse(&value, texts[i], DIMENSION_TIME), QUANTITY_NOT_A_NUMBER);
    assert_int_equal(quantity_parse(&value, "5 m", DIMENSION_TIME), QUANTITY_WRONG_UNIT);
    assert_int_equal(quantity_parse(&value, "5 dB", DIMENSION_LEVEL), QUANTITY_WRONG_UNIT);
    assert_int_equal(quantity_parse(&value, "5", DIMENSION_ENERGY), QUANTITY_WRONG_UNIT);
}

TEST(whole_numbers_keep_all_64_bits)
{
    uint64_t value = 0;
    assert_true(number_parse_whole(&value, "18446744073709551615"));
    assert_int_equal(value, UINT64_MAX);
    assert_false(number_parse_whole(&value, "18446744073709551616"));
    assert_false(number_parse_whole(&value, "-1"));
    assert_false(number_parse_whole(&value, "1.5"));
}

TEST(decimals_of_any_length_are_read_just_as_strtod_reads_them)
{
    stream dice = {1};
    double read = 0;
    for (uint32_t i = 0; i < 50000; i++) {
        char text[64];
        snprintf(text, sizeof text, "%.*f", (int)stream_below(&dice, 18),
                 ldexp(stream_uniform(&dice) - 0.5, (int)stream_below(&dice, 60)));
        assert_true(number_parse(&read, text));
        assert_near(read, strtod(text, NULL), 0);
    }
    assert_true(number_parse(&read, "-0.00"));
    assert_false(signbit(read));
    assert_false(number_parse(&read, "-.") || number_parse(&read, "1.2.3"));
}

TEST(a_formatted_number_reads_back_exactly)
{
    stream dice = {1};
    for (uint32_t i = 0; i < 5000; i++) {
        const double value = ldexp(stream_uniform(&dice) - 0.5, (int)stream_below(&dice, 80) - 40);
        double read = 0;
        assert_true(number_parse(&read, number_format(value).text));
        assert_near(read, value, 0);
    }
    assert_string_equal(number_format(2.45).text, "2.45");
}

TEST(lines_are_split_at_their_own_separator)
{
    static const struct {
        uint32_t line;
        const char *fields[3];
    } expected[] = {
        {2, {"gain", "1", "2"}},
        {4, {"a b", "", "c"}},
        {5, {"1,5", "2", "x"}},
        {7, {"p,\"q\"", "#", "r"}},
    };
    char text[] = "\xEF\xBB\xBF# a \" title\r\n gain \t1  2 # why, not\r\n\r\na b ,, "
                  "c,,\r1,5;2;x\n;;\n\"p,\"\"q\"\"\",\"#\",r";
    text_reader reader;
    problem error;
    assert_true(text_begin(&reader, &(file_content){"f", text, strlen(text)}, &error));
    for (size_t i = 0; i < COUNT_OF(expected); i++) {
        assert_true(text_next(&reader));
        assert_int_equal(reader.at.line, expected[i].line);
        assert_int_equal(reader.count, 3);
        for (size_t field = 0; field < 3; field++)
            assert_string_equal(reader.fields[field], expected[i].fields[field]);
    }
    assert_false(text_next(&reader));
}

TEST(only_well_formed_utf8_on_one_line_is_printable)
{
    static const char *const refused[] = {"a\nb",         "\x1b[0m",      "caf\xE9", "\xC0\x80",
                                          "\xED\xA0\x80", "\xE2\x80\xA8", "\xE2\x82"};
    assert_true(text_is_printable("caf\xC3\xA9 \xE2\x82\xAC \xF0\x9F\x93\xA1"));
    for (size_t i = 0; i < COUNT_OF(refused); i++)
        assert_false(text_is_printable(refused[i]));
}

TEST(a_plain_line_is_read_as_any_other_would_be)
{
    enum {
        HARMLESS = 20, /* the first signs */
    };
    static const char signs[] = "1a-.1a-.1a-.    \t\t\n\r,;#\"%/";
    stream dice = {1};
    uint32_t plain = 0;
    for (uint32_t i = 0; i < 20000; i++) {
        char text[40] = "", copy[sizeof text];
        for (size_t at = stream_below(&dice, sizeof text); at-- > 0;)
            text[at] = signs[stream_below(&dice, i % 2 ? HARMLESS : sizeof signs - 1)];
        memcpy(copy, text, sizeof text);
        text_reader quick = {.rest = text}, usual = {.rest = copy};
        if (!text_next_plain(&quick)) {
            assert_memory_equal(text, copy, sizeof text);
            assert_ptr_equal(quick.rest, text);
            continue;
        }
        text_split(&usual, text_next_line(&usual));
        assert_int_equal(quick.count, usual.count);
        for (size_t field = 0; field < usual.count; field++)
            assert_string_equal(quick.fields[field], usual.fields[field]);
        assert_string_equal(quick.rest, usual.rest);
        assert_int_equal(quick.at.line, usual.at.line);
        assert_int_equal(quick.separator, usual.separator);
        plain++;
    }
    assert_true(plain > 5000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(quantities_convert_to_their_base_unit),
        cmocka_unit_test(what_is_not_plainly_a_number_is_refused),
        cmocka_unit_test(whole_numbers_keep_all_64_bits),
        cmocka_unit_test(decimals_of_any_length_are_read_just_as_strtod_reads_them),
        cmocka_unit_test(a_formatted_number_reads_back_exactly),
        cmocka_unit_test(lines_are_split_at_their_own_separator),
        cmocka_unit_test(only_well_formed_utf8_on_one_line_is_printable),
        cmocka_unit_test(a_plain_line_is_read_as_any_other_would_be),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
