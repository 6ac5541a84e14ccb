/* Counts what each node's radio sends and receives, for the record of a run. */
#ifndef SIM_COUNTERS_H
#define SIM_COUNTERS_H

#include "proto/turns.h"
#include "sim/engine/record.h"
#include "sim/engine/transmission.h"
#include "sim/system/prefetch.h"

/* What nearly every reception touches, kept out of the record so that it stays in the cache. */
typedef struct {
    uint64_t frames_received, overheard_bytes;
} reception_counts;

typedef struct {
    run_record *record;
    reception_counts *received; /* for each radio, by its rank */
} radio_counters;

radio_counters counters_open(run_record *record, region *owner);

/* Completes the record, whose end must be known. */
void counters_finish(const radio_counters *self, radio_states *states);

/* For every step of the MAC. */
void counters_add_step(radio_counters *self, const transmission *sent, mac_event event);

/* How many frames the radio has sent. The attackers count as one. */
uint64_t counters_frames_sent(const radio_counters *self, uint32_t radio);

static inline bool counters_is_handshake(const tinyake_frame *frame)
{
    return frame->type == TINYAKE_NEW1 || frame->type == TINYAKE_NEW2 ||
           frame->type == TINYAKE_FRAGMENT || frame->type >= TINYAKE_HELLO;
}

/* A hint that a frame will soon be counted for this link. */
PREFETCHER counters_expect_received(const radio_counters *self, uint32_t link)
{
    prefetch(&self->received[self->record->net.links.all[link].rank], 1);
}

/* As the frame arrives at a node for the first time. */
static inline void counters_add_received(radio_counters *self, const transmission *sent,
                                         uint32_t link, bool is_addressed)
{
    const radio_links *links = &self->record->net.links;
    reception_counts *counts = &self->received[links->all[link].rank];
    const radio_frame *copy = &sent->mac.frame;
    if (self->record->link_received)
        self->record->link_received[link]++;
    counts->frames_received++;
    if (is_addressed && counters_is_handshake(&sent->frame)) {
        node_record *node = &self->record->nodes[links_receiver(links, link)];
        node->handshake_bytes_received += copy->size;
        node->receiving += copy->end - copy->start;
    } else {
        counts->overheard_bytes += copy->size;
    }
}

#endif
