/* Finds, for each side without a key, the first step of the handshake that never succeeded.
 *
 * Under the paper's exchange, a key needs the peer's New1 and, in a scheme that has one, then its
 * New2. Only the stage that a side is in when the pairs are scored counts for it, and the two need
 * not be in the same one. */
#include "sim/explain/verdict.h"

#include <string.h>

#include "sim/explain/attempts.h"
#include "sim/explain/narration.h"
#include "sim/schemes/registry.h"
#include "sim/score/diagnosis.h"

/* One side, up to the scoring. */
typedef struct {
    uint32_t side;
    uint16_t id, peer;
    const trace_event *restart; /* its latest power-off or new stage; null without one */
    trace_span span;            /* from then on */
    const stored_key *key;      /* null if it has none */
} party;

typedef struct {
    arena *owner;
    const replay *run;
    party sides[2];

    /* With one stage each and nobody else's frames, either key needs both New1s. */
    bool is_plain;
    verdict out;
} inquiry;

#define SAY(self, ...)                                                                             \
    ((self)->out.reasons[(self)->out.count++] = ARENA_FORMAT((self)->owner, __VA_ARGS__))

/* Each is null if the span has no such event at the side. A type of 0 stands for any. */
static const trace_event *first_in(trace_span span, uint32_t side, trace_kind kind, uint8_t type)
{
    for (const trace_event *event = span.first; event < span.end; event++)
        if (event->kind == kind && event->side == side && (!type || event->frame.type == type))
            return event;
    return NULL;
}

static const trace_event *last_in(trace_span span, uint32_t side, trace_kind kind, uint8_t type)
{
    const trace_event *last = NULL;
    for (const trace_event *next; (next = first_in(span, side, kind, type)); span.first = next + 1)
        last = next;
    return last;
}

static double seconds(const trace_event *event)
{
    return ticks_to_s(event->time);
}

static party party_of(const pair_trace *trace, uint32_t side)
{
    party out = {side, trace->ids[side], trace->ids[1 - side],
                 .span = {trace->events, trace->events + trace->scored_count},
                 .key = record_find_key(trace->record, trace->nodes[side], trace->nodes[1 - side])};
    for (const trace_event *event = trace->events; event < out.span.end; event++)
        if (event->side == side &&
            (event->kind == TRACE_POWERED_OFF || event->kind == TRACE_STAGE_BEGUN))
            out.span.first = out.restart = event;
    return out;
}

static const trace_event *new1_verified(const party *receiver)
{
    return first_in(receiver->span, receiver->side, TRACE_VERIFIED, TINYAKE_NEW1);
}

/* "3 has no key in stage 2" */
static const char *keyless(const inquiry *self, const party *who)
{
    if (!who->restart)
        return ARENA_FORMAT(self->owner, "%u has no key", who->id);
    return who->restart->kind == TRACE_STAGE_BEGUN
               ? ARENA_FORMAT(self->owner, "%u has no key in its stage %u", who->id,
                              who->restart->stage + 1)
               : ARENA_FORMAT(self->owner, "%u has no key since it lost power at %.3f s", who->id,
                              seconds(who->restart));
}

static const char *when(const party *who)
{
    return who->restart ? "in that time" : "before the scoring";
}

static void say_why_no_new1(inquiry *self, const party *who)
{
    const attempts lost = attempts_in(who->span, 1 - who->side, TINYAKE_NEW1);
    const char *cause = !trace_link(&self->run->trace, 1 - who->side) ? "no link leads that way"
                        : lost.total > 0
                            ? attempts_sum_up(self->owner, &lost, "New1", who->peer)
                            : ARENA_FORMAT(self->owner, "%u sent none %s", who->peer, when(who));
    if (self->is_plain && scheme_has_replies(self->run->setup.motes.scheme.descriptor))
        SAY(self, "Neither gets a key unless %u verifies a New1 from %u, but %s.", who->id,
            who->peer, cause);
    else
        SAY(self, "%s: it needs a New1 from %u, but %s.", keyless(self, who), who->peer, cause);
}

