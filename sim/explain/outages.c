/* Finds the cause and the end of an outage in a pair's trace. */
#include "sim/explain/outages.h"

#include "sim/explain/narration.h"

static bool changes_keys(trace_kind kind)
{
    return kind == TRACE_POWERED_OFF || kind == TRACE_STAGE_BEGUN || kind == TRACE_USAGE_OVER ||
           kind == TRACE_KEYED || kind == TRACE_CONFIRMED || kind == TRACE_KEY_DELETED ||
           kind == TRACE_GAVE_WAY || kind == TRACE_OLD_KEY_WIPED;
}

/* The node's first change of keys at that moment, since the link last worked. Null without one. */
static const trace_event *cause_of(const pair_trace *trace, const trace_event *death)
{
    const trace_event *cause = NULL;
    for (const trace_event *event = death; event > trace->events;) {
        event--;
        if (event->time != death->time || event->kind == TRACE_LINK_WORKS)
            break;
        if (event->side == death->side && changes_keys(event->kind))
            cause = event;
    }
    return cause;
}

static const char *why(arena *owner, const replay *run, const trace_event *death)
{
    const trace_event *cause = cause_of(&run->trace, death);
    if (!cause)
        return "";
    const char *text = ARENA_FORMAT(owner, ", as %u %s", run->trace.ids[death->side],
                                    narration_event(owner, run, cause));
    if (cause->kind == TRACE_STAGE_BEGUN || cause->kind == TRACE_USAGE_OVER)
        return ARENA_FORMAT(owner, "%s, and wipes an old key that is still in use", text);
    return cause->kind == TRACE_KEYED && cause->frame.forged
               ? ARENA_FORMAT(owner, "%s, made of %s", text, narration_frame(owner, run, cause))
               : text;
}

static const char *healing(arena *owner, const pair_trace *trace, const trace_event *death)
{
    for (const trace_event *event = death; event < trace->events + trace->count; event++)
        if (event->kind == TRACE_LINK_WORKS)
            return ARENA_FORMAT(owner, "It heals at %.3f s, after %.3f s.", ticks_to_s(event->time),
                                ticks_to_s(event->time - death->time));
    return "It does not heal before the run ends.";
}

const char *outage_story(arena *owner, const replay *run, const trace_event *death)
{
    return ARENA_FORMAT(owner, "The link dies at %.3f s%s. %s", ticks_to_s(death->time),
                        why(owner, run, death), healing(owner, &run->trace, death));
}
