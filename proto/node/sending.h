/* The send queue: which handshake messages are owed, and when they go out. */
#ifndef TINYAKE_NODE_SENDING_H
#define TINYAKE_NODE_SENDING_H

#include "proto/node.h"

/* Where this node's call goes along with an answer. */
typedef enum {
    TINYAKE_CALL_OMITTED,
    TINYAKE_CALL_BEFORE,
    TINYAKE_CALL_AFTER,
} tinyake_call_place;

/* Each queues what it names, or reports that the send queue is full. A knock goes before its call.
 */
void tinyake_sending_broadcast_call(tinyake_node *node, bool knocks);
void tinyake_sending_call(tinyake_node *node, uint16_t peer, bool knocks);
void tinyake_sending_answer(tinyake_node *node, const tinyake_neighbor *peer,
                            tinyake_call_place call);

/* The next fragment of a long message, or else the message that has been due the longest. */
bool tinyake_sending_take(tinyake_node *node, tinyake_frame *frame);

bool tinyake_sending_is_due(const tinyake_node *node);
void tinyake_sending_consider(const tinyake_node *node, tinyake_ms *earliest);

/* Gives up all that is unsent. */
void tinyake_sending_clear(tinyake_node *node, tinyake_trace_kind reason);

#endif
