/* Times the probes, which ask a peer to show that it holds a key.
 *
 * A node that admits only during establishment probes three times in the first half of usage. An
 * open node probes at once, and then after waits that double. The quick probes take about two
 * rounds, and the slow ones go on for some sixty. */
#ifndef TINYAKE_NODE_PROBES_H
#define TINYAKE_NODE_PROBES_H

#include "proto/node.h"

/* Of an open node, as values of probes_left. */
enum {
    TINYAKE_OPEN_PROBES = 12,
    TINYAKE_PROBES_WITH_CALLS = 10, /* the call repairs the link if the peer lacks the key */
    TINYAKE_SLOW_PROBES = 6,
};

static inline bool tinyake_probes_are_quick(const tinyake_neighbor *peer)
{
    return peer->key.held && peer->probes_left > TINYAKE_SLOW_PROBES;
}

/* For a key that is about to be stored. */
void tinyake_probes_plan(tinyake_node *node, tinyake_neighbor *peer);

/* An open node probes the peer soon, and has so many probes left. */
void tinyake_probes_restart(tinyake_node *node, tinyake_neighbor *peer, uint8_t left);

/* For probes that wait for the end of establishment, when that has moved. */
void tinyake_probes_postpone(tinyake_node *node, tinyake_ms delay);

static inline bool tinyake_probes_may_be_due(const tinyake_node *node)
{
    return node->probing && tinyake_reached(node->now, node->probe_due);
}

/* The peer whose probe has been due the longest, which then counts as sent. Null if none is due. */
tinyake_neighbor *tinyake_probes_take(tinyake_node *node);

#endif
