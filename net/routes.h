/* What a node of the collection tree knows of its neighbors, and the parent that it chooses.
 *
 * A cost is the expected number of tries to reach a sink, in tenths. A link's is estimated from the
 * beacons that arrive over it, three at a time, and from the acknowledgments of readings, five at a
 * time. Each such window moves the estimate a tenth of the way. These are the rules of the
 * Collection Tree Protocol and its four-bit estimator. */
#ifndef TINYAKE_ROUTES_H
#define TINYAKE_ROUTES_H

#include "proto/frame.h"

enum {
    TINYAKE_ONE_TRY = 10,
    TINYAKE_NO_ROUTE = 4000, /* as a cost. Costs in a loop that has lost its sink rise until here */
};

/* What a beacon says. */
typedef struct {
    uint8_t sequence;
    uint16_t parent, cost;
} tinyake_advertisement;

typedef struct {
    uint16_t id;
    tinyake_advertisement latest;
    uint16_t link_cost; /* in sixteenths of a tenth; 0 until a window of beacons is complete */
    uint8_t quality;    /* the share of its beacons that arrive, out of 255 */
    uint8_t heard, missed, tries, acknowledged; /* in the present windows */
} tinyake_route;

typedef struct {
    tinyake_route *neighbors; /* the host lends `capacity` of them */
    uint16_t count, capacity;
    uint16_t id;
    uint16_t parent; /* TINYAKE_BROADCAST without one */
    uint16_t cost;
} tinyake_routes;

void tinyake_routes_hear(tinyake_routes *self, uint16_t id, const tinyake_advertisement *beacon);
void tinyake_routes_note_try(tinyake_routes *self, uint16_t id, bool acknowledged);
void tinyake_routes_forget(tinyake_routes *self, uint16_t neighbor);

/* Updates the parent and the cost. */
void tinyake_routes_choose(tinyake_routes *self);

#endif
