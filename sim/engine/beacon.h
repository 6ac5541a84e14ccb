/* Plain periodic broadcasts, for studying the channel alone. */
#ifndef SIM_BEACON_H
#define SIM_BEACON_H

#include "sim/engine/traffic.h"

typedef struct {
    uint8_t payload;
    ticks period, jitter; /* jitter is at most the period */
    uint32_t count;
    id_list senders;
} beacon_setup;

traffic beacon_start(region *owner, const beacon_setup *setup, const run_record *record,
                     stream_origin streams);

#endif
