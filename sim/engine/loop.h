/* The event loop: it carries frames between the radios and what runs on them. */
#ifndef SIM_LOOP_H
#define SIM_LOOP_H

#include "sim/engine/pair_trace.h"
#include "sim/engine/sniffer.h"
#include "sim/engine/traffic.h"

typedef struct {
    radio_setup radio;
    traffic nodes;
    bool has_power_events; /* attending to a node may change its `boot` in the record */

    /* The attackers follow the nodes in the numbering, and those with a radio come first. */
    traffic attackers;
    uint32_t attacker_count;
    bool attackers_send;

    const frame_tap *tap; /* may be null */
    pair_trace *trace;    /* usually null */
} loop_setup;

typedef struct loop event_loop;

/* Attends to everyone at time 0. The loop's state lies in the region of its radios. */
event_loop *loop_open(run_record *record, const loop_setup *setup);
void loop_close(event_loop *self);

/* Handles the events before this time. */
bool loop_run_until(event_loop *self, ticks time, problem *error);

/* Runs until `end` or, if that is TICKS_NEVER, until nothing is left to do. Then it enters what the
 * radios did into the record. */
bool loop_finish(event_loop *self, ticks end, problem *error);

#endif
