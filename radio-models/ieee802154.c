/* Reception in IEEE 802.15.4: adds up the frames that arrive at each node, and follows the one that
 * it is locked on to.
 *
 * Nothing happens between the starts and ends of frames. At each of them, a locked receiver adds
 * the hazard of the stretch since the last one, and at its frame's end it tosses a single coin.
 *
 * As in tossim.c, one pass without a branch updates all the nodes that a frame reaches, and lists
 * the few that have anything to decide. */
#include "radio-models/ieee802154_curve.h"
#include "radio-models/states.h"

#define SYNCHRONIZATION (10 * IEEE802154_SYMBOL) /* the preamble and the delimiter */

/* A frame with more hazard than this is whole less often than the coin can tell, so it is
 * followed no further. */
#define HAZARD_FATAL 37

/* What every frame that reaches a node touches, kept apart so that it stays in the cache. */
typedef struct {
    double arriving_mw;
    uint32_t noise_offset;
    uint16_t arriving; /* frames */
    bool locked;
    bool assessing; /* or about to */
} antenna;

typedef struct {
    /* Of the frame that it is locked on to. The hazard covers the time from `start` to `settled`.
     */
    uint32_t sender;
    float signal_mw;
    ticks start, settled, end;
    double hazard;

    /* The shortfall, in mW x ticks, is how much less has arrived during the assessment than if
     * arriving_mw had been as it is now all along. */
    ticks assessing_from;
    double shortfall;

    ticks received_until; /* the end of the last frame that it followed to its end */
    ticks deaf_until;
    stream reception;
} receiver;

/* A link over which a frame starts or ends, and what was arriving at its receiver until then. */
typedef struct {
    uint32_t link;
    double before_mw;
} change;

typedef struct {
    const radio_links *links;
    const radio_noise *noise;
    const ieee802154_curve *curve;
    double clear_below_mw, sensitivity_mw;
    double usable_share; /* of a frame's power, after the implementation loss */
    double unnoticed_mw; /* a frame this faint only ever interferes; a trace wants even that told */
    const radio_trace *trace;
    radio_states *sleepers;
    antenna *antennas; /* by rank, as are the receivers */
    receiver *receivers;

    /* Lists for one call, each with room for all nodes. */
    change *felt, *audible;
} ieee802154_phy;

/* Rounded as the power of a link is, so that a link at this very level reaches it. */
static double sensitivity_mw(const radio_model *model)
{
    return (float)db_to_linear(model->sensitivity_dbm);
}

static double power_for_prr_mw(const radio_model *model, const radio_noise *noise,
                               uint32_t frame_size, double prr)
{
    const double ideal_mw =
        ieee802154_curve_power_for_prr_mw(noise, radio_airtime(model->access, frame_size), prr);
    return prr <= 0 ? 0
                    : fmax(ideal_mw * db_to_linear(model->implementation_loss_db),
                           sensitivity_mw(model));
}

static void *open_phy(const radio_setup *setup, radio_states *sleepers)
{
    const uint32_t count = setup->links->nodes;
    ieee802154_phy *phy = REGION_ARRAY(setup->memory, ieee802154_phy, 1);
    *phy = (ieee802154_phy){
        .links = setup->links,
        .noise = setup->noise,
        .curve = ieee802154_curve_table(),
        .clear_below_mw = db_to_linear(setup->model->clear_below_dbm),
        .sensitivity_mw = sensitivity_mw(setup->model),
        .usable_share = db_to_linear(-setup->model->implementation_loss_db),
        .unnoticed_mw = setup->trace ? 0 : IEEE802154_RATIO_NOTICED * setup->noise->lowest_mw,
        .trace = setup->trace,
        .sleepers = sleepers,
        .antennas = REGION_ARRAY(setup->memory, antenna, count),
        .receivers = REGION_ARRAY(setup->memory, receiver, count),
        .felt = region_sparse_array(setup->memory, count, sizeof(change)),
        .audible = region_sparse_array(setup->memory, count, sizeof(change)),
    };
    for (uint32_t rank = 0; rank < count; rank++) {
        const uint32_t node = setup->links->node_at[rank];
        phy->antennas[rank].noise_offset = noise_offset(setup->noise, setup->streams, node);
        phy->receivers[rank].reception = stream_open(setup->streams, STREAM_RECEPTION, node);
    }
    return phy;
}

