/* The peers that the main loop has reported a key for, so that it can report when one is gone. The
 * node deletes keys within interrupt handlers, which cannot print. */
#ifndef TELOSB_PEERS_H
#define TELOSB_PEERS_H

#include "proto/neighbors.h"

enum {
    PEERS_GUESTS = TINYAKE_HAS_ADMISSION, /* peers beyond the table's capacity */
};

void peers_start(void);
uint16_t peers_count(void);

/* These look at the node's table, so the node must be held. */

/* The peer may be listed already. */
void peers_add(uint16_t peer, const tinyake_neighbors *table);

/* Takes a peer that has no key any more off the list. TINYAKE_BROADCAST if there is none. */
uint16_t peers_take_lost(const tinyake_neighbors *table);

/* How many have a key of this stage. */
uint16_t peers_count_renewed(const tinyake_neighbors *table);

#endif
