/* tinyake compare: compares the points of a study, run by run. */
#include <string.h>

#include "sim/analysis/target.h"
#include "sim/cli/commands.h"
#include "sim/cli/point_table.h"
#include "sim/plot/wording.h"

#define COMMAND origin_of("tinyake compare")

typedef struct {
    outcome top, bottom;    /* the second has no name without --per */
    const sweep_axis *axis; /* null without --against */
    bool is_fixed;          /* whether the baseline is one step, and not the step before */
    size_t step;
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

static estimate estimate_at(const contrast *self, size_t point, const size_t *baseline)
{
    const outcome *top = &self->top;
    if (self->bottom.name)
        return outcome_quotient(top, &self->bottom, point, baseline);
    return baseline ? outcome_interval_of_difference(top, outcome_difference(top, point, *baseline))
                    : outcome_interval(top, outcome_sample(top, point));
}

static void print_heading(const contrast *self, results *source)
{
    arena *owner = &source->memory;
    printf("%s: %s%s%s", source->study.first.name, self->top.name, self->bottom.name ? " per " : "",
           self->bottom.name ? self->bottom.name : "");
    if (self->axis)
        printf(", %sless the same runs at %s %s", self->bottom.name ? "each " : "",
               self->is_fixed ? self->axis->spec->name : "the value before of",
               self->is_fixed ? wording_of_step(owner, self->axis, self->step)
                              : self->axis->spec->name);
    printf("\n  %s\n\n", wording_of_basis(owner, &source->study));
}

static void print_contrast(const contrast *self, results *source, bool is_csv)
{
    const char *caveat = results_caveat(&source->memory, source);
    if (caveat)
        fprintf(stderr, "%s\n", caveat);
    point_table table = point_table_begin(&source->study, is_csv);
    const char *name = self->bottom.name ? "quotient" : self->axis ? "difference" : "mean";
    point_table_head_estimate(&table, name);
    for (size_t point = 0; point < source->study.points; point++) {
        size_t baseline = 0;
        if (self->axis && (!find_baseline(&baseline, self, point) || baseline == point))
            continue;
        point_table_row(&table, point);
        point_table_estimate(&table, estimate_at(self, point, self->axis ? &baseline : NULL));
    }
    if (!is_csv)
        print_heading(self, source);
    point_table_print(&table);
}

static bool compare(const arguments *given, problem *error)
{
    results source;
    contrast asked = {0};
    const bool read =
        results_load(&source, given->operands[0], error) &&
        outcome_read(&asked.top, &source,
                     given->metric ? given->metric
                                   : metric_name(metric_headline(study_makes_keys(&source.study))),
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
    .synopsis = " DIR [--metric WHAT] [--per WHAT] [--against KEY[=VALUE]] [--csv]",
    .purpose = "Compare the points of a study run by run, with 95% intervals.",
    .details =
        "  --metric WHAT          a metric, or a sum such as compute_mj+radio_mj; by default the\n"
        "                         secure ratio\n"
        "  --per WHAT             divide its mean by the mean of another metric or sum\n"
        "  --against KEY[=VALUE]  show the difference from the same runs at this value of a swept\n"
        "                         key. Without a value, compare with the key's previous value\n"
        "  --csv                  print CSV\n"
        "\nexample: tinyake compare out/quickstart --metric radio_mj --against "
        "protocol.retransmissions=0\n",
    .options = OPTION_METRIC | OPTION_PER | OPTION_AGAINST | OPTION_CSV,
    .operands = 1,
    .run = compare,
};
