/* Parses and prints numbers, and converts units. */
#include "sim/input/number.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "sim/system/memory.h"

#define DIGITS "0123456789"

enum {
    EXACT_DIGITS = 15, /* a double holds any whole number of this many */
};

static const struct {
    const char *base_unit, *description;
    bool unit_required;
} dimensions[] = {
    [DIMENSION_NONE] = {"", "a number without a unit", false},
    [DIMENSION_TIME] = {"s", "a time in us, ms, s, min, h or d", false},
    [DIMENSION_LENGTH] = {"m", "a length in mm, cm, m, km, in, ft, yd or mi", false},
    [DIMENSION_ANGLE] = {"deg", "an angle in decimal degrees or rad", false},
    [DIMENSION_SHARE] = {"", "a share from 0 to 1, or in %", false},
    [DIMENSION_GAIN] = {"dB", "a gain or loss in dB", false},
    [DIMENSION_LEVEL] = {"dBm", "a level in dBm", false},
    [DIMENSION_ENERGY] = {"mJ", "an energy in pJ, nJ, uJ, mJ or J", true},
    [DIMENSION_POWER] = {"mW", "a power in uW, mW or W", true},
    [DIMENSION_CHARGE] = {"mAh", "a charge in mAh or Ah", false},
    [DIMENSION_FREQUENCY] = {"Hz", "a frequency in Hz, kHz or MHz", true},
    [DIMENSION_VOLTAGE] = {"V", "a voltage in V", false},
};

/* Small units divide: 250 / 1000 is exactly 0.25, while 0.001 has no exact value to multiply by. */
static const struct {
    dimension of;
    const char *name;
    double times, over;
} units[] = {
    {DIMENSION_TIME, "us", 1, 1e6},       {DIMENSION_TIME, "ms", 1, 1e3},
    {DIMENSION_TIME, "s", 1, 1},          {DIMENSION_TIME, "min", 60, 1},
    {DIMENSION_TIME, "h", 3600, 1},       {DIMENSION_TIME, "d", 86400, 1},
    {DIMENSION_TIME, "day", 86400, 1},    {DIMENSION_TIME, "days", 86400, 1},
    {DIMENSION_LENGTH, "cm", 1, 100},     {DIMENSION_LENGTH, "m", 1, 1},
    {DIMENSION_LENGTH, "km", 1e3, 1},     {DIMENSION_LENGTH, "mm", 1, 1e3},
    {DIMENSION_LENGTH, "in", 254, 1e4},   {DIMENSION_LENGTH, "ft", 3048, 1e4},
    {DIMENSION_LENGTH, "yd", 9144, 1e4},  {DIMENSION_LENGTH, "mi", 1609344, 1e3},
    {DIMENSION_ANGLE, "deg", 1, 1},       {DIMENSION_ANGLE, "\u00B0", 1, 1},
    {DIMENSION_ANGLE, "rad", 180, M_PI},  {DIMENSION_SHARE, "%", 1, 100},
    {DIMENSION_GAIN, "dB", 1, 1},         {DIMENSION_LEVEL, "dBm", 1, 1},
    {DIMENSION_ENERGY, "pJ", 1, 1e9},     {DIMENSION_ENERGY, "nJ", 1, 1e6},
    {DIMENSION_ENERGY, "uJ", 1, 1e3},     {DIMENSION_ENERGY, "mJ", 1, 1},
    {DIMENSION_ENERGY, "J", 1e3, 1},      {DIMENSION_POWER, "uW", 1, 1e3},
    {DIMENSION_POWER, "mW", 1, 1},        {DIMENSION_POWER, "W", 1e3, 1},
    {DIMENSION_CHARGE, "mAh", 1, 1},      {DIMENSION_CHARGE, "Ah", 1e3, 1},
    {DIMENSION_FREQUENCY, "Hz", 1, 1},    {DIMENSION_FREQUENCY, "kHz", 1e3, 1},
    {DIMENSION_FREQUENCY, "MHz", 1e6, 1}, {DIMENSION_VOLTAGE, "V", 1, 1},
};

/* Reads at most `limit` digits onto the end of *number, and returns how many there were. */
static size_t scan_digits(uint64_t *number, const char *text, size_t limit)
{
    size_t count = 0;
    for (; count < limit && text[count] >= '0' && text[count] <= '9'; count++)
        *number = 10 * *number + (uint64_t)(text[count] - '0');
    return count;
}

/* Data files hold little else than short decimals, for which strtod() is slow. The digits and the
 * power of ten are exact doubles, so their quotient is rounded just as strtod() would. */
