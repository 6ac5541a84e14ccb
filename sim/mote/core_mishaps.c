/* A core cannot know whether a frame is an attacker's. Here it is a node's own if that node has
 * sent the same bytes during the receiver's stage, so a timely copy counts as the original. */
#include "sim/mote/core_mishaps.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

#include "proto/fragment.h"
#include "sim/system/checksum.h"

/* An incomplete message that is older than this has lost a fragment, and was not just in the way.
 */
#define FRAGMENTS_ARRIVE_MS 1000

typedef struct {
    uint64_t sum;
    ticks time; /* the latest at which it was sent */
} sent_frame;

struct core_witness {
    void *sent;                     /* a tree of sent_frame, for tsearch() */
    uint32_t own_jobs, forged_jobs; /* in this stage, on messages of nodes and of attackers */
    bool has_false_entry;
};

core_mishaps core_mishaps_open(run_record *record)
{
    const network *net = &record->net;
    const bool has_attackers = net->links.nodes > net->nodes.count;
    record->mishaps = memory_array(net->links.count, sizeof *record->mishaps);
    for (uint32_t node = 0; node < net->nodes.count; node++)
        record->nodes[node].stage_start = TICKS_NEVER;
    return (core_mishaps){
        record, has_attackers ? memory_array(net->nodes.count, sizeof(core_witness)) : NULL};
}

static int by_sum(const void *left, const void *right)
{
    const sent_frame *a = left, *b = right;
    return (a->sum > b->sum) - (a->sum < b->sum);
}

static void forget_sent(core_witness *sender)
{
    while (sender->sent) {
        sent_frame *root = *(sent_frame **)sender->sent;
        tdelete(root, &sender->sent, by_sum);
        free(root);
    }
}

void core_mishaps_close(core_mishaps *self)
{
    for (uint32_t node = 0; self->witnesses && node < self->record->net.nodes.count; node++)
        forget_sent(&self->witnesses[node]);
    free(self->witnesses);
}

void core_mishaps_restart(core_mishaps *self, uint32_t node, ticks start)
{
    run_record *record = self->record;
    const uint32_t *first = &record->net.links.first[node];
    if (record->scored != TICKS_NEVER)
        return;
    record->nodes[node].stage_start = start;
    if (start > 0 && first[1] > first[0])
        memset(record->mishaps + first[0], 0, (first[1] - first[0]) * sizeof *record->mishaps);
    if (self->witnesses) {
        core_witness *own = &self->witnesses[node];
        *own = (core_witness){.sent = own->sent};
    }
}

static uint64_t sum_of(const tinyake_frame *frame)
{
    const size_t size = frame->size < TINYAKE_PAYLOAD_MAX ? frame->size : TINYAKE_PAYLOAD_MAX;
    return checksum_bytes(CHECKSUM_START + frame->type, frame->payload, size);
}

static sent_frame *find_sent(const core_witness *sender, uint64_t sum)
{
    sent_frame *const *found =
        (sent_frame *const *)tfind(&(sent_frame){.sum = sum}, &sender->sent, by_sum);
    return found ? *found : NULL;
}

void core_mishaps_vouch(core_mishaps *self, uint32_t node, const tinyake_frame *frame, ticks now)
{
    core_witness *own = &self->witnesses[node];
    if (frame->type == TINYAKE_DATA || tinyake_is_packet(frame))
        return;
    const uint64_t sum = sum_of(frame);
    sent_frame *known = find_sent(own, sum);
    if (!known) {
        known = memory_array(1, sizeof *known);
        known->sum = sum;
        memory_require(tsearch(known, &own->sent, by_sum));
    }
    known->time = now;
}

static bool is_forged(const core_mishaps *self, const reporter *at, const tinyake_frame *frame)
{
    uint32_t sender = 0;
    if (!self->witnesses || !frame || frame->type == TINYAKE_DATA)
        return false;
    if (!id_list_find(&self->record->net.nodes, frame->source, &sender))
        return true;
    const sent_frame *known = find_sent(&self->witnesses[sender], sum_of(frame));
    return !known || known->time + TICKS_PER_S < self->record->nodes[at->node].stage_start;
}

static pair_cause cause_of_full_queue(const core_mishaps *self, const reporter *at)
{
    for (const tinyake_slot *slot = tinyake_node_receive_queue(at->core)->oldest;
         self->witnesses && slot; slot = slot->next)
        if (is_forged(self, at, &slot->frame))
            return CAUSE_ATTACK;
    return CAUSE_QUEUE;
}

static bool is_still_arriving(const reporter *at, const tinyake_frame *fragment)
{
    const tinyake_slot *slot = tinyake_node_receive_queue(at->core)->oldest;
    while (slot && &slot->frame != fragment)
        slot = slot->next;
    const tinyake_ms clock = (tinyake_ms)((at->now - at->boot) / TICKS_PER_MS);
    return !slot || clock - slot->time < FRAGMENTS_ARRIVE_MS;
}

/* Notes fragments that are given up. True if all of their message have come by now, so that it
 * lacked nothing but time. */
static bool completes_expired(mishaps *so_far, const reporter *at, const tinyake_outcome *outcome)
{
    tinyake_fragment part;
    if (outcome->kind < TINYAKE_TRACE_REASSEMBLY_TIMEOUT ||
        outcome->kind > TINYAKE_TRACE_INCOMPLETE_AT_END ||
        !tinyake_fragment_decode(&part, outcome->frame))
        return false;
    if (part.serial != so_far->expired_serial || so_far->expired_fragments == 0) {
        if (outcome->kind != TINYAKE_TRACE_REASSEMBLY_TIMEOUT)
            return false;
        so_far->expired_serial = part.serial;
        so_far->expired_fragments = 0;
    }
    for (const tinyake_slot *slot = tinyake_node_receive_queue(at->core)->oldest; slot;
         slot = slot->next)
        so_far->expired_fragments += tinyake_fragments_match(&slot->frame, outcome->frame);
    return so_far->expired_fragments >= tinyake_message_frames(part.message_size);
}

