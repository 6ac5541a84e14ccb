/* Goes through a scheme's messages in order, to the first that its receiver never accepted. */
#include "sim/explain/attempts.h"

#include "proto/fragment.h"
#include "sim/schemes/registry.h"

static bool was_accepted(trace_span span, uint32_t receiver, uint8_t type)
{
    for (const trace_event *event = span.first; event < span.end; event++)
        if (event->kind == TRACE_VERIFIED && event->side == receiver && event->frame.type == type &&
            !event->frame.forged)
            return true;
    return false;
}

/* Of the hellos, only the responder's counts. */
static uint32_t sender_of(const replay *run, uint8_t number)
{
    const tinyake_turns *turns = run->setup.motes.config.scheme->turns;
    const tinyake_role role = number == 0 ? TINYAKE_RESPONDER : turns->turn[number].sender;
    return tinyake_role_of(run->trace.ids[0], run->trace.ids[1]) != role;
}

static const char *fate_of_message(arena *owner, const replay *run, trace_span span, uint8_t number,
                                   const char *when)
{
    const uint32_t sender = sender_of(run, number);
    const uint16_t id = run->trace.ids[sender];
    const uint8_t type = (uint8_t)(TINYAKE_HELLO + number);
    const attempts lost = attempts_in(span, sender, type);
    if (!trace_link(&run->trace, sender))
        return "no link leads that way";
    if (lost.total == 0)
        return ARENA_FORMAT(owner, "%u sent none %s", id, when);
    const char *name = scheme_message_name(run->setup.motes.scheme.descriptor, type);
    return attempts_sum_up(owner, &lost, ARENA_FORMAT(owner, "%s message", name), id);
}

const char *stall_cause(arena *owner, const replay *run, trace_span span, const char *when)
{
    const scheme_setup *scheme = &run->setup.motes.scheme;
    const tinyake_turns *turns = scheme->descriptor->scheme->turns;
    for (uint8_t number = 0; number <= turns->count; number++) {
        const uint32_t sender = sender_of(run, number);
        const uint8_t type = (uint8_t)(TINYAKE_HELLO + number);
        if (was_accepted(span, 1 - sender, type))
            continue;
        const size_t frames =
            turns->sizes_vary
                ? 1
                : tinyake_message_frames(turns->size(number, scheme->suite, &scheme->options));
        return ARENA_FORMAT(owner, "%u needs %s%u's %s, but %s", run->trace.ids[1 - sender],
                            frames > 1 ? ARENA_FORMAT(owner, "all %zu fragments of ", frames) : "",
                            run->trace.ids[sender], scheme_message_name(scheme->descriptor, type),
                            fate_of_message(owner, run, span, number, when));
    }
    return "every message was accepted, but the scheme made no key of them";
}

const trace_event *stall_deception(trace_span span)
{
    const trace_event *latest = NULL;
    for (const trace_event *event = span.first; event < span.end; event++)
        if (event->kind == TRACE_VERIFIED && event->frame.forged)
            latest = event;
    return latest;
}
