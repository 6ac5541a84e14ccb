/* A row for each point of a sweep, or without a sweep for each metric. */
#include "sim/report/report.h"

#include <string.h>

#include "sim/output/names.h"
#include "sim/output/results.h"
#include "sim/plot/label.h"
#include "sim/plot/wording.h"
#include "sim/report/html.h"
#include "sim/scenario/caption.h"
#include "sim/scenario/subject.h"
#include "sim/stats/intervals.h"

enum {
    POINTS_MAX = 200,
    LEADING_MAX = 6,
    VALUE_LENGTH_MAX = 70,
};

enum {
    HEADING_LENGTH = 12, /* of each of its lines, unless one word is longer */
    TEXT_LENGTH_MAX = 60,
};

static void put_text(FILE *out, const char *text)
{
    /* After the end of a row, a bracket or a star would belong to that command. */
    static const char *const escapes[][2] = {
        {"\\", "\\textbackslash{}"},
        {"~", "\\textasciitilde{}"},
        {"^", "\\textasciicircum{}"},
        {"<", "\\textless{}"},
        {">", "\\textgreater{}"},
        {"|", "\\textbar{}"},
        {"±", "$\\pm$"},
        {"–", "--"},
        {"…", "\\dots{}"},
    };
    for (const char *start = text; *text; text++) {
        size_t i = 0;
        while (i < COUNT_OF(escapes) && strncmp(text, escapes[i][0], strlen(escapes[i][0])) != 0)
            i++;
        if (i < COUNT_OF(escapes)) {
            fputs(escapes[i][1], out);
            text += strlen(escapes[i][0]) - 1;
        } else if (*text == '-' && text[1] >= '0' && text[1] <= '9' &&
                   (text == start || strchr(" [", text[-1]))) {
            fputs("$-$", out);
        } else if (text == start && strchr("[*", *text)) {
            fprintf(out, "{%c}", *text);
        } else {
            fprintf(out, "%s%c", strchr("&%$#_{}", *text) ? "\\" : "", *text);
        }
    }
}

static void put_heading(FILE *out, arena *owner, const char *text, bool is_first, char side)
{
    fprintf(out, "%s\\shortstack[%c]{", is_first ? "    " : " &\n    ", side);
    size_t used = 0;
    for (char *rest = ARENA_FORMAT(owner, "%s", text); rest;) {
        const char *word = strsep(&rest, " ");
        const bool fits = used + strlen(word) <= HEADING_LENGTH;
        fputs(used == 0 ? "" : fits ? " " : "\\\\", out);
        put_text(out, word);
        used = (fits ? used : 0) + strlen(word) + 1;
    }
    fputc('}', out);
}

/* A row for each of the first `rows` points, with these columns after the swept keys. */
static const char *latex_table(arena *owner, const results *source, const series *columns,
                               size_t count, size_t rows)
{
    const sweep *swept = &source->study.swept;
    memory_text table;
    FILE *out = memory_text_begin(&table);
    fputs("% Needs \\usepackage{booktabs,graphicx}\n\\begin{table*}\n  \\centering\\footnotesize\n "
          " \\caption{",
          out);
    put_text(out, ARENA_FORMAT(owner, "Results of the study %s: %s.",
                               label_shorten(owner, source->label, TEXT_LENGTH_MAX),
                               wording_of_basis(owner, &source->study)));
    fputs("}\n  \\setlength{\\tabcolsep}{3pt}\n"
          "  \\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%\n  "
          "\\begin{tabular}{",
          out);
    for (size_t i = 0; i < swept->count + count; i++)
        fputc(i < swept->count ? 'l' : 'r', out);
    fputs("}\n    \\toprule\n", out);
    for (size_t i = 0; i < swept->count; i++)
        put_heading(out, owner, wording_of_key(swept->axes[i].spec), i == 0, 'l');
    for (size_t i = 0; i < count; i++)
        put_heading(out, owner, wording_of_metric(columns[i].name).label, swept->count + i == 0,
                    'r');
    fputs(" \\\\\n    \\midrule\n", out);

    for (size_t point = 0; point < rows; point++) {
        fputs("    ", out);
        for (const sweep_axis *axis = swept->axes; axis < swept->axes + swept->count; axis++) {
            const char *value = wording_of_step(owner, axis, sweep_index_at(swept, axis, point));
            put_text(out, label_shorten(owner, value, TEXT_LENGTH_MAX));
            fputs(" & ", out);
        }
        for (size_t i = 0; i < count; i++) {
            const double runs = columns[i].values[point].runs;
            put_text(out, wording_of_value(owner, &columns[i], point));
            if (runs > 0 && runs < source->study.first.runs)
                fprintf(out, " (%.0f of %u runs)", runs, source->study.first.runs);
            fputs(i + 1 < count ? " & " : " \\\\\n", out);
        }
    }
    fputs("    \\bottomrule\n  \\end{tabular}}\n\\end{table*}\n", out);
    return arena_keep(owner, memory_text_end(&table));
}

