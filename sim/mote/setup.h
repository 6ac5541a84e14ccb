/* What the virtual motes of a run are told before it starts. */
#ifndef SIM_MOTE_SETUP_H
#define SIM_MOTE_SETUP_H

#include "proto/descriptor.h"
#include "sim/engine/pair_trace.h"
#include "sim/mote/backend.h"
#include "sim/mote/battery.h"
#include "sim/mote/power.h"

/* Room for a scheme's structure of options. */
typedef union {
    uint8_t bytes[TINYAKE_OPTIONS_SIZE];
    max_align_t alignment;
} scheme_options;

/* A scheme as a scenario has set it. */
typedef struct {
    const tinyake_descriptor *descriptor;
    tinyake_suite suite;
    scheme_options options;
} scheme_setup;

/* Without a sink, there is no traffic. */
typedef struct {
    id_list sinks, senders; /* a sink among the senders sends nothing */
    ticks period, start;
    uint32_t count; /* from each sender; 0 for as many as the run has time for */
    uint8_t payload;
    bool is_secure;
    ticks wake_interval;
    bool latencies_by_node;
    const reading_tap *tap; /* usually null */
} readings_setup;

/* No reading is made this shortly before a run ends. */
static inline ticks readings_time_to_arrive(const readings_setup *self)
{
    return 60 * (self->wake_interval > TICKS_PER_S / 2 ? 2 * self->wake_interval : TICKS_PER_S);
}

typedef struct {
    scheme_setup scheme;
    tinyake_config config;
    const crypto_backend *crypto;
    ticks boot_spread;
    power_schedule power;
    ticks duration; /* 0 if the run ends with its stages */
    bool battery_empties;
    battery battery;
    const tinyake_identity *identities; /* indexed by id; if null, keys come from the seed */
    pair_trace *trace;                  /* to be told during the run; usually null */
    readings_setup readings;
} motes_setup;

static inline bool motes_make_keys(const motes_setup *setup)
{
    return setup->readings.sinks.count == 0 || setup->readings.is_secure;
}

/* Of one stage: its rounds alone, and with its usage. */
ticks motes_rounds_length(const tinyake_config *config);
ticks motes_stage_length(const tinyake_config *config);

/* The duration, or else all the stages of a node. */
ticks motes_planned_length(const motes_setup *setup);

/* How much of this time since a boot lies beyond that. */
ticks motes_time_settled(const motes_setup *setup, ticks uptime);

#endif
