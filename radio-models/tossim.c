/* TOSSIM's reception, as docs/background/models.md sets it out.
 *
 * TOSSIM keeps a list of the frames arriving at each node. Their total power and one candidate are
 * enough: a frame is only taken up if it is louder than all the others together, and then none of
 * those can pass against it.
 *
 * A frame reaches a hundred nodes, and for most of them only adds to that power. The twenty or so
 * that could take it up are listed in advance. Their noise is asked for first, and arrives from
 * memory during the pass over all. What becomes of them cannot be predicted, so short passes sort
 * them without a branch: each is written to the end of a list, which moves on only for some. */
#include "radio-models/states.h"
#include "radio-models/tossim_curve.h"
#include "sim/system/prefetch.h"

enum {
    CACHED_NODES = 4096, /* up to this many, prefetching their antennas only costs time */
};

/* An antenna's status: these flags, and above them the number of frames that are arriving. */
enum {
    LOCKED = 1,
    HAS_CANDIDATE = 2, /* one of the arriving frames is not lost */
    TURNED = 4,        /* to send, until its frame has ended */
    ON_AIR = 8,
    ONE_FRAME = 16,
};

/* What every frame that reaches a node touches, kept apart so that it stays in the cache. */
typedef struct {
    double arriving_mw;
    uint32_t noise_offset;
    uint32_t status; /* in one word, since the stores bound the speed of a pass */
} antenna;

typedef struct {
    uint32_t candidate; /* its sender */
    float candidate_mw;
    ticks candidate_end;
    stream reception;
} tossim_node;

/* A link whose receiver may take up or decode the frame. */
typedef struct {
    uint32_t link;
    bool passed;
    double against_mw; /* infinite if the receiver is in no state for it */
    stream draws;      /* the receiver's before the test, for a trace */
} attempt;

typedef struct {
    const radio_links *links;
    const radio_noise *noise;
    const tossim_curve *curve;
    double clear_below_mw;
    const radio_trace *trace;
    radio_states *sleepers;
    antenna *antennas;
    tossim_node *nodes;

    /* Lists for one step, each with room for all nodes. */
    attempt *attempts;
    attempt **in_doubt;

    /* The links over which sender n can be received are audible[first_audible[n]] and on. */
    uint32_t *audible, *first_audible;
} tossim_air;

static double power_for_prr_mw(const radio_model *model, const radio_noise *noise,
                               uint32_t frame_size, double prr)
{
    return tossim_curve_power_for_prr_mw(noise, radio_airtime(model->access, frame_size), prr);
}

static void list_audible(tossim_air *air)
{
    /* A frame this faint only ever interferes. A trace wants even that told. */
    const double hopeless_mw = air->trace ? 0 : air->noise->lowest_mw * TOSSIM_RATIO_HOPELESS;
    const radio_links *links = air->links;
    uint32_t count = 0;
    for (uint32_t sender = 0; sender < links->nodes; sender++) {
        for (uint32_t i = links->first[sender]; i < links->first[sender + 1]; i++) {
            air->audible[count] = i;
            count += links->all[i].power_mw > hopeless_mw;
        }
        air->first_audible[sender + 1] = count;
    }
}

static void *open_air(const radio_setup *setup, radio_states *sleepers)
{
    const uint32_t count = setup->links->nodes;
    tossim_air *air = REGION_ARRAY(setup->memory, tossim_air, 1);
    *air = (tossim_air){
        .links = setup->links,
        .noise = setup->noise,
        .curve = tossim_curve_table(),
        .clear_below_mw = db_to_linear(setup->model->clear_below_dbm),
        .trace = setup->trace,
        .sleepers = sleepers,
        .antennas = REGION_ARRAY(setup->memory, antenna, count),
        .nodes = REGION_ARRAY(setup->memory, tossim_node, count),
        .attempts = region_sparse_array(setup->memory, count, sizeof(attempt)),
        .in_doubt = region_sparse_array(setup->memory, count, sizeof(attempt *)),
        .audible = region_sparse_array(setup->memory, setup->links->count + 1, sizeof(uint32_t)),
        .first_audible = REGION_ARRAY(setup->memory, uint32_t, count + 1),
    };
    for (uint32_t node = 0; node < count; node++) {
        air->antennas[node].noise_offset = noise_offset(setup->noise, setup->streams, node);
        air->nodes[node].reception = stream_open(setup->streams, STREAM_RECEPTION, node);
    }
    list_audible(air);
    return air;
}

