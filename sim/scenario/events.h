/* A scenario's `events`: nodes that boot late, go off, come on and reboot. */
#ifndef SIM_EVENTS_H
#define SIM_EVENTS_H

#include "sim/input/yaml/collection.h"
#include "sim/mote/power.h"
#include "sim/network/id_list.h"

/* Four years. Ticks reach five months further, which leaves room for any timer of a node. */
#define RUN_TIME_MAX_S (1461 * 86400.0)

typedef struct {
    power_schedule schedule;
    const origin *origins; /* of each event's node */
    const char *text;      /* the one way to write the list, an entry to a line; null if empty */
} event_list;

extern const collection_type events_type;

/* Bad input unless each event's node is one of these. */
bool events_check(const event_list *self, const id_list *nodes, problem *error);

#endif
