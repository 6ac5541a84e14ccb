/* Reads channels by number or by frequency, alone or in lists and ranges. */
#include "sim/input/formats/channel_column.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "sim/system/memory.h"

#define LIST_MARKS "[](){};,| "

/* Those of IEEE 802.15.4 at 2.4 GHz. */
enum {
    FIRST_CHANNEL = 11,
    LAST_CHANNEL = 26,
    FIRST_MHZ = 2405,
    SPACING_MHZ = 5,
};

/* A frequency's size shows its unit. Negative if this is no channel. */
static int channel_of(double number)
{
    if (number < LINK_EVERY_CHANNEL && number == floor(number))
        return (int)number;
    static const double to_mhz[] = {1e3, 1, 1e-3, 1e-6};
    for (size_t i = 0; i < COUNT_OF(to_mhz); i++) {
        const double channel = FIRST_CHANNEL + (number * to_mhz[i] - FIRST_MHZ) / SPACING_MHZ;
        if (fabs(channel - round(channel)) < 1e-6 && round(channel) >= FIRST_CHANNEL &&
            round(channel) <= LAST_CHANNEL)
            return (int)round(channel);
    }
    return -1;
}

static int take_channel(const char **cursor)
{
    const char *c = *cursor + strspn(*cursor, " ");
    c += strncasecmp(c, "ch", 2) == 0 ? 2 : 0;
    if (!isdigit((unsigned char)*c))
        return -1;
    char *end = NULL;
    const int channel = channel_of(strtod(c, &end));
    c = end - (end[-1] == '.' && *end == '.');
    c += strspn(c, " ");
    const size_t prefix = *c && strchr("kKmMgG", *c);
    *cursor = strncasecmp(c + prefix, "hz", 2) == 0 ? c + prefix + 2 : c;
    return channel;
}

static uint64_t span(int first, int last)
{
    return (UINT64_C(2) << last) - (UINT64_C(1) << first);
}

bool channels_read(uint64_t *out, const sheet *rows, size_t column, problem *error)
{
    const char *text = sheet_text(rows, column);
    *out = 0;
    for (const char *c = strcasecmp(text, "all") == 0 ? "" : text; *(c += strspn(c, LIST_MARKS));) {
        const int first = take_channel(&c);
        const size_t dash = strncmp(c, "..", 2) == 0 ? 2 : number_minus_length(c);
        c += dash;
        const int last = dash > 0 ? take_channel(&c) : first;
        if (first < 0 || last < first)
            return BAD_INPUT(error, rows->row.at,
                             "%.40s is not a channel's number; those at 2.4 GHz are 11 to 26, or "
                             "2405 to 2480 MHz",
                             text);
        *out |= span(first, last);
    }
    if (*out == 0 || *out == span(FIRST_CHANNEL, LAST_CHANNEL))
        *out = CHANNELS_ALL;
    return true;
}

channel_list channels_name(uint64_t all)
{
    channel_list out = {"every channel"};
    if (all >> LINK_EVERY_CHANNEL)
        return out;
    char *end = stpcpy(out.text, all & (all - 1) ? "channels" : "channel");
    const char *before = " ";
    for (uint32_t first = 0, last = 0; first < LINK_EVERY_CHANNEL; first = last + 1) {
        last = first;
        if (!(all >> first & 1))
            continue;
        while (all >> (last + 1) & 1)
            last++;
        end += snprintf(end, sizeof ", 10 to 11", last > first ? "%s%u to %u" : "%s%u", before,
                        first, last);
        before = ", ";
    }
    return out;
}
