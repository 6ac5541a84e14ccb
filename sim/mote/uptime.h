/* Times the contact between neighbors, and the part of it in which their link can carry Data.
 * Events only say when to look: whether a link works is read from the keys of its two nodes. */
#ifndef SIM_UPTIME_H
#define SIM_UPTIME_H

#include "sim/engine/pair_trace.h"
#include "sim/mote/key_history.h"

/* One of a node's neighbors. */
typedef struct {
    uint32_t node;
    uint16_t id;
    bool works;
} uptime_peer;

typedef struct {
    run_record *record;
    pair_trace *trace;          /* may be null */
    const tinyake_node **cores; /* of each node; null while it is off */
    uptime_peer *peers;         /* by node */
    uint32_t *first_peer;       /* for each node and one more, where its peers start */
    const ticks *end;           /* of the time that counts */
    ticks counted;              /* the record has the time up to here */
    int64_t contacts, working;  /* pairs, at present */
} uptime_meter;

/* `end` may move on during the run, as long as the run has not passed it. */
void uptime_open(uptime_meter *out, run_record *record, region *owner, link_threshold least,
                 const ticks *end, pair_trace *trace);

/* The node has booted with this core, or has lost power if that is null. */
void uptime_switch(uptime_meter *self, uint32_t node, const tinyake_node *core, ticks now);

/* The node's keys may have changed: those for one peer, or any of them. */
void uptime_check_peer(uptime_meter *self, uint32_t node, uint16_t peer, ticks now);
void uptime_check_node(uptime_meter *self, uint32_t node, ticks now);

void uptime_finish(uptime_meter *self);

#endif
