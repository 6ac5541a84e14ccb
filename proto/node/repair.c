/* Turns doubts into calls, with a back-off. */
#include "proto/node/repair.h"

#include "proto/node/doubt.h"
#include "proto/node/probes.h"
#include "proto/node/report.h"
#include "proto/node/room.h"
#include "proto/node/sending.h"

/* As doublings of a round. A wait is up to twice as long. */
enum {
    FIRST_WAIT = -3,
    LONGEST_WAIT = 0,
    LONGEST_WAIT_ALONE = 5,
    FIRST_RECALL_WAIT = -2,
};

enum {
    RECALLS = 31, /* all that tinyake_neighbor.recalls can count */
    RECALLS_PER_DOUBLING = 4,
};

/* The ends are not known to seal under one key, or the peer has not answered, and nothing is quick
 * to change that. */
static bool has_stalled(const tinyake_node *node, const tinyake_neighbor *entry)
{
    if (!entry->key.held)
        return node->phase != TINYAKE_ESTABLISHING;
    return (!entry->key.confirmed || entry->old_key.held || entry->quiet) &&
           !tinyake_probes_are_quick(entry);
}

void tinyake_repair_note_traffic(tinyake_node *node, const tinyake_neighbor *entry)
{
    if (has_stalled(node, entry))
        tinyake_doubt(node, entry->id);
}

void tinyake_repair_note_demand(tinyake_node *node, uint16_t peer)
{
    if (!tinyake_is_open(node) || peer == TINYAKE_BROADCAST || peer == node->party.identity->id ||
        !tinyake_room_invite(node, peer))
        return;
    tinyake_doubt(node, peer);
    node->repair.knocks = true;
}

void tinyake_repair_note_rounds_over(tinyake_node *node)
{
    node->repair.is_recalling = false; /* a long wait starts again */
    if (!tinyake_room_is_wanted(node))
        return;
    tinyake_doubt(node, TINYAKE_BROADCAST);
    node->repair.knocks = true;
}

void tinyake_repair_note_progress(tinyake_node *node, tinyake_neighbor *peer)
{
    if (node->repair.is_alone) /* what cut it off has ended, so others may hear it now too */
        tinyake_doubt(node, TINYAKE_BROADCAST);
    peer->recalls = 0;
    node->repair.is_recalling = false;
    node->repair.attempts = 0;
    node->repair.wait = 0;
    node->repair.is_alone = false;
}

/* A doubt ends the long wait of a node that is alone. */
static tinyake_ms wait_of(const tinyake_node *node)
{
    const tinyake_ms longest = tinyake_rounds(node, LONGEST_WAIT + 1);
    return node->repair.doubts && node->repair.wait > longest ? longest : node->repair.wait;
}

static bool is_pending(const tinyake_node *node)
{
    return tinyake_is_open(node) && (node->repair.doubts || node->repair.is_alone);
}

static bool is_attempt_due(const tinyake_node *node)
{
    return is_pending(node) && node->now - node->repair.since >= wait_of(node);
}

static bool is_recall_due(const tinyake_node *node)
{
    return tinyake_is_open(node) && node->repair.is_recalling &&
           tinyake_reached(node->now, node->repair.recall_due);
}

bool tinyake_repair_is_due(const tinyake_node *node)
{
    return is_attempt_due(node) || is_recall_due(node);
}

void tinyake_repair_consider(const tinyake_node *node, tinyake_ms *earliest)
{
    if (is_pending(node) && !is_attempt_due(node))
        tinyake_consider(node, earliest, node->repair.since + wait_of(node));
    if (tinyake_is_open(node) && node->repair.is_recalling)
        tinyake_consider(node, earliest, node->repair.recall_due);
}

static void plan_next(tinyake_node *node)
{
    const int longest = node->repair.doubts ? LONGEST_WAIT : LONGEST_WAIT_ALONE;
    if (node->repair.doubts &&
        node->now - node->repair.since > tinyake_rounds(node, LONGEST_WAIT + 2))
        node->repair.attempts = 0; /* this trouble is a new one */
    int doublings = FIRST_WAIT + node->repair.attempts;
    if (doublings < longest)
        node->repair.attempts++;
    else
        doublings = longest;
    node->repair.since = node->now;
    node->repair.wait = tinyake_back_off(node, doublings);
    node->repair.doubts = node->repair.knocks = false;
    node->repair.is_alone = node->phase != TINYAKE_ESTABLISHING && tinyake_room_links(node) == 0;
}

static void act_on_doubts(tinyake_node *node)
{
    const uint16_t peer =
        node->repair.doubts && !node->repair.is_alone ? node->repair.peer : TINYAKE_BROADCAST;
    const bool knocks = node->repair.knocks || node->repair.is_alone;
    plan_next(node);
    if (IS_TRACED(node))
        tinyake_report(node, TINYAKE_TRACE_REPAIRING, peer);
    tinyake_sending_call(node, peer, knocks);

    for (size_t i = 0; i < tinyake_neighbors_total(&node->neighbors); i++) {
        tinyake_neighbor *entry = tinyake_neighbors_at(&node->neighbors, i);
        if ((peer == TINYAKE_BROADCAST ? entry->used : peer == entry->id) && entry->key.held &&
            has_stalled(node, entry))
            tinyake_probes_restart(node, entry, TINYAKE_SLOW_PROBES);
    }
}

/* Of the peers whose handshake is unfinished, and to which no probe is left to go, the one that was
 * recalled least. Null if there is none. */
static tinyake_neighbor *next_to_recall(const tinyake_node *node)
{
    tinyake_neighbor *least = NULL;
    for (uint16_t i = 0; i < node->neighbors.count; i++) {
        tinyake_neighbor *entry = &node->neighbors.entries[i];
        const bool is_unfinished =
            entry->key.held
                ? entry->probes_left == 0 && (!entry->key.confirmed || entry->old_key.held)
                : node->phase != TINYAKE_ESTABLISHING;
        if (is_unfinished && entry->recalls < (least ? least->recalls : RECALLS))
            least = entry;
    }
    return least;
}

/* A peer without any key may never hear this node, so it gets one recall for each doubling. */
static void recall(tinyake_node *node, tinyake_neighbor *peer)
{
    if (!tinyake_neighbor_has_key(peer))
        peer->recalls |= RECALLS_PER_DOUBLING - 1;
    if (peer->recalls < RECALLS)
        peer->recalls++;
    if (IS_TRACED(node))
        tinyake_report(node, TINYAKE_TRACE_REPAIRING, peer->id);
    if (peer->key.held)
        tinyake_probes_restart(node, peer, 1); /* a call goes with it */
    else
        tinyake_sending_call(node, peer->id, false);
}

void tinyake_repair_attempt(tinyake_node *node)
{
    if (!tinyake_is_open(node) || node->sending.count == node->sending.capacity)
        return;
    tinyake_neighbor *peer = next_to_recall(node);
    if (!peer) {
        node->repair.is_recalling = false;
    } else if (!node->repair.is_recalling || is_recall_due(node)) {
        if (node->repair.is_recalling)
            recall(node, peer);
        node->repair.is_recalling = true;
        node->repair.recall_due =
            node->now +
            tinyake_back_off(node, FIRST_RECALL_WAIT + peer->recalls / RECALLS_PER_DOUBLING);
    }
    if (is_attempt_due(node) && node->sending.count < node->sending.capacity)
        act_on_doubts(node);
}