static bool parse_short_decimal(double *out, const char *text)
{
    static const double powers[EXACT_DIGITS] = {1,   1e1, 1e2,  1e3,  1e4,  1e5,  1e6, 1e7,
                                                1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14};
    const bool negative = *text == '-';
    uint64_t digits = 0;
    size_t decimals = 0;

    const size_t whole = scan_digits(&digits, text + negative, EXACT_DIGITS);
    text += negative + whole;
    if (*text == '.') {
        decimals = scan_digits(&digits, text + 1, EXACT_DIGITS - whole);
        text += 1 + decimals;
    }
    if (whole == 0 || *text != '\0')
        return false;
    const double magnitude = decimals > 0 ? (double)digits / powers[decimals] : (double)digits;
    *out = negative ? 0 - magnitude : magnitude; /* never -0 */
    return true;
}

/* The length of whichever of the prefixes, which end with null, the text starts with; or 0. */
static size_t prefix_length(const char *text, const char *const *prefixes)
{
    for (; *prefixes; prefixes++)
        if (strncmp(text, *prefixes, strlen(*prefixes)) == 0)
            return strlen(*prefixes);
    return 0;
}

size_t number_minus_length(const char *text)
{
    /* Papers print a minus sign, and word processors turn a hyphen into a dash. */
    static const char *const signs[] = {"-",      "\u2212", "\u2013", "\u2010",
                                        "\u2011", "\uFF0D", NULL};
    return prefix_length(text, signs);
}

static const char *after_spaces(const char *text)
{
    static const char *const spaces[] = {" ", "\t", "\u00A0", "\u2009", "\u202F", NULL};
    for (size_t length; (length = prefix_length(text, spaces)) > 0;)
        text += length;
    return text;
}

/* Returns what follows the number, or null if the text does not start with one. */
static const char *scan(double *out, const char *text)
{
    const size_t minus = number_minus_length(text);
    const char *digits = text + (*text == '+' ? 1 : minus);
    if (!isdigit((unsigned char)digits[*digits == '.']) ||
        (digits[0] == '0' && tolower((unsigned char)digits[1]) == 'x'))
        return NULL;
    char *end = NULL;
    const double magnitude = strtod(digits, &end);
    *out = minus > 0 ? 0 - magnitude : magnitude;
    return isfinite(*out) ? end : NULL;
}

bool number_parse(double *out, const char *text)
{
    if (parse_short_decimal(out, text))
        return true;
    const char *end = scan(out, text);
    return end && *end == '\0';
}

bool number_parse_whole(uint64_t *out, const char *text)
{
    *out = 0;
    if (*text && text[scan_digits(out, text, EXACT_DIGITS)] == '\0')
        return true;
    if (*text && text[strspn(text, DIGITS)] == '\0') {
        errno = 0;
        *out = strtoull(text, NULL, 10);
        return errno == 0;
    }
    double value = 0;
    if (!number_parse(&value, text) || value < 0 || value >= 0x1p53 || value != floor(value))
        return false;
    *out = (uint64_t)value;
    return true;
}

number_text number_format(double value)
{
    number_text out;
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(out.text, sizeof out.text, "%.*g", digits, value);
        if (strtod(out.text, NULL) == value)
            break;
    }
    return out;
}

/* The place of the unit in the table, or else the table's size. Micro has two signs besides u. */
static size_t find_unit(const char *name)
{
    static const char *const micro_signs[] = {"\u00B5", "\u03BC", NULL};
    const size_t micro = prefix_length(name, micro_signs);
    size_t i = 0;
    while (i < COUNT_OF(units) &&
           (micro > 0 ? units[i].name[0] != 'u' || strcasecmp(units[i].name + 1, name + micro) != 0
                      : strcasecmp(units[i].name, name) != 0))
        i++;
    return i;
}

bool unit_exists(const char *name)
{
    return find_unit(name) < COUNT_OF(units);
}

bool unit_convert(double *value, const char *name, dimension wanted)
{
    const size_t i = find_unit(name);
    if (i == COUNT_OF(units) || units[i].of != wanted)
        return false;
    *value = *value * units[i].times / units[i].over;
    return true;
}

/* "1 min 30 s" or "1h30min": each part has a smaller unit than the one before. They are added in
 * the smallest, so that "1 s 100 ms" is exactly what "1100 ms" is. */
