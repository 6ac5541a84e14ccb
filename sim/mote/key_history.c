/* Fills in the keys of a run's record. */
#include "sim/mote/key_history.h"

#include <stdlib.h>
#include <string.h>

#include "sim/schemes/registry.h"

void key_history_open(key_history *out, run_record *record, const tinyake_scheme *scheme,
                      region *owner)
{
    const network *net = &record->net;
    *out = (key_history){.record = record,
                         .chains = REGION_ARRAY(owner, key_chain, net->nodes.count),
                         .keeps_origins =
                             net->links.nodes > net->nodes.count && !scheme_takes_turns(scheme)};
}

void key_history_note_origin(key_history *self, const tinyake_node *core)
{
    const tinyake_draft *draft = tinyake_node_draft(core);
    const tinyake_party *party = tinyake_node_party(core);
    tinyake_message message;
    if (!tinyake_node_job_message(core, &message) || !draft->keyed)
        return;

    run_record *record = self->record;
    record->origins = memory_grow(record->origins, record->origin_count, sizeof(key_origin));
    key_origin *source = &record->origins[record->origin_count++];
    *source = (key_origin){.identity = party->identity, .frame = *message.frame};
    memcpy(source->ephemeral_point, party->ephemeral_point, sizeof party->ephemeral_point);
    memcpy(source->key, draft->key, sizeof source->key);
}

/* The node's keys of this stage, newest first. */
#define EACH_KEY(self, node, at)                                                                   \
    for (uint32_t at = (self)->chains[node].latest; (at) > 0;                                      \
         (at) = (self)->record->history[(at)-1].earlier)

void key_history_delete(key_history *self, uint32_t node, uint16_t peer, ticks now)
{
    if (!(self->chains[node].peers >> peer % 64 & 1))
        return;
    EACH_KEY (self, node, at) {
        stored_key *key = &self->record->history[at - 1];
        if (key->peer_id == peer && key->until == TICKS_NEVER)
            key->until = now;
    }
}

void key_history_store(key_history *self, uint32_t node, const tinyake_node *core, uint16_t peer,
                       ticks now)
{
    run_record *record = self->record;
    key_history_delete(self, node, peer, now); /* the one that it replaces, if any */

    if (record->history_count == UINT32_MAX)
        memory_exhausted();
    record->history = memory_grow(record->history, record->history_count, sizeof(stored_key));
    stored_key *key = &record->history[record->history_count++];
    *key = (stored_key){node,
                        peer,
                        tinyake_node_stage(core),
                        now,
                        TICKS_NEVER,
                        TICKS_NEVER,
                        .earlier = self->chains[node].latest};
    memcpy(key->key, tinyake_node_key(core, peer), sizeof key->key);
    self->chains[node].latest = (uint32_t)record->history_count;
    self->chains[node].peers |= UINT64_C(1) << peer % 64;
}

static void close_keys(key_history *self, uint32_t node, ticks now, bool keys_stay)
{
    EACH_KEY (self, node, at) {
        stored_key *key = &self->record->history[at - 1];
        if (key->stage_end == TICKS_NEVER)
            key->stage_end = now;
        if (!keys_stay && key->until == TICKS_NEVER)
            key->until = now;
    }
    if (!keys_stay)
        self->chains[node] = (key_chain){0};
}

void key_history_end_stage(key_history *self, uint32_t node, ticks now, bool is_last)
{
    EACH_KEY (self, node, at) {
        stored_key *key = &self->record->history[at - 1];
        key->kept = key->until == TICKS_NEVER;
    }
    close_keys(self, node, now, is_last);
}

void key_history_power_off(key_history *self, uint32_t node, ticks now)
{
    close_keys(self, node, now, false);
}

void key_history_forget(key_history *self)
{
    run_record *record = self->record;
    uint32_t *moved_to =
        memory_array(record->history_count + 1, sizeof *moved_to); /* as `latest` */
    for (uint32_t node = 0; node < record->net.nodes.count; node++)
        EACH_KEY (self, node, at)
            moved_to[at] = at;
    uint32_t kept = 0;
    for (uint32_t at = 1; at <= record->history_count; at++) {
        if (at > self->scored_count && moved_to[at] == 0)
            continue;
        stored_key *key = &record->history[kept];
        *key = record->history[at - 1];
        key->earlier = moved_to[key->earlier];
        moved_to[at] = ++kept;
    }
    for (uint32_t node = 0; node < record->net.nodes.count; node++)
        self->chains[node].latest = moved_to[self->chains[node].latest];
    record->history_count = kept;
    free(moved_to);
}

static bool holds(const tinyake_node *core, uint16_t peer, const uint8_t key[TINYAKE_KEY_MAX])
{
    const uint8_t *bytes = core ? tinyake_node_key(core, peer) : NULL;
    return bytes && memcmp(bytes, key, TINYAKE_KEY_MAX) == 0;
}

