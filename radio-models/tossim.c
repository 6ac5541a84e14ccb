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
#include <stdlib.h>

#include "radio-models/states.h"
#include "radio-models/tossim_curve.h"
#include "sim/system/prefetch.h"

/* Below this ratio a frame is hopeless, however that is rounded. */
#define RATIO_FUTILE (0.999 * TOSSIM_RATIO_HOPELESS)

/* An antenna's status: these flags, and above them the number of frames that are arriving, if those
 * are counted. */
enum {
    LOCKED = 1,
    HAS_CANDIDATE = 2, /* one of the arriving frames is not lost */
    TURNED = 4,        /* to send, until its frame has ended */
    ON_AIR = 8,
    ONE_FRAME = 16,
};

enum {
    TAKER_BITS = 64,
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
    stream reception;
} receiver;

/* A link whose receiver may take up or decode the frame. */
typedef struct {
    radio_link link;
    uint32_t audible;  /* its place among all audible links */
    uint32_t reading;  /* its place in the noise series */
    double against_mw; /* infinite if the receiver is in no state for it */
    double ratio;
    bool passed;
} attempt;

/* What only a trace needs to know of a node. */
typedef struct {
    ticks frame_end; /* of the latest that it has sent */
    stream draws;    /* before its latest attempt was tested */
} witness;

typedef struct {
    const radio_links *links;
    const radio_noise *noise;
    const tossim_curve *curve;
    double clear_below_mw;
    bool counts_frames; /* to know silence, in which a power that was rounded goes back to zero */
    radio_states *sleepers;
    antenna *antennas; /* by rank, as are the receivers */
    receiver *receivers;
    link_selection audible;

    /* For each sender, a bit for each audible link over which its frame has been taken up. Links
     * that are TAKER_BITS places apart share one. */
    uint64_t *takers;

    /* Lists for one step, each with room for all nodes. */
    attempt *attempts;
    attempt **in_doubt;

    const radio_trace *trace;
    witness *witnesses;
} tossim_air;

static double power_for_prr_mw(const radio_model *model, const radio_noise *noise,
                               uint32_t frame_size, double prr)
{
    return tossim_curve_power_for_prr_mw(noise, radio_airtime(model->access, frame_size), prr);
}

/* Whether powers can be added up and taken away again without rounding, as in most networks. A
 * float has 24 bits and a double 53, so that holds while no sum is 2^29 times the faintest. */
static bool has_exact_sums(const radio_links *links)
{
    double *sums_mw = memory_array(links->nodes, sizeof *sums_mw);
    float faintest_mw = INFINITY;
    for (const radio_link *link = links->all; link < links->all + links->count; link++) {
        sums_mw[link->rank] += link->power_mw;
        faintest_mw = link->power_mw < faintest_mw ? link->power_mw : faintest_mw;
    }
    bool is_exact = true;
    for (uint32_t rank = 0; rank < links->nodes; rank++)
        is_exact &= sums_mw[rank] < 0x1p29 * faintest_mw;
    free(sums_mw);
    return is_exact;
}

static void *open_air(const radio_setup *setup, radio_states *sleepers)
{
    const uint32_t count = setup->links->nodes;
    region *memory = setup->memory;
    tossim_air *air = REGION_ARRAY(memory, tossim_air, 1);

    /* A frame this faint only ever interferes. A trace wants even that told. */
    const double faint_mw = setup->trace ? 0 : setup->noise->lowest_mw * TOSSIM_RATIO_HOPELESS;
    *air = (tossim_air){
        .links = setup->links,
        .noise = setup->noise,
        .curve = tossim_curve_table(),
        .clear_below_mw = db_to_linear(setup->model->clear_below_dbm),
        .counts_frames = !has_exact_sums(setup->links),
        .sleepers = sleepers,
        .antennas = REGION_ARRAY(memory, antenna, count),
        .receivers = REGION_ARRAY(memory, receiver, count),
        .audible = links_select(memory, setup->links, nextafter(faint_mw, INFINITY)),
        .takers = REGION_ARRAY(memory, uint64_t, count),
        .attempts = region_sparse_array(memory, count, sizeof(attempt)),
        .in_doubt = region_sparse_array(memory, count, sizeof(attempt *)),
        .trace = setup->trace,
        .witnesses = setup->trace ? REGION_ARRAY(memory, witness, count) : NULL,
    };
    for (uint32_t rank = 0; rank < count; rank++) {
        const uint32_t node = setup->links->node_at[rank];
        air->antennas[rank].noise_offset = noise_offset(setup->noise, setup->streams, node);
        air->receivers[rank].reception = stream_open(setup->streams, STREAM_RECEPTION, node);
    }
    return air;
}

