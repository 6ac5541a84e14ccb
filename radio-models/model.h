/* Radio models. A model is a choice from two layers, which work on the links of links.h:
 *
 *     reception   does this frame arrive, and is the channel clear?            reception.h
 *     access      when is a frame sent, acknowledged and repeated?             mac.h
 *
 * One MAC serves all models, so a model's access is only a table of times. Measured links
 * bring their own reception, which takes the place of the model's. */
#ifndef RADIO_MODEL_H
#define RADIO_MODEL_H

#include "radio-models/links.h"
#include "radio-models/noise.h"

enum {
    RADIO_PHY_HEADER_SIZE = 6,
    RADIO_BACKOFF_STAGES = 3,
};

/* A back-off takes `least`, and a random number of slots below a bound. The bound goes by how many
 * assessments have found the channel busy, and stays at the last. */
typedef struct {
    ticks least, slot;
    uint32_t bounds[RADIO_BACKOFF_STAGES];
} radio_backoff;

typedef struct {
    ticks byte; /* on the air */

    bool senses_carrier; /* if not, there is neither back-off nor assessment */
    radio_backoff backoff;
    ticks assessment;         /* follows each back-off */
    uint32_t assessments_max; /* for one try; 0 for no limit */

    ticks turnaround;             /* from listening to sending, and back */
    ticks spacing, short_spacing; /* before the next frame's back-off */
    ticks ack_delay, ack_wait; /* from the end of a frame, to its acknowledgment or to giving up */
    ticks check; /* how long a sleeping radio listens when it wakes, in whole milliseconds */
} radio_access;

typedef struct radio_reception radio_reception;

typedef struct {
    const radio_reception *reception;
    const radio_access *access;

    /* If so, links come from propagation_by_range(), and there is neither gain nor noise. */
    bool by_range;

    /* The threshold of carrier sense. Under noise that is never below it, no frame is ever sent. */
    double clear_below_dbm;
    bool senses_frames; /* one that is being received makes the channel busy, at any power */

    /* For the reception of ieee802154. No weaker frame is taken up, and every frame needs this much
     * more SINR than an ideal receiver would. */
    double sensitivity_dbm, implementation_loss_db;
} radio_model;

/* TOSSIM's CSMA and reception rules, oddities included. */
extern const radio_model radio_model_tossim;

/* The standard's CSMA-CA and bit error rate, so that loss depends on a frame's length. */
extern const radio_model radio_model_ieee802154;

/* The firmware's back-off and carrier sense, and a receiver as good as that chip's. */
extern const radio_model radio_model_cc2420;

/* Every node in range receives, but for independent loss. Only jamming interferes. */
extern const radio_model radio_model_disk;

/* The models that a scenario can choose, and their names, which end with a null. */
extern const radio_model *const radio_models[];
extern const char *const radio_model_names[];

/* Frame sizes count the MAC header and checksum. */
static inline ticks radio_airtime(const radio_access *access, uint32_t frame_size)
{
    return access->byte * (RADIO_PHY_HEADER_SIZE + frame_size);
}

/* The least power at which a link delivers a share `prr` of such frames on an otherwise idle
 * channel. NaN if memory ran out. */
double radio_power_for_prr_mw(const radio_model *model, const radio_noise *noise,
                              uint32_t frame_size, double prr);

#endif
