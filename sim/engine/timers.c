/* A tournament tree. Unlike a heap, it knows in advance which places a change will visit, so their
 * loads overlap, and no branch depends on what they hold. */
#include "sim/engine/timers.h"

#include "sim/system/prefetch.h"

enum {
    NEAR_GROUPS = 16,
    CACHED_PLACES = 1024, /* at the top of the tree, where all changes pass */
};

/* By a mask, since compilers turn a choice between structs into a branch. Times are not negative.
 */
static timer_entry earlier(timer_entry a, timer_entry b)
{
    const ticks a_wins = -(ticks)((uint64_t)a.time < (uint64_t)b.time + (a.ticket < b.ticket));
    return (timer_entry){b.time ^ ((a.time ^ b.time) & a_wins),
                         b.ticket ^ ((a.ticket ^ b.ticket) & (uint64_t)a_wins)};
}

void timers_init(timer_queue *queue, region *owner, uint32_t count)
{
    *queue = (timer_queue){REGION_ARRAY(owner, timer_entry, 2 * (size_t)count), count, 0};
    for (uint32_t place = 1; place < 2 * count; place++)
        queue->tree[place].time = TICKS_NEVER;
}

void timers_set(timer_queue *queue, uint32_t id, ticks time)
{
    timer_entry *tree = queue->tree;
    uint32_t place = queue->count + id;
    if (tree[place].time == time)
        return;

    timer_entry winner = {time, queue->turns++ << TIMER_ID_BITS | id};
    for (; place > 1; place /= 2) {
        tree[place] = winner;
        winner = earlier(winner, tree[place ^ 1]);
    }
    tree[1] = winner;
}

timer_entry timers_first_near(const timer_queue *queue, uint32_t id)
{
    uint32_t place = queue->count + id;
    while (place >= 2 * NEAR_GROUPS)
        place /= 2;
    return queue->tree[place];
}

void timers_expect(const timer_queue *queue, uint32_t id)
{
    for (uint32_t place = queue->count + id; place > CACHED_PLACES; place /= 2)
        prefetch(&queue->tree[place], 1);
}
