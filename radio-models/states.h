/* The state of each radio: off, listening or sending. Time in these is the one source of radio
 * energy. Receiving counts as listening, since it draws the same current.
 *
 * Under low-power listening a radio is also off between its checks of the channel. A check that
 * senses no frame takes no event and changes nothing here: it follows from the node's phase. */
#ifndef RADIO_STATES_H
#define RADIO_STATES_H

#include "radio-models/reception.h"

typedef struct {
    ticks from, until;      /* the latest time for which traffic kept the radio on */
    ticks check, check_end; /* a cache: the first check after that which has not yet ended */
} radio_wake;

typedef struct radio_account radio_account;

/* The fields are private. */
struct radio_states {
    radio_wake *wakes; /* apart from the accounts, since every frame looks at many */
    radio_account *accounts;
    const radio_noise *noise; /* null if it never wakes a node */
    double clear_below_mw;
    ticks interval, check;
    double mean_check; /* in ticks, with the time for which noise keeps a node awake */
    ticks all_powered; /* from then on, so far */
};

/* All radios have power from time 0. */
void states_open(radio_states *all, const radio_setup *setup);

bool states_sleeps(const radio_states *all, uint32_t node);

/* The node has no power from `off` until `on`, which may be TICKS_NEVER. */
void states_cut_power(radio_states *all, uint32_t node, ticks off, ticks on);

/* Whether the node has had power ever since then. */
bool states_is_powered(radio_states *all, uint32_t node, ticks since);

static inline bool states_are_all_powered(const radio_states *all, ticks since)
{
    return since >= all->all_powered;
}

void states_add_sending(radio_states *all, const radio_frame *frame);

/* A hint that this will soon be called for the node. */
void states_expect_sending(const radio_states *all, uint32_t node);

typedef struct {
    ticks sending, listening;
    double idle_share; /* of the time, for which it listens when nothing is on the air */
} radio_usage;

/* From time 0. No later call may have an earlier time. */
radio_usage states_usage(radio_states *all, uint32_t node, ticks until);

/* ---- Only if radios sleep ---- */

void states_find_check(radio_states *all, uint32_t node, ticks now);

/* When the radio came on, or else when it next will. Asking changes nothing in a run. */
static inline ticks states_awake_since(radio_states *all, uint32_t node, ticks now)
{
    const radio_wake *wake = &all->wakes[node];
    if (now < wake->until)
        return wake->from;
    if (now >= wake->check_end)
        states_find_check(all, node, now);
    return wake->check;
}

static inline bool states_is_awake(radio_states *all, uint32_t node, ticks now)
{
    return states_awake_since(all, node, now) <= now;
}

/* The node notices this frame, which starts now, if it is awake at any time during it. */
void states_sense(radio_states *all, uint32_t node, const radio_frame *frame);

/* The node has received a frame for it, and stays awake for more. */
void states_linger(radio_states *all, uint32_t node, ticks now);

/* The radio is on while it has a frame to send, and lingers afterwards. */
void states_hold(radio_states *all, uint32_t node, ticks now);
void states_release(radio_states *all, uint32_t node, ticks now);

#endif