/* Why the last New2 that waited in vain at this side found its sender unknown. Empty if none did.
 */
static const char *why_unregistered(const inquiry *self, const party *who)
{
    const trace_event *removal = NULL, *cause = NULL;
    for (const trace_event *event = who->span.first; event < who->span.end; event++) {
        if (event->side != who->side || event->frame.forged)
            continue;
        if (event->kind == TRACE_REGISTRATION_TIMEOUT || event->kind == TRACE_DISPLACED)
            removal = event;
        if (event->kind == TRACE_EVICTED || event->kind == TRACE_PENDING_TIMEOUT ||
            event->kind == TRACE_WAITING_AT_END)
            cause = removal ? removal : new1_verified(who);
    }
    if (!cause || cause->frame.forged)
        return "";
    return ARENA_FORMAT(self->owner,
                        cause->kind == TRACE_VERIFIED ? "; %u verified %u's New1 only at %.3f s"
                        : cause->kind == TRACE_DISPLACED
                            ? "; %u had evicted %u from its full table at %.3f s"
                            : "; %u had removed %u at the registration timeout, at %.3f s",
                        who->id, who->peer, seconds(cause));
}

/* Why this side's later New1s did not have the reply sent again. Empty if none of them failed, or
 * if time ran out for a reply, as it would have for another. */
static const char *why_no_repair(const inquiry *self, const party *who, const attempts *replies)
{
    const trace_event *answered = new1_verified(&self->sides[1 - who->side]);
    if (!self->is_plain || !answered)
        return "";
    const trace_span later = {answered, who->span.end};
    const attempts lost = attempts_in(later, who->side, TINYAKE_NEW1);
    if (lost.total == 0 || replies->of[TRACE_QUEUED_AT_END] || replies->of[TRACE_WAITING_AT_END] ||
        replies->of[TRACE_UNSENT_AT_END] || replies->of[TRACE_TOO_LATE])
        return "";
    const bool repeated = first_in(later, 1 - who->side, TRACE_ANSWERED_AGAIN, TINYAKE_NEW1);
    return ARENA_FORMAT(
        self->owner, " Another New1 would have had the reply sent again, but %s.",
        attempts_sum_up(self->owner, &lost, repeated ? "unanswered one" : "later one", who->id));
}

/* What became of the New1s that should have brought a New2 about. Empty unless all failed. */
static const char *why_unanswered(const inquiry *self, const party *who)
{
    static const trace_kind answers[] = {TRACE_VERIFIED, TRACE_ANSWERED_AGAIN, TRACE_CHALLENGED};
    for (size_t i = 0; i < COUNT_OF(answers); i++)
        if (first_in(who->span, 1 - who->side, answers[i], TINYAKE_NEW1))
            return "";
    const attempts lost = attempts_in(who->span, who->side, TINYAKE_NEW1);
    return lost.total == 0 ? ""
                           : ARENA_FORMAT(self->owner, "; %s",
                                          attempts_sum_up(self->owner, &lost, "New1", who->id));
}

static void say_why_no_new2(inquiry *self, const party *who)
{
    const attempts lost = attempts_in(who->span, 1 - who->side, TINYAKE_NEW2);
    if (lost.total == 0)
        SAY(self, "%s: %u sent it no New2 %s%s.", keyless(self, who), who->peer, when(who),
            why_unanswered(self, who));
    else
        SAY(self, "%s: %s%s.%s", keyless(self, who),
            attempts_sum_up(self->owner, &lost, "New2", who->peer), why_unregistered(self, who),
            why_no_repair(self, who, &lost));

    for (const trace_event *event = who->span.first; event < who->span.end; event++)
        if (event->side != who->side && event->kind == TRACE_VERIFIED && event->frame.forged &&
            event->frame.type == TINYAKE_NEW1) {
            SAY(self, "At %.3f s, %u made a reply to %s.", seconds(event), who->peer,
                narration_frame(self->owner, self->run, event));
            return;
        }
}

