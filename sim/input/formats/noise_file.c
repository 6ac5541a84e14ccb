/* Reads noise traces. */
#include "sim/input/formats/noise_file.h"

#include <stdlib.h>

#include "sim/input/formats/channel_column.h"
#include "sim/input/table/sheet.h"
#include "sim/system/memory.h"

/* A clock that ticks 1024 times a second is close enough to one that ticks 1000 times. */
#define MILLISECOND_SLACK 0.05
#define UNEVENNESS_TOLERATED 0.25
#define HOLD_MAX_MS 10000.0

enum {
    COLUMN_READING,
    COLUMN_TIME,
    COLUMN_CHANNEL,
    COLUMN_COUNT,
};

enum {
    STEPS_KEPT = 1001, /* the first ones, to find the usual step by */
};

static const sheet_form form = {
    .expected = "one noise reading",
    .count = COLUMN_COUNT,
    .columns = {{"noise reading", " noise rssi dbm level reading power ", " noise floor ",
                 .unit = DIMENSION_LEVEL},
                {"time", " time timestamp datetime t ", " elapsed sample ", .unit = DIMENSION_TIME},
                CHANNEL_COLUMN},
    .harmless = " sample n i no nr ",
    .usual = 1,
    .sufficient = {COLUMN_BIT(COLUMN_READING)},
};

typedef struct {
    noise_trace *trace;
    sheet_moment first, last;
    uint32_t times;
    double steps[STEPS_KEPT];
    problem bad_time;          /* the first; the readings are of use without the times */
    uint64_t wanted, channels; /* sets: the run's, and all that rows have had */
} gathering;

static void read_time(gathering *self, sheet *rows)
{
    sheet_moment now;
    if (!sheet_has(rows, COLUMN_TIME) || self->bad_time.kind != PROBLEM_NONE ||
        !sheet_time(&now, rows, COLUMN_TIME, &self->bad_time))
        return;
    if (self->times == 0)
        self->first = now;
    else if (self->times <= STEPS_KEPT)
        self->steps[self->times - 1] = now.seconds - self->last.seconds;
    self->last = now;
    self->times++;
}

/* Other channels are gathered only until the wanted one shows. */
static bool takes_channels(gathering *self, uint64_t channels)
{
    const bool is_wanted = channels & self->wanted, was_seen = self->channels & self->wanted;
    if (is_wanted && !was_seen)
        self->trace->length = self->times = 0;
    self->channels |= channels;
    return is_wanted || !was_seen;
}

static bool check_channels(const gathering *self, input_notes *notes, origin header, problem *error)
{
    const uint64_t others = self->channels & ~self->wanted;
    const channel_list wanted = channels_name(self->wanted & ~CHANNELS_ALL);
    if (others == 0)
        return true;
    if (others != self->channels)
        notes_warn(notes, header,
                   "only the readings of %s are used, as radio.channel says; left out: %s",
                   wanted.text, channels_name(others).text);
    else if (others & (others - 1))
        return BAD_INPUT(error, header, "radio.channel asks for %s, but the trace has only %s",
                         wanted.text, channels_name(others).text);
    else
        notes_warn(notes, header,
                   "the readings are of %s, but are used for %s, which is radio.channel",
                   channels_name(others).text, wanted.text);
    return true;
}

static bool read_reading(void *context, sheet *rows, problem *error)
{
    gathering *self = context;
    noise_trace *trace = self->trace;
    const int lowest_dbm = -NOISE_READING_MAX / NOISE_READINGS_PER_DB;
    double level_dbm = 0;
    uint64_t channels = CHANNELS_ALL;
    if (!sheet_check_row(rows, error))
        return false;
    trace->is_by_channel = sheet_has(rows, COLUMN_CHANNEL);
    if (trace->is_by_channel && !channels_read(&channels, rows, COLUMN_CHANNEL, error))
        return false;
    if (!takes_channels(self, channels))
        return true;
    if (!sheet_number(&level_dbm, rows, COLUMN_READING, error))
        return false;
    if (level_dbm > 0 || level_dbm < lowest_dbm) {
        problem_report(error, PROBLEM_BAD_INPUT, rows->row.at,
                       "the noise reading %g is not between %d and 0 dBm", level_dbm, lowest_dbm);
        if (level_dbm > 0 && -level_dbm >= lowest_dbm)
            problem_append(error, "; noise is negative: did you mean \"%g\"?", -level_dbm);
        return false;
    }
    if (trace->length == CPM_TRACE_MAX)
        return BAD_INPUT(error, rows->row.at, "a trace can have %d readings", CPM_TRACE_MAX);

    read_time(self, rows);
    trace->readings = memory_grow(trace->readings, trace->length, sizeof *trace->readings);
    trace->readings[trace->length++] = (noise_reading)lround(-level_dbm * NOISE_READINGS_PER_DB);
    return true;
}

