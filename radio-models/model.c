/* Puts the radio models together. docs/background/models.md gives the source of each figure. */
#include "radio-models/model.h"

#include "radio-models/ieee802154_curve.h"
#include "radio-models/mac_timing.h"
#include "radio-models/reception.h"

#define TOSSIM_SYMBOL (TICKS_PER_S / 65536)
#define SYMBOL IEEE802154_SYMBOL

/* Enough where the wait for an acknowledgment is under a millisecond. */
#define SHORT_CHECK (11 * TICKS_PER_MS)

static const radio_access tossim_access = {
    .byte = 2 * TOSSIM_SYMBOL,
    .senses_carrier = true,
    .backoff = {.least = 20 * TOSSIM_SYMBOL, .slot = TOSSIM_SYMBOL, .bounds = {620, 140, 140}},
    .turnaround = 11 * TOSSIM_SYMBOL,
    .spacing = 11 * TOSSIM_SYMBOL,
    .short_spacing = 11 * TOSSIM_SYMBOL,
    .ack_delay = 12 * TOSSIM_SYMBOL,
    .ack_wait = 34 * TOSSIM_SYMBOL,
    .check = SHORT_CHECK,
};

/* Unslotted CSMA-CA with the standard's defaults. */
static const radio_access standard_access = {
    .byte = 2 * SYMBOL,
    .senses_carrier = true,
    .backoff = {.slot = 20 * SYMBOL, .bounds = {8, 16, 32}}, /* macMinBE is 3, and macMaxBE 5 */
    .assessment = IEEE802154_ASSESSMENT,
    .assessments_max = 5, /* macMaxCSMABackoffs is 4 */
    .turnaround = IEEE802154_TURNAROUND,
    .spacing = 40 * SYMBOL,       /* LIFS */
    .short_spacing = 12 * SYMBOL, /* SIFS */
    .ack_delay = IEEE802154_TURNAROUND,
    .ack_wait = 54 * SYMBOL, /* macAckWaitDuration */
    .check = SHORT_CHECK,
};

/* The chip assesses the last eight symbols of the firmware's back-off. */
static const radio_access firmware_access = {
    .byte = 2 * SYMBOL,
    .senses_carrier = true,
    .backoff = {.least = MAC_BACKOFF_MIN * TICKS_PER_JIFFY - IEEE802154_ASSESSMENT,
                .slot = TICKS_PER_JIFFY,
                .bounds = {MAC_FIRST_BACKOFF_END - MAC_BACKOFF_MIN,
                           MAC_LATER_BACKOFF_END - MAC_BACKOFF_MIN,
                           MAC_LATER_BACKOFF_END - MAC_BACKOFF_MIN}},
    .assessment = IEEE802154_ASSESSMENT,
    .assessments_max = MAC_ASSESSMENTS_MAX,
    .turnaround = IEEE802154_TURNAROUND,
    .spacing = IEEE802154_TURNAROUND + IEEE802154_ASSESSMENT, /* until its RSSI is valid again */
    .short_spacing = IEEE802154_TURNAROUND + IEEE802154_ASSESSMENT,
    .ack_delay = IEEE802154_TURNAROUND,
    .ack_wait = MAC_ACK_WAIT * TICKS_PER_JIFFY,
    .check = MAC_CHECK_MS * TICKS_PER_MS,
};

static const radio_access immediate_access = {
    .byte = 2 * SYMBOL,
    .ack_delay = IEEE802154_TURNAROUND,
    .ack_wait = 54 * SYMBOL,
    .check = SHORT_CHECK,
};

const radio_model radio_model_tossim = {
    .reception = &radio_reception_tossim,
    .access = &tossim_access,
    .clear_below_dbm = -72,
};

const radio_model radio_model_ieee802154 = {
    .reception = &radio_reception_ieee802154,
    .access = &standard_access,
    .clear_below_dbm = -75, /* the highest that the standard allows */
    .senses_frames = true,
    .sensitivity_dbm = -INFINITY,
};

/* The data sheet's chip loses 1% of frames at an SINR of 3 dB, and an ideal one at 0.5 dB. */
const radio_model radio_model_cc2420 = {
    .reception = &radio_reception_ieee802154,
    .access = &firmware_access,
    .clear_below_dbm = -77,
    .senses_frames = true,
    .sensitivity_dbm = -95,
    .implementation_loss_db = 2.5,
};

const radio_model radio_model_disk = {
    .reception = &radio_reception_disk,
    .access = &immediate_access,
    .by_range = true,
    .clear_below_dbm = INFINITY,
};

const char *const radio_model_names[] = {"tossim", "ieee802154", "disk", "cc2420", NULL};
const radio_model *const radio_models[] = {&radio_model_tossim, &radio_model_ieee802154,
                                           &radio_model_disk, &radio_model_cc2420};

_Static_assert(sizeof radio_model_names / sizeof *radio_model_names ==
                   sizeof radio_models / sizeof(const radio_model *) + 1,
               "each model has a name");

double radio_power_for_prr_mw(const radio_model *model, const radio_noise *noise,
                              uint32_t frame_size, double prr)
{
    return model->reception->power_for_prr_mw(model, noise, frame_size, prr);
}
