/* Records frames, and reads captured motes. */
#include "sim/attack/knowledge.h"

#include <stdlib.h>
#include <string.h>

#include "sim/schemes/registry.h"

struct voice {
    bool listed;
    size_t new1; /* one more than its place in `heard` */
};

static bool believe(void *backend, const tinyake_point *signer, const uint8_t *message, size_t size,
                    const uint8_t *signature)
{
    (void)backend, (void)signer, (void)message, (void)size, (void)signature;
    return true;
}

static bool believe_rsa(void *backend, const tinyake_rsa_public_key *signer, const uint8_t *message,
                        size_t size, const uint8_t signature[TINYAKE_RSA_SIZE])
{
    (void)backend, (void)signer, (void)message, (void)size, (void)signature;
    return true;
}

void knowledge_open(knowledge *out, const motes_setup *victims, tinyake_crypto crypto,
                    generator own_secrets)
{
    const tinyake_scheme *scheme = victims->config.scheme;
    *out = (knowledge){
        .scheme = &victims->scheme,
        .config = &victims->config,
        .state_size = tinyake_exchange_of(scheme)
                          ->needs(scheme, crypto.suite, &victims->scheme.options)
                          .state_size,
        .crypto = crypto,
        .credulous = *crypto.ops,
        .own_secrets = own_secrets,
    };
    out->credulous.verify_certificate = believe;
    if (tinyake_is_extended(&crypto)) {
        out->credulous_extended = *crypto.ops->extended;
        out->credulous_extended.rsa_verify_certificate = believe_rsa;
        out->credulous.extended = &out->credulous_extended;
    }
    out->crypto.ops = &out->credulous;
    out->by_id = region_sparse_array(&out->memory, UINT16_MAX + 1, sizeof(struct voice));
}

void knowledge_free(knowledge *self)
{
    recording_free(&self->recorded);
    free(self->heard);
    free(self->voices);
    free(self->keys);
    region_free(&self->memory);
}

static struct voice *note_voice(knowledge *self, uint16_t id)
{
    struct voice *voice = &self->by_id[id];
    if (!voice->listed) {
        voice->listed = true;
        self->voices = memory_grow(self->voices, self->voice_count, sizeof *self->voices);
        self->voices[self->voice_count++] = id;
    }
    return voice;
}

void knowledge_hear(knowledge *self, const tinyake_frame *frame)
{
    self->completed = NULL;
    if (frame->type == TINYAKE_DATA || tinyake_is_packet(frame))
        return;

    struct voice *sender = note_voice(self, frame->source);
    if (scheme_takes_turns(self->config->scheme)) {
        self->completed = recording_hear(&self->recorded, frame);
        return;
    }
    if (sender->new1 > 0 && tinyake_frame_equal(frame, &self->heard[sender->new1 - 1]))
        return;
    self->heard = memory_grow(self->heard, self->heard_count, sizeof *frame);
    self->heard[self->heard_count++] = *frame;
    if (frame->type == TINYAKE_NEW1)
        sender->new1 = self->heard_count;
}

const tinyake_frame *knowledge_new1_of(const knowledge *self, uint16_t id)
{
    return self->by_id[id].new1 > 0 ? &self->heard[self->by_id[id].new1 - 1] : NULL;
}

bool knowledge_knows_of(const knowledge *self, uint16_t id)
{
    return self->by_id[id].listed;
}

owned_identity *knowledge_add_identity(knowledge *self, const tinyake_identity *identity)
{
    owned_identity *owned = REGION_ARRAY(&self->memory, owned_identity, 1);
    *owned = (owned_identity){.next = self->identities, .identity = *identity};
    owned->party = (tinyake_party){
        .identity = &owned->identity, .crypto = self->crypto, .options = &self->scheme->options};
    return self->identities = owned;
}

tinyake_party *knowledge_add_party(knowledge *self, const tinyake_party *party)
{
    owned_party *owned = REGION_ARRAY(&self->memory, owned_party, 1);
    *owned = (owned_party){self->parties, *party};
    owned->party.crypto = self->crypto;
    owned->party.random = generator_interface(&self->own_secrets);
    owned->party.roster = NULL;
    self->parties = owned;
    return &owned->party;
}

