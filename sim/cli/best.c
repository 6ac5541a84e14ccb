/* tinyake best: finds the cheapest point of a study that meets a target. */
#include <string.h>

#include "sim/advice/deaths.h"
#include "sim/analysis/ranking.h"
#include "sim/cli/commands.h"
#include "sim/cli/point_table.h"
#include "sim/output/names.h"
#include "sim/plot/wording.h"

#define COMMAND origin_of("tinyake best")

enum {
    RIVALS_SHOWN = 4, /* of each kind */
};

typedef struct {
    const question *asked;
    const ranking *ranks;
    point_table table;
    size_t runs_wanted; /* the fewest that would settle something; 0 if none would */
} answer;

static bool read_question(question *out, results *source, const arguments *given, problem *error)
{
    arena *owner = &source->memory;
    target *targets = ARENA_ARRAY(owner, target, given->condition_count);
    *out = (question){targets, given->condition_count, .most = given->most != NULL};
    for (size_t i = 0; i < given->condition_count; i++)
        if (!target_read(&targets[i], source, given->conditions[i],
                         origin_of(ARENA_FORMAT(owner, "--where %s", given->conditions[i])), error))
            return false;
    const char *objective = out->most ? given->most : given->least;
    return outcome_read(
        &out->objective, source, objective,
        origin_of(ARENA_FORMAT(owner, "--%s %s", out->most ? "most" : "least", objective)), error);
}

/* Those of the targets, then the objective. Null if another column has it already. */
static const outcome *outcome_in_column(const question *asked, size_t column)
{
    const outcome *own =
        column < asked->target_count ? &asked->targets[column].of : &asked->objective;
    for (size_t i = 0; !own->axis && i < column; i++)
        if (!asked->targets[i].of.axis && strcmp(asked->targets[i].of.name, own->name) == 0)
            return NULL;
    return own->axis ? NULL : own;
}

static answer begin_answer(const question *asked, const ranking *ranks, bool is_csv)
{
    answer self = {asked, ranks, point_table_begin(asked->objective.study, NULL, is_csv), 0};
    for (size_t column = 0; column <= asked->target_count; column++) {
        const outcome *shown = outcome_in_column(asked, column);
        if (shown)
            point_table_head_estimate(&self.table, shown->name);
    }
    return self;
}

static void add_point(answer *self, size_t point)
{
    point_table_row(&self->table, point);
    for (size_t column = 0; column <= self->asked->target_count; column++) {
        const outcome *shown = outcome_in_column(self->asked, column);
        if (shown)
            point_table_estimate(&self->table,
                                 outcome_interval(shown, point, outcome_sample(shown, point)));
        if (shown && outcome_is_bound(shown, point))
            point_table_remark(&self->table,
                               ARENA_FORMAT(&self->table.memory,
                                            "or more: none died in %u of %u runs",
                                            shown->outlasted[point], shown->study->first.runs));
    }
}

static void add_doubt(answer *self, const char *doubt, size_t runs)
{
    if (runs > 0 && (self->runs_wanted == 0 || runs < self->runs_wanted))
        self->runs_wanted = runs;
    point_table_text(&self->table, runs > 0
                                       ? ARENA_FORMAT(&self->table.memory,
                                                      "%s; about %zu runs would tell", doubt, runs)
                                       : doubt);
}

