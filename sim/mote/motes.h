/* Virtual motes: the protocol core on every node, on a CPU that takes time. */
#ifndef SIM_MOTES_H
#define SIM_MOTES_H

#include "sim/engine/traffic.h"
#include "sim/mote/cost.h"
#include "sim/mote/generator.h"
#include "sim/mote/job_log.h"
#include "sim/mote/sensing.h"
#include "sim/mote/setup.h"

bool motes_start(traffic *out, region *owner, const motes_setup *setup, const cost_profile *cost,
                 link_threshold neighbors, run_record *record, stream_origin streams,
                 problem *error);

/* The most that one of them takes of its region. */
size_t motes_size_of_one(const motes_setup *setup);

/* All that there is in a mote. */
typedef struct {
    const tinyake_identity *identity;
    const void *material;
    const generator *secrets;
    const job_log *jobs;      /* goes on growing, under a scheme in turns */
    const tinyake_node *core; /* null while it is off */
} mote_memory;

/* Each takes what motes_start() made. */
mote_memory motes_capture(const traffic *motes, uint32_t node, ticks now);
ticks motes_horizon(const traffic *motes); /* the end of the run, were no node switched off */
void motes_forget_keys(const traffic *motes);

/* The run goes on as if it had had this many retransmissions from the start. That must be no fewer
 * than it has, no node's establishment may have ended, and there must be no power events. */
void motes_raise_retransmissions(const traffic *motes, uint8_t retransmissions);

/* Null without traffic. */
sensor *motes_sensors(const traffic *motes);

#endif
