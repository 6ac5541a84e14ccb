/* Replays a run, following the readings and the parents of one node. It keeps only sums, so a run
 * of years takes no more memory than a short one. */
#ifndef SIM_JOURNEY_H
#define SIM_JOURNEY_H

#include "sim/explain/obstacle.h"
#include "sim/explain/replay.h"

/* The readings that met one fate, at one node, for one cause. */
typedef struct {
    reading_fate fate;
    uint32_t at;
    obstacle cause;
    uint64_t count;
    ticks first_made, last_made;
} journey_end;

/* All the time that the node had one parent, or had none, or was off. */
typedef struct {
    bool is_on;
    uint16_t parent; /* TINYAKE_BROADCAST without one */
    uint64_t times;
    ticks total, first, last;
} journey_spell;

/* Of the frames with anyone's reading. */
typedef struct {
    uint64_t tries, acknowledged;
} link_tries;

typedef struct {
    uint32_t node;
    journey_end *ends; /* commonest first */
    size_t end_count;
    journey_spell *spells; /* longest first */
    size_t spell_count;
    link_tries *links; /* for each of the network's */
    double latency_sum_s, latency_max_s;
    obstacle at_end; /* between the node and the sinks */
} journey;

/* Once, for a run that the study has. An id that is no node, or is a sink's, is laid at `at`. Free
 * the journey even if this fails. */
bool journey_follow(journey *out, replay *run, run_id id, uint16_t node_id, origin at,
                    problem *error);
void journey_free(journey *self);

#endif
