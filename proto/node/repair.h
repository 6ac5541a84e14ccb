/* Repairs the links that an open node doubts.
 *
 * The node sends its call, which names the key that it holds. A peer with the same key ignores
 * that, and any other begins a handshake. The first attempt is made at once. Later ones wait twice
 * as long each time, up to two rounds, and need a new doubt. Only a node without any link goes on
 * by itself, with waits of up to 64 rounds.
 *
 * An idle link gives no reason for doubt. So the node also recalls, one at a time and a bounded
 * number of times, the peers with which a handshake or a renewal was left unfinished. */
#ifndef TINYAKE_NODE_REPAIR_H
#define TINYAKE_NODE_REPAIR_H

#include "proto/node.h"

/* For the application's data to or from a peer. */
void tinyake_repair_note_traffic(tinyake_node *node, const tinyake_neighbor *entry);

/* For data that cannot be sent, for want of a key. */
void tinyake_repair_note_demand(tinyake_node *node, uint16_t peer);

/* For when establishment ends. */
void tinyake_repair_note_rounds_over(tinyake_node *node);

/* For when a key is stored. */
void tinyake_repair_note_progress(tinyake_node *node, tinyake_neighbor *peer);

bool tinyake_repair_is_due(const tinyake_node *node);
void tinyake_repair_consider(const tinyake_node *node, tinyake_ms *earliest);

/* For when no job is left, so that the answers find room in the queue. */
void tinyake_repair_attempt(tinyake_node *node);

#endif
