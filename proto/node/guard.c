/* Keeps the allowances of work. */
#include "proto/node/guard.h"

#include "crypto/bytes.h"
#include "proto/node/report.h"
#include "proto/node/view.h"

typedef enum {
    ALLOWANCE_STRANGER,  /* a call from a sender without an entry */
    ALLOWANCE_RETURNING, /* a call from one that has only an old key */
    ALLOWANCE_RECALL,    /* another call, with another nonce, from a registered sender */
    ALLOWANCE_REPLY,
} allowance;

_Static_assert(ALLOWANCE_REPLY + 1 == TINYAKE_ALLOWANCES, "the node counts each kind");

enum {
    ALLOWANCE_BASE = 4, /* so that a table of one survives a few false frames */
    PEER_JOBS = 4,      /* twice a handshake's */
    PEER_CALLS = 8,
};

static bool is_past_establishment(const tinyake_node *node)
{
    return tinyake_is_open(node) && node->phase > TINYAKE_CLOSING;
}

static allowance allowance_for(const tinyake_node *node, const tinyake_neighbor *sender,
                               const tinyake_frame *frame)
{
    if (frame->type != node->exchange->call)
        return ALLOWANCE_REPLY;
    if (!sender)
        return ALLOWANCE_STRANGER;
    return sender->registered ? ALLOWANCE_RECALL : ALLOWANCE_RETURNING;
}

void tinyake_guard_renew(tinyake_node *node)
{
    tinyake_bytes_wipe(node->spent, sizeof node->spent);
    for (size_t i = 0; tinyake_is_open(node) && i < tinyake_neighbors_total(&node->neighbors);
         i++) {
        tinyake_neighbor *entry = tinyake_neighbors_at(&node->neighbors, i);
        entry->jobs_spent = entry->calls_spent = 0;
    }
    if (is_past_establishment(node))
        node->refilled = node->now;
}

void tinyake_guard_refund(tinyake_node *node, tinyake_neighbor *peer)
{
    if (!tinyake_is_open(node))
        return;
    peer->jobs_spent = peer->calls_spent = 0;
    if (is_past_establishment(node) && node->spent[ALLOWANCE_STRANGER] > 0)
        node->spent[ALLOWANCE_STRANGER]--;
}

/* False if nothing was spent. */
static bool give_back_a_round(tinyake_node *node)
{
    const size_t total = tinyake_neighbors_total(&node->neighbors);
    bool has_spent = node->spent[ALLOWANCE_STRANGER] > 0, gave_job = false;
    if (has_spent)
        node->spent[ALLOWANCE_STRANGER]--;
    for (size_t left = total, at = node->refill_turn; left > 0; left--) {
        at = at + 1 < total ? at + 1 : 0;
        tinyake_neighbor *entry = tinyake_neighbors_at(&node->neighbors, at);
        has_spent |= entry->jobs_spent > 0 || entry->calls_spent > 0;
        if (entry->calls_spent > 0)
            entry->calls_spent--;
        if (entry->jobs_spent > 0 && !gave_job) {
            entry->jobs_spent--;
            node->refill_turn = (uint16_t)at;
            gave_job = true;
        }
    }
    return has_spent;
}

/* Catches up with the rounds that would have passed, so that an idle node needs no timer. */
static void refill(tinyake_node *node)
{
    const tinyake_ms round_ms = node->config->round_ms;
    for (; is_past_establishment(node) && node->now - node->refilled >= round_ms;
         node->refilled += round_ms)
        if (!give_back_a_round(node)) {
            node->refilled = node->now;
            return;
        }
}

static bool charge(tinyake_node *node, tinyake_neighbor *sender, allowance kind)
{
    refill(node);
    if (tinyake_is_open(node) && sender && sender->jobs_spent < PEER_JOBS) {
        sender->jobs_spent++;
        return true;
    }
    if (is_past_establishment(node) && sender)
        return false;

    /* Honest neighbors need one job of most kinds each, but next to none for another call. */
    const bool is_double = kind != ALLOWANCE_RECALL && !is_past_establishment(node);
    const uint16_t spent = is_double ? node->spent[kind] / 2 : node->spent[kind];
    if (spent >= ALLOWANCE_BASE && spent - ALLOWANCE_BASE >= node->neighbors.capacity)
        return false;
    node->spent[kind]++;
    return true;
}

bool tinyake_guard_affords(tinyake_node *node, tinyake_neighbor *sender, const tinyake_frame *frame)
{
    if (!node->exchange->guarded || charge(node, sender, allowance_for(node, sender, frame)))
        return true;
    tinyake_report_received(node, TINYAKE_TRACE_THROTTLED, frame);
    return false;
}

bool tinyake_guard_affords_call(tinyake_node *node, tinyake_neighbor *peer)
{
    refill(node);
    if (!peer || peer->calls_spent == PEER_CALLS)
        return false;
    peer->calls_spent++;
    return true;
}
