/* Sorts the steps by node and time, and turns jumps and departures into waypoints. */
#include "sim/input/formats/movement_steps.h"

#include <math.h>
#include <stdlib.h>

#include "sim/input/formats/placement.h"

#define TIME_MAX_S 1e11

bool movement_steps_add(movement_steps *self, movement_step step, problem *error)
{
    const origin at = {self->path, step.line, 0};
    const position to = step.to.at;
    if (step.to.time_s < 0 || step.to.time_s > TIME_MAX_S)
        return BAD_INPUT(error, at, "the time %g is not between 0 and %g s", step.to.time_s,
                         TIME_MAX_S);
    if (fmax(fabs(to.x_m), fmax(fabs(to.y_m), fabs(to.z_m))) > COORDINATE_MAX_M)
        return BAD_INPUT(error, at, "a coordinate is beyond %g m", COORDINATE_MAX_M);
    if (step.speed_m_s < 0)
        return BAD_INPUT(error, at, "the speed %g is negative", step.speed_m_s);
    step.order = self->count;
    self->all = memory_grow(self->all, self->count, sizeof step);
    self->all[self->count++] = step;
    return true;
}

/* A node is placed before it departs, wherever the file says so. */
static int by_node_and_time(const void *a, const void *b)
{
    const movement_step *left = a, *right = b;
    if (left->id != right->id)
        return left->id - right->id;
    if (left->to.time_s != right->to.time_s)
        return left->to.time_s > right->to.time_s ? 1 : -1;
    if (left->kind != right->kind)
        return (int)left->kind - (int)right->kind;
    return (left->order > right->order) - (left->order < right->order);
}

/* Ends the track at this time, cutting short a leg that is under way, and returns where. */
static position stop_at(track *self, double time_s)
{
    waypoint *last = &self->waypoints[self->count - 1];
    const position end = last->at;
    if (last->time_s > time_s) {
        const position from = last[-1].at;
        const double done = (time_s - last[-1].time_s) / (last->time_s - last[-1].time_s);
        *last = (waypoint){time_s,
                           {from.x_m + done * (end.x_m - from.x_m),
                            from.y_m + done * (end.y_m - from.y_m), end.z_m}};
        return last->at;
    }
    if (last->time_s < time_s)
        self->waypoints[self->count++] = (waypoint){time_s, end};
    return end;
}

static position filled_from(position given, position before)
{
    return (position){isnan(given.x_m) ? before.x_m : given.x_m,
                      isnan(given.y_m) ? before.y_m : given.y_m,
                      isnan(given.z_m) ? before.z_m : given.z_m};
}

/* Adds at most two waypoints. */
static void take_step(track *self, const movement_step *step)
{
    waypoint next = step->to;
    if (self->count == 0) {
        next.at = filled_from(next.at, (position){NAN, NAN, 0});
    } else if (step->kind != STEP_ARRIVE) {
        const position from = stop_at(self, next.time_s);
        next.at = filled_from(next.at, from);
        if (step->kind == STEP_DEPART && step->speed_m_s == 0)
            return;
        if (step->kind == STEP_DEPART)
            next.time_s += hypot(next.at.x_m - from.x_m, next.at.y_m - from.y_m) / step->speed_m_s;
        else if (self->count == 1)
            self->count = 0; /* its first place is still being given */
    }
    self->waypoints[self->count++] = next;
}

bool movement_steps_follow(movement *out, arena *owner, movement_steps *self, problem *error)
{
    if (self->count == 0)
        return BAD_INPUT(error, ((origin){.source = self->path, .line = 1}),
                         "the movement file has no nodes");
    qsort(self->all, self->count, sizeof *self->all, by_node_and_time);
    out->tracks = ARENA_ARRAY(owner, track, out->set.nodes.count);
    waypoint *room = ARENA_ARRAY(owner, waypoint, 2 * self->count);
    const movement_step *step = self->all, *const end = step + self->count;
    for (track *each = out->tracks; step < end; room += each++->count) {
        const movement_step *first = step;
        for (each->waypoints = room; step < end && step->id == first->id; step++)
            take_step(each, step);
        if (first->kind == STEP_DEPART || isnan(room->at.x_m) || isnan(room->at.y_m))
            return BAD_INPUT(error, ((origin){self->path, first->line, 0}),
                             "node %u has no first position; set both its X_ and its Y_",
                             first->id);
    }
    return true;
}
