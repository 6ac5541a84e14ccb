/* Tells when a pair's link died, why, and when it healed. */
#ifndef SIM_OUTAGES_H
#define SIM_OUTAGES_H

#include "sim/explain/replay.h"

/* Of the outage that begins with this TRACE_LINK_DIED. */
const char *outage_story(arena *owner, const replay *run, const trace_event *death);

#endif
