/* Chooses a node's next job, and takes it from begin to end. */
#include "proto/node/data.h"
#include "proto/node/handshake.h"
#include "proto/node/reassembly.h"
#include "proto/node/receiving.h"
#include "proto/node/repair.h"
#include "proto/node/report.h"
#include "proto/node/room.h"
#include "proto/node/view.h"

static bool is_ready(const tinyake_node *node, const tinyake_frame *frame)
{
    return tinyake_is_fragment(frame) ? tinyake_reassembly_gather(node, frame)
                                      : !tinyake_is_waiting(node, frame);
}

/* Data, or an answer that may bring the key for Data that its sender has queued behind it. */
static bool serves_data(const tinyake_node *node, const tinyake_slot *slot)
{
    if (slot->frame.type == node->exchange->call)
        return false;
    for (const tinyake_slot *later = slot; later; later = later->next)
        if (later->frame.type == TINYAKE_DATA && later->frame.source == slot->frame.source)
            return true;
    return false;
}

/* Messages are taken in order of arrival, passing over those that wait or lack a fragment. */
static tinyake_job begin_on_received(tinyake_node *node, bool only_for_data)
{
    for (tinyake_slot *slot = node->receiving.oldest; slot;) {
        const tinyake_frame *frame = &slot->frame;
        if ((only_for_data && !serves_data(node, slot)) || !is_ready(node, frame)) {
            slot = slot->next;
            continue;
        }

        tinyake_neighbor *sender = tinyake_neighbors_find(&node->neighbors, frame->source);
        tinyake_job job = TINYAKE_JOB_HANDSHAKE;
        if (frame->type == TINYAKE_DATA) {
            job = tinyake_data_begin_open(node, frame);
        } else if (tinyake_handshake_settle(node, sender, frame)) {
            tinyake_receiving_remove(node, slot);
            tinyake_node_advance(node, node->now); /* a dropped call may strand a message */
            slot = node->receiving.oldest;
            continue;
        } else if (tinyake_is_open(node) && !sender && node->has_forgotten) {
            tinyake_room_start_afresh(node); /* the stranger may be a peer whose key it gave up */
            return TINYAKE_JOB_RENEW;
        } else if (tinyake_workspace_of(node)) {
            tinyake_handshake_begin(node, sender);
        }

        if (job != TINYAKE_JOB_NONE) {
            node->job.slot = slot;
            if (sender)
                node->job.draft.peer = *sender;
            node->job.draft.peer.id = frame->source;
            if (IS_TRACED(node))
                tinyake_report_received(node, TINYAKE_TRACE_JOB_BEGUN, frame);
            return job;
        }
        slot = slot->next;
    }
    return TINYAKE_JOB_NONE;
}

/* An open node puts Data first, since a handshake takes seconds. After two queues' worth of such
 * jobs in a row, it keeps to the order of arrival for up to one, so no handshake waits for ever. */
static tinyake_job begin_next(tinyake_node *node)
{
    const bool is_open = tinyake_is_open(node);
    const uint16_t queue = node->config->queue;
    tinyake_job job = TINYAKE_JOB_NONE;
    if (!is_open || node->data_streak / 2 < queue) {
        job = tinyake_data_begin_seal(node);
        if (is_open && job == TINYAKE_JOB_NONE)
            job = begin_on_received(node, true);
    }
    if (job == TINYAKE_JOB_NONE) {
        job = begin_on_received(node, false);
        if (is_open && (job != TINYAKE_JOB_OPEN || node->data_streak / 2 >= queue + queue / 2)) {
            node->data_streak = 0;
            return job == TINYAKE_JOB_NONE ? tinyake_data_begin_seal(node) : job;
        }
    }
    if (is_open)
        node->data_streak++;
    return job;
}

bool tinyake_node_begin_job(tinyake_node *node, tinyake_ms now)
{
    tinyake_node_advance(node, now);
    if (node->job.kind != TINYAKE_JOB_NONE)
        return false;

    const tinyake_job job =
        tinyake_is_admitting(node) && !node->renewed ? TINYAKE_JOB_RENEW : begin_next(node);
    if (job == TINYAKE_JOB_NONE)
        tinyake_repair_attempt(node);
    node->job.kind = job;
    return job != TINYAKE_JOB_NONE;
}

/* Never inlined, so that a host can wipe the stack that it has used. */
__attribute__((noinline)) void tinyake_node_work(tinyake_node *node)
{
    if (node->job.kind == TINYAKE_JOB_NONE || node->job.worked)
        return; /* sealing a frame twice would decrypt it */
    node->job.worked = true;

    if (node->job.kind == TINYAKE_JOB_RENEW)
        tinyake_party_renew(&node->party, node->config->scheme);
    else if (node->job.kind == TINYAKE_JOB_HANDSHAKE)
        node->job.verified = tinyake_handshake_work(node);
    else if (node->job.kind == TINYAKE_JOB_OPEN)
        node->job.verified = tinyake_data_open(node);
    else
        node->job.verified = tinyake_data_seal(node);
}

void tinyake_node_end_job(tinyake_node *node, tinyake_ms now)
{
    tinyake_node_advance(node, now);

    if (node->job.kind == TINYAKE_JOB_RENEW) {
        node->renewed = node->job.worked;
        node->has_forgotten = false;
    } else if (node->job.kind == TINYAKE_JOB_HANDSHAKE) {
        tinyake_handshake_end(node);
    } else if (node->job.kind != TINYAKE_JOB_NONE) {
        tinyake_data_end(node);
    }

    if (node->job.slot)
        tinyake_receiving_remove(node, node->job.slot);
    node->job.slot = NULL;
    node->job.kind = TINYAKE_JOB_NONE;
    node->job.worked = node->job.verified = false;
    node->job.draft = (tinyake_draft){0}; /* its keys go, and the next job starts from zeros */
    tinyake_node_advance(node, now);      /* what was spared for the job's sake goes now */
}
