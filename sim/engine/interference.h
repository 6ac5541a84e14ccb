/* Finds the handshake frames that attackers destroy on the air, for the record's mishaps. Only a
 * run whose attackers send has this, since it has the radios report their losses. */
#ifndef SIM_INTERFERENCE_H
#define SIM_INTERFERENCE_H

#include "sim/engine/record.h"
#include "sim/engine/transmission.h"

typedef struct interference interference;

/* It passes each report on to `next`, which may be null. */
interference *interference_open(region *owner, run_record *record, const radio_trace *next);

/* For the radios to report losses to. */
const radio_trace *interference_losses(const interference *self);

/* For every step of the MAC. */
void interference_add_step(interference *self, const transmission *sent, const mac_step *step,
                           ticks now);

#endif