static antenna *antenna_of(const tossim_air *air, uint32_t node)
{
    return &air->antennas[air->links->rank_of[node]];
}

/* If radios sleep, nearly every frame is a copy of the last, whose links are still in the cache. */
PREFETCHER expect_links(const tossim_air *air, uint32_t sender)
{
    if (air->sleepers)
        return;
    const uint32_t *first = &air->links->first[sender], *audible = &air->audible.first[sender];
    prefetch(air->audible.all + audible[0], (audible[1] - audible[0]) * sizeof *air->audible.all);
    prefetch(air->links->all + first[0], (first[1] - first[0]) * sizeof(radio_link));
}

static inline bool passes(const tossim_air *air, stream *draws, double signal_mw, double against_mw)
{
    const double chance = tossim_curve_chance(air->curve, signal_mw / against_mw);
    return chance >= 1 || (chance > 0 && stream_uniform(draws) < chance);
}

/* As passes() for each attempt, with the noise added. Only those in doubt need a draw. */
static void test_attempts(tossim_air *air, uint32_t count)
{
    attempt *const attempts = air->attempts, **end = air->in_doubt;
    for (attempt *each = attempts; air->trace && each < attempts + count; each++)
        air->witnesses[air->links->node_at[each->link.rank]].draws =
            air->receivers[each->link.rank].reception;
    for (attempt *each = attempts; each < attempts + count; each++)
        each->ratio =
            each->link.power_mw / (each->against_mw + noise_mw_at(air->noise, each->reading));
    for (attempt *each = attempts; each < attempts + count; each++) {
        const bool is_certain = each->passed = each->ratio >= TOSSIM_RATIO_CERTAIN;
        *end = each;
        end += (each->ratio > TOSSIM_RATIO_HOPELESS) & !is_certain;
    }
    for (attempt **each = air->in_doubt; each < end; each++)
        (*each)->passed = stream_uniform(&air->receivers[(*each)->link.rank].reception) <
                          tossim_curve_chance(air->curve, (*each)->ratio);
}

/* Blames noise instead if the frame, alone on the air and with the same random draws, fails one of
 * the tests that it had not yet passed. `first_test` is TICKS_NEVER once it has been taken up. */
static void report(const tossim_air *air, radio_loss loss, double signal_mw, ticks first_test,
                   stream draws)
{
    const ticks tests[] = {first_test, air->witnesses[loss.sender].frame_end};
    const uint32_t offset = antenna_of(air, loss.receiver)->noise_offset;
    for (size_t i = first_test == TICKS_NEVER; i < 2; i++) {
        loss.noise_mw = noise_mw(air->noise, offset, noise_millisecond(tests[i]));
        if (!passes(air, &draws, signal_mw, loss.noise_mw)) {
            loss.reason = RADIO_LOST_TO_NOISE;
            break;
        }
    }
    loss.since = loss.time;
    air->trace->report(air->trace->context, &loss);
}

static void report_candidate(const tossim_air *air, uint32_t rank, ticks now,
                             radio_loss_reason reason, uint32_t culprit, stream draws)
{
    const receiver *self = &air->receivers[rank];
    const uint32_t node = air->links->node_at[rank];
    if (radio_is_traced(air->trace, node))
        report(air, (radio_loss){self->candidate, node, now, reason, .culprit = culprit},
               self->candidate_mw, TICKS_NEVER, draws);
}

/* Not inlined, so that the loop around it is small enough to be compiled for each of its cases. */
__attribute__((noinline)) static void disturb_candidate(tossim_air *air, const radio_frame *frame,
                                                        radio_link newcomer)
{
    receiver *self = &air->receivers[newcomer.rank];
    const stream draws = self->reception;
    if (passes(air, &self->reception, self->candidate_mw, newcomer.power_mw))
        return;
    air->antennas[newcomer.rank].status -= HAS_CANDIDATE;
    if (air->trace)
        report_candidate(air, newcomer.rank, frame->start, RADIO_LOST_IN_COLLISION, frame->sender,
                         draws);
}

