/* Measured links: K7 traces, the formats of link_list.h, and tables of from, to and delivery ratio.
 * A table may have a K7 trace's other columns too. docs/reference/inputs.md has the rules. */
#ifndef SIM_LINK_FILE_H
#define SIM_LINK_FILE_H

#include "sim/input/notes.h"
#include "sim/input/table/roster.h"
#include "sim/system/files.h"

enum {
    LINK_FILE_SIZE_MAX = 128 << 20,
};

/* If the file has names in place of ids, they are those of `placed`, unless that is null. */
bool link_file_parse(link_trace *out, input_notes *notes, arena *owner, const file_content *content,
                     const node_set *placed, problem *error);

static inline bool link_trace_has_channel(const link_trace *self, uint32_t channel)
{
    return (self->channels >> channel | self->channels >> LINK_EVERY_CHANNEL) & 1;
}

#endif