static bool is_wiped(const void *memory, size_t size)
{
    for (const uint8_t *byte = memory; size > 0; size--)
        if (*byte++ != 0)
            return false;
    return true;
}

void knowledge_add_key(knowledge *self, const uint8_t *key, bool only_in_service)
{
    known_key known = {.only_in_service = only_in_service};
    memcpy(known.key, key, tinyake_key_size(self->crypto.suite));
    if (is_wiped(known.key, sizeof known.key))
        return;
    self->keys = memory_grow(self->keys, self->key_count, sizeof known);
    self->keys[self->key_count++] = known;
}

static void read_entry(knowledge *self, const tinyake_neighbor *entry, bool in_use)
{
    knowledge_add_key(self, entry->key.bytes, in_use && entry->key.held);
    knowledge_add_key(self, entry->old_key.bytes, in_use && entry->old_key.held);
}

static void copy_state(knowledge *self, owned_identity *owned, uint16_t peer, const void *bytes)
{
    captured_state **last = &owned->states;
    while (*last)
        last = &(*last)->next;
    *last = REGION_ARRAY(&self->memory, captured_state, 1);
    (*last)->peer = peer;
    (*last)->bytes =
        memcpy(REGION_ARRAY(&self->memory, char, self->state_size), bytes, self->state_size);
}

/* The running job's state comes last, as it is about to replace its peer's. */
static void read_workspace(knowledge *self, owned_identity *owned, const tinyake_node *core)
{
    const tinyake_neighbors *table = tinyake_node_neighbors(core);
    for (const tinyake_neighbor *at = table->entries; at < table->entries + table->count; at++)
        if (at->registered)
            copy_state(self, owned, at->id, tinyake_node_peer_state(core, at));
    const tinyake_neighbor *drafted = &tinyake_node_draft(core)->peer;
    if (tinyake_node_peer_state(core, drafted))
        copy_state(self, owned, drafted->id, tinyake_node_peer_state(core, drafted));

    const tinyake_party *party = tinyake_node_party(core);
    memcpy(owned->party.nonce, party->nonce, sizeof party->nonce);
    memcpy(owned->party.ephemeral_point, party->ephemeral_point, sizeof party->ephemeral_point);
    owned->party.secret = party->secret;
}

/* Whatever the core has failed to wipe is read too. */
void knowledge_capture(knowledge *self, mote_memory memory)
{
    owned_identity *owned = knowledge_add_identity(self, memory.identity);
    note_voice(self, memory.identity->id);
    owned->captured = true;
    owned->secrets = *memory.secrets;
    owned->running = memory.secrets;
    owned->party.material = memory.material;
    owned->jobs = memory.jobs;
    owned->first_job = memory.jobs ? memory.jobs->count : 0;

    const tinyake_node *core = memory.core;
    if (!core)
        return;
    const tinyake_neighbors *table = tinyake_node_neighbors(core);
    const tinyake_party *party = tinyake_node_party(core);
    const bool is_working = tinyake_node_job(core) != TINYAKE_JOB_NONE;
    for (uint16_t i = 0; i < table->capacity; i++)
        read_entry(self, &table->entries[i], i < table->count);
    if (table->guest)
        read_entry(self, table->guest, true);
    read_entry(self, &tinyake_node_draft(core)->peer, is_working);
    knowledge_add_key(self, tinyake_node_draft(core)->key, is_working);
    if (scheme_takes_turns(self->config->scheme))
        read_workspace(self, owned, core);
    else if (!is_wiped(&party->secret, sizeof party->secret))
        knowledge_add_party(self, party)->identity = &owned->identity;
}

/* Of equal bytes, one that was computed comes first. */
static int by_bytes(const void *left, const void *right)
{
    const known_key *a = left, *b = right;
    const int order = memcmp(a->key, b->key, sizeof a->key);
    return order != 0 ? order : a->only_in_service - b->only_in_service;
}

void knowledge_sort_keys(knowledge *self)
{
    if (!self->keys)
        return;
    qsort(self->keys, self->key_count, sizeof *self->keys, by_bytes);
    size_t kept = 1;
    for (size_t i = 1; i < self->key_count; i++)
        if (memcmp(self->keys[i].key, self->keys[kept - 1].key, TINYAKE_KEY_MAX) != 0)
            self->keys[kept++] = self->keys[i];
    self->key_count = kept;
}