PREFETCHER prefetch_links(const tossim_air *air, uint32_t sender)
{
    const uint32_t *first = &air->links->first[sender], *audible = &air->first_audible[sender];
    prefetch(air->links->all + first[0], (first[1] - first[0]) * sizeof(radio_link));
    prefetch(air->audible + audible[0], (audible[1] - audible[0]) * sizeof *air->audible);
}

PREFETCHER prefetch_antennas(const tossim_air *air, uint32_t sender)
{
    const radio_links *links = air->links;
    if (links->nodes <= CACHED_NODES)
        return;
    for (uint32_t i = links->first[sender]; i < links->first[sender + 1]; i++)
        prefetch(&air->antennas[links->all[i].to], 1);
}

static double noise_at(const tossim_air *air, uint32_t node, uint32_t millisecond)
{
    return noise_mw(air->noise, air->antennas[node].noise_offset, millisecond);
}

static inline bool passes(const tossim_air *air, stream *draws, double signal_mw, double against_mw)
{
    const double chance = tossim_curve_chance(air->curve, signal_mw / against_mw);
    return chance >= 1 || (chance > 0 && stream_uniform(draws) < chance);
}

/* As passes() for each attempt, with the noise added. Only those in doubt need a draw. */
static void test_attempts(tossim_air *air, uint32_t count, uint32_t millisecond)
{
    const radio_link *links = air->links->all;
    attempt **end = air->in_doubt;
    for (attempt *each = air->attempts; each < air->attempts + count; each++) {
        const radio_link link = links[each->link];
        if (air->trace)
            each->draws = air->nodes[link.to].reception;
        each->against_mw += noise_at(air, link.to, millisecond);
        const double ratio = link.power_mw / each->against_mw;
        each->passed = ratio >= TOSSIM_RATIO_CERTAIN;
        *end = each;
        end += (ratio > TOSSIM_RATIO_HOPELESS) & !each->passed;
    }
    for (attempt **each = air->in_doubt; each < end; each++) {
        const radio_link link = links[(*each)->link];
        const double chance = tossim_curve_chance(air->curve, link.power_mw / (*each)->against_mw);
        (*each)->passed = stream_uniform(&air->nodes[link.to].reception) < chance;
    }
}

/* Blames noise instead if the frame, alone on the air and with the same random draws, fails one of
 * the tests that it had not yet passed. `first_test` is TICKS_NEVER once it has been taken up. */
static void report(const tossim_air *air, radio_loss loss, double signal_mw, ticks first_test,
                   ticks last_test, stream draws)
{
    const ticks tests[] = {first_test, last_test};
    for (size_t i = first_test == TICKS_NEVER; i < 2; i++) {
        loss.noise_mw = noise_at(air, loss.receiver, noise_millisecond(tests[i]));
        if (!passes(air, &draws, signal_mw, loss.noise_mw)) {
            loss.reason = RADIO_LOST_TO_NOISE;
            break;
        }
    }
    loss.since = loss.time;
    air->trace->report(air->trace->context, &loss);
}

static void report_candidate(const tossim_air *air, uint32_t receiver, ticks now,
                             radio_loss_reason reason, uint32_t culprit, stream draws)
{
    const tossim_node *node = &air->nodes[receiver];
    report(air, (radio_loss){node->candidate, receiver, now, reason, .culprit = culprit},
           node->candidate_mw, TICKS_NEVER, node->candidate_end, draws);
}

static void disturb_candidate(tossim_air *air, const radio_frame *frame, radio_link newcomer)
{
    tossim_node *node = &air->nodes[newcomer.to];
    const stream draws = node->reception;
    if (passes(air, &node->reception, node->candidate_mw, newcomer.power_mw))
        return;
    air->antennas[newcomer.to].status -= HAS_CANDIDATE;
    if (radio_is_traced(air->trace, newcomer.to))
        report_candidate(air, newcomer.to, frame->start, RADIO_LOST_IN_COLLISION, frame->sender,
                         draws);
}

