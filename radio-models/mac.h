/* Medium access for every radio model: back-off, acknowledgments, retries, and the trains of copies
 * that reach a sleeping node.
 *
 * The MAC keeps no clock and never sees a frame's content. Each step of a transmission reports what
 * happens, and when the next step is due. Calls come in order of time. */
#ifndef RADIO_MAC_H
#define RADIO_MAC_H

#include "radio-models/states.h"

/* As destinations. */
#define MAC_BROADCAST UINT32_MAX
#define MAC_NOBODY (UINT32_MAX - 1) /* an address that no node has */

typedef struct radio_mac radio_mac;

typedef enum {
    MAC_AS_SET_UP,  /* with the radio's retries, and so unacknowledged if it has none and never
                       sleeps */
    MAC_SINGLE_TRY, /* acknowledged, unless it is a broadcast; its sender decides what follows */
} mac_service;

typedef enum {
    MAC_WAITS,
    MAC_FRAME_BEGINS, /* any copy, in any try */
    MAC_FRAME_ENDS,
    MAC_ACK_BEGINS,
    MAC_ACK_ENDS,

    /* The transmission is over, and the radio is ready for another. */
    MAC_SENT, /* and acknowledged, if it asked for that */
    MAC_UNACKNOWLEDGED,
    MAC_ACCESS_FAILED, /* the channel stayed busy */
    MAC_POWER_LOST,    /* with copies or retries left */
} mac_event;

typedef enum {
    MAC_PHASE_BACKING_OFF, /* and then assessing the channel */
    MAC_PHASE_TURNING,
    MAC_PHASE_SENDING,
    MAC_PHASE_ACK_DUE,
    MAC_PHASE_ACK_ON_AIR,
    MAC_PHASE_SPACING,
} mac_phase;

/* One frame in the hands of a radio. The caller keeps it, and only reads it. */
typedef struct {
    radio_frame frame; /* with the times of its latest copy */
    radio_frame ack;
    uint32_t destination;
    bool wants_ack;
    uint32_t retries;     /* that it may have */
    uint32_t retry, copy; /* both count from 0 */

    mac_phase phase;
    mac_event outcome;
    uint32_t busy; /* assessments for this copy that found the channel so */
    ticks handed_over, train_end;
} mac_transmission;

/* Between two copies of one try. */
static inline bool mac_is_in_train(const mac_transmission *sent)
{
    return sent->copy > 0 && sent->phase <= MAC_PHASE_TURNING;
}

typedef struct {
    mac_event event;
    ticks next; /* when to step again; TICKS_NEVER once the transmission is over */

    /* Indexes into links->all, in rising order, valid until the next step of any transmission.
     * When a frame begins, the links whose receivers take it up. When it ends, those over which it
     * has arrived for the first time. When an acknowledgment ends, the link to the frame's sender
     * if it has arrived. */
    const uint32_t *links;
    uint32_t link_count;
} mac_step;

radio_mac *mac_open(const radio_setup *setup);

radio_states *mac_states(radio_mac *self);

/* A hint that the node may soon be given a frame. */
void mac_expect(const radio_mac *self, uint32_t node);

/* Gives an idle radio a frame, and returns the time of its first step. */
ticks mac_send(mac_transmission *out, radio_mac *self, uint32_t sender, uint32_t destination,
               uint32_t frame_size, mac_service service, ticks now);

/* The same for a jammer, which neither backs off nor listens first, and sends once. */
ticks mac_jam(mac_transmission *out, radio_mac *self, uint32_t sender, uint32_t frame_size,
              ticks now);

mac_step mac_advance(radio_mac *self, mac_transmission *sent, ticks now);

#endif
