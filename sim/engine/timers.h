/* The event queue: a fixed set of numbered timers, each either set to a time or not. */
#ifndef SIM_TIMERS_H
#define SIM_TIMERS_H

#include "radio-models/units.h"
#include "sim/system/region.h"

enum {
    TIMER_ID_BITS = 20, /* which leaves room for 10^13 settings */
};

typedef struct {
    ticks time;
    uint64_t ticket; /* how many timers were set before it, and then its id */
} timer_entry;

typedef struct {
    timer_entry *tree; /* timer n is at count + n, and place p has the earlier of 2p and 2p + 1 */
    uint32_t count;
    uint64_t turns;
} timer_queue;

/* For at least one timer. None is set at first. */
void timers_init(timer_queue *queue, region *owner, uint32_t count);

/* TICKS_NEVER clears the timer. Setting it to the time it has changes nothing. */
void timers_set(timer_queue *queue, uint32_t id, ticks time);

static inline uint32_t timer_id(timer_entry entry)
{
    return (uint32_t)entry.ticket & ((1U << TIMER_ID_BITS) - 1);
}

/* The earliest timer, which stays set. Of equals, the one that was set first: TOSSIM's heap tends
 * the same way, and it decides whether a frame that starts during a channel test is noticed. */
static inline timer_entry timers_first(const timer_queue *queue)
{
    return queue->tree[1];
}

/* A look ahead: the earliest of about a sixteenth of the timers, among them this one. */
timer_entry timers_first_near(const timer_queue *queue, uint32_t id);

/* A hint that this timer will soon be set. */
void timers_expect(const timer_queue *queue, uint32_t id);

#endif
