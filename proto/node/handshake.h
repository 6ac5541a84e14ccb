/* Asks the exchange what a handshake message leads to, and makes that happen. */
#ifndef TINYAKE_NODE_HANDSHAKE_H
#define TINYAKE_NODE_HANDSHAKE_H

#include "proto/node.h"

/* Deals with a message that needs no job. False if it does need one. `sender` is its entry, if it
 * has one. */
bool tinyake_handshake_settle(tinyake_node *node, tinyake_neighbor *sender,
                              const tinyake_frame *frame);

/* The three steps of that job. */
void tinyake_handshake_begin(tinyake_node *node, const tinyake_neighbor *sender);
bool tinyake_handshake_work(tinyake_node *node);
void tinyake_handshake_end(tinyake_node *node);

#endif
