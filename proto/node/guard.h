/* Bounds what frames that anyone could have sent take from a node, under a guarded exchange.
 *
 * Work: each round allows so many jobs, for each of four kinds of message, so that a flood of one
 * kind leaves the others their turn.
 *
 * An open node also gives each entry of its table a small allowance of its own, which is used
 * first. So frames in one name cannot use up what another peer needs. It also works outside
 * establishment, where its application needs the CPU. There the strangers share one allowance, and
 * the peers another. Each round then adds only one job for the strangers, and one for the peers.
 *
 * A guarded node also makes sure that a peer who has just booted gets its call, and probes a new
 * key at once if that lets it delete an old one. */
#ifndef TINYAKE_NODE_GUARD_H
#define TINYAKE_NODE_GUARD_H

#include "proto/node.h"

/* Charges the message to its allowance. False, and reported, if that is spent. */
bool tinyake_guard_affords(tinyake_node *node, tinyake_neighbor *sender,
                           const tinyake_frame *frame);

/* Charges a call with which an open node answers a peer. False if none is left, so two nodes that
 * get nowhere fall silent. */
bool tinyake_guard_affords_call(tinyake_node *node, tinyake_neighbor *peer);

/* For when a round starts, or establishment ends. */
void tinyake_guard_renew(tinyake_node *node);

/* For a key that is about to be stored: no stranger has caused that work. */
void tinyake_guard_refund(tinyake_node *node, tinyake_neighbor *peer);

#endif
