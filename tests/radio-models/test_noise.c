/* CPM noise against hand-made traces, and against the statistics of TOSSIM's own noise. */
#include "radio-models/noise.h"
#include "sim/input/formats/noise_file.h"
#include "tests/fixtures/expect.h"

typedef struct {
    double mean, deviation;
    double correlation[3]; /* at 1, 10 and 100 ms */
    double above[3];       /* -90, -85 and -72 dBm */
} statistics;

/* Reads the noise as nodes do: at scattered times, with long idle stretches between. */
static statistics measure(const radio_noise *noise)
{
    enum {
        SAMPLES = 400000
    };
    static const uint32_t lags[] = {1, 10, 100};
    static const double limits[] = {-90, -85, -72};
    double sum = 0, squares = 0, products[3] = {0};
    statistics out = {0};

    for (uint32_t i = 0; i < SAMPLES; i++) {
        const uint32_t offset = noise_offset(noise, (stream_origin){1, 0}, i % 1000),
                       time = i / 1000 * 7919;
        const double level = linear_to_db(noise_mw(noise, offset, time));
        sum += level;
        squares += level * level;
        for (size_t k = 0; k < 3; k++) {
            const double change = linear_to_db(noise_mw(noise, offset, time + lags[k])) - level;
            products[k] += change * change;
            out.above[k] += (level > limits[k] + 0.01) / (double)SAMPLES;
        }
    }
    out.mean = sum / SAMPLES;
    const double variance = squares / SAMPLES - out.mean * out.mean;
    out.deviation = sqrt(variance);
    for (size_t k = 0; k < 3; k++)
        out.correlation[k] = 1 - products[k] / SAMPLES / (2 * variance);
    return out;
}

static void assert_like_casino_lab(const radio_noise *noise)
{
    const statistics found = measure(noise);
    assert_near(found.mean, -97.64, 0.05);
    assert_near(found.deviation, 1.27, 0.1);
    for (size_t k = 0; k < 3; k++)
        assert_near(found.correlation[k], 0, 0.1);
    assert_near(found.above[0], 0.0019, 0.0003);
    assert_near(found.above[1], 0.0013, 0.0003);
    assert_near(found.above[2], 0.0006, 0.0002);
}

static void assert_like_meyer_heavy(const radio_noise *noise, double slack)
{
    const statistics found = measure(noise);
    assert_near(found.mean, -87.4, 10 * slack);
    assert_near(found.deviation, 9.8, 10 * slack);
    assert_near(found.correlation[0], 0.48, slack);
    assert_near(found.correlation[1], 0.29, slack);
    assert_near(found.correlation[2], 0.14, slack);
}

static radio_noise *load(const char *name)
{
    const char *given = getenv("TINYAKE_DATA"), *data_home = getenv("XDG_DATA_HOME");
    const char *home = getenv("HOME");
    char *path = given && *given ? path_join(given, name)
                 : data_home && *data_home
                     ? memory_format("%s/tinyake/%s", data_home, name)
                     : memory_format("%s/.local/share/tinyake/%s", home ? home : "", name);
    if (!file_exists(path)) {
        print_message("There is no %s; scripts/fetch-traces gets it\n", path);
        free(path);
        skip();
        abort(); /* skip() does not return, but is not declared so */
    }
    file_content file;
    noise_trace trace = {0};
    problem error;
    if (!file_read(&file, path, 1 << 22, &error) ||
        !noise_file_read(&trace, &(input_notes){0}, &file, 26, &error))
        fail_msg("%s", error.message);
    radio_noise *noise = noise_file_make_noise(&trace);
    free(trace.readings);
    free(file.bytes);
    free(path);
    return noise;
}

TEST(casino_lab_has_tossims_statistics)
{
    radio_noise *noise = load("casino-lab.txt");
    assert_int_equal(noise->patterns, 468);
    assert_like_casino_lab(noise);
    noise_free(noise);
}

TEST(meyer_heavy_has_tossims_statistics)
{
    radio_noise *noise = load("meyer-heavy.txt");
    assert_int_equal(noise->patterns, 162377);
    assert_like_meyer_heavy(noise, 0.02);
    noise_free(noise);
}

TEST(ttx4_has_tossims_statistics)
{
    radio_noise *noise = load("TTX4-DemoNoiseTrace.txt");
    const statistics found = measure(noise);
    assert_int_equal(noise->patterns, 44475);
    assert_near(found.mean, -95.2, 0.1);
    assert_near(found.deviation, 4.0, 0.2);
    assert_near(found.correlation[0], 0.84, 0.02);
    assert_near(found.correlation[2], 0.39, 0.02);
    noise_free(noise);
}

/* These two are calibrated to the figures, so they only show that the calibration still holds. */
TEST(the_synthetic_traces_resemble_their_models)
{
    radio_noise *quiet = synthetic_quiet(), *busy = synthetic_busy();
    assert_like_casino_lab(quiet);
    assert_like_meyer_heavy(busy, 0.05);
    noise_free(quiet);
    noise_free(busy);
}