static bool parse_time_in_parts(double *out, const char *text)
{
    size_t last = COUNT_OF(units);
    double total = 0;
    for (text = after_spaces(text); *text; text = after_spaces(text)) {
        double part = 0;
        char name[8];
        if (!isdigit((unsigned char)*text))
            return false;
        text = scan(&part, text);
        if (!text)
            return false;
        const char *start = text = after_spaces(text);
        while (*text && !isdigit((unsigned char)*text) && after_spaces(text) == text)
            text++;
        snprintf(name, sizeof name, "%.*s", (int)(text - start), start);
        const size_t unit = find_unit(name);
        if (unit == COUNT_OF(units) || units[unit].of != DIMENSION_TIME)
            return false;
        if (last < COUNT_OF(units)) {
            const double ratio =
                units[last].times * units[unit].over / (units[last].over * units[unit].times);
            if (ratio <= 1)
                return false;
            total *= ratio;
        }
        total += part;
        last = unit;
    }
    if (last == COUNT_OF(units))
        return false;
    *out = total * units[last].times / units[last].over;
    return isfinite(*out);
}

quantity_status quantity_parse(double *out, const char *text, dimension wanted)
{
    const char *unit = scan(out, after_spaces(text));
    if (!unit)
        return QUANTITY_NOT_A_NUMBER;
    unit = after_spaces(unit);
    if (*unit == '\0')
        return dimensions[wanted].unit_required ? QUANTITY_WRONG_UNIT : QUANTITY_OK;
    if (unit_convert(out, unit, wanted) ||
        (wanted == DIMENSION_TIME && parse_time_in_parts(out, text)))
        return QUANTITY_OK;
    return strpbrk(unit, DIGITS ".,") ? QUANTITY_NOT_A_NUMBER : QUANTITY_WRONG_UNIT;
}

const char *unit_spelled_out(const char *typed, dimension wanted)
{
    static const struct {
        const char *start, *unit;
    } words[] = {
        {"micros", "us"}, {"usec", "us"}, {"millis", "ms"}, {"msec", "ms"},   {"sec", "s"},
        {"min", "min"},   {"hour", "h"},  {"hr", "h"},      {"met", "m"},     {"centim", "cm"},
        {"kilom", "km"},  {"db", "dB"},   {"dbm", "dBm"},   {"dec", "dB"},    {"millim", "mm"},
        {"inch", "in"},   {"feet", "ft"}, {"foot", "ft"},   {"yard", "yd"},   {"mile", "mi"},
        {"deg", "deg"},   {"dec", "deg"}, {"rad", "rad"},   {"percent", "%"}, {"pct", "%"},
    };
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (strncasecmp(typed, words[i].start, strlen(words[i].start)) == 0 &&
            units[find_unit(words[i].unit)].of == wanted)
            return words[i].unit;
    if (wanted == DIMENSION_LEVEL && strcasecmp(typed, "dB") == 0)
        return "dBm";
    return wanted == DIMENSION_TIME && strcasecmp(typed, "m") == 0 ? "min" : NULL;
}

/* Advice may respell a unit, but must not drop what follows it, as in "1 minute 30". */
static bool is_one_word(const char *text)
{
    while (isalpha((unsigned char)*text))
        text++;
    return *after_spaces(text + (*text == '.')) == '\0';
}

suggestion quantity_suggestion(const char *text, dimension wanted)
{
    suggestion near = suggestion_for(text);
    char mended[48];
    double value = 0;
    const char *rest = scan(&value, text);
    if (!rest || strlen(text) >= sizeof mended - sizeof " dBm")
        return near;

    const int digits = (int)(rest - text);
    const char *word = after_spaces(rest);
    const char *unit = is_one_word(word) ? unit_spelled_out(word, wanted) : NULL;
    if (*rest == ',' && strspn(rest + 1, DIGITS) == 3 && value != 0 && fabs(value) < 1000 &&
        !memchr(text, '.', (size_t)digits))
        snprintf(mended, sizeof mended, "%.*s%s", digits, text, rest + 1);
    else if (wanted == DIMENSION_NONE && strcmp(word, "%") == 0)
        snprintf(mended, sizeof mended, "%.10g", value / 100);
    else if (*rest == ',')
        snprintf(mended, sizeof mended, "%.*s.%s", digits, text, rest + 1);
    else
        snprintf(mended, sizeof mended, "%.*s %s", digits, text, unit ? unit : "?");
    if (quantity_parse(&value, mended, wanted) == QUANTITY_OK)
        suggestion_offer(&near, text, mended);
    return near;
}

const char *dimension_base_unit(dimension which)
{
    return dimensions[which].base_unit;
}

const char *dimension_description(dimension which)
{
    return dimensions[which].description;
}
