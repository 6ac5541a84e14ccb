/* A service is a program that uses a node's keys, such as routing or an application of your own.
 *
 * Like the core, a service is freestanding and does no I/O, so the same file runs in the simulator
 * and on a mote. Its host lends it its state, and lists it in a tinyake_stack. The stack tells the
 * service what happens, and asks it for packets. examples/own_service.c is a small one.
 *
 * A packet for one neighbor is sealed under the pairwise key, and a broadcast under its sender's
 * broadcast key. Each carries its service's port as its first byte, inside the ciphertext. */
#ifndef TINYAKE_SERVICE_H
#define TINYAKE_SERVICE_H

#include "proto/node.h"

enum {
    TINYAKE_PACKET_MAX = TINYAKE_DATA_MAX - 1,

    /* Those below the last are this project's. */
    TINYAKE_PORT_BROADCAST_KEYS = 0,
    TINYAKE_PORT_COLLECTION = 1,
    TINYAKE_PORT_USER = 16,
};

typedef struct {
    uint16_t peer; /* or TINYAKE_BROADCAST */
    uint8_t size;
    uint8_t *bytes; /* room for TINYAKE_PACKET_MAX */

    /* The link carries traffic, so the peer keeps its entry in a table that is full. */
    bool keeps_link;
} tinyake_packet;

/* A packet goes on the air once. One for a neighbor asks for an acknowledgment. */
typedef enum {
    TINYAKE_SENT, /* and acknowledged, unless it was a broadcast */
    TINYAKE_UNACKNOWLEDGED,
    TINYAKE_CHANNEL_BUSY, /* it never went on the air */
    TINYAKE_UNSEALED,     /* nor did it, for want of a key or for being too long */
} tinyake_send_outcome;

typedef enum {
    TINYAKE_NEIGHBOR_JOINED, /* packets now go both ways, and its broadcasts can be verified */
    TINYAKE_NEIGHBOR_LEFT,   /* it no longer answers under its key, or that key is gone */
} tinyake_neighbor_change;

/* Each function gets the service's state, and the node's time. Any may be null. None may call the
 * stack or the node, other than the functions that take them as const. Later versions append to
 * this structure, so start it from zeros. */
typedef struct {
    uint8_t port;

    void (*boot)(void *state, tinyake_ms now);

    /* Is told all that the node tells its host through notify(). */
    void (*notify)(void *state, tinyake_ms now, tinyake_event event, uint16_t peer);
    void (*neighbor_changed)(void *state, tinyake_ms now, tinyake_neighbor_change change,
                             uint16_t peer);

    /* The packet has been verified. The result says what `keeps_link` says of one that is sent. */
    bool (*receive)(void *state, tinyake_ms now, uint16_t peer, bool is_broadcast,
                    const uint8_t *bytes, uint8_t size);

    /* Fills in a packet, if one is due. It is asked only when the stack can take one, and is told
     * the outcome before it is asked again. */
    bool (*offer)(void *state, tinyake_ms now, tinyake_packet *packet);
    void (*sent)(void *state, tinyake_ms now, uint16_t peer, tinyake_send_outcome outcome);

    /* How long from now until it has something to offer or a job: 0 if it has already, and
     * TINYAKE_NEVER if only another event can bring that about. */
    tinyake_ms (*wait)(const void *state, tinyake_ms now);

    /* Only above a node. Cryptography takes time, so it is a job, under the rules of
     * tinyake_node_work(). The middle call may touch nothing that the other functions do. */
    bool (*begin_job)(void *state, tinyake_ms now);
    void (*work)(void *state, const tinyake_crypto *crypto);
    void (*end_job)(void *state, tinyake_ms now);

    /* Whether it lacks a neighbor that it needs. A node that admits at any time then seeks keys
     * with the strangers whose broadcasts it hears. */
    bool (*seeks_neighbors)(const void *state);
} tinyake_service_ops;

typedef struct {
    const tinyake_service_ops *ops;
    void *state;
} tinyake_service;

/* For wait(): the time left until `when`, which is at most TINYAKE_SPAN_MAX away. */
static inline tinyake_ms tinyake_time_until(tinyake_ms now, tinyake_ms when)
{
    return tinyake_reached(now, when) ? 0 : when - now;
}

#endif
