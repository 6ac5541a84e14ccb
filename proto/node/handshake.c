/* Takes a handshake message from its turn in the queue to its effect on the table. */
#include "proto/node/handshake.h"

#include "crypto/bytes.h"
#include "proto/node/guard.h"
#include "proto/node/probes.h"
#include "proto/node/receiving.h"
#include "proto/node/repair.h"
#include "proto/node/report.h"
#include "proto/node/room.h"
#include "proto/node/sending.h"
#include "proto/node/view.h"

static tinyake_reaction react(const tinyake_node *node, const tinyake_neighbor *sender,
                              const tinyake_frame *frame)
{
    tinyake_pair pair;
    tinyake_message message;
    tinyake_view_pair(&pair, node, sender);
    tinyake_view_message(&message, node, frame);
    return node->exchange->react(&pair, &message);
}

static bool has_answer_queued(const tinyake_node *node, uint16_t peer)
{
    return tinyake_queue_holds_from(&node->receiving, peer,
                                    (tinyake_frame_type)node->exchange->awaits_call);
}

/* A broadcast gets one call at most. But two nodes that cannot finish a handshake could answer each
 * other's calls for ever. */
static bool may_call_back(tinyake_node *node, tinyake_neighbor *sender, const tinyake_frame *frame)
{
    return frame->destination == TINYAKE_BROADCAST || tinyake_guard_affords_call(node, sender);
}

/* The sender of a broadcast may need the call to verify the answer. Any other sender knows this
 * node already, and may act on the call only once the answer has verified. */
static void answer(tinyake_node *node, tinyake_neighbor *sender, const tinyake_frame *frame,
                   bool calls)
{
    tinyake_call_place place = TINYAKE_CALL_OMITTED;
    if (tinyake_is_open(node) && calls && !has_answer_queued(node, frame->source) &&
        may_call_back(node, sender, frame))
        place = frame->destination == TINYAKE_BROADCAST ? TINYAKE_CALL_BEFORE : TINYAKE_CALL_AFTER;
    tinyake_sending_answer(node, sender, place);
}

static bool may_introduce(tinyake_node *node, tinyake_neighbor *sender, const tinyake_frame *frame)
{
    if (!tinyake_is_open(node))
        return tinyake_guard_affords(node, sender, frame);
    if (may_call_back(node, sender, frame))
        return true;
    tinyake_report_received(node, TINYAKE_TRACE_THROTTLED, frame);
    return false;
}

bool tinyake_handshake_settle(tinyake_node *node, tinyake_neighbor *sender,
                              const tinyake_frame *frame)
{
    const tinyake_reaction reaction = react(node, sender, frame);
    switch (reaction) {
    case TINYAKE_WORK:
        if (sender || tinyake_room_seek(node, frame->source))
            return !tinyake_guard_affords(node, sender, frame);
        tinyake_report_received(node, TINYAKE_TRACE_TABLE_FULL, frame);
        break;
    case TINYAKE_REPEAT:
    case TINYAKE_CALL_AND_REPEAT:
        if (IS_TRACED(node))
            tinyake_report_received(node, TINYAKE_TRACE_ANSWERED_AGAIN, frame);
        answer(node, sender, frame, reaction == TINYAKE_CALL_AND_REPEAT);
        break;
    case TINYAKE_INTRODUCE:
        if (!may_introduce(node, sender, frame))
            break;
        if (IS_TRACED(node))
            tinyake_report_received(node, TINYAKE_TRACE_INTRODUCED, frame);
        tinyake_sending_call(node, frame->source, false);
        break;
    case TINYAKE_IGNORE:
        if (IS_FOLLOWED)
            tinyake_receiving_report_ignored(node, sender, frame);
        break;
    }
    return true;
}

void tinyake_handshake_begin(tinyake_node *node, const tinyake_neighbor *sender)
{
    const tinyake_workspace *space = tinyake_workspace_of(node);
    if (space && sender)
        tinyake_bytes_copy(space->job_state, tinyake_peer_state(node, sender), space->state_size);
    else if (space)
        tinyake_bytes_wipe(space->job_state, space->state_size);
}

