/* A timer that fires once in each interval, at a random time in its second half, as in RFC 6206.
 * The intervals double until the longest, and start again from the shortest when something has
 * changed. */
#ifndef TINYAKE_TRICKLE_H
#define TINYAKE_TRICKLE_H

#include "proto/clock.h"

typedef struct {
    tinyake_ms shortest_ms, longest_ms; /* from 2 up to a quarter of TINYAKE_SPAN_MAX */
    uint32_t generator;
    tinyake_ms interval_ms, end, due; /* private */
} tinyake_trickle;

void tinyake_trickle_start(tinyake_trickle *self, tinyake_ms now);

/* It does nothing during an interval that is the shortest, so that no stream of changes can keep
 * the timer from firing. */
void tinyake_trickle_restart(tinyake_trickle *self, tinyake_ms now);

/* True once for each time that has come. Times that were missed count as one. */
bool tinyake_trickle_fire(tinyake_trickle *self, tinyake_ms now);

/* How long until it fires: 0 if that is due. */
tinyake_ms tinyake_trickle_wait(const tinyake_trickle *self, tinyake_ms now);

#endif
