/* The sections of the report. It has no scripts, and loads nothing. */
#include "sim/report/report.h"

#include <string.h>

#include "sim/output/names.h"
#include "sim/output/plotted.h"
#include "sim/plot/wording.h"
#include "sim/report/html.h"

enum {
    EMBEDDED_SVG_MAX = 400 << 10, /* for a larger one the PNG stands in, if that is smaller */
    PICTURE_SIZE_MAX = 1 << 28,
    SCENARIO_SHOWN_MAX = 64 << 10,
    NAME_LENGTH_MAX = 200,
};

static const char head[] =
    "<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" "
    "content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">\n"
    "<style>\n"
    "body { max-width: 70rem; margin: 0 auto; padding: 1rem 1rem 3rem; color: #1a1a1a;\n"
    "  background: #fff; font: 1rem/1.5 system-ui, sans-serif; overflow-wrap: break-word }\n"
    "h1 { margin-bottom: 0; line-height: 1.2 }\n"
    "h2 { margin-top: 2.5rem; border-bottom: 1px solid #ccc }\n"
    "h3 { margin: 1.5rem 0 -.6rem; font-size: 1.05rem }\n"
    "p, ul, figure { max-width: 48rem }\n"
    "a { color: #0072b2 }\n"
    "nav a { margin-right: 1rem; display: inline-block }\n"
    "small, .aside, figcaption { color: #555 }\n"
    "figure { margin: 2rem 0; break-inside: avoid }\n"
    "img { display: block; width: 100% }\n"
    ".scroll { overflow-x: auto }\n"
    "table { border-collapse: collapse; font-size: .875rem; font-variant-numeric: tabular-nums }\n"
    "th, td { padding: .25rem .6rem; text-align: right }\n"
    "th { vertical-align: bottom; border-bottom: 2px solid #555; line-height: 1.25 }\n"
    "td { white-space: nowrap; border-bottom: 1px solid #e4e4e4 }\n"
    ".word { text-align: left }\n"
    "@media (max-width: 40rem) {\n"
    "  table { font-size: .75rem }\n"
    "  th, td { padding: .25rem .3rem }\n"
    "  figure { margin: 2rem -1rem }\n"
    "  td { white-space: normal }\n"
    "  .metrics tr > :last-child { display: none }\n"
    "}\n"
    "details { margin-top: 1rem }\n"
    ".copy pre, p.copy { user-select: all }\n"
    "summary { cursor: pointer }\n"
    "pre { padding: 1rem; background: #f5f5f5; font-size: .8rem; white-space: pre-wrap }\n"
    "</style>\n";

static void write_opening(FILE *out, arena *owner, const study *source)
{
    const char *name = label_shorten(owner, source->first.name, NAME_LENGTH_MAX);
    fputs(PLOTTED_REPORT_MARK, out);
    fputs(head, out);
    html_element(out, "title", ARENA_FORMAT(owner, "%s – TinyAKE report", name));
    fputs("\n</head>\n<body>\n", out);
    html_element(out, "h1", name);
    fprintf(out, "\n<p class=\"aside\">Simulated with TinyAKE: %zu point%s, %s.</p>\n",
            source->points, source->points == 1 ? "" : "s", wording_of_basis(owner, source));
    fputs("<nav><a href=\"#findings\">Findings</a> <a href=\"#figures\">Figures</a> "
          "<a href=\"#summary\">Summary</a> <a href=\"#methods\">Methods</a> "
          "<a href=\"#scenario\">Scenario</a></nav>\n",
          out);
}

static void write_finding(FILE *out, const finding *said)
{
    if (said->heading)
        html_element(out, "h3", said->heading);
    fputs(said->heading ? "\n<p>" : "<p class=\"aside\">", out);
    html_text(out, said->text);
    fputs("</p>\n", out);
    if (said->detail_count == 0)
        return;
    fputs("<ul>\n", out);
    for (size_t i = 0; i < said->detail_count && i < FINDING_DETAILS_MAX; i++)
        html_element(out, "li", said->details[i]);
    if (said->detail_count > FINDING_DETAILS_MAX)
        fprintf(out, "<li>And %zu more.</li>", said->detail_count - FINDING_DETAILS_MAX);
    fputs("\n</ul>\n", out);
}

