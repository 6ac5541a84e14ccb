/* Chooses the entries that give way, and keeps the guest. */
#include "proto/node/room.h"

#include "crypto/bytes.h"
#include "proto/node/doubt.h"
#include "proto/node/probes.h"
#include "proto/node/report.h"
#include "proto/node/table.h"

enum {
    UNHEARD_DOUBLINGS = 2, /* a peer is probed once it has not been heard for four rounds */
};

/* The one that has been without a key the longest. Null if there is none. */
static tinyake_neighbor *lent_entry(const tinyake_node *node)
{
    tinyake_neighbor *oldest = NULL;
    for (uint16_t i = 0; node->exchange->guarded && i < node->neighbors.count; i++) {
        tinyake_neighbor *entry = &node->neighbors.entries[i];
        if (!tinyake_neighbor_has_key(entry) &&
            (!oldest || !tinyake_reached(entry->time, oldest->time)))
            oldest = entry;
    }
    return oldest;
}

/* It has answered neither the quick probes nor, with only an old key, the stage's rounds. */
static bool is_silent(const tinyake_node *node, const tinyake_neighbor *entry)
{
    if (!entry->quiet)
        return false;
    return entry->key.held ? !tinyake_probes_are_quick(entry) : node->phase != TINYAKE_ESTABLISHING;
}

static bool has_silent_peer(const tinyake_node *node)
{
    for (uint16_t i = 0; i < node->neighbors.count; i++)
        if (is_silent(node, &node->neighbors.entries[i]))
            return true;
    return false;
}

static bool may_take_guest(const tinyake_node *node)
{
    const tinyake_neighbor *guest = node->neighbors.guest;
    return !guest || !guest->used || is_silent(node, guest);
}

static void probe_the_unheard(tinyake_node *node)
{
    for (size_t i = 0; i < tinyake_neighbors_total(&node->neighbors); i++) {
        tinyake_neighbor *entry = tinyake_neighbors_at(&node->neighbors, i);
        if (entry->key.held && !entry->quiet && entry->probes_left == 0 &&
            node->now - entry->time >= tinyake_rounds(node, UNHEARD_DOUBLINGS)) {
            entry->quiet = true;
            tinyake_probes_restart(node, entry, TINYAKE_PROBES_WITH_CALLS + 1);
        }
    }
}

bool tinyake_room_seek(tinyake_node *node, uint16_t stranger)
{
    if (tinyake_is_open(node) && node->has_forgotten && tinyake_table_is_changing_keys(node))
        return false; /* a stranger needs a new secret first */
    if (!tinyake_table_is_full(node) || lent_entry(node))
        return true;
    if (!tinyake_is_open(node))
        return false;
    probe_the_unheard(node);
    return (stranger == node->repair.invited || has_silent_peer(node)) && may_take_guest(node);
}

/* The node's first nonce and its shares are good for one key with each peer. So it must draw new
 * ones before this peer returns, or a replay could bring the key and its counter back. */
static void forget(tinyake_node *node, tinyake_neighbor *entry)
{
    const bool had_key = tinyake_neighbor_has_key(entry);
    const uint16_t peer = entry->id;
    tinyake_bytes_wipe(&entry->key, sizeof entry->key);
    tinyake_bytes_wipe(&entry->old_key, sizeof entry->old_key);
    tinyake_table_unregister(node, entry);
    node->has_forgotten |= had_key;
    tinyake_report(node, had_key ? TINYAKE_TRACE_GAVE_WAY : TINYAKE_TRACE_DISPLACED, peer);
}

/* The stored answers bear the old shares, so no call may be taken for one that has its answer. */
void tinyake_room_start_afresh(tinyake_node *node)
{
    node->renewed = false;
    for (size_t i = 0; i < tinyake_neighbors_total(&node->neighbors); i++)
        tinyake_bytes_wipe(tinyake_neighbors_at(&node->neighbors, i)->new1_start,
                           TINYAKE_NEW1_START);
}

void tinyake_room_make(tinyake_node *node, uint16_t stranger)
{
    tinyake_neighbors *table = &node->neighbors;
    if (!tinyake_table_is_full(node))
        return;
    tinyake_neighbor *lent = lent_entry(node);
    if (lent) {
        tinyake_report(node, TINYAKE_TRACE_DISPLACED, lent->id);
        tinyake_table_unregister(node, lent);
    }
#if TINYAKE_HAS_ADMISSION
    if (table->guest)
        forget(node, table->guest);
    if (tinyake_table_is_full(node)) {
        table->guest = &node->guest;
        table->guest->id = stranger;
    }
#else
    (void)table, (void)stranger, (void)forget;
#endif
}

bool tinyake_room_invite(tinyake_node *node, uint16_t peer)
{
    if (!tinyake_table_is_full(node) || tinyake_neighbors_find(&node->neighbors, peer))
        return true;
    if (!may_take_guest(node))
        return false;
    node->repair.invited = peer;
    return true;
}

/* A full node that called back every probe would take its former guests in turns, for ever. */
void tinyake_room_note_keyless(tinyake_node *node, const tinyake_frame *frame)
{
    if (tinyake_session_is_probe(frame)
            ? !tinyake_table_is_full(node) ||
                  tinyake_neighbors_find(&node->neighbors, frame->source)
            : tinyake_room_invite(node, frame->source))
        tinyake_doubt(node, frame->source);
}

/* A silent peer may be back without having had anything to say. So it gives way only to a guest
 * that has confirmed its key, which no replay can do. The search for an idle one starts anywhere,
 * so that neighbors do not all give up the same peer. */
void tinyake_room_seat_guest(tinyake_node *node)
{
    const tinyake_neighbors *table = &node->neighbors;
    if (!TINYAKE_HAS_ADMISSION || !table->guest ||
        !(table->guest->used || table->guest->key.confirmed))
        return;
    for (uint16_t i = table->count; i-- > 0;)
        if (is_silent(node, &table->entries[i]))
            forget(node, &table->entries[i]);
    if (!table->guest || !table->guest->used)
        return;
    uint16_t at = (uint16_t)tinyake_delay_draw(&node->probe_generator, table->count);
    for (uint16_t left = table->count; left > 0; left--) {
        if (!table->entries[at].used) {
            forget(node, &table->entries[at]);
            return;
        }
        if (++at == table->count)
            at = 0;
    }
}

size_t tinyake_room_links(const tinyake_node *node)
{
    size_t links = 0;
    for (size_t i = 0; i < tinyake_neighbors_total(&node->neighbors); i++) {
        const tinyake_neighbor *entry = tinyake_neighbors_at(&node->neighbors, i);
        links += (entry->key.confirmed || entry->old_key.held) && !is_silent(node, entry);
    }
    return links;
}

bool tinyake_room_is_wanted(const tinyake_node *node)
{
    return tinyake_is_open(node) && tinyake_room_links(node) <= (node->neighbors.capacity - 1U) / 4;
}
