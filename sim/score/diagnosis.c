/* A pair's cause is what became of the first message of its handshake that was never accepted. */
#include "sim/score/diagnosis.h"

#include "sim/schemes/registry.h"

static const struct {
    const char *name, *meaning;
    metric pairs;
} causes[CAUSE_COUNT] = {
    [CAUSE_LOSS] = {"loss", "a message was lost on the air", METRIC_KEYLESS_LOSS},
    [CAUSE_ABSENT] = {"absent", "a node was off, or not listening for handshakes",
                      METRIC_KEYLESS_ABSENT},
    [CAUSE_TIMEOUT] = {"timeout", "a node stopped waiting for a message that then came",
                       METRIC_KEYLESS_TIMEOUT},
    [CAUSE_QUEUE] = {"queue", "a message found a queue full", METRIC_KEYLESS_QUEUE},
    [CAUSE_CPU] = {"cpu", "a message still waited its turn when establishment ended",
                   METRIC_KEYLESS_CPU},
    [CAUSE_TABLE] = {"table", "a node had no room for the peer in its neighbor table",
                     METRIC_KEYLESS_TABLE},
    [CAUSE_REFUSED] = {"refused", "the scheme would not take the peer or its message",
                       METRIC_KEYLESS_REFUSED},
    [CAUSE_ATTACK] = {"attack", "an attacker jammed, displaced or forged a message",
                      METRIC_KEYLESS_ATTACK},
    [CAUSE_UNCONFIRMED] = {"unconfirmed",
                           "both had the key, but one deleted it as no probe was answered",
                           METRIC_KEYLESS_UNCONFIRMED},
};

/* One node of the pair. */
typedef struct {
    const node_record *node;
    const mishaps *had;    /* from the other */
    const stored_key *key; /* null if it has none */
    bool needs_call;
} side;

static side side_of(const run_record *record, bool in_turns, uint32_t node, uint32_t peer)
{
    const uint16_t *ids = record->net.nodes.ids;
    return (side){&record->nodes[node], record_mishaps(record, node, peer),
                  record_find_key(record, node, peer),
                  !in_turns || tinyake_role_of(ids[node], ids[peer]) == TINYAKE_INITIATOR};
}

static pair_cause furthest(pair_cause a, pair_cause b)
{
    return a > b ? a : b;
}

static bool got_key(const side *self)
{
    return self->key || self->had->deleted;
}

static bool lacks_call(const side *self)
{
    return self->needs_call && !self->had->call_accepted && !got_key(self);
}

/* Whether it began its stage only after the middle of the other's broadcasts. */
static bool came_late(const side *self, const side *other)
{
    const ticks first = other->node->first_call, last = other->node->last_call;
    return first != TICKS_NEVER && self->node->stage_start > first + (last - first) / 2;
}

static pair_cause cause_of_call(const side *self, const side *other)
{
    return !lacks_call(self) ? CAUSE_LOSS
                             : furthest((pair_cause)self->had->call,
                                        came_late(self, other) ? CAUSE_ABSENT : CAUSE_LOSS);
}

/* Whether it holds a key that the other has since lost, with its power or its stage. */
static bool is_outdated(const side *self, const side *other)
{
    return self->key && self->key->since < other->node->stage_start;
}

pair_cause diagnosis_of(const run_record *record, const run_setup *setup, uint32_t a, uint32_t b)
{
    const bool in_turns = scheme_takes_turns(setup->motes.config.scheme);
    const side one = side_of(record, in_turns, a, b), two = side_of(record, in_turns, b, a);
    if (one.node->stage_start == TICKS_NEVER || two.node->stage_start == TICKS_NEVER)
        return CAUSE_ABSENT;
    if (one.had->deceived || two.had->deceived)
        return CAUSE_ATTACK;
    if (is_outdated(&one, &two) || is_outdated(&two, &one))
        return CAUSE_ABSENT;
    if (one.key && two.key)
        return CAUSE_REFUSED; /* the scheme made different keys of genuine messages */
    if (got_key(&one) && got_key(&two))
        return CAUSE_UNCONFIRMED;
    if (lacks_call(&one) || lacks_call(&two))
        return furthest(cause_of_call(&one, &two), cause_of_call(&two, &one));
    return furthest(got_key(&one) ? CAUSE_LOSS : (pair_cause)one.had->answer,
                    got_key(&two) ? CAUSE_LOSS : (pair_cause)two.had->answer);
}

bool diagnosis_had_event(const run_record *record, const run_setup *setup, uint32_t node)
{
    const power_schedule all = setup->motes.power;
    const uint16_t id = record->net.nodes.ids[node];
    size_t first = 0;
    for (size_t end = all.count; first < end;) {
        const size_t middle = first + (end - first) / 2;
        if (all.events[middle].id < id)
            first = middle + 1;
        else
            end = middle;
    }
    return first < all.count && all.events[first].id == id &&
           all.events[first].time <= record->scored;
}

const char *cause_name(pair_cause cause)
{
    return causes[cause].name;
}

const char *cause_meaning(pair_cause cause)
{
    return causes[cause].meaning;
}

metric cause_metric(pair_cause cause)
{
    return causes[cause].pairs;
}

size_t cause_shares(cause_share out[CAUSE_COUNT], const metric_values *counts)
{
    double total = 0;
    for (pair_cause each = 0; each < CAUSE_COUNT; each++)
        total += counts->of[cause_metric(each)];
    size_t count = 0;
    for (pair_cause each = 0; total > 0 && each < CAUSE_COUNT; each++) {
        const cause_share found = {each, counts->of[cause_metric(each)] / total};
        if (!(found.share > 0))
            continue;
        size_t place = count++;
        for (; place > 0 && out[place - 1].share < found.share; place--)
            out[place] = out[place - 1];
        out[place] = found;
    }
    return count;
}

const char *cause_percent(arena *owner, double share)
{
    if (share < 0.01)
        return "under 1%";
    return share > 0.99 && share < 1 ? "over 99%" : ARENA_FORMAT(owner, "%.0f%%", 100 * share);
}

const char *diagnosis_of_cut_off(arena *owner, double cut_off, double nodes)
{
    if (cut_off == round(cut_off))
        return ARENA_FORMAT(owner, "%.0f of %.0f nodes %s cut off", cut_off, nodes,
                            cut_off == 1 ? "is" : "are");
    return ARENA_FORMAT(owner, "%.*f of %.0f nodes are cut off on average",
                        cut_off < 1 ? (int)ceil(-log10(cut_off)) + 1 : 1, cut_off, nodes);
}
