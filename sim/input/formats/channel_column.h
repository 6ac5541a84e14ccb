/* The column of a table that says on which channels a row was measured. */
#ifndef SIM_CHANNEL_COLUMN_H
#define SIM_CHANNEL_COLUMN_H

#include "sim/input/table/sheet.h"
#include "sim/network/link_tables.h"

#define CHANNEL_COLUMN                                                                             \
    {                                                                                              \
        "channel", " channel channels chan ch ",                                                   \
            " number num no nr id radio rf center hz khz mhz ghz ",                                \
            .weak_names = " freq frequency "                                                       \
    }

/* A set of channels has a bit for each, or else only this one. */
#define CHANNELS_ALL (UINT64_C(1) << LINK_EVERY_CHANNEL)

/* Reads "26", "[11;12]", "11-26" or a frequency such as "2480". An empty cell is every channel. */
bool channels_read(uint64_t *out, const sheet *rows, size_t column, problem *error);

typedef struct {
    char text[256];
} channel_list;

/* "channels 11 to 14, 26" */
channel_list channels_name(uint64_t all);

#endif
