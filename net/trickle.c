/* Keeps the interval in which the timer fires next, which may not have begun yet. */
#include "net/trickle.h"

#include "net/service.h"

static void plan_interval(tinyake_trickle *self, tinyake_ms start, tinyake_ms length)
{
    self->interval_ms = length;
    self->end = start + length;
    self->due = start + length / 2 + tinyake_delay_draw(&self->generator, length / 2);
}

void tinyake_trickle_start(tinyake_trickle *self, tinyake_ms now)
{
    plan_interval(self, now, self->shortest_ms);
}

void tinyake_trickle_restart(tinyake_trickle *self, tinyake_ms now)
{
    const bool has_begun = tinyake_reached(now, self->end - self->interval_ms);
    if (self->interval_ms > (has_begun ? self->shortest_ms : 2 * self->shortest_ms))
        tinyake_trickle_start(self, now);
}

bool tinyake_trickle_fire(tinyake_trickle *self, tinyake_ms now)
{
    if (!tinyake_reached(now, self->due))
        return false;
    const tinyake_ms doubled = 2 * self->interval_ms;
    plan_interval(self, tinyake_reached(now, self->end) ? now : self->end,
                  doubled < self->longest_ms ? doubled : self->longest_ms);
    return true;
}

tinyake_ms tinyake_trickle_wait(const tinyake_trickle *self, tinyake_ms now)
{
    return tinyake_time_until(now, self->due);
}
