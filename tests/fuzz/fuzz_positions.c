/* Reads the input as a position file, and checks what the engine relies on. */
#include <math.h>

#include "sim/input/formats/position_file.h"
#include "sim/input/text.h"
#include "tests/fuzz/harness.h"

static void check_table(const position_table *table)
{
    REQUIRE(table->set.nodes.count > 0);
    for (uint32_t i = 0; i < table->set.nodes.count; i++) {
        REQUIRE(i == 0 || table->set.nodes.ids[i - 1] < table->set.nodes.ids[i]);
        REQUIRE(fabs(table->positions[i].x_m) <= 1e8 && fabs(table->positions[i].y_m) <= 1e8);
        REQUIRE(fabs(table->positions[i].z_m) <= 1e8);
        REQUIRE(!table->set.names || text_is_printable(table->set.names[i]));
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    arena scratch = {0};
    const file_content content = fuzz_content(&scratch, data, size);
    position_table table;
    problem error = {0};
    if (position_file_parse(&table, &(input_notes){0}, &scratch, &content, &error))
        check_table(&table);
    else
        fuzz_require_refusal(&error);
    arena_free(&scratch);
    return 0;
}
