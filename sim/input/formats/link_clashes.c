/* Looks at the rows of each link and time together. */
#include "sim/input/formats/link_clashes.h"

#include "sim/input/formats/channel_column.h"

typedef struct {
    size_t count;
    uint32_t line; /* of one of them */
} tally;

static void count_row(tally *self, const link_row *row)
{
    self->line = self->count++ == 0 ? row->line : self->line;
}

/* Returns the channels that these rows measure. */
static uint64_t survey(tally *differing, const link_row *first, const link_row *end)
{
    double prr[LINK_EVERY_CHANNEL + 1];
    uint64_t measured = 0;
    for (const link_row *row = first; row < end; row++) {
        if (row->is_filler)
            continue;
        if ((measured >> row->channel & 1) && prr[row->channel] != row->prr)
            count_row(differing, row);
        measured |= UINT64_C(1) << row->channel;
        prr[row->channel] = row->prr;
    }
    return measured;
}

void link_clashes_settle(link_trace *trace, input_notes *notes, const char *path)
{
    tally fillers = {0}, differing = {0};
    link_row *kept = trace->rows;
    for (const link_row *row = trace->rows, *end = row; row < trace->rows + trace->count;) {
        while (end < trace->rows + trace->count && link_rows_share_link(row, end) &&
               row->since_s == end->since_s)
            end++;
        const uint64_t measured = survey(&differing, row, end);
        for (; row < end; row++) {
            const uint64_t rivals = row->channel == LINK_EVERY_CHANNEL
                                        ? UINT64_MAX
                                        : CHANNELS_ALL | UINT64_C(1) << row->channel;
            if (row->is_filler && (measured & rivals))
                count_row(&fillers, row);
            else
                *kept++ = *row;
        }
    }
    trace->count = (size_t)(kept - trace->rows);
    if (fillers.count > 0)
        notes_warn(notes, (origin){path, fillers.line, 0},
                   "left out: %zu filler row%s like this, with a ratio of 0 and no count, at the "
                   "same time as a measurement of the link",
                   fillers.count, notes_plural(fillers.count));
    if (differing.count > 0)
        notes_warn(notes, (origin){path, differing.line, 0},
                   "the later ratio is taken where a link has two at one time, as here (%zu row%s)",
                   differing.count, notes_plural(differing.count));
}
