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

/* Messages are taken in order of arrival, passing over those that wait or lack a fragment. */
static tinyake_job begin_on_received(tinyake_node *node)
{
    for (tinyake_slot *slot = node->receiving.oldest; slot;) {
        const tinyake_frame *frame = &slot->frame;
        if (!is_ready(node, frame)) {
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

bool tinyake_node_begin_job(tinyake_node *node, tinyake_ms now)
{
    tinyake_node_advance(node, now);
    if (node->job.kind != TINYAKE_JOB_NONE)
        return false;

    tinyake_job job = tinyake_is_admitting(node) && !node->renewed ? TINYAKE_JOB_RENEW
                                                                   : tinyake_data_begin_seal(node);
    if (job == TINYAKE_JOB_NONE)
        job = begin_on_received(node);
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
