/* The timing of medium access on a CC2420, which is that of TinyOS. The firmware and the simulator
 * both take it from here, so this header is freestanding. docs/background/models.md gives the
 * rules. */
#ifndef RADIO_MAC_TIMING_H
#define RADIO_MAC_TIMING_H

/* In jiffies of 1/32,768 s. A back-off is uniform from the minimum up to, but not including, its
 * end. */
enum {
    MAC_BACKOFF_MIN = 10,
    MAC_FIRST_BACKOFF_END = 320,
    MAC_LATER_BACKOFF_END = 80,       /* after a busy assessment */
    MAC_TRAIN_FIRST_BACKOFF_END = 50, /* before each copy in a train but the first */
    MAC_TRAIN_LATER_BACKOFF_END = 40,
    MAC_ACK_WAIT = 256, /* from the end of the frame */
};

/* Low-power listening. A frame that is too weak to sense is noticed only by its start, so a check
 * outlasts the time from one copy of a unicast to the next: 4.3 ms for the longest frame, the wait
 * for its acknowledgment, a back-off, and a millisecond for the driver. */
enum {
    MAC_CHECK_MS = 15,        /* how long a node listens when it wakes */
    MAC_LINGER_MS = 100,      /* how long it stays awake after it has sensed, received or sent */
    MAC_TRAIN_MARGIN_MS = 20, /* how much longer than the wake interval a frame is repeated */
};

enum {
    MAC_ASSESSMENTS_MAX = 750, /* a frame is dropped when this many have found the channel busy */
    MAC_RETRIES_MAX = 7,
    MAC_ACK_SIZE = 5, /* bytes: frame control, sequence number and checksum */
};

#endif
