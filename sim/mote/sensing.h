/* What a virtual mote runs above its node in a scenario with traffic: it makes readings, and the
 * collection service carries them to a sink. */
#ifndef SIM_SENSING_H
#define SIM_SENSING_H

#include "net/stack.h"
#include "sim/engine/record.h"
#include "sim/mote/generator.h"
#include "sim/mote/setup.h"

typedef struct sensor sensor;

/* Those of all nodes. They stop making readings shortly before `end`. */
sensor *sensing_open(region *owner, const motes_setup *setup, run_record *record,
                     stream_origin streams, ticks end);
sensor *sensor_of(sensor *all, uint32_t node);

tinyake_stack *sensor_stack(sensor *self);

bool sensor_is_on(const sensor *self);

/* TINYAKE_BROADCAST for a sink, and for a node that is off or has no route. */
uint16_t sensor_parent(const sensor *self);

/* Null while it is off, and in a run without keys. */
const tinyake_node *sensor_core(const sensor *self);

/* Tells it the run's time, before any call of its stack. */
void sensor_set_time(sensor *self, ticks now);

/* Boots the stack, and with it `core`, unless that is null. */
void sensor_boot(sensor *self, tinyake_node *core, const tinyake_config *config,
                 const tinyake_host *host);
void sensor_power_off(sensor *self);

/* Makes a reading if one is due, and returns the time of the next. */
ticks sensor_read(sensor *self);

/* Completes the record, once the run has ended. */
void sensing_finish(sensor *all, run_record *record);

#endif