/* If neither side has a key and both have the same span, one sentence serves for both. */
static void say_where_it_stalled(inquiry *self, const party *who)
{
    const party *other = &self->sides[1 - who->side];
    const bool for_both = !other->key && !who->restart && !other->restart &&
                          !first_in(other->span, other->side, TRACE_KEYED, 0) &&
                          first_in(other->span, other->side, TRACE_BOOTED, 0);
    if (for_both && who->side == 1)
        return;
    SAY(self, "%s: %s.", for_both ? "Neither has a key" : keyless(self, who),
        stall_cause(self->owner, self->run, who->span, when(who)));
    const trace_event *deception = stall_deception(who->span);
    if (deception)
        SAY(self, "At %.3f s, %u accepted %s.", seconds(deception), self->sides[deception->side].id,
            narration_frame(self->owner, self->run, deception));
}

static bool is_on(const party *who)
{
    return (who->restart && who->restart->kind == TRACE_STAGE_BEGUN) ||
           first_in(who->span, who->side, TRACE_BOOTED, 0);
}

static void say_why_keyless(inquiry *self, const party *who)
{
    const trace_event *deletion = first_in(who->span, who->side, TRACE_KEY_DELETED, 0);
    const trace_event *eviction = last_in(who->span, who->side, TRACE_GAVE_WAY, 0);
    if (!is_on(who) && who->restart)
        SAY(self, "%u has no key: it has been off since %.3f s.", who->id, seconds(who->restart));
    else if (!is_on(who))
        SAY(self, "%u has no key: it never boots.", who->id);
    else if (eviction)
        SAY(self, "%u has no key: it had one, but gave it up at %.3f s, for a newcomer.", who->id,
            seconds(eviction));
    else if (deletion)
        SAY(self, "%u has no key: it had one, but deleted it at %.3f s, unconfirmed.", who->id,
            seconds(deletion));
    else if (scheme_takes_turns(self->run->setup.motes.config.scheme))
        say_where_it_stalled(self, who);
    else if (!new1_verified(who))
        say_why_no_new1(self, who);
    else if (!self->is_plain || new1_verified(&self->sides[1 - who->side]))
        say_why_no_new2(self, who);
}

/* Tells what is unusual about the key's origin, or all of it if the keys differ. */
static void say_origin(inquiry *self, const party *who)
{
    const trace_event *keyed = last_in(who->span, who->side, TRACE_KEYED, 0);
    const trace_event *restart = self->sides[1 - who->side].restart;
    const bool outdated = restart && restart > keyed;
    if (!keyed || (!keyed->frame.forged && !outdated && self->run->score.state != PAIR_MISMATCHED))
        return;
    const char *since =
        outdated ? ARENA_FORMAT(self->owner, ", before %u %s at %.3f s", who->peer,
                                restart->kind == TRACE_POWERED_OFF ? "lost power" : "began a stage",
                                seconds(restart))
                 : "";
    SAY(self, "%u made its key of %s, at %.3f s%s.", who->id,
        narration_frame(self->owner, self->run, keyed), seconds(keyed), since);
}

/* Of a key that was scored; null if it stays. */
static const trace_event *later_loss(const inquiry *self, const party *who)
{
    const pair_trace *trace = &self->run->trace;
    for (const trace_event *event = who->span.end; event < trace->events + trace->count; event++)
        if (event->side == who->side &&
            (event->kind == TRACE_KEY_DELETED || event->kind == TRACE_GAVE_WAY ||
             event->kind == TRACE_POWERED_OFF))
            return event;
    return NULL;
}

static bool is_exposed(const run_record *record, const stored_key *key)
{
    for (size_t i = 0; key && i < record->known_count; i++)
        if (memcmp(record->known[i].key, key->key, sizeof key->key) == 0)
            return true;
    return false;
}