static void report_not_taken_up(const tossim_air *air, const radio_frame *frame, attempt tried)
{
    const radio_link link = air->links->all[tried.link];
    if (tried.passed || !radio_is_traced(air->trace, link.to))
        return;
    const uint32_t status = air->antennas[link.to].status;
    const radio_loss_reason reason = status & ON_AIR   ? RADIO_LOST_WHILE_SENDING
                                     : status & LOCKED ? RADIO_LOST_WHILE_LOCKED
                                                       : RADIO_LOST_IN_COLLISION;
    const uint32_t culprit = status & LOCKED ? air->nodes[link.to].candidate : RADIO_ANY_SENDER;
    report(air, (radio_loss){frame->sender, link.to, frame->start, reason, .culprit = culprit},
           link.power_mw, frame->start, frame->end, tried.draws);
}

static void report_not_decoded(const tossim_air *air, const radio_frame *frame, attempt tried)
{
    const uint32_t receiver = air->links->all[tried.link].to;
    if (tried.passed || !radio_is_traced(air->trace, receiver))
        return;
    const bool turned = air->antennas[receiver].status & TURNED;
    report_candidate(air, receiver, frame->end,
                     turned ? RADIO_LOST_WHILE_SENDING : RADIO_LOST_IN_COLLISION, RADIO_ANY_SENDER,
                     tried.draws);
}

static uint32_t list_passed(uint32_t *links, const tossim_air *air, uint32_t attempts)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < attempts; i++) {
        links[count] = air->attempts[i].link;
        count += air->attempts[i].passed;
    }
    return count;
}

static void lock_on(tossim_air *air, const radio_frame *frame, radio_link link)
{
    tossim_node *node = &air->nodes[link.to];
    air->antennas[link.to].status |= LOCKED | HAS_CANDIDATE;
    node->candidate = frame->sender;
    node->candidate_mw = link.power_mw;
    node->candidate_end = frame->end;
}

static void turn_to_send(void *state, const radio_frame *frame, ticks now)
{
    tossim_air *air = state;
    (void)now;
    air->antennas[frame->sender].status |= TURNED;
}

static void go_on_air(tossim_air *air, uint32_t sender, ticks now)
{
    antenna *own = &air->antennas[sender];
    if (radio_is_traced(air->trace, sender) && own->status & HAS_CANDIDATE)
        report_candidate(air, sender, now, RADIO_LOST_WHILE_SENDING, sender,
                         air->nodes[sender].reception);
    own->status = (own->status & ~(uint32_t)HAS_CANDIDATE) | ON_AIR;
}

/* Before the frame's own power has been added. Returns how many there are. */
static uint32_t list_attempts(tossim_air *air, const radio_frame *frame, uint32_t millisecond)
{
    const uint32_t *end = air->audible + air->first_audible[frame->sender + 1];
    uint32_t count = 0;
    for (const uint32_t *link = air->audible + air->first_audible[frame->sender]; link < end;
         link++) {
        const uint32_t receiver = air->links->all[*link].to;
        const antenna *at = &air->antennas[receiver];
        if (air->sleepers && !states_is_awake(air->sleepers, receiver, frame->start))
            continue;
        prefetch(&air->nodes[receiver], 1);
        noise_expect(air->noise, at->noise_offset, millisecond);
        air->attempts[count].link = *link;
        air->attempts[count++].against_mw =
            at->status & (LOCKED | ON_AIR) ? INFINITY : at->arriving_mw;
    }
    return count;
}

static void add_power(tossim_air *air, const radio_frame *frame)
{
    const radio_links *links = air->links;
    const radio_link *end = links->all + links->first[frame->sender + 1];
    antenna *antennas = air->antennas;
    for (const radio_link *link = links->all + links->first[frame->sender]; link < end; link++) {
        antenna *at = &antennas[link->to];
        at->arriving_mw += link->power_mw;
        at->status += ONE_FRAME;
        if (at->status & HAS_CANDIDATE)
            disturb_candidate(air, frame, *link);
    }
}