/* Of a message that the node received, or of its sender's entry. */
static pair_cause cause_of_drop(const core_mishaps *self, const reporter *at, uint32_t peer,
                                const mishaps *so_far, const tinyake_outcome *outcome)
{
    const core_witness *own = self->witnesses ? &self->witnesses[at->node] : NULL;
    switch (outcome->kind) {
    case TINYAKE_TRACE_TOO_LATE:
        return CAUSE_ABSENT;
    case TINYAKE_TRACE_MALFORMED:
    case TINYAKE_TRACE_REJECTED:
        return CAUSE_REFUSED;
    case TINYAKE_TRACE_INCOMPLETE_EVICTED:
        return is_still_arriving(at, outcome->frame) ? cause_of_full_queue(self, at) : CAUSE_LOSS;
    case TINYAKE_TRACE_QUEUE_FULL:
    case TINYAKE_TRACE_EVICTED:
        return cause_of_full_queue(self, at);
    case TINYAKE_TRACE_TABLE_FULL:
    case TINYAKE_TRACE_DISPLACED:
    case TINYAKE_TRACE_GAVE_WAY:
        return own && own->has_false_entry ? CAUSE_ATTACK : CAUSE_TABLE;
    case TINYAKE_TRACE_THROTTLED: /* the allowance of work goes by the size of the table */
        return own && own->forged_jobs > 0 ? CAUSE_ATTACK : CAUSE_TABLE;
    case TINYAKE_TRACE_QUEUED_AT_END:
        return own && own->forged_jobs > own->own_jobs ? CAUSE_ATTACK : CAUSE_CPU;
    case TINYAKE_TRACE_OUT_OF_TURN:
        return so_far->forgotten ? CAUSE_TIMEOUT : CAUSE_LOSS;
    case TINYAKE_TRACE_PENDING_TIMEOUT:
    case TINYAKE_TRACE_WAITING_AT_END: /* as a rule, the fault is with the call that it waits for */
        return so_far->forgotten || self->record->nodes[peer].first_call > at->now
                   ? CAUSE_TIMEOUT
                   : (pair_cause)so_far->call;
    default:
        return CAUSE_LOSS;
    }
}

static void add_unsent(core_mishaps *self, const reporter *at, const tinyake_outcome *outcome)
{
    const network *net = &self->record->net;
    const pair_cause cause = outcome->kind == TINYAKE_TRACE_SEND_QUEUE_FULL     ? CAUSE_QUEUE
                             : outcome->kind == TINYAKE_TRACE_UNSENT_TO_REMOVED ? CAUSE_TIMEOUT
                             : record_is_under_attack(self->record, at->node, at->now)
                                 ? CAUSE_ATTACK
                                 : CAUSE_CPU;
    uint32_t peer = 0;
    if (outcome->peer == TINYAKE_BROADCAST)
        for (uint32_t i = net->links.first[at->node]; i < net->links.first[at->node + 1]; i++)
            record_add_mishap(self->record, links_receiver(&net->links, i), at->node, outcome->type,
                              cause);
    else if (id_list_find(&net->nodes, outcome->peer, &peer))
        record_add_mishap(self->record, peer, at->node, outcome->type, cause);
}

void core_mishaps_add(core_mishaps *self, const reporter *at, const tinyake_outcome *outcome)
{
    const tinyake_trace_kind kind = outcome->kind;
    const bool accepted = kind == TINYAKE_TRACE_VERIFIED;
    if (self->record->scored != TICKS_NEVER)
        return;
    if (kind >= TINYAKE_TRACE_SEND_QUEUE_FULL && kind <= TINYAKE_TRACE_UNSENT_TO_REMOVED) {
        add_unsent(self, at, outcome);
        return;
    }

    const bool forged = is_forged(self, at, outcome->frame);
    if (self->witnesses && (accepted || kind == TINYAKE_TRACE_REJECTED)) {
        core_witness *own = &self->witnesses[at->node];
        ++*(forged ? &own->forged_jobs : &own->own_jobs);
        own->has_false_entry |= forged && accepted;
    }

    uint32_t peer = 0;
    mishaps *so_far = id_list_find(&self->record->net.nodes, outcome->peer, &peer)
                          ? record_mishaps(self->record, at->node, peer)
                          : NULL;
    if (!so_far)
        return;
    if (kind == TINYAKE_TRACE_OVERLAPPED)
        mishaps_add(so_far, outcome->type, self->witnesses ? CAUSE_ATTACK : CAUSE_LOSS);
    else if (forged)
        so_far->deceived |= accepted;
    else if (accepted)
        mishaps_accept(so_far, outcome->type);
    else if (kind == TINYAKE_TRACE_REGISTRATION_TIMEOUT)
        so_far->forgotten = true;
    else if (kind == TINYAKE_TRACE_KEY_DELETED)
        so_far->deleted = true;
    else if (completes_expired(so_far, at, outcome))
        mishaps_add(so_far, outcome->type, CAUSE_TIMEOUT);
    else
        mishaps_add(so_far, outcome->type, cause_of_drop(self, at, peer, so_far, outcome));
}
