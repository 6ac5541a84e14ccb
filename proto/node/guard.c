/* Keeps the allowances of work. */
#include "proto/node/guard.h"

#include "crypto/bytes.h"
#include "proto/node/report.h"
#include "proto/node/view.h"

typedef enum {
    ALLOWANCE_STRANGER,  /* a call from a sender without an entry */
    ALLOWANCE_RETURNING, /* a call from one that has only an old key */
    ALLOWANCE_RECALL,    /* another call, with another nonce, from a registered sender */
    ALLOWANCE_REPLY, /* any other message; after establishment, any from a sender with an entry */
} allowance;

_Static_assert(ALLOWANCE_REPLY + 1 == TINYAKE_ALLOWANCES, "the node counts each kind");

/* Of one peer of an open node. */
typedef enum {
    PEER_REPLY,    /* a job on any message but its call */
    PEER_CALL,     /* a job on its call */
    PEER_CALLBACK, /* a call with which this node answers it */
} peer_allowance;

_Static_assert(PEER_CALLBACK + 1 == TINYAKE_PEER_ALLOWANCES, "the entry counts each kind");

enum {
    ALLOWANCE_BASE = 4, /* so that a table of one survives a few false frames */
    PEER_JOBS = 2,      /* of each kind; a handshake takes one */
    PEER_CALLBACKS = 8,
};

static bool is_past_establishment(const tinyake_node *node)
{
    return tinyake_is_open(node) && node->phase > TINYAKE_CLOSING;
}

static allowance allowance_for(const tinyake_node *node, const tinyake_neighbor *sender,
                               const tinyake_frame *frame)
{
    if (frame->type != node->exchange->call || (sender && is_past_establishment(node)))
        return ALLOWANCE_REPLY;
    if (!sender)
        return ALLOWANCE_STRANGER;
    return sender->registered ? ALLOWANCE_RECALL : ALLOWANCE_RETURNING;
}

void tinyake_guard_renew(tinyake_node *node)
{
    tinyake_bytes_wipe(node->spent, sizeof node->spent);
    for (size_t i = 0; tinyake_is_open(node) && i < tinyake_neighbors_total(&node->neighbors); i++)
        tinyake_bytes_wipe(tinyake_neighbors_at(&node->neighbors, i)->spent,
                           TINYAKE_PEER_ALLOWANCES);
    if (is_past_establishment(node))
        node->refilled = node->now;
}

/* Each is false if nothing was spent. */
static bool give_back(uint16_t *spent)
{
    return *spent > 0 && (*spent)--;
}

static bool give_back_to_peer(tinyake_neighbor *peer, peer_allowance kind)
{
    return peer->spent[kind] > 0 && peer->spent[kind]--;
}

void tinyake_guard_refund(tinyake_node *node, tinyake_neighbor *peer)
{
    if (tinyake_is_open(node))
        tinyake_bytes_wipe(peer->spent, sizeof peer->spent);
    if (is_past_establishment(node)) {
        give_back(&node->spent[ALLOWANCE_STRANGER]);
        give_back(&node->spent[ALLOWANCE_REPLY]);
    }
}

/* The peers get their job in turn, and their shared allowance gets it only if none needs it. */
static bool give_back_a_round(tinyake_node *node)
{
    const size_t total = tinyake_neighbors_total(&node->neighbors);
    bool has_spent = give_back(&node->spent[ALLOWANCE_STRANGER]), gave_job = false;
    for (size_t left = total, at = node->refill_turn; left > 0; left--) {
        at = at + 1 < total ? at + 1 : 0;
        tinyake_neighbor *entry = tinyake_neighbors_at(&node->neighbors, at);
        has_spent |= give_back_to_peer(entry, PEER_CALLBACK);
        const peer_allowance scarcer = /* a handshake needs one of each, and the call first */
            entry->spent[PEER_CALL] >= entry->spent[PEER_REPLY] ? PEER_CALL : PEER_REPLY;
        if (!gave_job && give_back_to_peer(entry, scarcer)) {
            node->refill_turn = (uint16_t)at;
            gave_job = true;
        }
    }
    return gave_job || give_back(&node->spent[ALLOWANCE_REPLY]) || has_spent;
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

static bool charge_peer(tinyake_neighbor *peer, peer_allowance kind)
{
    if (!peer || peer->spent[kind] == (kind == PEER_CALLBACK ? PEER_CALLBACKS : PEER_JOBS))
        return false;
    peer->spent[kind]++;
    return true;
}

static bool charge(tinyake_node *node, allowance kind)
{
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
    refill(node);
    if (!node->exchange->guarded ||
        (tinyake_is_open(node) &&
         charge_peer(sender, frame->type == node->exchange->call ? PEER_CALL : PEER_REPLY)) ||
        charge(node, allowance_for(node, sender, frame)))
        return true;
    tinyake_report_received(node, TINYAKE_TRACE_THROTTLED, frame);
    return false;
}

bool tinyake_guard_affords_call(tinyake_node *node, tinyake_neighbor *peer)
{
    refill(node);
    return charge_peer(peer, PEER_CALLBACK);
}