static uint32_t start_frame(uint32_t *taken_up, void *state, const radio_frame *frame)
{
    tossim_air *air = state;
    const uint32_t millisecond = noise_millisecond(frame->start);
    prefetch_antennas(air, frame->sender);
    go_on_air(air, frame->sender, frame->start);
    const uint32_t attempts = list_attempts(air, frame, millisecond);
    add_power(air, frame);
    test_attempts(air, attempts, millisecond);
    for (uint32_t i = 0; air->trace && i < attempts; i++)
        report_not_taken_up(air, frame, air->attempts[i]);

    const uint32_t count = list_passed(taken_up, air, attempts);
    for (uint32_t i = 0; i < count; i++)
        lock_on(air, frame, air->links->all[taken_up[i]]);
    return count;
}

/* The receivers that still have the sender's frame as their candidate. */
static uint32_t list_candidates(tossim_air *air, uint32_t sender, uint32_t millisecond)
{
    const uint32_t *end = air->audible + air->first_audible[sender + 1];
    uint32_t count = 0;
    for (const uint32_t *link = air->audible + air->first_audible[sender]; link < end; link++) {
        const uint32_t receiver = air->links->all[*link].to;
        const antenna *at = &air->antennas[receiver];
        noise_expect(air->noise, at->noise_offset, millisecond);
        air->attempts[count].link = *link;
        count += ((at->status & HAS_CANDIDATE) != 0) & (air->nodes[receiver].candidate == sender);
    }
    return count;
}

/* The power goes back to exactly zero in silence, so that rounding cannot pile up. */
static void remove_power(tossim_air *air, uint32_t sender)
{
    static const double share_kept[] = {[false] = 0, [true] = 1};
    const radio_links *links = air->links;
    const radio_link *end = links->all + links->first[sender + 1];
    antenna *antennas = air->antennas;
    for (const radio_link *link = links->all + links->first[sender]; link < end; link++) {
        antenna *at = &antennas[link->to];
        /* An oddity: the end of any frame unlocks, however faint it is. */
        at->status = (at->status - ONE_FRAME) & ~(uint32_t)LOCKED;
        at->arriving_mw = (at->arriving_mw - link->power_mw) * share_kept[at->status >= ONE_FRAME];
    }
}

static uint32_t end_frame(uint32_t *decoded, void *state, const radio_frame *frame)
{
    tossim_air *air = state;
    const uint32_t sender = frame->sender, millisecond = noise_millisecond(frame->end);
    prefetch_links(air, sender);
    prefetch_antennas(air, sender);
    air->antennas[sender].status &= ~(uint32_t)(TURNED | ON_AIR);
    const uint32_t attempts = list_candidates(air, sender, millisecond);
    remove_power(air, sender);

    /* No frame is so short that it could start and end while a node turns back from sending. */
    for (attempt *each = air->attempts; each < air->attempts + attempts; each++) {
        antenna *at = &air->antennas[air->links->all[each->link].to];
        at->status -= HAS_CANDIDATE;
        each->against_mw = at->status & TURNED ? INFINITY : at->arriving_mw;
    }
    test_attempts(air, attempts, millisecond);
    for (uint32_t i = 0; air->trace && i < attempts; i++)
        report_not_decoded(air, frame, air->attempts[i]);
    return list_passed(decoded, air, attempts);
}

/* An assessment takes no time here. */
static void plan_assessment(void *state, uint32_t node, ticks start)
{
    (void)state, (void)node, (void)start;
}

static bool is_clear(void *state, uint32_t node, ticks now)
{
    const tossim_air *air = state;
    prefetch_links(air, node);
    return noise_at(air, node, noise_millisecond(now)) + air->antennas[node].arriving_mw <
           air->clear_below_mw;
}

const radio_reception radio_reception_tossim = {
    .power_for_prr_mw = power_for_prr_mw,
    .open = open_air,
    .plan_assessment = plan_assessment,
    .is_clear = is_clear,
    .turn_to_send = turn_to_send,
    .start_frame = start_frame,
    .end_frame = end_frame,
};