static void add_runner_up(answer *self, const ranked_point *rival)
{
    const size_t point = rival->point;
    const outcome *objective = &self->asked->objective;
    const size_t best = self->ranks->best->point;
    const estimate gap = outcome_less(objective, NULL,
                                      self->asked->most ? (point_pair){best, point, NULL}
                                                        : (point_pair){point, best, NULL});
    arena *owner = &self->table.memory;
    const char *worse =
        ARENA_FORMAT(owner, "%s %s", wording_of_estimate(owner, series_value_of(gap)),
                     self->asked->most ? "less" : "more");

    add_point(self, point);
    if (rival->hidden_runs > self->ranks->best->hidden_runs)
        point_table_text(
            &self->table,
            ARENA_FORMAT(owner, "ranks lower, as %s is empty in more runs", objective->name));
    else if (outcome_is_bound(objective, self->asked->most ? point : best))
        point_table_text(&self->table, "may be better; a longer duration would tell");
    else if (gap.mean == 0 && gap.sd == 0)
        point_table_text(&self->table, "the same in every run");
    else if (gap.low > 0)
        point_table_text(&self->table, worse);
    else
        add_doubt(self, ARENA_FORMAT(owner, "%s, which may be chance", worse),
                  ranking_runs_to_separate(self->asked, point, best));
}

static void add_runners_up(answer *self)
{
    const ranking *ranks = self->ranks;
    size_t shown = 0;
    for (const ranked_point *each = ranks->best + 1; each < ranks->each + ranks->count; each++)
        if (each->verdict == TARGET_MET && shown++ < RIVALS_SHOWN)
            add_runner_up(self, each);
}

/* The points that may meet the targets, and would then be the answer. */
static size_t count_open(const ranking *ranks)
{
    size_t count = 0;
    for (const ranked_point *each = ranks->each;
         each < ranks->each + ranks->count && each != ranks->best; each++)
        count += each->verdict == TARGET_OPEN;
    return count;
}

static void add_open(answer *self, size_t count)
{
    for (const ranked_point *each = self->ranks->each; count > 0; each++) {
        if (each->verdict != TARGET_OPEN)
            continue;
        count--;
        add_point(self, each->point);
        add_doubt(self, "may meet the target", ranking_runs_to_settle(self->asked, each->point));
    }
}

/* As one word for a shell, in a command that the user may paste. */
static void print_path(const char *path)
{
    const bool is_plain = !path[strspn(path, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
                                             "0123456789_-./")];
    fputs(is_plain ? "" : "'", stdout);
    for (const char *c = path; *c; c++)
        printf(*c == '\'' ? "'\\%c'" : "%c", *c);
    fputs(is_plain ? "" : "'", stdout);
}

static void print_next_step(const char *folder, size_t runs)
{
    fputs("\nMore runs may change the answer. This adds them:\n  tinyake run ", stdout);
    print_path(folder);
    fputs("/" RESULT_SCENARIO " --out ", stdout);
    print_path(folder);
    printf(" --set runs=%zu --extend\n", runs);
}

static const char *wording_of_question(arena *owner, const question *asked)
{
    const char *sought = asked->objective.name;
    for (size_t i = 0; i < asked->target_count; i++)
        sought = ARENA_FORMAT(owner, "%s %s %s", sought, i > 0 ? "and" : "where",
                              asked->targets[i].text);
    return sought;
}

static void print_heading(const question *asked, const ranking *ranks)
{
    const study *source = asked->objective.study;
    arena scratch = {0};
    const char *sought = wording_of_question(&scratch, asked);
    printf("%s: the %s %s\n  %s\n", source->first.name, asked->most ? "most" : "least", sought,
           wording_of_basis(&scratch, source));
    point_table_print_assumption(source, false, sought);
    printf("  %zu of %zu points qualify\n\n", ranks->met, source->points);
    arena_free(&scratch);
}

/* `folder` is null if it cannot be extended. */
static void print_answer(const question *asked, const ranking *ranks, const char *folder)
{
    const size_t open = count_open(ranks);
    answer self = begin_answer(asked, ranks, false);
    point_table_text(&self.table, "verdict");
    if (ranks->best) {
        add_point(&self, ranks->best->point);
        point_table_text(&self.table, "the best");
        add_runners_up(&self);
    }
    add_open(&self, open < RIVALS_SHOWN ? open : RIVALS_SHOWN);
    const ranked_point *nearest = ranks->best || open > 0 ? NULL : ranking_nearest(ranks, asked);
    if (nearest) {
        add_point(&self, nearest->point);
        point_table_text(&self.table, "misses the target, but comes nearest");
    }
    print_heading(asked, ranks);
    point_table_print(&self.table);
    if (open > RIVALS_SHOWN)
        printf("(and %zu more that may meet the target)\n", open - RIVALS_SHOWN);
    if (folder && self.runs_wanted > 0)
        print_next_step(folder, self.runs_wanted);
}

