/* Notes an open node's reasons to doubt a link. proto/node/repair.h acts on them.
 *
 * The reasons are Data that the node cannot open, data to send without a key, traffic on a link
 * whose renewal has stalled, and a handshake frame that found a queue full. Anyone can cause most
 * of them, so a doubt takes no key away and no cryptography. The node remembers one peer. For
 * several it will broadcast, so false doubts cannot crowd out a true one. */
#ifndef TINYAKE_NODE_DOUBT_H
#define TINYAKE_NODE_DOUBT_H

#include "proto/node/view.h"

static inline void tinyake_doubt(tinyake_node *node, uint16_t peer)
{
    if (!tinyake_is_open(node))
        return;
    node->repair.peer = node->repair.doubts && node->repair.peer != peer ? TINYAKE_BROADCAST : peer;
    node->repair.doubts = true;
}

/* A knock asks a neighbor whose table is full to take the sender as its guest. It is an empty Data
 * frame of zeros, which no key ever seals, since counters start from 1. */
static inline bool tinyake_is_knock(const tinyake_frame *frame)
{
    const uint8_t *counter = frame->payload;
    return frame->type == TINYAKE_DATA && frame->size == TINYAKE_DATA_OVERHEAD &&
           (counter[0] | counter[1] | counter[2] | counter[3]) == 0;
}

#endif