static void report_not_taken_up(const tossim_air *air, const radio_frame *frame, attempt tried)
{
    const uint32_t rank = tried.link.rank, node = air->links->node_at[rank];
    if (tried.passed || !radio_is_traced(air->trace, node))
        return;
    const uint32_t status = air->antennas[rank].status;
    const radio_loss_reason reason = status & ON_AIR   ? RADIO_LOST_WHILE_SENDING
                                     : status & LOCKED ? RADIO_LOST_WHILE_LOCKED
                                                       : RADIO_LOST_IN_COLLISION;
    const uint32_t culprit = status & LOCKED ? air->receivers[rank].candidate : RADIO_ANY_SENDER;
    report(air, (radio_loss){frame->sender, node, frame->start, reason, .culprit = culprit},
           tried.link.power_mw, frame->start, air->witnesses[node].draws);
}

static void report_not_decoded(const tossim_air *air, const radio_frame *frame, attempt tried)
{
    const uint32_t rank = tried.link.rank;
    const bool turned = air->antennas[rank].status & TURNED;
    if (!tried.passed)
        report_candidate(air, rank, frame->end,
                         turned ? RADIO_LOST_WHILE_SENDING : RADIO_LOST_IN_COLLISION,
                         RADIO_ANY_SENDER, air->witnesses[air->links->node_at[rank]].draws);
}

/* As places among the audible links. */
static uint32_t list_passed(uint32_t *places, const tossim_air *air, uint32_t attempts)
{
    uint32_t count = 0;
    for (const attempt *each = air->attempts; each < air->attempts + attempts; each++) {
        places[count] = each->audible;
        count += each->passed;
    }
    return count;
}

static void lock_on(tossim_air *air, const radio_frame *frame, radio_link link)
{
    air->antennas[link.rank].status |= LOCKED | HAS_CANDIDATE;
    air->receivers[link.rank].candidate = frame->sender;
    air->receivers[link.rank].candidate_mw = link.power_mw;
}

static void turn_to_send(void *state, const radio_frame *frame, ticks now)
{
    (void)now;
    antenna_of(state, frame->sender)->status |= TURNED;
}

static void go_on_air(tossim_air *air, const radio_frame *frame)
{
    const uint32_t sender = frame->sender, rank = air->links->rank_of[sender];
    antenna *own = &air->antennas[rank];
    if (air->trace)
        air->witnesses[sender].frame_end = frame->end;
    if (air->trace && own->status & HAS_CANDIDATE)
        report_candidate(air, rank, frame->start, RADIO_LOST_WHILE_SENDING, sender,
                         air->receivers[rank].reception);
    own->status = (own->status & ~(uint32_t)HAS_CANDIDATE) | ON_AIR;
}

PREFETCHER expect_attempts(const tossim_air *air, uint32_t count)
{
    for (const attempt *each = air->attempts; each < air->attempts + count; each++) {
        noise_expect(air->noise, each->reading);
        prefetch(&air->receivers[each->link.rank], 1);
    }
}

/* Before the frame's own power has been added. Leaves out those that even the lowest noise would
 * not let pass, and returns how many there are. */
static uint32_t list_attempts(const tossim_air *shared, const radio_frame *frame)
{
    static const double if_busy_mw[] = {[false] = 0, [true] = INFINITY};
    const tossim_air air = *shared; /* which no attempt can overwrite, as the compiler sees */
    const radio_link *links = air.links->all;
    const uint32_t *end = air.audible.all + air.audible.first[frame->sender + 1];
    const uint32_t millisecond = noise_millisecond(frame->start);
    const double lowest_mw = air.noise->lowest_mw;
    const bool lists_all = air.trace;
    attempt *next = air.attempts;
    for (const uint32_t *i = air.audible.all + air.audible.first[frame->sender]; i < end; i++) {
        const radio_link link = links[*i];
        const antenna *at = &air.antennas[link.rank];
        if (air.sleepers &&
            !states_is_awake(air.sleepers, air.links->node_at[link.rank], frame->start))
            continue;
        next->link = link;
        next->audible = (uint32_t)(i - air.audible.all);
        next->reading = noise_place(air.noise, at->noise_offset, millisecond);
        next->against_mw = at->arriving_mw + if_busy_mw[(at->status & (LOCKED | ON_AIR)) != 0];
        next += (link.power_mw > RATIO_FUTILE * (next->against_mw + lowest_mw)) | lists_all;
    }
    return (uint32_t)(next - air.attempts);
}

static void add_power(tossim_air *air, const radio_frame *frame)
{
    const radio_links *links = air->links;
    const radio_link *end = links->all + links->first[frame->sender + 1];
    antenna *antennas = air->antennas;
    const bool counts_frames = air->counts_frames;
    for (const radio_link *link = links->all + links->first[frame->sender]; link < end; link++) {
        antenna *at = &antennas[link->rank];
        at->arriving_mw += link->power_mw;
        if (counts_frames)
            at->status += ONE_FRAME;
        if (at->status & HAS_CANDIDATE)
            disturb_candidate(air, frame, *link);
    }
}