static void plan_assessment(void *state, uint32_t node, ticks start)
{
    ieee802154_phy *phy = state;
    const uint32_t rank = phy->links->rank_of[node];
    phy->antennas[rank].assessing = true;
    phy->receivers[rank].assessing_from = start;
    phy->receivers[rank].shortfall = 0;
}

static bool is_clear(void *state, uint32_t node, ticks now)
{
    ieee802154_phy *phy = state;
    antenna *at = &phy->antennas[phy->links->rank_of[node]];
    const receiver *self = &phy->receivers[phy->links->rank_of[node]];
    const uint32_t millisecond = noise_millisecond(self->assessing_from);
    const ticks left = noise_reading_left(self->assessing_from);
    const ticks first = left < IEEE802154_ASSESSMENT ? left : IEEE802154_ASSESSMENT;
    const double noise_energy =
        noise_mw(phy->noise, at->noise_offset, millisecond) * (double)first +
        noise_mw(phy->noise, at->noise_offset, millisecond + 1) *
            (double)(IEEE802154_ASSESSMENT - first);

    (void)now;
    at->assessing = false;
    if (at->locked || self->received_until > self->assessing_from)
        return false; /* a frame that is being received makes the channel busy at any power */
    return at->arriving_mw + (noise_energy - self->shortfall) / IEEE802154_ASSESSMENT <
           phy->clear_below_mw;
}

/* Blames noise instead if the frame would have been lost alone on the air, with the same random
 * draw. It began at loss.since. */
static void report(const ieee802154_phy *phy, radio_loss loss, double signal_mw, ticks end)
{
    const double usable_mw = signal_mw * phy->usable_share;
    const uint32_t rank = phy->links->rank_of[loss.receiver],
                   offset = phy->antennas[rank].noise_offset;
    const uint32_t first = noise_millisecond(loss.since), last = noise_millisecond(end);
    loss.noise_mw = noise_mw(phy->noise, offset, first);
    const bool noticed = usable_mw >= IEEE802154_RATIO_NOTICED * loss.noise_mw;
    for (uint32_t millisecond = first; noticed && millisecond != last;)
        loss.noise_mw = fmax(loss.noise_mw, noise_mw(phy->noise, offset, ++millisecond));

    const ieee802154_stretch whole = {loss.since, end, usable_mw, 0};
    stream draws = phy->receivers[rank].reception;
    if (signal_mw < phy->sensitivity_mw)
        loss.reason = RADIO_LOST_BELOW_SENSITIVITY;
    else if (!noticed || stream_uniform(&draws) >=
                             exp(-ieee802154_stretch_hazard(phy->curve, phy->noise, offset, whole)))
        loss.reason = RADIO_LOST_TO_NOISE;
    phy->trace->report(phy->trace->context, &loss);
}

/* Of the frame that the node is locked on to, if there is one. */
static void report_locked(const ieee802154_phy *phy, uint32_t rank, ticks now,
                          radio_loss_reason reason, uint32_t culprit)
{
    const receiver *self = &phy->receivers[rank];
    const uint32_t node = phy->links->node_at[rank];
    if (radio_is_traced(phy->trace, node) && phy->antennas[rank].locked)
        report(phy, (radio_loss){self->sender, node, now, reason, culprit, .since = self->start},
               self->signal_mw, self->end);
}

