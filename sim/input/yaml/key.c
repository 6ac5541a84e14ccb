/* Converts the value of one key between text and its field. */
#include "sim/input/yaml/key.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "sim/input/list.h"
#include "sim/input/suggestion.h"
#include "sim/input/text.h"
#include "sim/network/id_list.h"

static const char *with_base_unit(arena *owner, const key_spec *key, double value)
{
    return ARENA_FORMAT(owner, "%s%s%s", number_format(value).text,
                        key->unit == DIMENSION_NONE ? "" : " ", dimension_base_unit(key->unit));
}

static const char *join_choices(arena *owner, const key_spec *key, uint32_t mask)
{
    const char *text = "";
    for (uint32_t i = 0; key->choices[i]; i++)
        if (mask == UINT32_MAX || mask >> i & 1)
            text = ARENA_FORMAT(owner, "%s%s%s", text, *text ? ", " : "", key->choices[i]);
    return text;
}

static const char *describe_quantity(arena *owner, const key_spec *key)
{
    return ARENA_FORMAT(owner, "%s, from %s to %s%s%s", dimension_description(key->unit),
                        with_base_unit(owner, key, key->min), with_base_unit(owner, key, key->max),
                        key->endless_word ? ", or " : "",
                        key->endless_word ? key->endless_word : "");
}

const char *key_describe(arena *owner, const key_spec *key)
{
    switch (key->type) {
    case KEY_COUNT:
        return key->min == key->max
                   ? ARENA_FORMAT(owner, "only %.0f in this version", key->min)
                   : ARENA_FORMAT(owner, "a whole number from %.0f to %.0f", key->min, key->max);
    case KEY_SEED:
        return "a whole number from 0 to 2^64 - 1";
    case KEY_QUANTITY:
        return describe_quantity(owner, key);
    case KEY_FLAG:
        return "true or false";
    case KEY_CHOICE:
        return ARENA_FORMAT(owner, key->choices[1] ? "one of %s" : "only %s in this version",
                            join_choices(owner, key, UINT32_MAX));
    case KEY_CHOICES:
        return ARENA_FORMAT(owner, "any of %s", join_choices(owner, key, UINT32_MAX));
    case KEY_IDS:
        return "ids, such as 7, 0..48 or [1, 2, 9]";
    case KEY_SOURCE:
        return ARENA_FORMAT(owner, "a name, or %s", describe_quantity(owner, key));
    case KEY_TEXT:
        return "text";
    case KEY_LIST:
        return "a list of entries";
    case KEY_MAPPING:
        return "names with values";
    case KEY_STRUCTURE:
        break;
    }
    return "a block of its own";
}

static bool refuse(const key_spec *key, setting value, const char *cause, const char *hint,
                   problem *error)
{
    arena scratch = {0};
    problem_report(error, PROBLEM_BAD_INPUT, value.at, "\"%.60s\" %s: %s takes %s%s", value.text,
                   cause, key->name, key_describe(&scratch, key), hint);
    arena_free(&scratch);
    return false;
}

static bool parse_whole(uint64_t *out, const key_spec *key, setting value, problem *error)
{
    double number = 0;
    const bool whole = number_parse_whole(out, value.text);
    if (whole && (key->type == KEY_SEED || ((double)*out >= key->min && (double)*out <= key->max)))
        return true;
    const bool integral = number_parse(&number, value.text) && number == floor(number);
    return refuse(key, value, integral ? "is out of range" : "is not a whole number",
                  quantity_suggestion(value.text, DIMENSION_NONE).text, error);
}

static bool parse_quantity(double *out, const key_spec *key, setting value, problem *error)
{
    if (key->endless_word && strcasecmp(value.text, key->endless_word) == 0) {
        *out = key->endless;
        return true;
    }
    const quantity_status status = quantity_parse(out, value.text, key->unit);
    if (status != QUANTITY_OK) {
        suggestion near = quantity_suggestion(value.text, key->unit);
        if (key->endless_word)
            suggestion_offer(&near, key->endless_word, key->endless_word);
        return refuse(key, value,
                      status == QUANTITY_WRONG_UNIT ? "has the wrong unit" : "is not a number",
                      near.text, error);
    }
    if (*out < key->min || *out > key->max)
        return refuse(key, value, "is out of range",
                      key->max <= 0 && -*out >= key->min && *out > 0 ? "; is a minus missing?" : "",
                      error);
    if (key->whole_ms && fabs(*out * 1000 - round(*out * 1000)) > 1e-6)
        return refuse(key, value, "is not a whole number of milliseconds", "", error);
    return true;
}

static bool parse_flag(bool *out, const key_spec *key, setting value, problem *error)
{
    static const char *const words[] = {"false", "true", "no", "yes", "off", "on"};
    suggestion near = suggestion_for(value.text);
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        *out = i % 2 == 1;
        if (strcasecmp(value.text, words[i]) == 0)
            return true;
        if (i < 2)
            suggestion_offer(&near, words[i], words[i]);
    }
    return refuse(key, value, "is not known", near.text, error);
}

