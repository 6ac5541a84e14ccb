/* When nodes are on: their boots, and the scenario's events. */
#ifndef SIM_POWER_H
#define SIM_POWER_H

#include <stdbool.h>
#include <stddef.h>

#include "radio-models/units.h"

typedef enum {
    POWER_OFF,
    POWER_ON,
    POWER_REBOOT,
    POWER_BOOT, /* the node is off until its first one; any later one is a POWER_ON */
} power_action;

typedef struct {
    ticks time;
    uint16_t id;
    power_action action;
} power_event;

/* By id, then in order of time. */
typedef struct {
    const power_event *events;
    size_t count;
} power_schedule;

/* From a boot until the power goes. */
typedef struct {
    ticks boot, end;
} life;

/* Writes a node's lives, and then one that boots at TICKS_NEVER: at most two more than it has
 * events. Returns how many it wrote. Nodes must come in order of id, as each takes its events off
 * the front of `rest`. An event before the first boot takes its place. */
size_t power_lives(life *out, power_schedule *rest, uint16_t id, ticks first_boot);

/* Drops the lives that would begin at `end` or later, and returns how many are left. */
size_t power_lives_before(life *lives, size_t count, ticks end);

/* When a node with these lives has been through stages of this length, or is switched off for good.
 * 0 if it never boots. */
ticks power_done(const life *lives, size_t count, ticks stages);

/* Of the node whose events come first: how many of them lie before its first POWER_BOOT, and so do
 * nothing. */
size_t power_events_before_boot(power_schedule schedule);

#endif
