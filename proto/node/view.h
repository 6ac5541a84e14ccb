/* The questions that all parts of the node ask about it. */
#ifndef TINYAKE_NODE_VIEW_H
#define TINYAKE_NODE_VIEW_H

#include "proto/node/workspace.h"

/* Whether it runs under TINYAKE_ADMIT_ALWAYS. */
static inline bool tinyake_is_open(const tinyake_node *node)
{
    return tinyake_exchange_is_open(node->exchange);
}

/* Whether it takes part in handshakes now. */
static inline bool tinyake_is_admitting(const tinyake_node *node)
{
    return node->phase == TINYAKE_ESTABLISHING || tinyake_is_open(node);
}

/* A message that cannot be verified until its sender's call has been. */
static inline bool tinyake_is_waiting(const tinyake_node *node, const tinyake_frame *frame)
{
    return frame->type == node->exchange->awaits_call &&
           !tinyake_neighbors_find_registered(&node->neighbors, frame->source);
}

static inline bool tinyake_is_fragment(const tinyake_frame *frame)
{
    return TINYAKE_HAS_WORKSPACE && frame->type == TINYAKE_FRAGMENT;
}

/* From the last round on. */
static inline tinyake_ms tinyake_stage_end(const tinyake_node *node)
{
    return node->round_end + node->config->usage_ms;
}

/* A round that is doubled so often, or halved for a negative number. It never exceeds a quarter of
 * the clock's span. */
tinyake_ms tinyake_rounds(const tinyake_node *node, int doublings);

/* A random time between that and twice that. */
tinyake_ms tinyake_back_off(tinyake_node *node, int doublings);

/* Moves *earliest up to `when`, if that is sooner and still to come. */
void tinyake_consider(const tinyake_node *node, tinyake_ms *earliest, tinyake_ms when);

/* What the exchange is shown of an entry of the table, which may be null. */
void tinyake_view_pair(tinyake_pair *out, const tinyake_node *node, const tinyake_neighbor *entry);

/* What it is shown of a frame's message. A fragment must be well formed, and the bytes of its
 * message count only once they have been gathered. */
void tinyake_view_message(tinyake_message *out, const tinyake_node *node,
                          const tinyake_frame *frame);

#endif
