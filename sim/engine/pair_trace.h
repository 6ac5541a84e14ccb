/* The trace of one pair of nodes in a run: what became of each frame between them.
 *
 * Its entries come from what the radios and the two cores report. It changes nothing in the run. */
#ifndef SIM_PAIR_TRACE_H
#define SIM_PAIR_TRACE_H

#include "sim/engine/record.h"

typedef enum {
    /* Of a node. */
    TRACE_BOOTED,
    TRACE_POWERED_OFF,
    TRACE_STAGE_BEGUN, /* one after the first */
    TRACE_USAGE_OVER,  /* that of the last stage */
    TRACE_KEYED,       /* with the frame that gave the key */
    TRACE_CONFIRMED,
    TRACE_KEY_DELETED,
    TRACE_DISPLACED,            /* it gave its peer's entry in the table to another */
    TRACE_REGISTRATION_TIMEOUT, /* it removed its peer from its table */
    TRACE_ESTABLISHMENT_OVER,
    TRACE_REMOVED_UNKEYED, /* its peer, as establishment was over */
    TRACE_GAVE_WAY,        /* it gave its peer's entry, with the keys, to a newcomer */
    TRACE_REPAIRING,       /* its frame says only whether the call is for all */
    TRACE_OLD_KEY_WIPED,
    TRACE_LINK_WORKS, /* through its latest change, each of two neighbors can open the other's Data
                       */
    TRACE_LINK_DIED,

    /* A frame gets a step further. */
    TRACE_SENT,
    TRACE_RETRIED, /* by the MAC */
    TRACE_ACKNOWLEDGED,
    TRACE_ACK_LOST,
    TRACE_UNACKNOWLEDGED, /* after the last try */
    TRACE_RECEIVED,
    TRACE_REPEAT_DROPPED, /* by the MAC, which acknowledges it all the same */
    TRACE_QUEUED,
    TRACE_WAITING, /* a New2 was queued, but its sender is not registered */
    TRACE_JOB_BEGUN,
    TRACE_VERIFIED,
    TRACE_ANSWERED_AGAIN, /* with the stored reply */
    TRACE_CHALLENGED,     /* a keyed peer showed another nonce, and is sent a New1 */

    /* A frame comes to nothing: at its sender, */
    TRACE_SEND_QUEUE_FULL,
    TRACE_UNSENT_AT_END,
    TRACE_UNSENT_TO_REMOVED,
    TRACE_UNSENT_AT_POWER_OFF,
    TRACE_SUPERSEDED,
    TRACE_CHANNEL_BUSY,
    /* on the air, */
    TRACE_NO_LINK,
    TRACE_NOT_BOOTED,
    TRACE_SWITCHED_OFF,
    TRACE_ASLEEP,
    TRACE_TOO_WEAK,
    TRACE_JAMMED,
    TRACE_DEAD_LINK, /* a measured one that delivers nothing at that time */
    TRACE_RANDOM_LOSS,
    TRACE_NOISE,
    TRACE_COLLISION,
    TRACE_RADIO_SENDING,
    TRACE_RADIO_LOCKED,
    /* or at its receiver. */
    TRACE_TOO_LATE,
    TRACE_COPY,
    TRACE_ALREADY_KEYED,
    TRACE_OUT_OF_TURN,
    TRACE_QUEUE_FULL,
    TRACE_EVICTED,
    TRACE_TABLE_FULL,
    TRACE_PENDING_TIMEOUT,
    TRACE_WAITING_AT_END,
    TRACE_QUEUED_AT_END,
    TRACE_QUEUED_AT_POWER_OFF,
    TRACE_REASSEMBLY_TIMEOUT,
    TRACE_INCOMPLETE_EVICTED,
    TRACE_INCOMPLETE_AT_END,
    TRACE_OVERLAPPED,
    TRACE_THROTTLED,
    TRACE_NO_KEY,
    TRACE_REJECTED,

    TRACE_KIND_COUNT,
} trace_kind;

/* As a culprit. No node has this id. */
#define TRACE_ATTACKER TINYAKE_BROADCAST

typedef struct {
    uint8_t type; /* of its message; 0 for no frame */
    bool is_broadcast;
    bool is_packet;          /* of the traffic: a reading, a beacon or a broadcast key */
    bool is_probe, is_knock; /* in a run, all other Data answers a probe */
    bool forged; /* an attacker sent it in the peer's name, be it a copy or its own work */

    /* Of a message in fragments: which sending of it this is, and how many it has. `fragment`
     * counts from 1, and is 0 where an event is about the whole message. */
    uint8_t serial, fragments, fragment;
} trace_frame;

/* A side is 0 or 1: one of the pair's two nodes. */
typedef struct {
    ticks time;
    trace_kind kind;
    uint32_t side; /* where it happened */
    trace_frame frame;

    /* Each kind fills in those that it has. */
    trace_kind cause;       /* of a lost acknowledgment */
    uint32_t tries, copies; /* of the frame so far, and in its train */
    uint16_t culprit;       /* the id of whoever sent the frame that did the harm */
    uint32_t frames;        /* the others in the queue, or on the air */
    uint32_t waiting;       /* of those in the queue, New2s that wait for a New1 */
    ticks took;             /* the wait for a job, or the job */
    ticks dead_since;       /* of a dead link; 0 if it has never delivered */
    double level_mw;        /* of the noise, or of the culprit's frame */
    uint32_t stage;         /* counts from 0 at boot */
    bool replies, keyed;    /* what a job made */
} trace_event;

typedef struct {
    const run_record *record; /* its network and boot times are there before anything happens */
    uint32_t nodes[2];
    uint16_t ids[2];
    trace_event *events; /* in order of time; the owner frees them */
    size_t count;
    size_t scored_count;    /* of the events before the pairs were scored */
    uint64_t packets_sent;  /* whose events are left out */
    bool attacker_delivers; /* the frame that the motes are being given */
} pair_trace;

trace_frame trace_frame_of(const tinyake_frame *frame, bool forged);

/* Leaves out what happens to the packets of the traffic, which would drown the handshakes. */
void trace_add(pair_trace *self, trace_event event);

static inline bool trace_is_failure(trace_kind kind)
{
    return kind >= TRACE_SEND_QUEUE_FULL;
}

/* The side that the event's frame is from. */
uint32_t trace_sender(const trace_event *event);

/* From this side to the other. Null if there is none. */
const radio_link *trace_link(const pair_trace *self, uint32_t side);

#endif
