/* Unpacks the input into a result folder, and reads that as plot, merge and run do. The input is a
 * row of files, each after a line "==> NAME". No figure is saved, so gnuplot is never started. */
#define _GNU_SOURCE /* for memmem() */

#include <unistd.h>

#include "sim/plot/map.h"
#include "sim/plot/metric_figures.h"
#include "sim/plot/timeline.h"
#include "sim/report/report.h"
#include "sim/store/folder.h"
#include "tests/fuzz/harness.h"

#define MARK "==> "
#define DETAIL FUZZ_PATH "/detail/0-0"

static const char *const paths[] = {
    FUZZ_PATH "/scenario.yaml",     FUZZ_PATH "/summary.csv", FUZZ_PATH "/runs.store",
    FUZZ_PATH "/partial-shard.txt", DETAIL "/nodes.csv",      DETAIL "/links.csv",
    DETAIL "/timeline.csv",
};

static void unpack(const char *path, const char *data, size_t size)
{
    char heading[32];
    const size_t length =
        (size_t)snprintf(heading, sizeof heading, MARK "%s\n", strrchr(path, '/') + 1);
    const char *start = memmem(data, size, heading, length), *end = data + size;
    unlink(path);
    if (!start)
        return;
    start += length;
    const char *next = memmem(start, (size_t)(end - start), MARK, strlen(MARK));
    FILE *file = fopen(path, "wb");
    REQUIRE(file);
    fwrite(start, 1, (size_t)((next ? next : end) - start), file);
    REQUIRE(fclose(file) == 0);
}

static void require_refusal(const problem *error)
{
    if (error->kind != PROBLEM_BAD_INPUT ||
        strncmp(error->message, FUZZ_PATH, strlen(FUZZ_PATH)) != 0)
        fuzz_fail("bad input, with its file", error->message);
}

/* Gnuplot would run what stands between backticks. */
static void check_script(figure *drawn)
{
    REQUIRE(fflush(drawn->script.stream) == 0);
    if (strchr(drawn->script.text, '`'))
        fuzz_fail("a script without backticks", drawn->script.text);
    figure_free(drawn);
}

static void draw(const results *source)
{
    const run_view view = {source, {0, 0}};
    const results_set sources = {source, 1};
    const sweep *swept = &source->study.swept;
    figure figures[9];
    problem error = {0};
    for (size_t i = 0; i < COUNT_OF(figures); i++)
        figure_open(&figures[i], "figure",
                    (figure_format){.width = i % 2 ? FIGURE_WIDTH_MIN : FIGURE_WIDTH_DEFAULT});
    headline_figure(&figures[0], sources);
    energy_figure(&figures[1], sources);
    failures_figure(&figures[2], sources);
    exposure_figure(&figures[3], sources);
    handshake_figure(&figures[8], sources);
    if (swept->count > 1)
        metric_figure(&figures[4], sources, "frames_sent",
                      (chart_keys){{swept->axes[0].spec, swept->axes[1].spec}, 2});
    if (!timeline_figure(&figures[5], view, &error) || !map_figure(&figures[6], view, &error) ||
        !time_to_key_figure(&figures[7], sources, &error))
        require_refusal(&error);
    for (size_t i = 0; i < COUNT_OF(figures); i++)
        check_script(&figures[i]);

    FILE *nowhere = fopen("/dev/null", "w");
    REQUIRE(nowhere);
    report_tables_write(nowhere, source);
    fclose(nowhere);
}

static void read_for_plotting(void)
{
    results source;
    problem error = {0};
    if (results_load(&source, FUZZ_PATH, &error))
        draw(&source);
    else
        require_refusal(&error);
    results_free(&source);
}

static void read_for_merging(void)
{
    arena scratch = {0};
    study held = {0};
    result_manifest manifest;
    result_folder folder = {0};
    problem error = {0};
    REQUIRE(manifest_read(&manifest, &scratch, FUZZ_PATH, &error));
    if (manifest.resolved && manifest_parse(&manifest, &held, &scratch, FUZZ_PATH, &error) &&
        result_folder_view(&folder, FUZZ_PATH, &manifest, &error))
        REQUIRE(folder.found <= folder.runs);
    else if (manifest.resolved)
        require_refusal(&error);
    REQUIRE(result_folder_close(&folder, true, &error));
    study_free(&held);
    arena_free(&scratch);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    problem error;
    REQUIRE(folder_exists(DETAIL) || folder_create(DETAIL, 0700, &error));
    for (size_t i = 0; i < COUNT_OF(paths); i++)
        unpack(paths[i], (const char *)data, size);
    read_for_plotting();
    read_for_merging();
    return 0;
}
