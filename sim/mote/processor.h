/* The CPU of a virtual mote. A job's cryptography is done at once, through a meter, and the mote
 * is charged what the metered operations cost. */
#ifndef SIM_PROCESSOR_H
#define SIM_PROCESSOR_H

#include "sim/engine/record.h"
#include "sim/mote/meter.h"

/* All motes of a run share one. They must be lent meter_interface() of its meter. */
typedef struct {
    crypto_meter meter;
    const cost_profile *cost;
    const char *unpriced; /* an operation that was used, though the cost file has no price for it */
} processor;

typedef struct {
    ticks duration;
    uint32_t scalar_mults, rsa_private_ops, rsa_public_ops;
    bool is_sealing; /* or opening */
} job_cost;

/* Works the job that the core has begun, or the stack above it if that is not null. The meter then
 * holds its operations. */
job_cost processor_work(processor *self, tinyake_node *core, tinyake_stack *stack,
                        node_record *charged);

/* Takes back the charge for the last part of a job. Only whole operations count. */
void processor_refund(const processor *self, node_record *charged, job_cost job, ticks left);

#endif