/* Of a frame that the link's receiver does not take up. */
static void report_missed(const ieee802154_phy *phy, const radio_frame *frame, radio_link link)
{
    const uint32_t node = phy->links->node_at[link.rank];
    if (!radio_is_traced(phy->trace, node))
        return;
    const receiver *self = &phy->receivers[link.rank];
    const bool locked = phy->antennas[link.rank].locked;
    const radio_loss_reason reason = frame->start < self->deaf_until ? RADIO_LOST_WHILE_SENDING
                                     : locked                        ? RADIO_LOST_WHILE_LOCKED
                                                                     : RADIO_LOST_IN_COLLISION;
    const radio_loss loss = {frame->sender,
                             node,
                             frame->start,
                             reason,
                             .culprit = locked ? self->sender : RADIO_ANY_SENDER,
                             .since = frame->start};
    report(phy, loss, link.power_mw, frame->end);
}

static void turn_to_send(void *state, const radio_frame *frame, ticks now)
{
    ieee802154_phy *phy = state;
    const uint32_t rank = phy->links->rank_of[frame->sender];
    report_locked(phy, rank, now, RADIO_LOST_WHILE_SENDING, frame->sender);
    phy->antennas[rank].locked = false;
    phy->receivers[rank].deaf_until = TICKS_NEVER;
}

/* Closes the stretch that ends with this change. */
static inline void feel(ieee802154_phy *phy, uint32_t rank, double before_mw, double rise_mw,
                        ticks now)
{
    const antenna *at = &phy->antennas[rank];
    receiver *self = &phy->receivers[rank];
    if (at->locked && self->hazard < HAZARD_FATAL) {
        const ieee802154_stretch stretch = {self->settled, now, self->signal_mw * phy->usable_share,
                                            before_mw - self->signal_mw};
        self->hazard +=
            ieee802154_stretch_hazard(phy->curve, phy->noise, at->noise_offset, stretch);
        self->settled = now;
    }
    if (at->assessing && now > self->assessing_from)
        self->shortfall += rise_mw * (double)(now - self->assessing_from);
}

static uint32_t keep_awake(ieee802154_phy *phy, uint32_t audible, ticks now)
{
    uint32_t awake = 0;
    for (uint32_t i = 0; i < audible; i++) {
        const change each = phy->audible[awake] = phy->audible[i];
        awake += states_is_awake(phy->sleepers, links_receiver(phy->links, each.link), now);
    }
    return awake;
}

/* Shortens the list of audible links to those over which the frame stands out enough. */
static uint32_t keep_noticed(ieee802154_phy *phy, uint32_t audible, const radio_frame *frame)
{
    const uint32_t millisecond = noise_millisecond(frame->start);
    uint32_t noticed = 0;
    for (uint32_t i = 0; i < audible; i++) {
        const change each = phy->audible[i];
        const radio_link link = phy->links->all[each.link];
        const double against_mw =
            noise_mw(phy->noise, phy->antennas[link.rank].noise_offset, millisecond) +
            each.before_mw;
        const bool stands_out =
            (link.power_mw >= phy->sensitivity_mw) &
            (link.power_mw * phy->usable_share >= IEEE802154_RATIO_NOTICED * against_mw);
        phy->audible[noticed] = each;
        noticed += stands_out;
        if (phy->trace && !stands_out)
            report_missed(phy, frame, link);
    }
    return noticed;
}

/* Until a frame's delimiter has passed, a louder one takes the receiver over. */
static bool locks(ieee802154_phy *phy, const radio_frame *frame, radio_link link)
{
    antenna *at = &phy->antennas[link.rank];
    receiver *self = &phy->receivers[link.rank];
    const ticks now = frame->start;
    if (at->locked ? now - self->start >= SYNCHRONIZATION || link.power_mw <= self->signal_mw
                   : now < self->deaf_until) {
        report_missed(phy, frame, link);
        return false;
    }
    report_locked(phy, link.rank, now, RADIO_LOST_IN_COLLISION, frame->sender);
    at->locked = true;
    self->sender = frame->sender;
    self->signal_mw = link.power_mw;
    self->start = self->settled = now;
    self->end = frame->end;
    self->hazard = 0;
    return true;
}

