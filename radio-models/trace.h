/* Reports of lost frames. Each comes from the code that decides the loss, and gives the reason.
 * Without a trace that costs a branch, and with one the run is the same. */
#ifndef RADIO_TRACE_H
#define RADIO_TRACE_H

#include <stdbool.h>

#include "radio-models/units.h"

typedef enum {
    RADIO_LOST_TO_NOISE, /* it would have been lost with nothing else on the air */
    RADIO_LOST_BELOW_SENSITIVITY,
    RADIO_LOST_AT_RANDOM,
    RADIO_LOST_TO_JAMMING,
    RADIO_LOST_IN_COLLISION,
    RADIO_LOST_WHILE_LOCKED, /* on another frame */
    RADIO_LOST_WHILE_SENDING,
    RADIO_LOST_WHILE_ASLEEP,
    RADIO_LOST_WHILE_OFF,
} radio_loss_reason;

/* As a culprit: all the frames that have arrived from `since` on. */
#define RADIO_ANY_SENDER UINT32_MAX

typedef struct {
    uint32_t sender, receiver;
    ticks time;
    radio_loss_reason reason;
    uint32_t culprit; /* of a collision or a lock: the sender of the frame that was in the way */
    ticks since;
    double noise_mw; /* the reading that counted most against a frame lost to noise */
} radio_loss;

/* Of two reports on one frame, the later holds. */
typedef struct {
    uint32_t receivers[2]; /* only their losses are reported */
    void (*report)(void *context, const radio_loss *loss);
    void *context;
    const bool *others; /* for each radio, whether reception reports its losses too; may be null */
} radio_trace;

/* `trace` may be null. */
static inline bool radio_is_traced(const radio_trace *trace, uint32_t receiver)
{
    return trace && (receiver == trace->receivers[0] || receiver == trace->receivers[1] ||
                     (trace->others && trace->others[receiver]));
}

#endif
