/* What the lines of a movement file tell each node to do, and the tracks that come of it. */
#ifndef SIM_MOVEMENT_STEPS_H
#define SIM_MOVEMENT_STEPS_H

#include "sim/input/formats/movement_file.h"

typedef enum {
    STEP_ARRIVE, /* be there at that time, in a straight line */
    STEP_JUMP,   /* stay until then; a coordinate that is NaN stays as it is */
    STEP_DEPART, /* set off then, at the speed */
} step_kind;

typedef struct {
    step_kind kind;
    uint16_t id;
    uint32_t line;
    size_t order; /* in the file; set when it is added */
    waypoint to;
    double speed_m_s;
} movement_step;

typedef struct {
    const char *path;
    node_roster *nodes;
    movement_step *all; /* the owner of the steps frees it */
    size_t count;
} movement_steps;

bool movement_steps_add(movement_steps *self, movement_step step, problem *error);

/* Fills in the tracks of `out`, whose set has the nodes of the steps. */
bool movement_steps_follow(movement *out, arena *owner, movement_steps *self, problem *error);

#endif