static uint32_t start_frame(uint32_t *taken_up, void *state, const radio_frame *frame)
{
    tossim_air *air = state;
    go_on_air(air, frame);
    const uint32_t attempts = list_attempts(air, frame);
    expect_attempts(air, attempts);
    add_power(air, frame);
    test_attempts(air, attempts);
    for (uint32_t i = 0; air->trace && i < attempts; i++)
        report_not_taken_up(air, frame, air->attempts[i]);

    const uint32_t count = list_passed(taken_up, air, attempts);
    const uint32_t first = air->audible.first[frame->sender];
    uint64_t takers = 0;
    for (uint32_t i = 0; i < count; i++) {
        takers |= UINT64_C(1) << (taken_up[i] - first) % TAKER_BITS;
        taken_up[i] = air->audible.all[taken_up[i]];
        lock_on(air, frame, air->links->all[taken_up[i]]);
    }
    air->takers[frame->sender] = takers;
    return count;
}

/* The receivers that still have the frame as their candidate. */
static uint32_t list_candidates(const tossim_air *shared, const radio_frame *frame)
{
    const tossim_air air = *shared;
    const radio_link *links = air.links->all;
    const uint32_t sender = frame->sender, millisecond = noise_millisecond(frame->end);
    const uint32_t end = air.audible.first[sender + 1];
    attempt *next = air.attempts;
    for (uint32_t first = air.audible.first[sender]; first < end; first += TAKER_BITS)
        for (uint64_t left = air.takers[sender]; left != 0; left &= left - 1) {
            const uint32_t place = first + (uint32_t)__builtin_ctzll(left);
            if (place >= end)
                break;
            const radio_link link = links[air.audible.all[place]];
            const antenna *at = &air.antennas[link.rank];
            next->link = link;
            next->audible = place;
            next->reading = noise_place(air.noise, at->noise_offset, millisecond);
            next += ((at->status & HAS_CANDIDATE) != 0) &
                    (air.receivers[link.rank].candidate == sender);
        }
    return (uint32_t)(next - air.attempts);
}

static void remove_power(tossim_air *air, uint32_t sender)
{
    static const double share_kept[] = {[false] = 0, [true] = 1};
    const radio_links *links = air->links;
    const radio_link *end = links->all + links->first[sender + 1];
    antenna *antennas = air->antennas;
    const bool counts_frames = air->counts_frames;
    for (const radio_link *link = links->all + links->first[sender]; link < end; link++) {
        antenna *at = &antennas[link->rank];
        /* An oddity: the end of any frame unlocks, however faint it is. */
        at->status &= ~(uint32_t)LOCKED;
        at->arriving_mw -= link->power_mw;
        if (counts_frames) {
            at->status -= ONE_FRAME;
            at->arriving_mw *= share_kept[at->status >= ONE_FRAME];
        }
    }
}

static uint32_t end_frame(uint32_t *decoded, void *state, const radio_frame *frame)
{
    tossim_air *air = state;
    expect_links(air, frame->sender);
    antenna_of(air, frame->sender)->status &= ~(uint32_t)(TURNED | ON_AIR);
    const uint32_t attempts = list_candidates(air, frame);
    expect_attempts(air, attempts);
    remove_power(air, frame->sender);

    /* No frame is so short that it could start and end while a node turns back from sending. */
    for (attempt *each = air->attempts; each < air->attempts + attempts; each++) {
        antenna *at = &air->antennas[each->link.rank];
        at->status -= HAS_CANDIDATE;
        each->against_mw = at->status & TURNED ? INFINITY : at->arriving_mw;
    }
    test_attempts(air, attempts);
    for (uint32_t i = 0; air->trace && i < attempts; i++)
        report_not_decoded(air, frame, air->attempts[i]);
    const uint32_t count = list_passed(decoded, air, attempts);
    for (uint32_t i = 0; i < count; i++)
        decoded[i] = air->audible.all[decoded[i]];
    return count;
}

/* An assessment takes no time here. */
static void plan_assessment(void *state, uint32_t node, ticks start)
{
    (void)state, (void)node, (void)start;
}

static bool is_clear(void *state, uint32_t node, ticks now)
{
    const tossim_air *air = state;
    const antenna *own = antenna_of(air, node);
    expect_links(air, node);
    return noise_mw(air->noise, own->noise_offset, noise_millisecond(now)) + own->arriving_mw <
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
