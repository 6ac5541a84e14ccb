/* The state of a run's virtual motes. motes.c drives them, and lives.c switches them on and off. */
#ifndef SIM_FLEET_H
#define SIM_FLEET_H

#include "sim/mote/core_mishaps.h"
#include "sim/mote/core_trace.h"
#include "sim/mote/enrollment.h"
#include "sim/mote/key_history.h"
#include "sim/mote/motes.h"
#include "sim/mote/processor.h"
#include "sim/mote/sensing.h"
#include "sim/mote/slot_pool.h"
#include "sim/mote/uptime.h"

typedef struct fleet fleet;

/* What it lends the core for good follows it, so that an event touches few pages. */
typedef struct {
    fleet *fleet;
    core_trace *trace;    /* null unless it is one of a traced pair */
    tinyake_stack *stack; /* null without traffic */
    uint32_t index;
    bool is_on, is_establishing; /* the latter until its last establishment has ended */
    bool has_lost_keys;          /* perhaps, since its links were last checked */
    life life;                   /* the one that it is in, or else the next */
    uint16_t scored_stage;       /* the last of this life whose rounds end within the run */
    ticks busy_until;            /* TICKS_NEVER without a job */
    ticks battery_due;           /* it cannot be empty before then */
    tinyake_node core;
    const life *later_lives;
    job_cost job;
    job_log *jobs; /* null unless it has been captured */
    stream timing;
    generator secrets;
} mote;

/* Where those are, in bytes from the mote. */
typedef struct {
    size_t send_slots, neighbors, workspace;
    size_t size; /* of it all */
} mote_layout;

struct fleet {
    motes_setup setup;
    run_record *record;
    processor cpu;
    ticks now;
    char *motes;
    mote_layout layout;
    slot_pool slots;
    enrollment enrolled;
    size_t establishing; /* lives, begun or not, whose last establishment has yet to end */
    ticks horizon;       /* the end of the run, were no node switched off */
    ticks run_end;       /* the duration, or else when the last is done or is switched off */
    radio_states *radios;
    key_history keys;
    uptime_meter links;
    core_mishaps mishaps;
    sensor *sensors; /* null without traffic */
    bool makes_keys, has_deaths;
};

static inline void *part_of(const fleet *all, uint32_t node, size_t offset)
{
    return all->motes + node * all->layout.size + offset;
}

static inline mote *mote_of(const fleet *all, uint32_t node)
{
    return part_of(all, node, 0);
}

static inline const tinyake_node *core_of(const void *state, uint32_t node)
{
    const mote *self = mote_of(state, node);
    return self->is_on && self->fleet->makes_keys ? &self->core : NULL;
}

/* Gives each mote its lives, and finds when the run ends. */
void fleet_plan_lives(fleet *all, region *owner);

/* Reads the keys by which pairs are scored. */
void fleet_score(fleet *all, ticks now);

void mote_boot(mote *self);
void mote_power_off(mote *self);

/* If the battery is empty, this life ends, and no event brings another. */
void mote_check_battery(mote *self);

#endif
