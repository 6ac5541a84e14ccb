/* What runs on the nodes, as the event loop sees it. Calls come in order of time. */
#ifndef SIM_TRAFFIC_H
#define SIM_TRAFFIC_H

#include "sim/engine/record.h"

/* The type of a frame that is only there to jam. It goes on the air without back-off or carrier
 * sense, and is neither decoded nor written to a pcap file. */
enum {
    FRAME_JAMMING = 0,
};

typedef struct {
    void *state;

    /* Comes first, for nodes that watch what their radios draw. May be null. */
    void (*meet_radios)(void *state, radio_states *radios);

    /* Null if frames are only counted. Not called while the node is off. */
    void (*receive)(void *state, uint32_t node, ticks now, const tinyake_frame *frame);

    /* For attackers, and may be null. The radio has taken up a copy of a node's frame, which starts
     * now. It is attended to next, in time to jam that copy. */
    void (*sense)(void *state, uint32_t radio, ticks now, const tinyake_frame *frame);

    /* Does what is due, and returns when more will be; TICKS_NEVER if only a frame can cause more.
     * If the radio is free, `outgoing` is not null: a frame to send goes there, and sets *sending.
     */
    ticks (*attend)(void *state, uint32_t node, ticks now, tinyake_frame *outgoing, bool *sending);

    /* How a packet of a service has ended. The node is attended to next. May be null. */
    void (*sent)(void *state, uint32_t node, ticks now, tinyake_send_outcome outcome);

    /* Asked after attending. If true, the node is not attended to again just because its radio has
     * become free. May be null. */
    bool (*is_at_rest)(const void *state, uint32_t node);

    /* Hints that one of the above will soon be called for this node. The second comes a little
     * later, and can follow what the first has fetched. Both may be null. */
    void (*expect)(const void *state, uint32_t node);
    void (*expect_next)(const void *state, uint32_t node);

    /* Completes the record, once the run has ended. May be null. */
    bool (*finish)(void *state, problem *error);

    /* Frees what lies outside the run's region. May be null. */
    void (*close)(void *state);
} traffic;

#endif
