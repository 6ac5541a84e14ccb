/* Keeps the time that each radio is on.
 *
 * Spans in which traffic keeps a radio on are added up as they are. The checks between them are
 * only counted, each at the mean length that a check has under the run's noise, so any stretch of
 * rest costs one division. Whether noise keeps a node awake at a given time is read from the noise
 * series.
 */
#include "radio-models/states.h"

#include "radio-models/mac_timing.h"
#include "sim/system/prefetch.h"

#define LINGER (MAC_LINGER_MS * TICKS_PER_MS)

enum {
    SAMPLED_CHECKS = 1 << 14, /* for the mean: the share that noise prolongs is within 0.01 */
};

struct radio_account {
    ticks powered_since;
    ticks sending;
    ticks on; /* before the radio_wake's `from` */
    ticks phase;
    bool sleeps;
    uint32_t noise_offset;
    stream phases;
};

/* When a check that senses no frame ends. */
static ticks end_of_check(const radio_states *all, uint32_t noise_offset, ticks start)
{
    const uint32_t first = noise_millisecond(start);
    for (uint32_t i = 0; all->noise && i * TICKS_PER_MS < all->check; i++)
        if (noise_mw(all->noise, noise_offset, first + i) >= all->clear_below_mw)
            return start + i * TICKS_PER_MS + LINGER;
    return start + all->check;
}

/* Where checks overlap, the time counts once. */
static double mean_check(const radio_states *all)
{
    if (!all->noise)
        return (double)all->check;

    /* Runs of checks begin all over the noise, so that no interval falls in step with its length.
     */
    const ticks lead_in = (all->check + LINGER) / all->interval;
    ticks on = 0;
    for (uint64_t i = 0; i < SAMPLED_CHECKS; i++) {
        const uint32_t offset = (uint32_t)stream_peek((stream){0}, i);
        ticks end = 0;
        for (ticks check = 0; check <= lead_in; check++)
            end = ticks_later(end, end_of_check(all, offset, check * all->interval));
        on += ticks_earlier(end - lead_in * all->interval, all->interval);
    }
    return (double)on / SAMPLED_CHECKS;
}

static void power_on(radio_states *all, uint32_t node, ticks time)
{
    radio_account *account = &all->accounts[node];
    account->powered_since = time;
    account->phase = (ticks)(stream_uniform(&account->phases) * (double)all->interval);
    all->wakes[node] = (radio_wake){.from = time, .until = account->sleeps ? time : TICKS_NEVER};
    all->all_powered = ticks_later(all->all_powered, time);
}

void states_open(radio_states *all, const radio_setup *setup)
{
    const uint32_t count = setup->links->nodes;
    *all = (radio_states){
        .wakes = REGION_ARRAY(setup->memory, radio_wake, count),
        .accounts = REGION_ARRAY(setup->memory, radio_account, count),
        .clear_below_mw = db_to_linear(setup->model->clear_below_dbm),
        .interval = setup->wake_interval,
        .check = setup->model->access->check,
    };
    if (all->interval > 0) {
        all->noise = setup->noise;
        all->mean_check = mean_check(all);
    }
    for (uint32_t node = 0; node < count; node++) {
        all->accounts[node].phases = stream_open(setup->streams, STREAM_WAKE_PHASE, node);
        if (all->noise)
            all->accounts[node].noise_offset = noise_offset(all->noise, setup->streams, node);
        all->accounts[node].sleeps = all->interval > 0 && node < setup->node_count &&
                                     !(setup->never_sleeps && setup->never_sleeps[node]);
        power_on(all, node, 0);
    }
}

/* How many of the node's checks would have begun before this time, had it never had traffic. */
static ticks checks_before(const radio_states *all, uint32_t node, ticks time)
{
    return (time - all->accounts[node].phase + all->interval - 1) / all->interval;
}

/* A check that falls due while traffic keeps the radio on is left out. */
void states_find_check(radio_states *all, uint32_t node, ticks now)
{
    const radio_account *account = &all->accounts[node];
    radio_wake *wake = &all->wakes[node];
    const ticks earliest = ticks_later(wake->until, now - all->check - LINGER);
    wake->check = account->phase + checks_before(all, node, earliest) * all->interval;
    while ((wake->check_end = end_of_check(all, account->noise_offset, wake->check)) <= now)
        wake->check += all->interval;
    if (all->noise) /* for the check after that */
        noise_expect(all->noise, noise_place(all->noise, account->noise_offset,
                                             noise_millisecond(wake->check + all->interval)));
}

/* With the checks that begin before `time`. */
static ticks time_on(const radio_states *all, uint32_t node, ticks time)
{
    const radio_wake *wake = &all->wakes[node];
    const ticks on =
        all->accounts[node].on + ticks_later(ticks_earlier(wake->until, time) - wake->from, 0);
    if (time <= wake->until)
        return on;
    const ticks checks = checks_before(all, node, time) - checks_before(all, node, wake->until);
    return on + ticks_earlier((ticks)((double)checks * all->mean_check), time - wake->until);
}

static void keep_awake(radio_states *all, uint32_t node, ticks now, ticks until)
{
    radio_wake *wake = &all->wakes[node];
    if (now < wake->until) {
        wake->from = ticks_earlier(wake->from, now);
    } else {
        const ticks from = ticks_earlier(states_awake_since(all, node, now), now);
        all->accounts[node].on = time_on(all, node, from);
        wake->from = from;
        wake->until = wake->check <= now ? wake->check_end : now;
    }
    wake->until = ticks_later(wake->until, until);
    wake->check_end = 0;
}

void states_sense(radio_states *all, uint32_t node, const radio_frame *frame)
{
    const radio_wake *wake = &all->wakes[node];
    const ticks noticed = ticks_later(states_awake_since(all, node, frame->start), frame->start);
    if (noticed >= frame->end)
        return;
    const bool is_checking = frame->start >= wake->until && noticed < wake->check + all->check;
    keep_awake(all, node, noticed, is_checking ? noticed + LINGER : frame->end);
}

void states_linger(radio_states *all, uint32_t node, ticks now)
{
    keep_awake(all, node, now, now + LINGER);
}

void states_hold(radio_states *all, uint32_t node, ticks now)
{
    keep_awake(all, node, now, TICKS_NEVER);
}

void states_release(radio_states *all, uint32_t node, ticks now)
{
    all->wakes[node].until = now + LINGER;
}

bool states_sleeps(const radio_states *all, uint32_t node)
{
    return all->accounts[node].sleeps;
}

void states_cut_power(radio_states *all, uint32_t node, ticks off, ticks on)
{
    all->accounts[node].on = time_on(all, node, off);
    power_on(all, node, on);
}

bool states_is_powered(radio_states *all, uint32_t node, ticks since)
{
    return states_are_all_powered(all, since) || since >= all->accounts[node].powered_since;
}

void states_add_sending(radio_states *all, const radio_frame *frame)
{
    if (states_is_powered(all, frame->sender, frame->start))
        all->accounts[frame->sender].sending += frame->end - frame->start;
}

void states_expect_sending(const radio_states *all, uint32_t node)
{
    prefetch(&all->accounts[node].sending, 1);
}

radio_usage states_usage(radio_states *all, uint32_t node, ticks until)
{
    /* On the disk a node can send a frame and acknowledgments at once. */
    const ticks on = time_on(all, node, until);
    const ticks sending = ticks_earlier(all->accounts[node].sending, on);
    return (radio_usage){sending, on - sending,
                         all->accounts[node].sleeps ? all->mean_check / (double)all->interval : 1};
}
