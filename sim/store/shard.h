/* A share of a study's runs.
 *
 * A task is one run at one point, numbered as the rows of runs.csv are. Tasks are dealt out to the
 * shards in rounds, and the round in which a shard got a task is that task's slot. */
#ifndef SIM_SHARD_H
#define SIM_SHARD_H

#include "sim/scenario/study.h"

enum {
    SHARDS_MAX = 1000000,
};

typedef struct {
    uint32_t number, count; /* the number counts from 1 */
} shard;

#define SHARD_WHOLE ((shard){1, 1})

/* From "2/8". */
bool shard_parse(shard *out, const char *text);

/* "shard 2/8" or "the whole sweep". */
const char *shard_describe(arena *owner, shard part);

static inline bool shard_is_whole(shard part)
{
    return part.count == 1;
}

static inline bool shard_equals(shard a, shard b)
{
    return a.number == b.number && a.count == b.count;
}

/* How many tasks the shard has. Those of two shards differ by at most one. */
uint64_t shard_size(shard part, const study *source);

uint64_t shard_task(shard part, uint64_t slot);
run_id shard_run(shard part, const study *source, uint64_t slot);
bool shard_has(shard part, const study *source, run_id id);

/* Of a run that the shard has. */
uint64_t shard_slot(shard part, const study *source, run_id id);

#endif
