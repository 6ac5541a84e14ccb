/* Simulates runs that differ only in their number of retransmissions, each round once.
 *
 * Until its last round ends, a run is the same as one with more rounds. So a sweep from 0 to 5
 * retransmissions needs 6 rounds, not 21. The records are exactly those of separate runs. */
#ifndef SIM_SHARED_ROUNDS_H
#define SIM_SHARED_ROUNDS_H

#include "sim/run/run.h"

typedef struct {
    const run_setup *setups; /* by rising retransmissions; several only if they are restorable */
    size_t count;
    uint32_t run;
    const frame_tap *tap; /* null unless there is only one setup */

    /* Is shown the record of each setup in turn. */
    bool (*completed)(void *context, const run_record *record, problem *error);
    void *context;
} shared_rounds;

/* Whether sharing is worth its memory. The setup's retransmissions make no difference to that. */
bool shared_rounds_pay_off(const run_setup *setup);

/* Stops at the first run that fails. */
bool shared_rounds_simulate(const shared_rounds *work, problem *error);

#endif
