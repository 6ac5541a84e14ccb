/* tinyake compare: compares the points of a study, run by run. */
#include <string.h>

#include "sim/advice/deaths.h"
#include "sim/analysis/target.h"
#include "sim/cli/commands.h"
#include "sim/cli/point_table.h"
#include "sim/plot/wording.h"
#include "sim/scenario/curves.h"
#include "sim/scenario/subject.h"

#define COMMAND origin_of("tinyake compare")

typedef struct {
    outcome top, bottom;    /* the second has no name without --per */
    const sweep_axis *axis; /* null without --against */
    bool is_fixed;          /* whether the baseline is one step, and not the step before */
    size_t step;
    bool is_marginal, is_quotient;
} contrast;

static bool read_baseline(contrast *self, results *source, const char *text, problem *error)
{
    char *value = ARENA_FORMAT(&source->memory, "%s", text);
    self->axis = target_find_axis(&source->study, strsep(&value, "="), COMMAND, error);
    self->is_fixed = value != NULL;
    return self->axis &&
           (!value || target_find_step(&self->step, self->axis, value, COMMAND, error));
}

/* False for the first step, if each is compared with the one before. */
static bool find_baseline(size_t *out, const contrast *self, size_t point)
{
    const sweep *swept = &self->top.study->swept;
    const size_t own = sweep_index_at(swept, self->axis, point);
    const size_t stride = sweep_stride(swept, self->axis);
    *out = point - own * stride + (self->is_fixed ? self->step : own - 1) * stride;
    return self->is_fixed || own > 0;
}

/* The first point that has a step of the key stands for that step, over all other keys. */
static bool has_row(const contrast *self, size_t point)
{
    const sweep *swept = &self->top.study->swept;
    return !self->is_marginal ||
           point == sweep_index_at(swept, self->axis, point) * sweep_stride(swept, self->axis);
}

static void print_heading(const contrast *self, results *source)
{
    arena *owner = &source->memory;
    const sweep *swept = &source->study.swept;
    printf("%s: %s%s%s", source->study.first.name, self->top.name, self->bottom.name ? " per " : "",
           self->bottom.name ? self->bottom.name : "");
    if (self->axis)
        printf(", %s the same runs at %s %s",
               self->is_quotient   ? "divided by that of"
               : self->bottom.name ? "each less"
                                   : "less",
               self->is_fixed ? self->axis->spec->name : "the value before of",
               self->is_fixed ? wording_of_step(owner, self->axis, self->step)
                              : self->axis->spec->name);
    for (size_t i = 0, said = 0; self->is_marginal && i < swept->count; i++)
        if (&swept->axes[i] != self->axis)
            printf("%s%s", said++ > 0 ? ", " : "\n  averaged over ", swept->axes[i].spec->name);
    printf("\n  %s\n", wording_of_basis(owner, &source->study));
}

static void print_caveats(const contrast *self, results *source)
{
    const char *const caveats[] = {
        results_caveat(&source->memory, source), outcome_caveat(&self->top),
        outcome_caveat(&self->bottom) != outcome_caveat(&self->top) ? outcome_caveat(&self->bottom)
                                                                    : NULL,
        self->is_marginal && curves_are_mixed(&source->study)
            ? "The points of this study differ in their curve; set "
              "protocol.curve to compare on one."
            : NULL};
    for (size_t i = 0; i < COUNT_OF(caveats); i++)
        if (caveats[i])
            fprintf(stderr, "%s\n", caveats[i]);
    deaths_tell_beside(stderr, source, self->top.name);
}

static void head_combinations(point_table *table)
{
    point_table_text(table, "combinations");
    if (!table->is_csv)
        return;
    point_table_text(table, "combinations_complete");
    point_table_text(table, "combinations_swept");
}

static void add_combinations(point_table *table, combination_counts counts)
{
    arena *owner = &table->memory;
    if (table->is_csv) {
        const size_t numbers[] = {counts.used, counts.complete, counts.swept};
        for (size_t i = 0; i < COUNT_OF(numbers); i++)
            point_table_text(table, ARENA_FORMAT(owner, "%zu", numbers[i]));
        return;
    }
    const char *text = ARENA_FORMAT(owner, "%zu of %zu", counts.used, counts.swept);
    point_table_text(table,
                     counts.complete < counts.used
                         ? ARENA_FORMAT(owner, "%s (%zu in every run)", text, counts.complete)
                         : text);
}

