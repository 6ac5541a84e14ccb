/* tinyake plot: draws the figures of result folders, and writes the report. */
#include <string.h>
#include <unistd.h>

#include "sim/cli/commands.h"
#include "sim/input/suggestion.h"
#include "sim/output/names.h"
#include "sim/output/plotted.h"
#include "sim/plot/delivery_timeline.h"
#include "sim/plot/map.h"
#include "sim/plot/metric_figures.h"
#include "sim/plot/timeline.h"
#include "sim/report/findings.h"
#include "sim/report/report.h"
#include "sim/scenario/caption.h"
#include "sim/scenario/subject.h"
#include "sim/stats/intervals.h"

#define COMMAND origin_of("tinyake plot")

enum {
    FIGURES_MAX = 16,
};

typedef struct {
    arena memory;
    results *loaded;
    results_set sources; /* the same */
    const char *out;
    figure_format format;
    figure figures[FIGURES_MAX];
    size_t count;
} job;

static figure *add_figure(job *self, const char *name)
{
    figure_open(&self->figures[self->count], name, self->format);
    return &self->figures[self->count++];
}

/* A script gets a path on each line, and a person one line for the figure. */
static void tell_saved(job *self, const figure *saved)
{
    const char *stem = arena_keep(&self->memory, path_join(self->out, saved->name));
    if (isatty(STDOUT_FILENO))
        printf("%s.{svg,png,pdf,gp,dat,caption.txt}\n", stem);
    else
        printf("%s.svg\n%s.png\n%s.pdf\n%s.gp\n%s.dat\n%s" PLOTTED_CAPTION_ENDING "\n", stem, stem,
               stem, stem, stem, stem);
}

/* A refusal comes before anything is written. */
static bool save_figures(job *self, problem *error)
{
    figure *const end = self->figures + self->count;
    for (const figure *each = self->figures; each < end; each++)
        if (!each->skipped && !plotted_check_figure(self->out, each->name, error))
            return false;
    if (!folder_exists(self->out) && !folder_create(self->out, 0777, error))
        return false;
    for (figure *each = self->figures; each < end; each++) {
        if (each->skipped)
            continue;
        if (!figure_save(each, self->out, error))
            return false;
        tell_saved(self, each);
    }
    return true;
}

/* Figures that were skipped for the same reason share a line. */
static void tell_skipped(const figure *figures, size_t count)
{
    fflush(stdout);
    for (size_t i = 0; i < count; i++) {
        const char *reason = figures[i].skipped;
        if (!reason)
            continue;
        fprintf(stderr, "Skipped %s", figures[i].name);
        while (i + 1 < count && figures[i + 1].skipped &&
               strcmp(figures[i + 1].skipped, reason) == 0)
            fprintf(stderr, " and %s", figures[++i].name);
        fprintf(stderr, ": %s.\n", reason);
    }
}

static bool add_figures_of_run(job *self, const arguments *given, problem *error)
{
    const study *held = &self->sources.all->study;
    uint64_t point = 0, run = 0;
    if (!arguments_index(&point, given->point, "--point", held->points, COMMAND, error) ||
        !arguments_index(&run, given->run, "--run", held->first.runs, COMMAND, error))
        return false;
    const run_view view = {self->sources.all, {(size_t)point, (uint32_t)run}};
    return (!held->has_readings ||
            delivery_timeline_figure(add_figure(self, "delivery"), view, error)) &&
           timeline_figure(add_figure(self, "timeline"), view, error) &&
           map_figure(add_figure(self, "map"), view, error);
}

static void add_figures_of_traffic(job *self)
{
    const results_set sources = self->sources;
    fates_figure(add_figure(self, "fates"), sources);
    latency_figure(add_figure(self, "latency"), sources);
    metric_figure(add_figure(self, "hops"), sources, metric_name(METRIC_HOPS),
                  chart_default_keys(sources));
    lifetime_figure(add_figure(self, "lifetime"), sources);
    if (!subject_lacks_keys(&sources.all->study))
        keys_figure(add_figure(self, "keys"), sources);
}

static bool plot_all(job *self, const arguments *given, problem *error)
{
    const results_set sources = self->sources;
    const bool alone = sources.count == 1;
    bool attacked = false, timed = true;
    for (const results *each = sources.all; each < sources.all + sources.count; each++) {
        attacked |= study_has_attackers(&each->study);
        timed &=
            !subject_lacks_keys(&each->study) && (each->study.first.outputs & OUTPUT_TIMELINE) != 0;
    }

    headline_figure(add_figure(self, RESULT_FIGURE), sources);
    if (sources.all->study.has_readings)
        add_figures_of_traffic(self);
    figure *energy = add_figure(self, "energy");
    energy_figure(energy, sources);
    const bool costed = !energy->skipped && !subject_lacks_keys(&sources.all->study);
    failures_figure(add_figure(self, "failures"), sources);
    if (alone && !add_figures_of_run(self, given, error))
        return false;
    if (attacked)
        exposure_figure(add_figure(self, "exposure"), sources);
    if (costed)
        handshake_figure(add_figure(self, "handshake"), sources);
    if ((timed && !time_to_key_figure(add_figure(self, TIME_TO_KEY_NAME), sources, error)) ||
        (alone && !plotted_check_report(self->out, error)) || !save_figures(self, error) ||
        (alone && !report_write(
                      &(report){sources.all, findings_of(self->loaded), self->figures, self->count},
                      self->out, error)))
        return false;
    tell_skipped(self->figures, self->count);
    if (alone)
        puts(arena_keep(&self->memory, path_join(self->out, RESULT_REPORT)));
    return true;
}

