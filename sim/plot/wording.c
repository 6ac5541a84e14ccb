/* The tables of words, and numbers for reading. */
#include "sim/plot/wording.h"

#include <ctype.h>
#include <string.h>

#include "sim/scenario/caption.h"
#include "sim/stats/intervals.h"

metric_wording wording_of_metric(const char *name)
{
    const metric which = metric_named(name);
    if (strcmp(name, SUMMARY_GAIN_NAME) == 0)
        return (metric_wording){"Gain in the ratio over the step before (%)", 100, false};
    if (which < METRIC_COUNT)
        return (metric_wording){metric_label(which), 1, metric_is_share(which)};
    return (metric_wording){name, 1, false};
}

const char *wording_of_key(const key_spec *key)
{
    if (key->label)
        return key->label;
    return key->whole ? key->help : key->name;
}

const char *wording_of_step(arena *owner, const sweep_axis *axis, size_t index)
{
    return ARENA_FORMAT(owner, "%s",
                        caption_step(owner, axis, sweep_step_of(axis, index, SWEEP_ROOM)));
}

bool wording_needs_no_key(const key_spec *key)
{
    return key->type == KEY_CHOICE || strcmp(key->name, "case") == 0;
}

const char *wording_of_setting(arena *owner, const sweep_axis *axis, size_t index)
{
    const char *value = wording_of_step(owner, axis, index);
    char *key = ARENA_FORMAT(owner, "%s", caption_key(axis->spec));
    for (char *gap = strchr(key, '_'); gap; gap = strchr(gap, '_'))
        *gap = ' ';
    return wording_needs_no_key(axis->spec) ? value : ARENA_FORMAT(owner, "%s %s", key, value);
}

const char *wording_in_sentence(arena *owner, const char *label)
{
    char *plain = ARENA_FORMAT(owner, "%s", label);
    if (*plain &&
        strcspn(plain + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789") >= strcspn(plain + 1, " "))
        *plain = (char)tolower((unsigned char)*plain);
    return plain;
}

static const char *with_decimals(arena *owner, double value, int decimals)
{
    const char *plain = ARENA_FORMAT(owner, "%.*f", decimals, fabs(value));
    const size_t digits = strcspn(plain, ".");
    char *grouped = ARENA_ARRAY(owner, char, 2 * strlen(plain) + 2), *end = grouped;
    if (value < 0 && strpbrk(plain, "123456789"))
        *end++ = '-';
    for (size_t i = 0; plain[i]; i++) {
        if (i > 0 && i < digits && (digits - i) % 3 == 0)
            *end++ = ',';
        *end++ = plain[i];
    }
    return grouped;
}

static int decimals_for(double magnitude)
{
    return (int)fmax(0, fmin(8, 3 - floor(log10(magnitude))));
}

int wording_decimals_short_of_one(double value, int decimals)
{
    enum {
        MOST = 10
    }; /* as in the CSV files */
    for (int more = decimals; value < 1 && more <= MOST; more++)
        if (1 - value > 0.5 * pow(10, -more))
            return more;
    return decimals;
}

const char *wording_of_number(arena *owner, double value)
{
    if (fabs(value) >= 1e15)
        return ARENA_FORMAT(owner, "%.4g", value);
    const int decimals = value == floor(value) ? 0 : decimals_for(fabs(value));
    return with_decimals(owner, value, wording_decimals_short_of_one(value, decimals));
}

const char *wording_of_estimate(arena *owner, series_value value)
{
    const double half_width = (value.high - value.low) / 2;
    if (isnan(value.mean))
        return "–";
    if (!(half_width > 0))
        return wording_of_number(owner, value.mean);
    const int decimals = wording_decimals_short_of_one(
        value.mean, decimals_for(fmax(fabs(value.mean), isinf(half_width) ? 0 : half_width)));
    const char *mean = with_decimals(owner, value.mean, decimals);
    const double margin = estimate_margin(series_estimate(value));
    if (!isnan(margin))
        return ARENA_FORMAT(owner, "%s ± %s", mean, with_decimals(owner, margin, decimals));
    return ARENA_FORMAT(owner, "%s [%s, %s]", mean, with_decimals(owner, value.low, decimals),
                        with_decimals(owner, value.high, decimals));
}

const char *wording_of_value(arena *owner, const series *shown, size_t point)
{
    const double by = wording_of_metric(shown->name).factor;
    const series_value value = shown->values[point];
    return wording_of_estimate(owner, (series_value){value.runs, value.mean * by, value.low * by,
                                                     value.high * by, value.is_cut});
}

const char *wording_of_basis(arena *owner, const study *source)
{
    const uint32_t runs = source->first.runs;
    return runs > 1 ? ARENA_FORMAT(owner, "means of %u runs, with 95%% intervals", runs)
                    : "a single run";
}

const char *wording_of_count(arena *owner, const char *name, size_t count)
{
    return ARENA_FORMAT(owner, "%s (%s)", name, wording_of_number(owner, (double)count));
}
