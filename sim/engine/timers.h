/* The event queue: a fixed set of numbered timers, each either set to a time or not. */
#ifndef SIM_TIMERS_H
#define SIM_TIMERS_H

#include <stdbool.h>

#include "radio-models/units.h"
#include "sim/system/region.h"

enum {
    TIMER_ID_BITS = 20, /* which leaves room for 10^13 settings */
};

typedef struct {
    ticks time;
    uint64_t ticket; /* how many timers were set before it, and then its id */
} timer_entry;

/* The fields are private. */
typedef struct {
    timer_entry *tree;
    uint32_t first_leaf;
    uint32_t top;     /* the lowest place that has all the timers in use below it */
    uint32_t covered; /* how many timers that is */
    uint64_t *turns;
} timer_queue;

/* None is set at first. Setting one takes the longer, the higher the ids that have been used.
 * Queues that count their settings in the same `turns` have one order among all their timers. */
void timers_init(timer_queue *queue, region *owner, uint32_t count, uint64_t *turns);

/* TICKS_NEVER clears the timer. Setting it to the time it has changes nothing. */
void timers_set(timer_queue *queue, uint32_t id, ticks time);

static inline uint32_t timer_id(timer_entry entry)
{
    return (uint32_t)entry.ticket & ((1U << TIMER_ID_BITS) - 1);
}

/* Of equals, the one that was set first: TOSSIM's heap tends the same way, and it decides whether a
 * frame that starts during a channel test is noticed. Times are not negative. */
static inline bool timer_precedes(timer_entry a, timer_entry b)
{
    return (uint64_t)a.time < (uint64_t)b.time + (a.ticket < b.ticket);
}

/* The earliest timer, which stays set. */
static inline timer_entry timers_first(const timer_queue *queue)
{
    return queue->tree[queue->top];
}

static inline bool timers_is_due(const timer_queue *queue, uint32_t id, ticks now)
{
    return timers_first(queue).time <= now && queue->tree[queue->first_leaf + id].time <= now;
}

/* A look ahead: the earliest in the part of the timers that has this one, if they are cut into so
 * many parts, a power of 4. That many others are likely to come before it. */
timer_entry timers_first_near(const timer_queue *queue, uint32_t id, uint32_t parts);

/* A hint that this timer will soon be set. */
void timers_expect(const timer_queue *queue, uint32_t id);

#endif
