/* Reads the input as a noise trace, and has CPM make noise of it. */
#include "sim/input/formats/noise_file.h"
#include "tests/fuzz/harness.h"

static void check_noise(const noise_trace *trace)
{
    bool in_trace[NOISE_READING_MAX + 1] = {false};
    for (uint32_t i = 0; i < trace->length; i++) {
        REQUIRE(trace->readings[i] <= NOISE_READING_MAX);
        in_trace[trace->readings[i]] = true;
    }
    noise_series noise;
    REQUIRE(noise_series_open(&noise, 8 * CPM_STRETCHES, trace->readings, trace->length));
    REQUIRE(cpm_generate(&noise, trace->readings, trace->length, (stream){1}) > 0);
    for (uint32_t i = 0; i < noise.length; i++)
        REQUIRE(noise_series_level(&noise, i) < noise.levels &&
                in_trace[noise_series_read(&noise, i)]);
    noise_series_close(&noise);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    arena scratch = {0};
    const file_content content = fuzz_content(&scratch, data, size);
    noise_trace trace;
    problem error = {0};
    if (noise_file_read(&trace, &(input_notes){0}, &content, 26, &error))
        check_noise(&trace);
    else
        fuzz_require_refusal(&error);
    free(trace.readings);
    arena_free(&scratch);
    return 0;
}
