/* Sums up what became of a side's attempts at one step of the handshake. */
#ifndef SIM_ATTEMPTS_H
#define SIM_ATTEMPTS_H

#include "sim/explain/replay.h"

/* Some of a trace's events. */
typedef struct {
    const trace_event *first, *end;
} trace_span;

/* The frames of one type, from one side itself, that did not give their receiver what it needs. */
typedef struct {
    uint32_t total, of[TRACE_KIND_COUNT];
    const trace_event *firsts[TRACE_KIND_COUNT]; /* of each kind that occurs, in order of time */
    uint32_t kinds;
} attempts;

/* For New2s, the span must be one in which their receiver stored no key. */
attempts attempts_in(trace_span span, uint32_t sender, uint8_t type);

/* "both New1s from 7 were lost to noise", or "of 3 New1s from 7, one was ..., and 2 were ..."
 * There must be at least one. */
const char *attempts_sum_up(arena *owner, const attempts *lost, const char *noun, uint16_t sender);

/* "3 needs 7's reply, but the only reply message from 7 was lost to noise". `when` names the
 * span, as "before the scoring" does. */
const char *stall_cause(arena *owner, const replay *run, trace_span span, const char *when);

/* The latest event in which a side accepted an attacker's message. Null if there is none. */
const trace_event *stall_deception(trace_span span);

#endif
