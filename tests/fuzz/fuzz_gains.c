/* Reads the input as a gain file, and checks what the engine relies on. */
#include "sim/input/formats/gain_file.h"
#include "tests/fuzz/harness.h"

static void check_table(const gain_table *table)
{
    REQUIRE(table->count > 0);
    for (const gain_entry *link = table->entries; link < table->entries + table->count; link++) {
        REQUIRE(link->from != link->to && link->gain_db <= 0 && link->gain_db >= -300);
        REQUIRE(id_list_find(&table->set.nodes, link->from, NULL));
        REQUIRE(id_list_find(&table->set.nodes, link->to, NULL));
        REQUIRE(link == table->entries || link[-1].from < link->from ||
                (link[-1].from == link->from && link[-1].to < link->to));
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    arena scratch = {0};
    const file_content content = fuzz_content(&scratch, data, size);
    gain_table table;
    problem error = {0};
    if (gain_file_parse(&table, &(input_notes){0}, &scratch, &content, NULL, &error))
        check_table(&table);
    else
        fuzz_require_refusal(&error);
    arena_free(&scratch);
    return 0;
}