static void print_csv(const question *asked, const ranking *ranks)
{
    const size_t open = count_open(ranks);
    answer self = begin_answer(asked, ranks, true);
    if (ranks->best)
        add_point(&self, ranks->best->point);
    point_table_print_assumption(asked->objective.study, true,
                                 wording_of_question(&self.table.memory, asked));
    point_table_print(&self.table);
    if (ranks->best && open > 0)
        fprintf(stderr, "tinyake best: with more runs, %zu better point%s may meet the target\n",
                open, open == 1 ? "" : "s");
}

static const char *reason_for_none(const question *asked, const ranking *ranks)
{
    if (ranks->count == 0)
        return ": none has the swept values asked for and a value to rank it by";
    if (count_open(ranks) == 0)
        return "";
    return asked->objective.study->first.runs == 1
               ? ": a single run has no interval to judge by"
               : " with its whole interval, but more runs may show that one does";
}

static void warn_of_survivors(const question *asked)
{
    for (size_t column = 0; column <= asked->target_count; column++) {
        const outcome *shown = outcome_in_column(asked, column);
        if (shown && outcome_caveat(shown))
            fprintf(stderr, "tinyake best: %s\n", outcome_caveat(shown));
    }
}

static bool choose(results *source, const arguments *given, problem *error)
{
    question asked;
    if (!read_question(&asked, source, given, error))
        return false;
    const ranking ranks = ranking_make(&source->memory, &asked);
    const char *caveat = results_caveat(&source->memory, source);
    if (caveat)
        fprintf(stderr, "%s\n", caveat);
    warn_of_survivors(&asked);
    deaths_tell_beside(stderr, source, wording_of_question(&source->memory, &asked));
    if (given->given & OPTION_CSV)
        print_csv(&asked, &ranks);
    else if (ranks.count > 0)
        print_answer(&asked, &ranks, caveat ? NULL : source->folder);
    fflush(stdout);

    if (!ranks.best)
        problem_report(error, PROBLEM_FAILED, COMMAND, "no point meets the target%s",
                       reason_for_none(&asked, &ranks));
    return ranks.best != NULL;
}

static bool best(const arguments *given, problem *error)
{
    if (!given->least == !given->most)
        return BAD_INPUT(error, COMMAND, "give either --least or --most, such as --least cpu_s");
    results source;
    const bool done =
        results_load(&source, given->operands[0], error) && choose(&source, given, error);
    results_free(&source);
    return done;
}

const command command_best = {
    .name = "best",
    .synopsis = " DIR [--where CONDITION]... (--least WHAT | --most WHAT) [--csv]",
    .purpose = "Find the cheapest point of a study that meets a target.",
    .details =
        "A point is one combination of the swept values.\n\n"
        "  --where CONDITION  a limit such as 'secure_ratio>=0.95', which the whole 95% interval\n"
        "                     must meet; or a swept value, such as case=flooded\n"
        "  --least WHAT       what to minimize: a metric, a sum such as compute_mj+radio_mj, or a\n"
        "                     swept key\n"
        "  --most WHAT        what to maximize instead\n"
        "  --csv              print only the chosen point, as a header and one row\n"
        "\nA point at which a time or an amount is empty in some runs meets no limit on it, and\n"
        "ranks below those at which it is empty in fewer.\n"
        "\nThe exit status is 1 if no point qualifies.\n"
        "\nexample: tinyake best out/quickstart --where 'secure_ratio>=0.9' --least compute_mj\n",
    .options = OPTION_WHERE | OPTION_OBJECTIVE | OPTION_CSV,
    .operands = 1,
    .run = best,
};
