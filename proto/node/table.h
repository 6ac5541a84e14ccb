/* Changes to the neighbor table. The exchange's state for each entry moves along with it. */
#ifndef TINYAKE_NODE_TABLE_H
#define TINYAKE_NODE_TABLE_H

#include "proto/node.h"

static inline bool tinyake_table_is_full(const tinyake_node *node)
{
    return node->neighbors.count == node->neighbors.capacity;
}

/* Ends the handshake with this neighbor. Its entry stays only if it holds a key. */
void tinyake_table_unregister(tinyake_node *node, tinyake_neighbor *entry);

/* Removes the neighbors that have been without a key for this long. */
void tinyake_table_expire(tinyake_node *node, tinyake_ms timeout, tinyake_trace_kind reason);
void tinyake_table_consider(const tinyake_node *node, tinyake_ms *earliest);

/* Wipes what the exchange keeps for all neighbors. */
void tinyake_table_forget_handshakes(tinyake_node *node);

/* An entry has room for two keys. While the ends of a link change from one to the other, each may
 * seal under either, so the node draws no secret that could make a third. This lasts for the quick
 * probes at most. */
bool tinyake_table_is_changing_keys(const tinyake_node *node);

/* As a stage ends, deletes unconfirmed keys. If another follows, the rest become its old keys. */
void tinyake_table_age_keys(tinyake_node *node, bool renewing);

#endif
