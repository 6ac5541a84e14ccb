/* A tournament tree. Unlike a heap, it knows in advance which places a change will visit, so their
 * loads overlap, and no branch depends on what they hold.
 *
 * Place p has the earliest of the four from 4p on, which fill one cache line. */
#include "sim/engine/timers.h"

#include "sim/system/prefetch.h"

enum {
    GROUP = 4,
    CACHED_PLACES = 2048, /* at the top of the tree, where all changes pass */
};

/* By a mask, since compilers turn a choice between structs into a branch. */
static inline timer_entry earlier(timer_entry a, timer_entry b)
{
    const ticks a_wins = -(ticks)timer_precedes(a, b);
    return (timer_entry){b.time ^ ((a.time ^ b.time) & a_wins),
                         b.ticket ^ ((a.ticket ^ b.ticket) & (uint64_t)a_wins)};
}

void timers_init(timer_queue *queue, region *owner, uint32_t count, uint64_t *turns)
{
    uint32_t leaves = 1;
    while (leaves < count)
        leaves *= GROUP;
    const uint32_t places = leaves + count + GROUP;
    queue->tree = REGION_ARRAY(owner, timer_entry, places);
    queue->first_leaf = queue->top = leaves;
    queue->covered = 1;
    queue->turns = turns;
    for (uint32_t place = 0; place < places; place++)
        queue->tree[place].time = TICKS_NEVER;
}

void timers_set(timer_queue *queue, uint32_t id, ticks time)
{
    timer_entry *tree = queue->tree;
    uint32_t place = queue->first_leaf + id;
    if (tree[place].time == time)
        return;
    for (; id >= queue->covered; queue->covered *= GROUP, queue->top /= GROUP)
        tree[queue->top / GROUP] = tree[queue->top];

    timer_entry winner = {time, (*queue->turns)++ << TIMER_ID_BITS | id};
    for (const uint32_t top = queue->top; place > top; place /= GROUP) {
        const timer_entry rival =
            earlier(tree[place ^ 1], earlier(tree[place ^ 2], tree[place ^ 3]));
        tree[place] = winner;
        winner = earlier(winner, rival);
    }
    tree[place] = winner;
}

timer_entry timers_first_near(const timer_queue *queue, uint32_t id, uint32_t parts)
{
    uint32_t place = queue->first_leaf + id;
    while (place / GROUP >= parts * queue->top)
        place /= GROUP;
    return queue->tree[place];
}

void timers_expect(const timer_queue *queue, uint32_t id)
{
    for (uint32_t place = queue->first_leaf + id; place > CACHED_PLACES; place /= GROUP)
        prefetch(&queue->tree[place], 1);
}