static void write_value(FILE *out, arena *owner, const study *source, const series *shown,
                        size_t point)
{
    const series_value value = shown->values[point];
    fputs("<td>", out);
    html_text(out, wording_of_value(owner, shown, point));
    if (value.runs > 0 && value.runs < source->first.runs)
        fprintf(out, " <small>(%.0f of %u runs)</small>", value.runs, source->first.runs);
    fputs("</td>", out);
}

static void write_points(FILE *out, const study *source, const series *columns, size_t count)
{
    const sweep *swept = &source->swept;
    fputs("<div class=\"scroll\" tabindex=\"0\"><table>\n<thead><tr><th>Point</th>", out);
    for (size_t i = 0; i < swept->count; i++)
        fprintf(out, "<th class=\"word\" title=\"%s\">%s</th>", swept->axes[i].spec->name,
                wording_of_key(swept->axes[i].spec));
    for (size_t i = 0; i < count; i++)
        fprintf(out, "<th title=\"%s\">%s</th>", columns[i].name,
                wording_of_metric(columns[i].name).label);
    fputs("</tr></thead>\n<tbody>\n", out);

    for (size_t point = 0; point < source->points && point < POINTS_MAX; point++) {
        arena scratch = {0};
        fprintf(out, "<tr><td>%zu</td>", point);
        for (const sweep_axis *axis = swept->axes; axis < swept->axes + swept->count; axis++) {
            const char *label = wording_of_step(&scratch, axis, sweep_index_at(swept, axis, point));
            fputs("<td class=\"word\">", out);
            html_text(out, label_shorten(&scratch, label, VALUE_LENGTH_MAX));
            fputs("</td>", out);
        }
        for (size_t i = 0; i < count; i++)
            write_value(out, &scratch, source, &columns[i], point);
        fputs("</tr>\n", out);
        arena_free(&scratch);
    }
    fputs("</tbody></table></div>\n", out);
}

/* Folders of earlier versions timed only the pairs that got a key. */
static const series *time_to_keys(const results *source)
{
    const series *of_all = results_series(source, METRIC_HALF_KEYED_S);
    return of_all ? of_all : results_series(source, METRIC_ESTABLISH_S);
}

/* The metrics that say most, for a table that fits a page. Yields how many they are. */
static size_t choose_leading(series leading[LEADING_MAX], const results *source)
{
    const study *held = &source->study;
    const bool makes_keys = !subject_lacks_keys(held);
    const series *const of_traffic[LEADING_MAX] = {
        results_series(source, METRIC_DELIVERY_RATIO),
        results_series(source, METRIC_LATENCY_S),
        results_series(source, METRIC_HOPS),
        results_series(source, METRIC_LIFETIME_DAYS),
        subject_batteries_empty(held) ? results_series(source, METRIC_FIRST_DEATH_DAYS) : NULL,
        makes_keys ? results_series(source, METRIC_SECURE_RATIO) : NULL,
    };
    const series *const of_others[LEADING_MAX] = {
        results_series(source, subject_headline(held)),
        results_working_ratio(source),
        series_find(&source->summary, SUMMARY_GAIN_NAME),
        results_series(source, METRIC_NEIGHBOR_PAIRS),
        makes_keys ? time_to_keys(source) : results_series(source, METRIC_FRAMES_SENT),
    };
    const series *const *candidates = held->has_readings ? of_traffic : of_others;
    size_t count = 0;
    for (size_t i = 0; i < LEADING_MAX; i++)
        if (candidates[i])
            leading[count++] = *candidates[i];
    return count;
}