/* Returns the number of patterns. */
static uint32_t generate(noise_reading *out, uint32_t length, const noise_reading *trace,
                         uint32_t trace_length)
{
    noise_series series;
    assert_true(noise_series_open(&series, length, trace, trace_length));
    const uint32_t patterns = cpm_generate(&series, trace, trace_length, (stream){1});
    for (uint32_t i = 0; i < length; i++)
        out[i] = noise_series_read(&series, i);
    noise_series_close(&series);
    return patterns;
}

TEST(a_series_gives_back_its_readings_whether_or_not_a_byte_can_tell_them_apart)
{
    const uint32_t counts[] = {1, 256, 257, NOISE_READING_MAX + 1};
    noise_reading trace[NOISE_READING_MAX + 1];
    for (size_t i = 0; i < COUNT_OF(trace); i++)
        trace[i] = (noise_reading)(i * 7 % COUNT_OF(trace));

    for (const uint32_t *count = counts; count < counts + COUNT_OF(counts); count++) {
        noise_series series;
        assert_true(noise_series_open(&series, *count, trace, *count));
        assert_int_equal(noise_series_cell_size(&series), *count <= 256 ? 1 : 2);
        for (uint32_t i = 0; i < *count; i++)
            noise_series_put(&series, i, series.level_of[trace[i]]);
        for (uint32_t i = 0; i < *count; i++)
            assert_int_equal(noise_series_read(&series, i), trace[i]);
        noise_series_close(&series);
    }
}

TEST(a_reading_is_drawn_from_those_that_followed_its_pattern)
{
    /* Twenty quiet readings are followed by -80 dBm once, and by -60 dBm three times. */
    noise_reading trace[4 * 21 + 20], out[CPM_STRETCHES * 21 * 500];
    for (size_t i = 0; i < COUNT_OF(trace); i++)
        trace[i] = i % 21 != 20 ? 980 : i == 20 ? 800 : 600;
    assert_int_equal(generate(out, COUNT_OF(out), trace, COUNT_OF(trace)), 41);

    uint32_t soft = 0, loud = 0;
    for (size_t i = 0; i < COUNT_OF(out); i++) {
        soft += out[i] == 800;
        loud += out[i] == 600;
    }
    assert_int_equal(soft + loud, 4000);
    assert_near(soft, 1000, 4 * sqrt(4000 * 0.25 * 0.75));
}

TEST(a_pattern_without_a_successor_falls_back_to_the_most_frequent)
{
    /* One loud reading, 23 quiet ones, and a last that leads nowhere. */
    noise_reading trace[25], out[CPM_STRETCHES * 1000];
    for (size_t i = 0; i < COUNT_OF(trace); i++)
        trace[i] = i == 0 ? 500 : i == 24 ? 700 : 980;
    assert_int_equal(generate(out, COUNT_OF(out), trace, COUNT_OF(trace)), 2);

    uint32_t last = 0;
    for (size_t i = 0; i < COUNT_OF(out); i++)
        last += out[i] == 700;
    assert_near(last, 8000 / 4.0,
                4 * sqrt(8000 * 0.25 * 0.75)); /* from the first, it would be 1 in 5 */
}

TEST(a_trace_without_choices_is_one_loop_that_all_nodes_hear_in_step)
{
    noise_reading trace[27];
    for (size_t i = 0; i < COUNT_OF(trace); i++)
        trace[i] = (noise_reading)(i == 19 ? 400 : 980 - i);
    radio_noise *noise = noise_from_trace(trace, COUNT_OF(trace));
    for (uint32_t node = 0; node < 3; node++)
        for (uint32_t ms = 1000; ms < 1020; ms++)
            assert_near(
                linear_to_db(noise_mw(noise, noise_offset(noise, (stream_origin){1, 0}, node), ms)),
                -trace[20 + (ms - 20) % 7] / 10.0, 1e-9);
    noise_free(noise);
}

TEST(nodes_hear_independent_noise)
{
    radio_noise *noise = synthetic_busy();
    double first = 0, second = 0, both = 0;
    for (uint32_t run = 0; run < 20000; run++) {
        const bool a = noise_mw(noise, noise_offset(noise, (stream_origin){1, run}, 0), 1000) >
                       db_to_linear(-87);
        const bool b = noise_mw(noise, noise_offset(noise, (stream_origin){1, run}, 1), 1000) >
                       db_to_linear(-87);
        first += a / 20000.0;
        second += b / 20000.0;
        both += (a && b) / 20000.0;
    }
    assert_near(first, 0.5, 0.1);
    assert_near(both, first * second, 4 * 0.25 / sqrt(20000));
    noise_free(noise);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(casino_lab_has_tossims_statistics),
        cmocka_unit_test(meyer_heavy_has_tossims_statistics),
        cmocka_unit_test(ttx4_has_tossims_statistics),
        cmocka_unit_test(the_synthetic_traces_resemble_their_models),
        cmocka_unit_test(
            a_series_gives_back_its_readings_whether_or_not_a_byte_can_tell_them_apart),
        cmocka_unit_test(a_reading_is_drawn_from_those_that_followed_its_pattern),
        cmocka_unit_test(a_pattern_without_a_successor_falls_back_to_the_most_frequent),
        cmocka_unit_test(a_trace_without_choices_is_one_loop_that_all_nodes_hear_in_step),
        cmocka_unit_test(nodes_hear_independent_noise),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
