/* Copies the message of each job. */
#include "sim/mote/job_log.h"

#include <stdlib.h>
#include <string.h>

void job_log_add(job_log *self, const tinyake_node *core, uint64_t steps)
{
    logged_job job = {.steps = steps, .renews = tinyake_node_job(core) == TINYAKE_JOB_RENEW};
    tinyake_message message;
    if (tinyake_node_job_message(core, &message)) {
        job.peer = message.frame->source;
        job.type = message.type;
        job.bytes =
            memcpy(ARENA_ARRAY(&self->memory, uint8_t, message.size), message.bytes, message.size);
        job.size = message.size;
    } else if (!job.renews) {
        return;
    }
    self->jobs = memory_grow(self->jobs, self->count, sizeof job);
    self->jobs[self->count++] = job;
}

void job_log_free(job_log *self)
{
    if (!self)
        return;
    arena_free(&self->memory);
    free(self->jobs);
    free(self);
}