static void write_sweep(FILE *out, const results *source, const series *leading, size_t count)
{
    if (series_find(&source->summary, SUMMARY_GAIN_NAME) && !subject_lacks_keys(&source->study))
        fputs("<p>The gain compares the mean secure-connection ratio with that of the same runs at "
              "the number of retransmissions before.</p>\n",
              out);
    if (source->study.points > POINTS_MAX)
        fprintf(out,
                "<p><strong>These are the first %d of %zu points.</strong> " RESULT_SUMMARY
                " has them all.</p>\n",
                POINTS_MAX, source->study.points);
    write_points(out, &source->study, leading, count);
    fputs("<details><summary>All metrics</summary>\n", out);
    write_points(out, &source->study, source->summary.all, source->summary.count);
    fputs("</details>\n", out);
}

static void write_metric(FILE *out, const results *source, const series *shown)
{
    arena scratch = {0};
    fprintf(out, "<tr><td class=\"word\">%s</td>", wording_of_metric(shown->name).label);
    write_value(out, &scratch, &source->study, shown, 0);
    fprintf(out, "<td class=\"word\"><code>%s</code></td></tr>\n", shown->name);
    arena_free(&scratch);
}

/* The leading ones come first. */
static void write_metrics(FILE *out, const results *source, series_set first)
{
    const series *working = results_series(source, METRIC_WORKING_RATIO);
    fputs("<div class=\"scroll\" tabindex=\"0\"><table class=\"metrics\">\n"
          "<thead><tr><th class=\"word\">Metric</th>"
          "<th>Value</th><th class=\"word\">Name</th></tr></thead>\n<tbody>\n",
          out);
    for (size_t i = 0; i < first.count; i++)
        write_metric(out, source, &first.all[i]);
    for (size_t i = 0; i < source->summary.count; i++) {
        const series *each = &source->summary.all[i];
        if (each != working && !series_find(&first, each->name))
            write_metric(out, source, each);
        if (working && each == results_series(source, METRIC_SECURE_RATIO))
            write_metric(out, source, working);
    }
    fputs("</tbody></table></div>\n", out);
}

void report_tables_write(FILE *out, const results *source)
{
    series leading[LEADING_MAX];
    const size_t count = choose_leading(leading, source), points = source->study.points;
    if (source->study.first.runs > 1)
        fputs("<p>Each value is a mean with its 95% interval, as ± a margin or as [low, high]. A "
              "value without one was the same in all runs, or defined in only one.</p>\n",
              out);
    if (source->study.swept.count > 0)
        write_sweep(out, source, leading, count);
    else
        write_metrics(out, source, (series_set){leading, source->study.has_readings ? count : 0});
    if (subject_batteries_empty(&source->study))
        fprintf(out, "<p>%s</p>\n", metric_caveat(METRIC_FIRST_DEATH_DAYS));

    arena scratch = {0};
    if (results_series(source, METRIC_LIFETIME_DAYS))
        fprintf(out, "<p>The time until the first battery is empty holds if %s.</p>\n",
                caption_life(&scratch, &source->study));
    fputs("<details class=\"copy\"><summary>As a LaTeX table</summary>\n", out);
    html_element(
        out, "pre",
        latex_table(&scratch, source, leading, count, points < POINTS_MAX ? points : POINTS_MAX));
    fputs("</details>\n", out);
    arena_free(&scratch);
}