static uint32_t start_frame(uint32_t *taken_up, void *state, const radio_frame *frame)
{
    ieee802154_phy *phy = state;
    const ieee802154_phy p = *phy;
    const radio_link *links = p.links->all;
    const uint32_t sender = frame->sender;
    const ticks now = frame->start;
    uint32_t felt = 0, audible = 0, count = 0;

    for (uint32_t i = p.links->first[sender], end = p.links->first[sender + 1]; i < end; i++) {
        antenna *at = &p.antennas[links[i].rank];
        p.felt[felt] = p.audible[audible] = (change){i, at->arriving_mw};
        felt += at->locked | at->assessing;
        audible += links[i].power_mw >= p.unnoticed_mw;
        at->arriving_mw += links[i].power_mw;
        at->arriving++;
    }
    for (const change *each = p.felt; each < p.felt + felt; each++)
        feel(phy, links[each->link].rank, each->before_mw, links[each->link].power_mw, now);
    if (p.sleepers)
        audible = keep_awake(phy, audible, now);
    for (uint32_t i = 0, noticed = keep_noticed(phy, audible, frame); i < noticed; i++)
        if (locks(phy, frame, links[p.audible[i].link]))
            taken_up[count++] = p.audible[i].link;
    return count;
}

/* Whether the node was locked on to this sender's frame, and got all its bits right. */
static bool decodes(ieee802154_phy *phy, uint32_t rank, uint32_t sender, ticks now)
{
    receiver *self = &phy->receivers[rank];
    if (!phy->antennas[rank].locked || self->sender != sender)
        return false;

    /* The first test only spares most frames the second. */
    stream draws = self->reception;
    const double coin = stream_uniform(&draws);
    const bool whole = coin < 1 - self->hazard || coin < exp(-self->hazard);
    if (phy->trace && !whole)
        report_locked(phy, rank, now, RADIO_LOST_IN_COLLISION, RADIO_ANY_SENDER);
    phy->antennas[rank].locked = false;
    self->received_until = now;
    self->reception = draws;
    return whole;
}

static uint32_t end_frame(uint32_t *decoded, void *state, const radio_frame *frame)
{
    ieee802154_phy *phy = state;
    const ieee802154_phy p = *phy;
    const radio_link *links = p.links->all;
    const uint32_t sender = frame->sender;
    const ticks now = frame->end;
    uint32_t felt = 0, count = 0;

    p.receivers[p.links->rank_of[sender]].deaf_until = now + IEEE802154_TURNAROUND;
    for (uint32_t i = p.links->first[sender], end = p.links->first[sender + 1]; i < end; i++) {
        antenna *at = &p.antennas[links[i].rank];
        p.felt[felt] = (change){i, at->arriving_mw};
        felt += at->locked | at->assessing;
        /* Back to exactly zero in silence, so that rounding cannot pile up. */
        static const double kept[] = {0, 1};
        at->arriving_mw = (at->arriving_mw - links[i].power_mw) * kept[--at->arriving > 0];
    }
    for (const change *each = p.felt; each < p.felt + felt; each++) {
        const radio_link link = links[each->link];
        feel(phy, link.rank, each->before_mw, -link.power_mw, now);
        decoded[count] = each->link;
        count += decodes(phy, link.rank, sender, now);
    }
    return count;
}

const radio_reception radio_reception_ieee802154 = {
    .power_for_prr_mw = power_for_prr_mw,
    .open = open_phy,
    .plan_assessment = plan_assessment,
    .is_clear = is_clear,
    .turn_to_send = turn_to_send,
    .start_frame = start_frame,
    .end_frame = end_frame,
};
