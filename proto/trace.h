/* What a node tells a host that follows it step by step. It reports each decision where it makes
 * it, with the reason. */
#ifndef TINYAKE_TRACE_H
#define TINYAKE_TRACE_H

#include "proto/clock.h"
#include "proto/frame.h"

/* A build that nobody traces, as for a mote, may set this to 0. */
#ifndef TINYAKE_HAS_TRACE
#define TINYAKE_HAS_TRACE 1
#endif

typedef enum {
    /* A received frame gets a step further. */
    TINYAKE_TRACE_ARRIVED,
    TINYAKE_TRACE_QUEUED,
    TINYAKE_TRACE_WAITING, /* it was queued, and waits for its sender's call */
    TINYAKE_TRACE_JOB_BEGUN,
    TINYAKE_TRACE_VERIFIED,
    TINYAKE_TRACE_ANSWERED_AGAIN, /* with the stored answer */
    TINYAKE_TRACE_INTRODUCED,     /* its sender is sent this node's call */

    /* The node changes, or loses something that no tinyake_event counts. */
    TINYAKE_TRACE_ROUNDS_OVER,
    TINYAKE_TRACE_REGISTRATION_TIMEOUT, /* the peer is removed from the table */
    TINYAKE_TRACE_REMOVED_UNKEYED,      /* the same, as establishment is over */
    TINYAKE_TRACE_QUEUED_AT_STOP,
    TINYAKE_TRACE_UNSENT_AT_STOP,
    TINYAKE_TRACE_SUPERSEDED, /* a message to send, as the handshake has moved on */

    /* A received frame or message is dropped. */
    TINYAKE_TRACE_TOO_LATE,
    TINYAKE_TRACE_COPY,
    TINYAKE_TRACE_ALREADY_KEYED,
    TINYAKE_TRACE_OUT_OF_TURN,
    TINYAKE_TRACE_NO_KEY,
    TINYAKE_TRACE_MALFORMED,
    TINYAKE_TRACE_QUEUE_FULL,
    TINYAKE_TRACE_EVICTED, /* while it waited, by the frame that has just arrived */
    TINYAKE_TRACE_TABLE_FULL,
    TINYAKE_TRACE_THROTTLED,
    TINYAKE_TRACE_REJECTED,
    TINYAKE_TRACE_PENDING_TIMEOUT,
    TINYAKE_TRACE_WAITING_AT_END,
    TINYAKE_TRACE_QUEUED_AT_END,

    /* A message is given up with a fragment missing. */
    TINYAKE_TRACE_REASSEMBLY_TIMEOUT,
    TINYAKE_TRACE_INCOMPLETE_EVICTED, /* by the frame that has just arrived */
    TINYAKE_TRACE_INCOMPLETE_AT_END,
    TINYAKE_TRACE_OVERLAPPED, /* the fragment that has just arrived contradicts the others */

    /* A message is not sent. */
    TINYAKE_TRACE_SEND_QUEUE_FULL,
    TINYAKE_TRACE_UNSENT_AT_END,
    TINYAKE_TRACE_UNSENT_TO_REMOVED,
    TINYAKE_TRACE_UNSEALED, /* Data, for want of a key */

    /* The node changes. */
    TINYAKE_TRACE_DISPLACED, /* the peer loses its entry to the sender of the job's message */
    TINYAKE_TRACE_KEYED,
    TINYAKE_TRACE_CONFIRMED,
    TINYAKE_TRACE_KEY_DELETED,
    TINYAKE_TRACE_ESTABLISHMENT_OVER,
    TINYAKE_TRACE_STAGE_OVER,

    /* Only under TINYAKE_ADMIT_ALWAYS. */
    TINYAKE_TRACE_GAVE_WAY,      /* the peer loses its entry and its keys to a newcomer */
    TINYAKE_TRACE_REPAIRING,     /* the node calls a peer whose link it doubts, or all */
    TINYAKE_TRACE_OLD_KEY_WIPED, /* the peer has shown that it seals under the new key */

    TINYAKE_TRACE_KIND_COUNT,
} tinyake_trace_kind;

typedef struct {
    tinyake_trace_kind kind;
    uint16_t peer; /* TINYAKE_BROADCAST for the node's own broadcasts, rounds and stages */
    uint8_t type;  /* of the message; 0 if it is not about one */

    /* Null unless it is about something received. A frame keeps its address while it is queued.
     * For a message in fragments, this is one of them. */
    const tinyake_frame *frame;
    uint16_t others, others_waiting; /* frames in the receive queue */

    /* Of the running job on a received frame, if there is one. */
    struct {
        const tinyake_frame *frame;
        tinyake_ms since_arrival_ms;
        bool replies, keyed; /* what it has made, once it has been worked */
    } job;
} tinyake_trace;

/* The few steps that settle what became of a handshake message or of a peer's entry. They cost
 * little enough for a host to follow them in every node of a large network. */
typedef struct {
    tinyake_trace_kind kind;
    uint16_t peer;
    uint8_t type;
    const tinyake_frame *frame;
} tinyake_outcome;

#endif
