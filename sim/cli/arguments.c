/* Parses the command line. getopt_long is not used, because it accepts abbreviations: each new
 * option could then break a script that worked before. */
#include "sim/cli/arguments.h"

#include <string.h>

#include "sim/input/suggestion.h"

typedef struct {
    const char *name;
    option_set flag;
    bool takes_value;
    size_t field; /* of `arguments`, for the value; 0 if it has none of its own */
} option_spec;

#define VALUE_IN(name) true, offsetof(arguments, name)

static const option_spec options[] = {
    {"--load", OPTION_LOAD, true, 0},
    {"--out", OPTION_OUT, VALUE_IN(out)},
    {"--set", OPTION_SET, true, 0},
    {"--sweep", OPTION_SWEEP, true, 0},
    {"--jobs", OPTION_JOBS, VALUE_IN(jobs)},
    {"--force", OPTION_FORCE, false, 0},
    {"--extend", OPTION_EXTEND, false, 0},
    {"--where", OPTION_WHERE, true, 0},
    {"--least", OPTION_OBJECTIVE, VALUE_IN(least)},
    {"--most", OPTION_OBJECTIVE, VALUE_IN(most)},
    {"--per", OPTION_PER, VALUE_IN(per)},
    {"--marginal", OPTION_MARGINAL, false, 0},
    {"--quotient", OPTION_QUOTIENT, false, 0},
    {"--quiet", OPTION_QUIET, false, 0},
    {"--curve", OPTION_CURVE, VALUE_IN(curve)},
    {"--compressed", OPTION_COMPRESSED, false, 0},
    {"--firmware", OPTION_FIRMWARE, VALUE_IN(firmware)},
    {"--channel", OPTION_CHANNEL, VALUE_IN(channel)},
    {"--scenario", OPTION_SCENARIO, VALUE_IN(scenario)},
    {"--cooja", OPTION_COOJA, false, 0},
    {"--port", OPTION_PORT, VALUE_IN(port)},
    {"--slow", OPTION_SLOW, false, 0},
    {"--shard", OPTION_SHARD, VALUE_IN(shard)},
    {"--point", OPTION_POINT, VALUE_IN(point)},
    {"--run", OPTION_RUN, VALUE_IN(run)},
    {"--metric", OPTION_METRIC, VALUE_IN(metric)},
    {"--against", OPTION_AGAINST, VALUE_IN(against)},
    {"--name", OPTION_NAME, VALUE_IN(name)},
    {"--width", OPTION_WIDTH, VALUE_IN(width)},
    {"--bare", OPTION_BARE, false, 0},
    {"--pair", OPTION_PAIR, VALUE_IN(pair)},
    {"--node", OPTION_NODE, VALUE_IN(node)},
    {"--cost", OPTION_COST, VALUE_IN(cost)},
    {"--neighbors", OPTION_NEIGHBORS, VALUE_IN(neighbors)},
    {"--csv", OPTION_CSV, false, 0},
    {"--help", OPTION_HELP, false, 0},
    {"-h", OPTION_HELP, false, 0},
};

static const option_spec *find_option(const char *name, option_set allowed, origin command,
                                      problem *error)
{
    suggestion near = suggestion_for(name);
    for (const option_spec *option = options; option < options + COUNT_OF(options); option++) {
        if (option->flag != OPTION_LOAD && !(option->flag & allowed))
            continue;
        if (strcmp(option->name, name) == 0)
            return option;
        suggestion_offer(&near, option->name, option->name);
    }
    problem_report(error, PROBLEM_BAD_INPUT, command, "unknown option \"%.60s\"%s", name,
                   *near.text ? near.text : "; see --help");
    return NULL;
}

static void store(arguments *out, const option_spec *option, const char *value)
{
    out->given |= option->flag;
    if (option->field)
        memcpy((char *)out + option->field, &value, sizeof value);
    else if (option->flag == OPTION_WHERE)
        out->conditions[out->condition_count++] = value;
    else if (option->flag == OPTION_LOAD)
        out->plugins[out->plugin_count++] = value;
    else if (option->takes_value)
        out->changes[out->change_count++] = (study_change){option->flag == OPTION_SWEEP, value};
}

bool arguments_parse(arguments *out, arena *owner, char *const *words, option_set allowed,
                     origin command, problem *error)
{
    size_t count = 0;
    while (words[count])
        count++;
    *out = (arguments){.changes = ARENA_ARRAY(owner, study_change, count),
                       .conditions = ARENA_ARRAY(owner, const char *, count),
                       .plugins = ARENA_ARRAY(owner, const char *, count),
                       .operands = ARENA_ARRAY(owner, const char *, count)};

    for (bool options_ended = false; *words; words++) {
        if (options_ended || **words != '-') {
            out->operands[out->operand_count++] = *words;
            continue;
        }
        options_ended = strcmp(*words, "--") == 0;
        if (options_ended)
            continue;

        char *value = ARENA_FORMAT(owner, "%s", *words);
        const option_spec *option = find_option(strsep(&value, "="), allowed, command, error);
        if (!option)
            return false;
        if (value && !option->takes_value)
            return BAD_INPUT(error, command, "%s takes no value", option->name);
        if (!value && option->takes_value && words[1] && strncmp(words[1], "--", 2) != 0)
            value = *++words;
        if (option->takes_value && (!value || *value == '\0'))
            return BAD_INPUT(error, command, "%s needs a value", option->name);
        store(out, option, value);
    }
    return true;
}

bool arguments_index(uint64_t *out, const char *text, const char *option, uint64_t count,
                     origin command, problem *error)
{
    *out = 0;
    return !text || (number_parse_whole(out, text) && *out < count) ||
           BAD_INPUT(error, command, "%s takes a whole number from 0 to %llu here, not \"%.40s\"",
                     option, (unsigned long long)count - 1, text);
}
