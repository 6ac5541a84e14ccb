/* Counts the fates of frames, and words them. */
#include "sim/explain/attempts.h"

#include "sim/explain/narration.h"

/* Each goes on from "it was". */
static const char *const fates[TRACE_KIND_COUNT] = {
    [TRACE_VERIFIED] = "verified, but made for a nonce other than the receiver's",
    [TRACE_ANSWERED_AGAIN] = "passed over, as made for a nonce other than the receiver's",
    [TRACE_UNSENT_AT_POWER_OFF] = "still unsent when the power went",
    [TRACE_SWITCHED_OFF] = "sent while the receiver was off",
    [TRACE_ASLEEP] = "missed while the receiver was asleep",
    [TRACE_TOO_WEAK] = "too weak for the receiver",
    [TRACE_JAMMED] = "jammed",
    [TRACE_SUPERSEDED] = "still unsent when the handshake moved on",
    [TRACE_OUT_OF_TURN] = "dropped because the receiver was not waiting for it",
    [TRACE_REASSEMBLY_TIMEOUT] = "dropped at the reassembly timeout, with a fragment missing",
    [TRACE_INCOMPLETE_EVICTED] = "evicted from the full queue, with a fragment missing",
    [TRACE_INCOMPLETE_AT_END] = "still missing a fragment when establishment ended",
    [TRACE_OVERLAPPED] = "spoiled by an overlapping fragment",
    [TRACE_THROTTLED] = "throttled",
    [TRACE_QUEUED_AT_POWER_OFF] = "still queued when the power went",
    [TRACE_SEND_QUEUE_FULL] = "dropped from a full send queue",
    [TRACE_UNSENT_AT_END] = "still unsent when establishment ended",
    [TRACE_UNSENT_TO_REMOVED] = "still unsent when its receiver was removed from the table",
    [TRACE_CHANNEL_BUSY] = "given up for a busy channel",
    [TRACE_NO_LINK] = "out of reach",
    [TRACE_NOT_BOOTED] = "sent before the receiver had booted",
    [TRACE_DEAD_LINK] = "sent while the link was dead",
    [TRACE_RANDOM_LOSS] = "lost at random",
    [TRACE_NOISE] = "lost to noise",
    [TRACE_COLLISION] = "lost in a collision",
    [TRACE_RADIO_SENDING] = "missed while the receiver was sending",
    [TRACE_RADIO_LOCKED] = "missed while the receiver was locked on another frame",
    [TRACE_TOO_LATE] = "received after establishment had ended",
    [TRACE_COPY] = "dropped as a copy of a queued one",
    [TRACE_ALREADY_KEYED] = "dropped because the receiver had a key already",
    [TRACE_QUEUE_FULL] = "dropped because the queue was full",
    [TRACE_EVICTED] = "evicted from the full queue while waiting for its New1",
    [TRACE_TABLE_FULL] = "dropped because the neighbor table was full",
    [TRACE_PENDING_TIMEOUT] = "dropped at the pending timeout while waiting for its New1",
    [TRACE_WAITING_AT_END] = "still waiting for its New1 when establishment ended",
    [TRACE_QUEUED_AT_END] = "still waiting for the CPU when establishment ended",
    [TRACE_REJECTED] = "rejected",
};

/* Only the hardened scheme takes a New2 and makes no key of it. */
static bool is_in_vain(const trace_event *event)
{
    return trace_is_failure(event->kind) ||
           (event->frame.type == TINYAKE_NEW2 &&
            (event->kind == TRACE_VERIFIED || event->kind == TRACE_ANSWERED_AGAIN));
}

static bool is_same_sending(const trace_event *a, const trace_event *b)
{
    return a->frame.type == b->frame.type && a->frame.serial == b->frame.serial &&
           b->frame.fragments > 0 && !b->frame.forged && trace_sender(a) == trace_sender(b);
}

/* On the air, and then sent again by the radio with success. */
static bool is_made_good(trace_span span, const trace_event *loss)
{
    for (const trace_event *later = loss + 1; later < span.end; later++)
        if (later->kind == TRACE_RECEIVED && is_same_sending(loss, later) &&
            later->frame.fragment == loss->frame.fragment)
            return true;
    return false;
}

/* A message in fragments counts once, by the first mishap that it did not get over. */
static bool spoils_message(trace_span span, const trace_event *event)
{
    for (const trace_event *earlier = span.first; earlier < event; earlier++)
        if (is_same_sending(event, earlier) && is_in_vain(earlier) && !is_made_good(span, earlier))
            return false;
    return !is_made_good(span, event);
}

attempts attempts_in(trace_span span, uint32_t sender, uint8_t type)
{
    attempts found = {0};
    for (const trace_event *event = span.first; event < span.end; event++) {
        if (event->frame.type != type || event->frame.forged || trace_sender(event) != sender ||
            !is_in_vain(event) || (event->frame.fragments > 0 && !spoils_message(span, event)))
            continue;
        found.total++;
        if (found.of[event->kind]++ == 0)
            found.firsts[found.kinds++] = event;
    }
    return found;
}

static const char *fate_of(arena *owner, const attempts *lost, const trace_event *first)
{
    if (first->kind == TRACE_DEAD_LINK && first->dead_since > 0)
        return ARENA_FORMAT(owner, "%s (it died at %.3f s)", fates[first->kind],
                            ticks_to_s(first->dead_since));
    return first->kind == TRACE_COLLISION && lost->of[first->kind] == 1
               ? ARENA_FORMAT(owner, "%s with a frame from %s", fates[first->kind],
                              narration_culprit(owner, first))
               : fates[first->kind];
}

const char *attempts_sum_up(arena *owner, const attempts *lost, const char *noun, uint16_t sender)
{
    if (lost->kinds == 1) {
        const char *all = lost->total == 2 ? "both" : ARENA_FORMAT(owner, "all %u", lost->total);
        const char *fate = fate_of(owner, lost, lost->firsts[0]);
        return lost->total == 1
                   ? ARENA_FORMAT(owner, "the only %s from %u was %s", noun, sender, fate)
                   : ARENA_FORMAT(owner, "%s %ss from %u were %s", all, noun, sender, fate);
    }
    const char *text = ARENA_FORMAT(owner, "of %u %ss from %u", lost->total, noun, sender);
    for (uint32_t i = 0; i < lost->kinds; i++) {
        const uint32_t count = lost->of[lost->firsts[i]->kind];
        text = ARENA_FORMAT(owner, "%s, %s%s %s", text, i + 1 == lost->kinds ? "and " : "",
                            count == 1 ? "one was" : ARENA_FORMAT(owner, "%u were", count),
                            fate_of(owner, lost, lost->firsts[i]));
    }
    return text;
}