void key_history_score(key_history *self, key_history_reader *core_of, const void *context,
                       ticks now)
{
    run_record *record = self->record;
    const id_list *nodes = &record->net.nodes;
    record->scored = now;
    self->scored_count = (uint32_t)record->history_count;
    record->keys = memory_array(record->history_count, sizeof *record->keys);
    record->first_key = memory_array((size_t)nodes->count + 1, sizeof *record->first_key);
    for (uint32_t node = 0; node < nodes->count; node++) {
        const size_t first = record->key_count;
        EACH_KEY (self, node, at) {
            const stored_key *key = &record->history[at - 1];
            uint32_t peer = 0;
            if (key->until == TICKS_NEVER &&
                holds(core_of(context, node), key->peer_id, key->key) &&
                id_list_find(nodes, key->peer_id, &peer))
                record->keys[record->key_count++] = (held_key){peer, at - 1};
        }
        record_sort_keys(record->keys + first, record->key_count - first);
        record->first_key[node + 1] = record->key_count;
    }
}

static void note_working(bool *links_work, const run_record *record, uint32_t node, uint32_t peer,
                         bool works)
{
    const radio_links *links = &record->net.links;
    const radio_link *link = links_find(links, node, peer);
    if (link)
        links_work[link - links->all] = works;
}

/* As a rule, the peer's newest key is the one that it holds at the end too. But a peer that booted
 * a stage later spends its last stage with nobody left to renew the key with, and the key then
 * lapses only because the run is finite. */
static bool *find_working_keys(const run_record *record)
{
    bool *works = memory_array(record->net.links.count, sizeof *works);
    for (size_t i = 0; i < record->history_count; i++) {
        const stored_key *key = &record->history[i];
        uint32_t peer = 0;
        if (!key->kept || key->since < record->nodes[key->node].boot ||
            !id_list_find(&record->net.nodes, key->peer_id, &peer))
            continue;
        const stored_key *other = record_find_key(record, peer, key->node);
        if (other)
            note_working(works, record, peer, key->node,
                         other->lasted && memcmp(other->key, key->key, sizeof key->key) == 0);
    }
    return works;
}

static bool is_same_key(const tinyake_key *a, const tinyake_key *b)
{
    return a->held && b->held && memcmp(a->bytes, b->bytes, sizeof a->bytes) == 0;
}

static bool can_open(const tinyake_neighbor *receivers, const tinyake_neighbor *senders)
{
    const tinyake_key *used = tinyake_neighbor_data_key(senders);
    return is_same_key(used, &receivers->key) || is_same_key(used, &receivers->old_key);
}

static const tinyake_neighbor *entry_of(const tinyake_node *core, uint16_t peer)
{
    return core ? tinyake_neighbors_find(tinyake_node_neighbors(core), peer) : NULL;
}

bool keys_work(const tinyake_node *a, uint16_t a_id, const tinyake_node *b, uint16_t b_id)
{
    const tinyake_neighbor *here = entry_of(a, b_id), *there = here ? entry_of(b, a_id) : NULL;
    return there && can_open(here, there) && can_open(there, here);
}

static void read_working_keys(bool *links_work, const run_record *record, uint32_t node,
                              key_history_reader *core_of, const void *context)
{
    const id_list *nodes = &record->net.nodes;
    const tinyake_neighbors *table = tinyake_node_neighbors(core_of(context, node));
    for (size_t i = 0; i < tinyake_neighbors_total(table); i++) {
        const uint16_t id = tinyake_neighbors_at(table, i)->id;
        uint32_t peer = 0;
        if (id_list_find(nodes, id, &peer))
            note_working(
                links_work, record, node, peer,
                keys_work(core_of(context, node), nodes->ids[node], core_of(context, peer), id));
    }
}

/* For each link, whether the nodes' tables let its ends open each other's Data now. */
static bool *read_open_links(const run_record *record, key_history_reader *core_of,
                             const void *context)
{
    bool *opens = memory_array(record->net.links.count, sizeof *opens);
    for (uint32_t node = 0; node < record->net.nodes.count; node++)
        if (core_of(context, node))
            read_working_keys(opens, record, node, core_of, context);
    return opens;
}

void key_history_find_open_links(run_record *record, key_history_reader *core_of,
                                 const void *context)
{
    record->link_opens = read_open_links(record, core_of, context);
}

void key_history_confirm(key_history *self, key_history_reader *core_of, const void *context)
{
    run_record *record = self->record;
    for (size_t i = 0; !self->is_confirmed && i < record->key_count; i++) {
        stored_key *held = &record->history[record->keys[i].stored];
        const tinyake_node *core = core_of(context, held->node);
        held->lasted = holds(core, held->peer_id, held->key);
        held->confirmed = held->lasted && tinyake_node_is_confirmed(core, held->peer_id);
    }
    self->is_confirmed = true;
}

void key_history_finish(key_history *self, key_history_reader *core_of, const void *context,
                        bool tables_tell)
{
    run_record *record = self->record;
    key_history_confirm(self, core_of, context);
    record->link_works =
        tables_tell ? read_open_links(record, core_of, context) : find_working_keys(record);
}
