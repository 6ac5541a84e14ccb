/* Reads the input as a Cooja simulation, whether or not it would be recognized as one. */
#include <math.h>

#include "sim/input/formats/placement.h"
#include "sim/input/list.h"
#include "tests/fuzz/harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0)
        return 0;
    placement motes = {.path = FUZZ_PATH};
    const file_content content = fuzz_content(&motes.memory, data, size);
    problem error = {0};
    if (cooja_file_read(&motes, &(input_notes){0}, &content, &error))
        REQUIRE(motes.count > 0);
    else
        fuzz_require_refusal(&error);
    for (uint32_t i = 0; i < motes.count; i++) {
        const position at = motes.all[i].at;
        REQUIRE(id_parse(&(uint16_t){0}, motes.all[i].id, origin_of(FUZZ_PATH), &error));
        REQUIRE(fabs(at.x_m) <= 1e8 && fabs(at.y_m) <= 1e8 && fabs(at.z_m) <= 1e8);
    }
    placement_free(&motes);
    return 0;
}
