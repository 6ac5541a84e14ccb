/* Rows of a trace that are for the same link, channel and time. */
#ifndef SIM_LINK_CLASHES_H
#define SIM_LINK_CLASHES_H

#include "sim/input/notes.h"
#include "sim/network/link_tables.h"

/* Leaves out each filler that would hide a measurement, and warns of that and of measurements that
 * differ. The rows come by link and time, and keep their order. */
void link_clashes_settle(link_trace *trace, input_notes *notes, const char *path);

#endif
