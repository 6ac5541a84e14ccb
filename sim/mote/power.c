/* Turns events into the spans in which a node is on. */
#include "sim/mote/power.h"

size_t power_events_before_boot(power_schedule schedule)
{
    for (size_t i = 0; i < schedule.count && schedule.events[i].id == schedule.events->id; i++)
        if (schedule.events[i].action == POWER_BOOT)
            return i;
    return 0;
}

size_t power_lives(life *out, power_schedule *rest, uint16_t id, ticks first_boot)
{
    life *last = out; /* the one that is open; it boots at TICKS_NEVER while the node is off */
    *last = (life){first_boot, TICKS_NEVER};

    if (rest->count > 0 && rest->events->id == id) {
        const size_t skipped = power_events_before_boot(*rest);
        *rest = (power_schedule){rest->events + skipped, rest->count - skipped};
        if (rest->events->action == POWER_BOOT)
            last->boot = TICKS_NEVER;
    }
    for (; rest->count > 0 && rest->events->id == id; rest->events++, rest->count--) {
        const power_event *event = rest->events;
        const bool is_on = last->boot < event->time;
        if (is_on && (event->action == POWER_ON || event->action == POWER_BOOT))
            continue;
        if (is_on)
            (last++)->end = event->time;
        *last = (life){event->action == POWER_OFF ? TICKS_NEVER : event->time, TICKS_NEVER};
    }
    if (last->boot != TICKS_NEVER)
        *++last = (life){TICKS_NEVER, TICKS_NEVER};
    return (size_t)(last - out) + 1;
}

size_t power_lives_before(life *lives, size_t count, ticks end)
{
    for (; count > 1 && lives[count - 2].boot >= end; count--)
        lives[count - 2] = lives[count - 1];
    return count;
}

ticks power_done(const life *lives, size_t count, ticks stages)
{
    if (count < 2)
        return 0;
    const life last = lives[count - 2];
    return last.boot + stages < last.end ? last.boot + stages : last.end;
}