/* With several folders, a problem lies with one of them. */
static origin blame(const job *self, const results *source)
{
    return self->sources.count > 1 ? origin_of(source->folder) : COMMAND;
}

static bool check_metric(const results *source, const char *name, origin at, problem *error)
{
    if (series_find(&source->summary, name))
        return true;
    if (strcmp(name, SUMMARY_GAIN_NAME) == 0)
        return BAD_INPUT(error, at, SUMMARY_GAIN_NAME " needs a sweep of protocol.retransmissions");
    suggestion near = suggestion_for(name);
    suggestion_offer(&near, TIME_TO_KEY_NAME, TIME_TO_KEY_NAME);
    for (size_t i = 0; i < source->summary.count; i++)
        suggestion_offer(&near, source->summary.all[i].name, source->summary.all[i].name);
    problem_report(error, PROBLEM_BAD_INPUT, at, "unknown metric \"%.60s\"%s", name,
                   *near.text ? near.text : "; this folder has");
    for (size_t i = 0; !*near.text && i < source->summary.count; i++)
        problem_append(error, "%s %s", i > 0 ? "," : "", source->summary.all[i].name);
    return false;
}

static bool check_key(const results *source, const char *name, origin at, problem *error)
{
    const sweep *swept = &source->study.swept;
    if (sweep_find_named(swept, name))
        return true;
    suggestion near = suggestion_for(name);
    for (size_t i = 0; i < swept->count; i++) {
        const key_spec *known = swept->axes[i].spec;
        suggestion_offer(&near, known->name, known->name);
        suggestion_offer(&near, caption_key(known), known->name);
    }
    const char *others = swept->count > 0 ? "; this folder sweeps" : "; this folder has no sweep";
    problem_report(error, PROBLEM_BAD_INPUT, at, "\"%.60s\" is not a swept key%s", name,
                   *near.text ? near.text : others);
    for (size_t i = 0; !*near.text && i < swept->count; i++)
        problem_append(error, "%s %s", i > 0 ? "," : "", swept->axes[i].spec->name);
    return false;
}

static bool choose_keys(chart_keys *out, job *self, const char *list, problem *error)
{
    const results_set sources = self->sources;
    *out = list ? (chart_keys){0} : chart_default_keys(sources);
    for (char *rest = list ? ARENA_FORMAT(&self->memory, "%s", list) : NULL; rest;) {
        const char *name = strsep(&rest, ",");
        for (const results *each = sources.all; each < sources.all + sources.count; each++)
            if (!check_key(each, name, blame(self, each), error))
                return false;
        const key_spec *key = sweep_find_named(&sources.all->study.swept, name)->spec;
        if (out->count == CHART_KEYS_MAX || key == out->keys[0])
            return BAD_INPUT(error, COMMAND, "--against takes one key, or two different ones");
        out->keys[out->count++] = key;
    }
    return true;
}

static bool add_metric_figure(job *self, const arguments *given, problem *error)
{
    const results_set sources = self->sources;
    const char *shown =
        given->metric ? given->metric : metric_name(subject_headline(&sources.all->study));
    chart_keys against;
    for (const results *each = sources.all; each < sources.all + sources.count; each++)
        if (!check_metric(each, shown, blame(self, each), error))
            return false;
    if (!choose_keys(&against, self, given->against, error))
        return false;

    const char *usual = shown;
    for (size_t i = 0; i < against.count; i++)
        usual = ARENA_FORMAT(&self->memory, "%s-%s", usual, against.keys[i]->name);
    if (!given->name && !plotted_is_name(usual))
        return BAD_INPUT(error, COMMAND, "\"%.120s\" cannot name a file; give --name", usual);
    metric_figure(add_figure(self, given->name ? given->name : usual), sources, shown, against);
    return true;
}

static bool plot_one(job *self, const arguments *given, problem *error)
{
    const bool is_time = given->metric && strcmp(given->metric, TIME_TO_KEY_NAME) == 0;
    if (is_time && given->against)
        return BAD_INPUT(error, COMMAND, TIME_TO_KEY_NAME " is drawn against time, not a key");
    if (is_time ? !time_to_key_figure(add_figure(self, given->name ? given->name : given->metric),
                                      self->sources, error)
                : !add_metric_figure(self, given, error))
        return false;
    return self->figures->skipped ? FAILED(error, "nothing to plot: %s", self->figures->skipped)
                                  : save_figures(self, error);
}

