/* Reads the input as measured links, gzipped or not, and builds a run's links from them. */
#include "sim/input/formats/link_file.h"
#include "sim/network/measured_links.h"
#include "tests/fuzz/harness.h"

static void check_links(const link_trace *trace, double start_s)
{
    const id_list *nodes = &trace->set.nodes;
    radio_links links;
    REQUIRE(measured_links_build(&links, &(measured_source){trace, 26, start_s}, nodes));
    for (uint32_t from = 0; from < nodes->count; from++)
        for (uint32_t i = links.first[from]; i < links.first[from + 1]; i++) {
            const link_history history = links.histories[i];
            REQUIRE(links_receiver(&links, i) != from && history.first < history.end);
            REQUIRE(i == links.first[from] ||
                    links_receiver(&links, i - 1) < links_receiver(&links, i));
            for (const link_measurement *each = history.first; each < history.end; each++) {
                REQUIRE(each->prr >= 0 && each->prr <= 1 && isfinite(each->power_mw));
                REQUIRE(each->since >= (each == history.first ? 0 : each[-1].since));
            }
        }
    links_free(&links);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    arena scratch = {0};
    const file_content content = fuzz_content(&scratch, data, size);
    link_trace trace;
    problem error = {0};
    if (link_file_parse(&trace, &(input_notes){0}, &scratch, &content, NULL, &error)) {
        check_links(&trace, 0);
        check_links(&trace, trace.length_s / 2);
    } else {
        fuzz_require_refusal(&error);
    }
    arena_free(&scratch);
    return 0;
}
