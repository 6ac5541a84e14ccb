/* Follows each node through its events, and notes those that leave it as it was. */
#include "sim/advice/idle_events.h"

/* The latest that these times are at any point of the study. */
typedef struct {
    ticks first_boot; /* of a node, unless an event takes its place */
    ticks last_use;   /* of a node's memory: by the run, or by an attacker who captures it later */
} time_limits;

typedef struct {
    problem *warning;
    size_t count;
} findings;

static time_limits find_limits(plan *source)
{
    const study *self = source->study;
    ticks spread = 0, last_use = 0, last_boot = 0;
    const power_event *seen = NULL;
    for (size_t point = 0; point < self->points; point++) {
        run_setup setup;
        problem none; /* every point has been planned before */
        plan_point(&setup, source, point, &none);
        spread = ticks_later(spread, setup.motes.boot_spread);

        const power_schedule schedule = setup.motes.power;
        for (size_t i = 0; schedule.events != seen && i < schedule.count; i++)
            if (schedule.events[i].action != POWER_OFF)
                last_boot = ticks_later(last_boot, schedule.events[i].time);
        seen = schedule.events;
        const ticks length = motes_planned_length(&setup.motes),
                    boot = ticks_later(last_boot, spread);
        last_use = ticks_later(last_use, setup.motes.duration > 0         ? length
                                         : setup.motes.readings.count > 0 ? TICKS_NEVER
                                         : boot < TICKS_NEVER - length    ? boot + length
                                                                          : TICKS_NEVER);
        const attacker_list *attackers = study_collection(self, SCENARIO_KEY(attackers), point);
        for (uint32_t i = 0; i < attackers->attack.count; i++)
            last_use = ticks_later(last_use, attackers->attack.each[i].start);
    }
    return (time_limits){spread, last_use};
}

/* Null if the event may have an effect. `boot` is when the node came on, at the latest, or
 * TICKS_NEVER if it is off. */
static const char *reason_to_ignore(power_event event, ticks boot, ticks last_use)
{
    if (event.action == POWER_OFF)
        return boot == TICKS_NEVER     ? "is already off"
               : event.time > last_use ? "is switched off only after the run has ended"
                                       : NULL;
    if (event.time > last_use)
        return "comes on only after the run has ended";
    if (event.action == POWER_REBOOT)
        return event.time == boot ? "boots at that time anyway" : NULL;
    if (event.time < boot)
        return NULL;
    return event.action == POWER_ON ? "is already on; to have it start late, use action: boot"
                                    : "is already on";
}

static void note(findings *found, const event_list *list, size_t index, const char *reason)
{
    if (found->count++ == 0)
        problem_report(found->warning, PROBLEM_NONE, list->origins[index],
                       "warning: this event has no effect: node %u %s",
                       list->schedule.events[index].id, reason);
}

/* Examines the events of one node, from its first, and returns the place of the next node's. */
static size_t examine_node(findings *found, const event_list *list, size_t at, time_limits limits)
{
    const power_event *events = list->schedule.events;
    const size_t count = list->schedule.count;
    const uint16_t id = events[at].id;
    size_t early = power_events_before_boot((power_schedule){events + at, count - at});
    for (; early > 0; early--)
        note(found, list, at++, "is off until its boot event");

    ticks boot = events[at].action == POWER_BOOT ? TICKS_NEVER : limits.first_boot;
    bool is_drawn = limits.first_boot > 0; /* so no event is known to coincide with that boot */
    for (; at < count && events[at].id == id; at++) {
        const char *reason = is_drawn && events[at].action == POWER_REBOOT
                                 ? NULL
                                 : reason_to_ignore(events[at], boot, limits.last_use);
        if (reason) {
            note(found, list, at, reason);
        } else {
            boot = events[at].action == POWER_OFF ? TICKS_NEVER : events[at].time;
            is_drawn = false;
        }
    }
    return at;
}

bool idle_events_find(problem *warning, plan *source)
{
    const study *self = source->study;
    const size_t key = SCENARIO_KEY(events);
    if (!self->first.events.text && !self->varies[key])
        return false;

    const time_limits limits = find_limits(source);
    findings found = {warning, 0};
    for (size_t i = 0; found.count == 0 && i < study_sample_count(self, key); i++) {
        const event_list *list = study_collection(self, key, study_sample_point(self, key, i));
        for (size_t at = 0; at < list->schedule.count;)
            at = examine_node(&found, list, at, limits);
    }
    if (found.count > 1)
        problem_append(warning, " (and %zu more)", found.count - 1);
    return found.count > 0;
}