static bool parse_width(double *inches, const char *text, problem *error)
{
    static const struct {
        const char *name;
        double per_inch;
    } units[] = {{"in", 1}, {"cm", 2.54}, {"mm", 25.4}, {"pt", 72.27 /* TeX's */}};
    char number[32] = "";
    const size_t length = strspn(text, "0123456789.");
    snprintf(number, sizeof number, "%.*s", (int)length, text);
    for (size_t i = 0; i < COUNT_OF(units); i++)
        if (strcmp(text + length + (text[length] == ' '), units[i].name) == 0 &&
            number_parse(inches, number)) {
            *inches /= units[i].per_inch;
            if (*inches >= FIGURE_WIDTH_MIN && *inches <= FIGURE_WIDTH_MAX)
                return true;
        }
    return BAD_INPUT(error, COMMAND,
                     "--width takes a length from %gin to %gin, in in, cm, mm or pt, not \"%.40s\"",
                     FIGURE_WIDTH_MIN, FIGURE_WIDTH_MAX, text);
}

static bool check_options(const arguments *given, bool just_one, problem *error)
{
    if ((just_one || given->operand_count > 1) && (given->point || given->run))
        return BAD_INPUT(error, COMMAND,
                         "--point and --run are for the timeline and the map, not for %s",
                         just_one ? "--metric, --against or --name" : "several folders");
    if (given->operand_count > 1 && !given->out)
        return BAD_INPUT(error, COMMAND, "several folders need --out DIR, for their figures");
    if (given->out && file_exists(given->out) && !folder_exists(given->out))
        return BAD_INPUT(error, origin_of(given->out), "it is not a folder");
    return !given->name || plotted_is_name(given->name) ||
           BAD_INPUT(error, COMMAND,
                     "--name takes up to %d letters, digits, \"_\", \"-\" and \".\", and does "
                     "not start with the last two; --out chooses the folder",
                     PLOTTED_NAME_MAX);
}

static bool plot(const arguments *given, problem *error)
{
    const bool just_one = given->metric || given->against || given->name;
    job self = {.out = given->out ? given->out : given->operands[0],
                .format = {FIGURE_WIDTH_DEFAULT, (given->given & OPTION_BARE) != 0}};
    if (!check_options(given, just_one, error) ||
        (given->width && !parse_width(&self.format.width, given->width, error)))
        return false;

    results *loaded = self.loaded = ARENA_ARRAY(&self.memory, results, given->operand_count);
    self.sources = (results_set){loaded, given->operand_count};
    const bool done = results_load_all(loaded, given->operands, given->operand_count, error) &&
                      (just_one ? plot_one : plot_all)(&self, given, error);
    for (size_t i = 0; i < self.count; i++)
        figure_free(&self.figures[i]);
    for (size_t i = 0; i < given->operand_count; i++) {
        const char *caveat = done ? results_caveat(&self.memory, &loaded[i]) : NULL;
        if (caveat)
            fprintf(stderr, "%s: %s\n", loaded[i].folder, caveat);
        results_free(&loaded[i]);
    }
    arena_free(&self.memory);
    return done;
}

const command command_plot = {
    .name = "plot",
    .synopsis = " DIR... [--out DIR] [--metric NAME] [--against KEY[,KEY]] [--name STEM] "
                "[--width 3.5in] [--bare] [--point P] [--run R]",
    .purpose = "Draw the figures of a result folder, and gather them in report.html.",
    .details =
        "Each figure comes as SVG, PNG and PDF, with its gnuplot script, data and caption.\n"
        "If you name several folders, each figure shows them together. The timeline, the time\n"
        "to a key and the map need a run with --set outputs=nodes,links,timeline.\n\n"
        "  --out DIR           write here, and not into the result folder\n"
        "  --metric NAME       draw only this metric of summary.csv, or time_to_key\n"
        "  --against KEY       the swept key on the x axis; by default retransmissions, or else\n"
        "                      the last one. KEY,KEY gives a heat map\n"
        "  --name STEM         name the files STEM.svg and so on; by default METRIC-KEY\n"
        "  --width LENGTH      the width of a figure (in, cm, mm or pt); by default 6in\n"
        "  --bare              leave out the title and the caption, as for a paper\n"
        "  --point P, --run R  the run that the timeline and the map show; by default 0 and 0\n"
        "\nexample: tinyake plot out/quickstart\n"
        "         tinyake plot out/a out/b --out paper --metric half_keyed_s --width 3.3in "
        "--bare\n",
    .options = OPTION_POINT | OPTION_RUN | OPTION_METRIC | OPTION_AGAINST | OPTION_NAME |
               OPTION_OUT | OPTION_WIDTH | OPTION_BARE,
    .operands = 1,
    .last_repeats = true,
    .run = plot,
};