static void print_contrast(const contrast *self, results *source, bool is_csv)
{
    const sweep_axis *marginal = self->is_marginal ? self->axis : NULL;
    const outcome *per = self->bottom.name ? &self->bottom : NULL;
    point_table table = point_table_begin(&source->study, marginal, is_csv);
    point_table_head_estimate(&table, per || self->is_quotient ? "quotient"
                                      : self->axis             ? "difference"
                                                               : "mean");
    if (marginal)
        head_combinations(&table);
    for (size_t point = 0; point < source->study.points; point++) {
        point_pair at = {point, point, marginal};
        if (!has_row(self, point) ||
            (self->axis && (!find_baseline(&at.baseline, self, point) || at.baseline == point)))
            continue;
        point_table_row(&table, point);
        point_table_estimate(
            &table, (self->is_quotient ? outcome_over : outcome_less)(&self->top, per, at));
        if (!marginal &&
            (outcome_is_bound(&self->top, point) || outcome_is_bound(&self->top, at.baseline)))
            point_table_remark(&table, "counts runs in which none died");
        if (marginal)
            add_combinations(&table, outcome_combinations(&self->top, per, at));
    }
    print_caveats(self, source);
    if (!is_csv)
        print_heading(self, source);
    point_table_print_assumption(
        &source->study, is_csv,
        ARENA_FORMAT(&table.memory, "%s %s", self->top.name, per ? per->name : ""));
    if (!is_csv)
        putchar('\n');
    point_table_print(&table);
}

static bool compare(const arguments *given, problem *error)
{
    results source;
    contrast asked = {.is_marginal = given->given & OPTION_MARGINAL,
                      .is_quotient = given->given & OPTION_QUOTIENT};
    if ((asked.is_marginal || asked.is_quotient) && !given->against)
        return BAD_INPUT(error, COMMAND,
                         "%s needs --against KEY[=VALUE], to say what to compare with",
                         asked.is_marginal ? "--marginal" : "--quotient");
    const bool read =
        results_load(&source, given->operands[0], error) &&
        outcome_read(&asked.top, &source,
                     given->metric ? given->metric : metric_name(subject_headline(&source.study)),
                     COMMAND, error) &&
        (!given->per || outcome_read(&asked.bottom, &source, given->per, COMMAND, error)) &&
        (!given->against || read_baseline(&asked, &source, given->against, error));
    if (read)
        print_contrast(&asked, &source, given->given & OPTION_CSV);
    results_free(&source);
    return read;
}

const command command_compare = {
    .name = "compare",
    .synopsis = " DIR [--metric WHAT] [--per WHAT] [--against KEY[=VALUE]] [--marginal] "
                "[--quotient] [--csv]",
    .purpose = "Compare the points of a study run by run, with 95% intervals.",
    .details =
        "  --metric WHAT          a metric, or a sum such as compute_mj+radio_mj; by default the\n"
        "                         secure ratio, or with traffic the delivery ratio\n"
        "  --per WHAT             divide its mean by the mean of another metric or sum\n"
        "  --against KEY[=VALUE]  show the difference from the same runs at this value of a swept\n"
        "                         key. Without a value, compare with the key's previous value\n"
        "  --marginal             with --against: one row for each value of that key, averaged\n"
        "                         over the other swept keys\n"
        "  --quotient             with --against: divide instead of subtracting, so that 4.4 "
        "means\n"
        "                         4.4 times as much\n"
        "  --csv                  print CSV\n"
        "\nexample: tinyake compare out/quickstart --metric radio_mj --against "
        "protocol.retransmissions=0\n",
    .options = OPTION_METRIC | OPTION_PER | OPTION_AGAINST | OPTION_MARGINAL | OPTION_QUOTIENT |
               OPTION_CSV,
    .operands = 1,
    .run = compare,
};
