/* Works jobs, and charges for them. */
#include "sim/mote/processor.h"

#include <string.h>

#include "sim/schemes/registry.h"

/* In a run without traffic, Data is only a few probes, and is free. */
static bool is_sealing(const tinyake_node *core, const tinyake_stack *stack)
{
    return stack && tinyake_node_job(core) != TINYAKE_JOB_HANDSHAKE &&
           tinyake_node_job(core) != TINYAKE_JOB_RENEW;
}

/* Hashing is free in a handshake with New1 and New2. */
static bool pays_for_blocks(const tinyake_node *core, const tinyake_stack *stack)
{
    return tinyake_node_job(core) == TINYAKE_JOB_HANDSHAKE
               ? scheme_takes_turns(tinyake_node_config(core)->scheme)
               : is_sealing(core, stack);
}

static uint64_t *cycles_of(node_record *charged, job_cost job)
{
    return job.is_sealing ? &charged->sealing_cycles : &charged->cpu_cycles;
}

job_cost processor_work(processor *self, tinyake_node *core, tinyake_stack *stack,
                        node_record *charged)
{
    const uint32_t *calls = self->meter.calls;
    memset(self->meter.calls, 0, sizeof self->meter.calls);
    self->meter.counts_blocks = pays_for_blocks(core, stack);
    if (stack)
        tinyake_stack_work(stack);
    else
        tinyake_node_work(core);

    uint64_t cycles = 0;
    job_cost job = {.rsa_private_ops = calls[OPERATION_RSA_PRIVATE],
                    .rsa_public_ops = calls[OPERATION_RSA_PUBLIC],
                    .is_sealing = is_sealing(core, stack)};
    for (operation each = 0; each < OPERATION_COUNT; each++)
        if (calls[each] > 0) {
            cycles += (uint64_t)calls[each] * self->cost->cycles[each];
            job.scalar_mults += calls[each] * operation_scalar_mults(each);
            if (self->cost->unpriced[each])
                self->unpriced = operation_name(each);
        }
    job.duration = cost_ticks(self->cost, cycles);

    *cycles_of(charged, job) += cycles;
    charged->scalar_mults += job.scalar_mults;
    charged->rsa_private_ops += job.rsa_private_ops;
    charged->rsa_public_ops += job.rsa_public_ops;
    return job;
}

static uint64_t share_left(uint32_t operations, ticks left, ticks duration)
{
    return (uint64_t)ceil(operations * (double)left / (double)duration);
}

void processor_refund(const processor *self, node_record *charged, job_cost job, ticks left)
{
    *cycles_of(charged, job) -= cost_cycles_in(self->cost, left);
    charged->scalar_mults -= share_left(job.scalar_mults, left, job.duration);
    charged->rsa_private_ops -= share_left(job.rsa_private_ops, left, job.duration);
    charged->rsa_public_ops -= share_left(job.rsa_public_ops, left, job.duration);
}
