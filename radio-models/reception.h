/* The interface to reception: what each node hears, and which frames it decodes.
 *
 * Reception keeps no clock, and never sees a frame's content or address. The MAC calls it in order
 * of time. For each frame it turns the sender around, starts the frame and ends it; each call
 * handles all the sender's links, so that the loop over them has no indirect calls. */
#ifndef RADIO_RECEPTION_H
#define RADIO_RECEPTION_H

#include "radio-models/model.h"
#include "radio-models/trace.h"
#include "sim/system/region.h"

typedef struct radio_states radio_states;

/* What it points to must outlive the radios. */
typedef struct {
    region *memory; /* for all their state */
    const radio_model *model;
    const radio_links *links;
    const radio_noise *noise; /* for models that use noise */
    double loss;              /* for disk */
    stream_origin streams;
    const radio_trace *trace; /* usually null */

    uint32_t node_count; /* the radios after these are attackers', and never sleep or acknowledge */
    uint32_t retries;
    ticks wake_interval;      /* 0 if radios never sleep */
    const bool *never_sleeps; /* for each node; may be null */
    bool has_single_tries;    /* whether any frame is sent as MAC_SINGLE_TRY */
} radio_setup;

typedef struct {
    uint32_t sender;
    uint32_t size;
    ticks start, end;
    bool jams; /* it is only there to interfere */
} radio_frame;

/* Lists of links hold indexes into links->all, in rising order, and have room for all nodes. */
struct radio_reception {
    /* As radio_power_for_prr_mw(). */
    double (*power_for_prr_mw)(const radio_model *model, const radio_noise *noise,
                               uint32_t frame_size, double prr);

    /* `sleepers` is null if radios never sleep. Otherwise only a receiver for which
     * states_is_awake() holds may take up a frame. */
    void *(*open)(const radio_setup *setup, radio_states *sleepers);

    /* Carrier sense, if the access has it. An assessment is planned from a start that may lie
     * ahead, and its verdict is asked for when it ends. */
    void (*plan_assessment)(void *air, uint32_t node, ticks start);
    bool (*is_clear)(void *air, uint32_t node, ticks now);

    /* The sender stops listening, until it has turned back after this frame. */
    void (*turn_to_send)(void *air, const radio_frame *frame, ticks now);

    /* Lists the links whose receivers take up the frame, and returns their number. */
    uint32_t (*start_frame)(uint32_t *taken_up, void *air, const radio_frame *frame);

    /* The same for those that have decoded it. */
    uint32_t (*end_frame)(uint32_t *decoded, void *air, const radio_frame *frame);
};

extern const radio_reception radio_reception_tossim;
extern const radio_reception radio_reception_ieee802154;
extern const radio_reception radio_reception_disk;

/* It has no power_for_prr_mw, and itself wakes the sleepers that a frame reaches loudly. */
extern const radio_reception radio_reception_measured;

#endif