static int by_size(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static bool is_about(double value, double wanted, double slack)
{
    return fabs(value - wanted) <= slack * wanted;
}

/* The median is blind to pauses, but is 0 under a coarse clock. */
static double usual_step(gathering *self, input_notes *notes, origin header)
{
    const size_t kept = self->times - 1 < STEPS_KEPT ? self->times - 1 : STEPS_KEPT;
    qsort(self->steps, kept, sizeof *self->steps, by_size);
    const double median = self->steps[kept / 2];
    const double mean = (self->last.seconds - self->first.seconds) / (self->times - 1);
    if (median > 0 && !is_about(mean, median, UNEVENNESS_TOLERATED))
        notes_warn(notes, header,
                   "the times are uneven, and their usual step is taken for all readings");
    return median > 0 ? median : mean;
}

/* From one reading to the next. */
static double step_ms(gathering *self, input_notes *notes, origin header)
{
    if (self->bad_time.kind != PROBLEM_NONE) {
        notes_warn(notes, header, "the readings are taken to be 1 ms apart, because of %s",
                   self->bad_time.message);
        return 1;
    }
    const double step = self->times > 0 ? usual_step(self, notes, header) : 1e-3;
    if (is_about(step, 1e-3, MILLISECOND_SLACK) ||
        (!self->first.has_unit && is_about(step, 1, MILLISECOND_SLACK)))
        return 1;
    if (self->first.has_unit && step > 0)
        return 1000 * step;
    notes_warn(notes, header, "the readings are taken to be 1 ms apart, because the times %s",
               step > 0 ? "have no unit; name their column time_ms or time_s" : "do not rise");
    return 1;
}

static void keep_one_each_millisecond(noise_trace *trace, double step)
{
    uint32_t kept = 0;
    for (; kept / step < trace->length; kept++)
        trace->readings[kept] = trace->readings[(uint32_t)(kept / step)];
    trace->length = kept;
}

static bool check_length(const noise_trace *trace, origin end, problem *error)
{
    return trace->length > CPM_HISTORY ||
           BAD_INPUT(error, end,
                     "the trace is too short: it has %u readings, and CPM needs more than %d",
                     trace->length, CPM_HISTORY);
}

static void note_trace(input_notes *notes, const noise_trace *trace, double step)
{
    noise_reading loudest = NOISE_READING_MAX, faintest = 0;
    for (uint32_t i = 0; i < trace->length; i++) {
        loudest = trace->readings[i] < loudest ? trace->readings[i] : loudest;
        faintest = trace->readings[i] > faintest ? trace->readings[i] : faintest;
    }
    if (step < 1)
        notes_add(notes, "the readings are %.4g ms apart, and one in each millisecond is kept",
                  step);
    notes_add(notes, "%u readings from %g to %g dBm; each holds for %.4g ms", trace->length,
              0 - (double)faintest / NOISE_READINGS_PER_DB,
              0 - (double)loudest / NOISE_READINGS_PER_DB, trace->hold_ms);
}

bool noise_file_read(noise_trace *out, input_notes *notes, const file_content *content,
                     uint32_t channel, problem *error)
{
    *out = (noise_trace){0};
    gathering found = {.trace = out, .wanted = UINT64_C(1) << channel | CHANNELS_ALL};
    sheet_summary read;
    if (!sheet_read(&read, notes, &form, content, read_reading, &found, error))
        return false;
    const origin header = {content->path, read.layout.header_line, 0};
    if (!check_channels(&found, notes, header, error) || !check_length(out, read.end, error))
        return false;

    const double step = step_ms(&found, notes, header);
    if (step > HOLD_MAX_MS)
        return BAD_INPUT(error, header, "the readings are %.4g s apart, and the limit is %g s",
                         step / 1000, HOLD_MAX_MS / 1000);
    if (step < 1)
        keep_one_each_millisecond(out, step);
    out->hold_ms = fmax(round(step * 1000) / 1000, 1);
    if (out->hold_ms > 1)
        notes_warn(notes, header,
                   "by these times each reading holds for %.4g ms, so shorter bursts are missing",
                   out->hold_ms);
    note_trace(notes, out, step);
    return check_length(out, read.end, error);
}

radio_noise *noise_file_make_noise(const noise_trace *trace)
{
    radio_noise *noise = memory_require(noise_from_trace(trace->readings, trace->length));
    noise_hold(noise, trace->hold_ms);
    return noise;
}
