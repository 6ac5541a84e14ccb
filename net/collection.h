/* Collection: each node's readings travel hop by hop to any sink, along a tree in the manner of the
 * Collection Tree Protocol.
 *
 * Nodes advertise their cost in beacons, and each picks a parent as net/routes.h describes. A
 * reading is tried up to 30 times for each hop. It is sealed anew for each, so every relay can read
 * it.
 *
 *     beacon    flags 1, sequence 1, parent 2, cost 2
 *     reading   hops 1, its sender's cost 2, origin 2, sequence 4, payload */
#ifndef TINYAKE_COLLECTION_H
#define TINYAKE_COLLECTION_H

#include "net/routes.h"
#include "net/service.h"
#include "net/trickle.h"

enum {
    TINYAKE_READING_HEADER = 9,
    TINYAKE_READING_MAX = TINYAKE_PACKET_MAX - TINYAKE_READING_HEADER,
    TINYAKE_READING_TRIES = 30,
    TINYAKE_COLLECTION_QUEUE = 13, /* the usual length */
    TINYAKE_COLLECTION_CACHE = 8,
};

typedef struct {
    uint16_t origin;
    uint32_t sequence;
    uint8_t hops; /* that it has made */
    uint8_t size;
    const uint8_t *bytes;
} tinyake_reading;

/* What a node does with its copy of a reading. */
typedef enum {
    TINYAKE_READING_QUEUED,
    TINYAKE_READING_TRIED,     /* a frame with it went on the air, to the peer */
    TINYAKE_READING_DELIVERED, /* at a sink. A repeat that came another way is delivered again */

    /* It does not queue one that it was given. */
    TINYAKE_READING_REPEATED,
    TINYAKE_READING_QUEUE_FULL,
    TINYAKE_READING_NO_ROUTE, /* the queue is full, as nothing can leave it */
    TINYAKE_READING_LOOPED,   /* it has made 255 hops */

    /* It takes one off its queue. */
    TINYAKE_READING_HANDED_ON,
    TINYAKE_READING_GIVEN_UP,
    TINYAKE_READING_LOST_AT_STOP,
} tinyake_reading_event;

/* All that it points to must outlive the service. Start it from zeros. */
typedef struct {
    uint16_t id;
    bool is_sink;
    tinyake_ms wake_interval_ms; /* of the radios, or 0 if they never sleep; the timers follow it */
    uint32_t seed;

    tinyake_route *neighbors;
    uint16_t neighbor_capacity;
    uint8_t *queue;                      /* tinyake_collection_queue_size() bytes */
    uint8_t queue_capacity, payload_max; /* the latter at most TINYAKE_READING_MAX */

    /* It may not call the service. `peer` is the neighbor that the event concerns, or the node
     * itself. */
    void (*report)(void *context, tinyake_reading_event event, const tinyake_reading *reading,
                   uint16_t peer);
    void *context;
} tinyake_collection_setup;

/* A host fills in `setup`, and lists this as the state of tinyake_collection_ops. The rest is
 * private, and is set when the stack boots. */
typedef struct {
    tinyake_collection_setup setup;
    tinyake_routes routes;
    tinyake_trickle beacons;
    uint16_t advertised_cost;
    uint8_t sequence;

    uint8_t first, count, tries;
    tinyake_ms paused_since, pause_ms;
    uint32_t generator;

    struct {
        uint16_t origin;
        uint32_t sequence;
        uint8_t hops;
    } seen[TINYAKE_COLLECTION_CACHE];
    uint8_t seen_count, next_seen;
} tinyake_collection;

extern const tinyake_service_ops tinyake_collection_ops;

static inline size_t tinyake_collection_queue_size(uint8_t capacity, uint8_t payload_max)
{
    return capacity * (size_t)(1 + TINYAKE_READING_HEADER + payload_max);
}

/* Takes a copy of one of this node's own readings, of at most `payload_max` bytes, and reports what
 * it does with it. No two should have the same sequence number, even after a reboot. */
void tinyake_collection_submit(tinyake_collection *self, uint32_t sequence, const uint8_t *bytes,
                               uint8_t size);

/* For a host that is about to cut the power: reports each reading in the queue as lost. */
void tinyake_collection_stop(tinyake_collection *self);

/* TINYAKE_BROADCAST for a sink, and for a node without a route. */
static inline uint16_t tinyake_collection_parent(const tinyake_collection *self)
{
    return self->routes.parent;
}

#endif