static bool parse_choice(uint32_t *out, const key_spec *key, setting value, problem *error)
{
    suggestion near = suggestion_for(value.text);
    for (*out = 0; key->choices[*out]; ++*out) {
        if (strcasecmp(value.text, key->choices[*out]) == 0)
            return true;
        suggestion_offer(&near, key->choices[*out], key->choices[*out]);
    }
    refuse(key, value, "is not known", near.text, error);
    if (key->advice)
        problem_append(error, "%s %s", *near.text ? "" : ".", key->advice);
    return false;
}

static bool parse_choices(uint32_t *mask, const key_spec *key, setting value, problem *error)
{
    arena scratch = {0};
    const text_list list = list_split(&scratch, value.text);
    bool parsed = true;
    *mask = 0;
    for (size_t i = 0; parsed && i < list.count; i++) {
        uint32_t choice = 0;
        parsed = parse_choice(&choice, key, (setting){list.items[i], value.at}, error);
        *mask |= UINT32_C(1) << choice;
    }
    arena_free(&scratch);
    return parsed;
}

static bool parse_text(const char **out, const key_spec *key, setting value, problem *error)
{
    *out = value.text;
    if (*value.text == '\0')
        return BAD_INPUT(error, value.at, "%s needs a value", key->name);
    return text_is_printable(value.text) ||
           BAD_INPUT(error, value.at, "%s must be printable UTF-8 text", key->name);
}

static bool parse_ids(const char **out, setting value, problem *error)
{
    id_list list;
    *out = value.text;
    const bool parsed = id_list_parse(&list, value.text, value.at, error);
    free(list.ids);
    return parsed;
}

/* "-98 dB" is a quantity with the wrong unit, but "15-15-grid.txt" and "2nd floor" are names. */
static bool parse_source(quantity_or_name *out, const key_spec *key, setting value, problem *error)
{
    const quantity_status status = quantity_parse(&out->quantity, value.text, key->unit);
    out->name = NULL;
    const char *space = strchr(value.text, ' ');
    const bool negative = number_minus_length(value.text) > 0;
    if (status == QUANTITY_OK || (negative && *quantity_suggestion(value.text, key->unit).text) ||
        (status == QUANTITY_WRONG_UNIT && (negative || (space && unit_exists(space + 1)))))
        return parse_quantity(&out->quantity, key, value, error);
    return parse_text(&out->name, key, value, error);
}

bool key_parse(void *record, const key_spec *key, setting value, problem *error)
{
    void *field = (char *)record + key->offset;
    uint64_t count = 0;

    switch (key->type) {
    case KEY_TEXT:
        return parse_text(field, key, value, error);
    case KEY_COUNT:
        if (!parse_whole(&count, key, value, error))
            return false;
        *(uint32_t *)field = (uint32_t)count;
        return true;
    case KEY_SEED:
        return parse_whole(field, key, value, error);
    case KEY_QUANTITY:
        return parse_quantity(field, key, value, error);
    case KEY_FLAG:
        return parse_flag(field, key, value, error);
    case KEY_CHOICE:
        return parse_choice(field, key, value, error);
    case KEY_CHOICES:
        return parse_choices(field, key, value, error);
    case KEY_IDS:
        return parse_ids(field, value, error);
    case KEY_SOURCE:
        return parse_source(field, key, value, error);
    case KEY_LIST:
    case KEY_MAPPING:
    case KEY_STRUCTURE:
        break;
    }
    return BAD_INPUT(error, value.at, "%s cannot be given as a single value", key->name);
}

static const char *format_quantity(arena *owner, const key_spec *key, double value, bool with_unit)
{
    if (isinf(value))
        return key->endless_word;
    return with_unit ? with_base_unit(owner, key, value)
                     : ARENA_FORMAT(owner, "%s", number_format(value).text);
}

const char *key_format(arena *owner, const key_spec *key, const void *record, bool with_unit)
{
    const void *field = (const char *)record + key->offset;
    const quantity_or_name *source = NULL;

    switch (key->type) {
    case KEY_TEXT:
    case KEY_IDS:
        return *(const char *const *)field;
    case KEY_COUNT:
        return ARENA_FORMAT(owner, "%" PRIu32, *(const uint32_t *)field);
    case KEY_SEED:
        return ARENA_FORMAT(owner, "%" PRIu64, *(const uint64_t *)field);
    case KEY_QUANTITY:
        return format_quantity(owner, key, *(const double *)field, with_unit);
    case KEY_FLAG:
        return *(const bool *)field ? "true" : "false";
    case KEY_CHOICE:
        return key->choices[*(const uint32_t *)field];
    case KEY_CHOICES:
        return ARENA_FORMAT(owner, "[%s]", join_choices(owner, key, *(const uint32_t *)field));
    case KEY_SOURCE:
        source = field;
        return source->name ? source->name
                            : format_quantity(owner, key, source->quantity, with_unit);
    case KEY_LIST:
    case KEY_MAPPING:
    case KEY_STRUCTURE:
        break;
    }
    return "";
}
