/* Deals tasks out to shards. */
#include "sim/store/shard.h"

#include <stdlib.h>
#include <string.h>

/* Returns what follows the number; null if there is none, or it is out of range. */
static const char *read_count(uint32_t *out, const char *text)
{
    const size_t digits = strspn(text, "0123456789");
    const unsigned long value = digits > 0 ? strtoul(text, NULL, 10) : 0;
    *out = (uint32_t)value;
    return value >= 1 && value <= SHARDS_MAX ? text + digits : NULL;
}

bool shard_parse(shard *out, const char *text)
{
    const char *slash = read_count(&out->number, text);
    const char *end = slash && *slash == '/' ? read_count(&out->count, slash + 1) : NULL;
    return end && *end == '\0' && out->number <= out->count;
}

const char *shard_describe(arena *owner, shard part)
{
    return shard_is_whole(part) ? "the whole sweep"
                                : ARENA_FORMAT(owner, "shard %u/%u", part.number, part.count);
}

/* Each round starts one shard further on. Otherwise, with one run at each point, a shard could get
 * the costliest value of the last swept key every time. */
uint64_t shard_task(shard part, uint64_t slot)
{
    return slot * part.count + (part.number - 1 + part.count - slot % part.count) % part.count;
}

uint64_t shard_size(shard part, const study *source)
{
    const uint64_t tasks = (uint64_t)source->points * source->first.runs;
    const uint64_t full_rounds = tasks / part.count;
    return full_rounds + (shard_task(part, full_rounds) < tasks);
}

run_id shard_run(shard part, const study *source, uint64_t slot)
{
    const uint64_t task = shard_task(part, slot);
    return (run_id){(size_t)(task / source->first.runs), (uint32_t)(task % source->first.runs)};
}

static uint64_t task_of(const study *source, run_id id)
{
    return (uint64_t)id.point * source->first.runs + id.run;
}

uint64_t shard_slot(shard part, const study *source, run_id id)
{
    return task_of(source, id) / part.count;
}

bool shard_has(shard part, const study *source, run_id id)
{
    return id.point < source->points && id.run < source->first.runs &&
           shard_task(part, shard_slot(part, source, id)) == task_of(source, id);
}
