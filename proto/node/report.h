/* Tells the host what the node decides. One report serves both the host's counters, through
 * notify(), and its trace. */
#ifndef TINYAKE_NODE_REPORT_H
#define TINYAKE_NODE_REPORT_H

#include "proto/node.h"

void tinyake_report(const tinyake_node *node, tinyake_trace_kind kind, uint16_t peer);
void tinyake_report_received(const tinyake_node *node, tinyake_trace_kind kind,
                             const tinyake_frame *frame);
void tinyake_report_unsent(const tinyake_node *node, tinyake_trace_kind kind,
                           const tinyake_outgoing *owed);

/* Goes before a report that no tinyake_event counts, so that it costs a branch without a
 * subscriber, and nothing in a build without tracing. */
#define IS_TRACED(node) (TINYAKE_HAS_TRACE && (node)->trace)

/* Goes before one that is also a tinyake_outcome, which a host gets without a trace. */
#define IS_FOLLOWED TINYAKE_HAS_TRACE

#endif
