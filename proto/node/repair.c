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
    if (!tinyake_room_is_wanted(node))
        return;
    tinyake_doubt(node, TINYAKE_BROADCAST);
    node->repair.knocks = true;
}

void tinyake_repair_note_progress(tinyake_node *node)
{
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

bool tinyake_repair_is_due(const tinyake_node *node)
{
    return is_pending(node) && node->now - node->repair.since >= wait_of(node);
}

void tinyake_repair_consider(const tinyake_node *node, tinyake_ms *earliest)
{
    if (is_pending(node) && !tinyake_repair_is_due(node))
        tinyake_consider(node, earliest, node->repair.since + wait_of(node));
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

void tinyake_repair_attempt(tinyake_node *node)
{
    if (!tinyake_repair_is_due(node) || node->sending.count == node->sending.capacity)
        return;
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
