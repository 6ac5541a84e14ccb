/* Finds what stands between a node and the sinks, at one moment of a run with traffic. */
#ifndef SIM_OBSTACLE_H
#define SIM_OBSTACLE_H

#include "sim/mote/sensing.h"
#include "sim/run/run.h"

typedef enum {
    OBSTACLE_NONE,
    OBSTACLE_NO_NEIGHBOR,
    OBSTACLE_ISLAND, /* it has neighbors, but no chain of them leads to a sink */
    OBSTACLE_OFF,
    OBSTACLE_EMPTY_BATTERY,
    OBSTACLE_NO_KEY,
    OBSTACLE_ATTACK,
    OBSTACLE_BAD_LINK,
    OBSTACLE_NOT_FOUND, /* a working path exists, and the tree does not use it */
} obstacle_kind;

typedef struct {
    obstacle_kind kind;
    uint32_t node, peer; /* indexes; only a missing key and a bad link have a peer */
} obstacle;

/* The network as it is now. */
typedef struct {
    const run_setup *setup;
    const run_record *record;
    sensor *sensors;
    ticks now;
} scene;

/* For a node that is off, or is just losing its power. */
obstacle obstacle_of_power_loss(const scene *at, uint32_t node);

/* There is none while the node is on. */
obstacle obstacle_of_power(const scene *at, uint32_t node);

/* That the receiver is off, or that the two have no working key. */
obstacle obstacle_of_hop(const scene *at, uint32_t from, uint32_t to);

/* That an attacker's frames are on the air at the node. */
obstacle obstacle_of_attack(const scene *at, uint32_t node);

/* There is none if the node's parents lead to a sink. Otherwise, this is the first obstacle on the
 * path of neighbor pairs that has the fewest. */
obstacle obstacle_to_sinks(const scene *at, uint32_t node);

#endif