static bool read_in(file_content *out, arena *owner, const char *folder, const char *name,
                    size_t limit, problem *error)
{
    const bool read = file_read(out, arena_keep(owner, path_join(folder, name)), limit, error);
    arena_keep(owner, out->bytes);
    return read;
}

static bool write_figure(FILE *out, arena *owner, const char *folder, const figure *shown,
                         problem *error)
{
    if (shown->skipped) {
        fputs("<p class=\"aside\">", out);
        html_text(out, ARENA_FORMAT(owner, "The figure \"%s\" is not drawn: %s", shown->name,
                                    shown->skipped));
        fputs(".</p>\n", out);
        return true;
    }

    file_content svg, png;
    if (!read_in(&svg, owner, folder, ARENA_FORMAT(owner, "%s.svg", shown->name), PICTURE_SIZE_MAX,
                 error) ||
        !read_in(&png, owner, folder, ARENA_FORMAT(owner, "%s.png", shown->name), PICTURE_SIZE_MAX,
                 error))
        return false;
    const bool as_png = svg.size > EMBEDDED_SVG_MAX && png.size < svg.size;
    fputs("\n<figure>", out);
    html_picture(out, as_png ? &png : &svg, as_png ? "image/png" : "image/svg+xml", shown->title);
    if (shown->format.bare)
        html_element(
            out, "figcaption",
            ARENA_FORMAT(owner, "%s. %s%s", shown->title, shown->notes, shown->conditions));
    fputs("</figure>\n", out);
    return true;
}

static bool write_scenario(FILE *out, arena *owner, const results *source, problem *error)
{
    file_content file;
    if (!read_in(&file, owner, source->folder, RESULT_SCENARIO, DOCUMENT_SIZE_MAX, error))
        return false;
    fputs("<h2 id=\"scenario\">Scenario</h2>\n", out);
    if (file.size > SCENARIO_SHOWN_MAX) {
        size_t end = SCENARIO_SHOWN_MAX;
        while (end > 0 && file.bytes[end] != '\n' && file.bytes[end] != ' ')
            end--;
        file.bytes[end] = '\0';
        fputs("<p><strong>This is only the beginning of " RESULT_SCENARIO ".</strong></p>\n", out);
    }
    html_element(out, "pre", file.bytes);
    return true;
}

static bool write_page(FILE *out, arena *owner, const report *self, const char *folder,
                       problem *error)
{
    const results *source = self->source;
    write_opening(out, owner, &source->study);
    const char *caveat = results_caveat(owner, source);
    if (caveat)
        html_element(out, "p", caveat);
    fputs("<h2 id=\"findings\">Findings</h2>\n", out);
    for (const finding *said = self->findings; said->text; said++)
        write_finding(out, said);
    fputs("<h2 id=\"figures\">Figures</h2>\n", out);
    for (size_t i = 0; i < self->figure_count; i++)
        if (!write_figure(out, owner, folder, &self->figures[i], error))
            return false;
    fputs("<h2 id=\"summary\">Summary</h2>\n", out);
    report_tables_write(out, source);
    fputs("<h2 id=\"methods\">Methods</h2>\n<p class=\"copy\">", out);
    html_text(out, methods_of(owner, source));
    fputs("</p>\n", out);
    if (!write_scenario(out, owner, source, error))
        return false;
    fputs("\n</body>\n</html>\n", out);
    return true;
}

bool report_write(const report *self, const char *folder, problem *error)
{
    output_file file;
    if (!plotted_check_report(folder, error) || !output_open(&file, folder, RESULT_REPORT, error))
        return false;
    arena scratch = {0};
    const bool written =
        write_page(file.stream, &scratch, self, folder, error) && output_commit(&file, error);
    output_abandon(&file);
    arena_free(&scratch);
    return written;
}
