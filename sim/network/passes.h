/* A testbed lets each sender send in turn, and notes who heard it. That is a pass. Many traces have
 * no row for a link that was silent in a pass, and the link's last row is then stale. */
#ifndef SIM_PASSES_H
#define SIM_PASSES_H

#include "sim/network/link_tables.h"

/* For each row, the start of its sender's next pass if that lacks the link, or else infinity. The
 * rows are of one channel, in a trace's order. Free the result. */
double *passes_find_stale(const link_row *rows, size_t count);

#endif