bool tinyake_handshake_work(tinyake_node *node)
{
    const tinyake_workspace *space = tinyake_workspace_of(node);
    const tinyake_pair pair = {tinyake_config_scheme(node->config), &node->party,
                               &node->job.draft.peer, space ? space->job_state : NULL};
    tinyake_message message;
    tinyake_view_message(&message, node, &node->job.slot->frame);
    return node->exchange->work(&node->job.draft, &pair, &message);
}

/* The sender may have booted after this round's call, and cannot use an answer without it. */
static bool needs_call(const tinyake_node *node, const tinyake_frame *frame)
{
    return node->exchange->guarded && !tinyake_is_open(node) && !node->call_owed &&
           frame->destination == TINYAKE_BROADCAST && !has_answer_queued(node, frame->source);
}

static void register_peer(tinyake_node *node, tinyake_neighbor *peer)
{
    if (!tinyake_neighbors_find(&node->neighbors, peer->id))
        tinyake_room_make(node, peer->id);
    peer->time = node->now;
    peer->registered = true;
}

static void install_key(tinyake_node *node, tinyake_draft *draft)
{
    tinyake_key *key = &draft->peer.key;
    if (key->confirmed) /* the peer has rebooted or begun a stage, and is keyed once more */
        draft->peer.old_key = *key;
    *key = (tinyake_key){.held = true};
    tinyake_bytes_copy(key->bytes, draft->key, sizeof key->bytes);
    tinyake_probes_plan(node, &draft->peer);
    tinyake_guard_refund(node, &draft->peer);
    if (tinyake_is_open(node))
        tinyake_repair_note_progress(node, &draft->peer);

    /* A call still owed would now bear the next nonce, which the peer would sign for nothing.
     * But an open node may have put off its answer, and then that call brings it about. */
    if (!tinyake_is_open(node))
        tinyake_outbox_cancel(&node->sending, draft->peer.id, node->exchange->call);
}

static void take_effect(tinyake_node *node, tinyake_draft *draft, const tinyake_frame *frame)
{
    if (!draft->peer.registered) /* later messages do not restart the registration timeout */
        register_peer(node, &draft->peer);
    if (needs_call(node, frame))
        tinyake_sending_call(node, frame->source, false);
    if (draft->keyed)
        install_key(node, draft);

    tinyake_neighbors_store(&node->neighbors, &draft->peer);
    tinyake_neighbor *entry = tinyake_neighbors_find(&node->neighbors, frame->source);
    const tinyake_workspace *space = tinyake_workspace_of(node);
    if (space)
        tinyake_bytes_copy(tinyake_peer_state(node, entry), space->job_state, space->state_size);

    if (draft->replies)
        answer(node, entry, frame, draft->calls);
    if (draft->keyed)
        tinyake_report(node, TINYAKE_TRACE_KEYED, frame->source);
}

void tinyake_handshake_end(tinyake_node *node)
{
    const tinyake_frame *frame = &node->job.slot->frame;
    if (!node->job.verified) {
        tinyake_report_received(node, TINYAKE_TRACE_REJECTED, frame);

        /* An answer may have failed only because it was made for an earlier call. */
        if (tinyake_is_open(node) && frame->type != node->exchange->call &&
            tinyake_guard_affords_call(node,
                                       tinyake_neighbors_find(&node->neighbors, frame->source)))
            tinyake_sending_call(node, frame->source, false);
    } else {
        if (IS_FOLLOWED)
            tinyake_report_received(node, TINYAKE_TRACE_VERIFIED, frame);
        take_effect(node, &node->job.draft, frame);
    }

    const tinyake_workspace *space = tinyake_workspace_of(node);
    if (space)
        tinyake_bytes_wipe(space->job_state, space->state_size);
}