static void say_of_key(inquiry *self, const party *who)
{
    const trace_event *loss = later_loss(self, who);
    say_origin(self, who);
    if (loss && self->run->score.state == PAIR_SECURE)
        SAY(self, "After the scoring, %u %s at %.3f s.", who->id,
            loss->kind == TRACE_KEY_DELETED ? "deletes the key, unconfirmed,"
            : loss->kind == TRACE_GAVE_WAY  ? "gives the key up for a newcomer"
                                            : "loses power",
            seconds(loss));
}

static void say_of_later_key(inquiry *self, const party *who)
{
    const pair_trace *trace = &self->run->trace;
    const trace_span later = {who->span.end, trace->events + trace->count};
    const trace_event *keyed = first_in(later, who->side, TRACE_KEYED, 0);
    if (keyed && (!who->key || self->run->score.state == PAIR_MISMATCHED))
        SAY(self, "After the scoring, %u gains a %skey at %.3f s.", who->id, who->key ? "new " : "",
            seconds(keyed));
}

static void say_of_exposure(inquiry *self)
{
    const party *a = &self->sides[0], *b = &self->sides[1];
    const bool first = is_exposed(&self->run->record, a->key);
    const bool second = is_exposed(&self->run->record, b->key);
    if (first && second)
        SAY(self, "By the end of the run, the attackers know %s.",
            self->run->score.state == PAIR_SECURE ? "this key" : "both keys");
    else if (first || second)
        SAY(self, "By the end of the run, the attackers know %u's key.", first ? a->id : b->id);
}

static const char *spell_cause(arena *owner, const replay *run)
{
    const uint32_t *nodes = run->trace.nodes;
    const pair_cause cause = diagnosis_of(&run->record, &run->setup, nodes[0], nodes[1]);
    const metric_values counts = score_run(&run->record, &run->setup);
    cause_share shares[CAUSE_COUNT];
    const size_t count = cause_shares(shares, &counts);
    const char *text =
        ARENA_FORMAT(owner, "Cause: %s. Of this run's pairs without a key", cause_name(cause));
    for (size_t i = 0; i < count; i++)
        text = ARENA_FORMAT(owner, "%s%s %s %s", text, i == 0 ? ":" : ",",
                            cause_name(shares[i].cause), cause_percent(owner, shares[i].share));
    return ARENA_FORMAT(owner, "%s.", text);
}

verdict verdict_of(arena *owner, const replay *run)
{
    static const char *const states[] = {[PAIR_NONE] = "none",
                                         [PAIR_ONE_WAY] = "one-way",
                                         [PAIR_MISMATCHED] = "mismatched",
                                         [PAIR_SECURE] = "secure"};
    const pair_trace *trace = &run->trace;
    const pair_state state = run->score.state;
    inquiry self = {
        owner, run, {party_of(trace, 0), party_of(trace, 1)}, .out.state = states[state]};
    const party *a = &self.sides[0], *b = &self.sides[1];
    self.is_plain = run->record.attack_frames == 0 && !a->restart && !b->restart;

    if (state == PAIR_NONE && !trace_link(trace, 0) && !trace_link(trace, 1)) {
        SAY(&self, "%u and %u cannot hear each other: they have no link.", a->id, b->id);
        return self.out;
    }
    if (state == PAIR_SECURE)
        SAY(&self, "%u and %u hold the same key from %.3f s%s.", a->id, b->id,
            ticks_to_s(run->score.secure_since),
            later_loss(&self, a) || later_loss(&self, b) ? "" : " on");
    else if (state == PAIR_MISMATCHED)
        SAY(&self, "Each has stored a key, but the two keys differ.");
    for (const party *who = a; who <= b; who++)
        (who->key ? say_of_key : say_why_keyless)(&self, who);
    for (const party *who = a; who <= b; who++)
        say_of_later_key(&self, who);
    say_of_exposure(&self);
    if (pair_has_cause(&run->record, run->score))
        self.out.cause = spell_cause(owner, run);
    return self.out;
}
