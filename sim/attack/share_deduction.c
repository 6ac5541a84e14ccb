/* From secrets and recorded frames to keys, under the paper's exchange. */
#include <stdlib.h>
#include <string.h>

#include "sim/attack/knowledge.h"

/* Stages that a captured generator may have started, though no New1 that was heard shows it. */
typedef struct {
    tinyake_party *all;
    size_t count;
} guess_list;

/* The places in `heard` of a node's New1s. */
typedef struct {
    size_t *all;
    size_t count;
} place_list;

static place_list find_new1s(const knowledge *known, uint16_t id)
{
    place_list found = {0};
    for (size_t i = 0; i < known->heard_count; i++)
        if (known->heard[i].source == id && known->heard[i].type == TINYAKE_NEW1) {
            found.all = memory_grow(found.all, found.count, sizeof *found.all);
            found.all[found.count++] = i;
        }
    return found;
}

static bool was_heard(const knowledge *known, const place_list *new1s, const tinyake_party *party)
{
    for (size_t i = 0; i < new1s->count; i++)
        if (memcmp(known->heard[new1s->all[i]].payload, party->nonce,
                   known->config->scheme->nonce_size) == 0)
            return true;
    return false;
}

/* Any draw after the capture may have started a stage, however many draws false frames or reboots
 * have caused. Attackers could search without end, so the search goes as far as the node did.
 *
 * Under tinyake a key needs two shares, and pairing every draw of one captured node with every draw
 * of another would take too long. So there a draw is only a guess unless a New1 bears its nonce. */
static void follow_generator(knowledge *known, guess_list *guesses, const owned_identity *captured)
{
    const tinyake_scheme *scheme = known->config->scheme;
    const place_list new1s = find_new1s(known, captured->identity.id);

    for (generator ahead = captured->secrets; ahead.steps < captured->running->steps;) {
        generator trial = ahead;
        tinyake_party party = {.identity = &captured->identity,
                               .crypto = known->crypto,
                               .random = generator_interface(&trial)};
        tinyake_party_renew(&party, scheme);
        if (known->scheme->descriptor->keys != TINYAKE_KEYS_TWO_SHARES ||
            was_heard(known, &new1s, &party)) {
            knowledge_add_party(known, &party);
        } else {
            guesses->all = memory_grow(guesses->all, guesses->count, sizeof party);
            party.random = (tinyake_random){0};
            guesses->all[guesses->count++] = party;
        }

        uint8_t skipped;
        const tinyake_random step = generator_interface(&ahead);
        step.fill(step.state, &skipped, 1);
    }
    free(new1s.all);
}

static void agree_with(knowledge *known, const tinyake_party *party, const tinyake_frame *frame)
{
    tinyake_draft draft = {.peer.id = frame->source};
    known->scheme->descriptor->agree(&draft, party, frame);
    if (draft.keyed)
        knowledge_add_key(known, draft.key, false);
}

static void deduce_agreed_keys(knowledge *known)
{
    for (const owned_party *owned = known->parties; owned; owned = owned->next)
        for (size_t i = 0; i < known->heard_count; i++)
            agree_with(known, &owned->party, &known->heard[i]);
}

typedef struct {
    uint32_t pair; /* the lower id, then the higher */
    bool from_lower;
    uint8_t bytes[TINYAKE_MAC_MAX];
} share;

typedef struct {
    share *all;
    size_t count;
} share_list;

static share *add_share(share_list *list, uint16_t from, uint16_t to)
{
    list->all = memory_grow(list->all, list->count, sizeof *list->all);
    list->all[list->count] = (share){
        .pair = from < to ? (uint32_t)from << 16 | to : (uint32_t)to << 16 | from,
        .from_lower = from < to,
    };
    return &list->all[list->count++];
}

static share_list gather_shares(const knowledge *known)
{
    const tinyake_crypto *crypto = &known->crypto;
    share_list list = {0};
    for (const owned_party *owned = known->parties; owned; owned = owned->next)
        for (size_t i = 0; i < known->voice_count; i++)
            tinyake_party_share(
                add_share(&list, owned->party.identity->id, known->voices[i])->bytes, &owned->party,
                known->voices[i]);

    for (const owned_identity *owned = known->identities; owned; owned = owned->next)
        for (size_t i = 0; i < known->heard_count; i++) {
            const tinyake_frame *frame = &known->heard[i];
            if (frame->type == TINYAKE_NEW2 && frame->destination == owned->identity.id &&
                !crypto->ops->decrypt(
                    crypto->backend, add_share(&list, frame->source, frame->destination)->bytes,
                    tinyake_key_size(crypto->suite), &owned->identity.private_key, frame->payload))
                list.count--;
        }
    return list;
}

static int by_pair(const void *left, const void *right)
{
    const share *a = left, *b = right;
    if (a->pair != b->pair)
        return a->pair > b->pair ? 1 : -1;
    return a->from_lower != b->from_lower ? a->from_lower - b->from_lower
                                          : memcmp(a->bytes, b->bytes, sizeof a->bytes);
}

/* A flood makes a node send one share under many encryptions. */
static void sort_and_drop_copies(share_list *list)
{
    qsort(list->all, list->count, sizeof *list->all, by_pair);
    size_t kept = 1;
    for (size_t i = 1; i < list->count; i++)
        if (by_pair(&list->all[i], &list->all[kept - 1]) != 0)
            list->all[kept++] = list->all[i];
    list->count = kept;
}

static void add_combined(knowledge *known, const share *a, const share *b)
{
    uint8_t key[TINYAKE_KEY_MAX];
    for (size_t i = 0; i < sizeof key; i++)
        key[i] = a->bytes[i] ^ b->bytes[i];
    knowledge_add_key(known, key, false);
}

/* Pairs a share with each share that its receiver is guessed to have sent back. */
static void add_guessed(knowledge *known, const guess_list *guesses, const share *received)
{
    const uint16_t lower = (uint16_t)(received->pair >> 16), higher = (uint16_t)received->pair;
    for (size_t i = 0; i < guesses->count; i++) {
        if (guesses->all[i].identity->id != (received->from_lower ? higher : lower))
            continue;
        share own;
        tinyake_party_share(own.bytes, &guesses->all[i], received->from_lower ? lower : higher);
        add_combined(known, received, &own);
    }
}

static void deduce_transported_keys(knowledge *known, const guess_list *guesses)
{
    share_list shares = gather_shares(known);
    if (shares.count > 0)
        sort_and_drop_copies(&shares);

    for (size_t i = 0; i < shares.count; i++) {
        const share *a = &shares.all[i], *end = shares.all + shares.count;
        if (known->scheme->descriptor->keys == TINYAKE_KEYS_ONE_SHARE) {
            knowledge_add_key(known, a->bytes, false);
            continue;
        }
        for (const share *b = a + 1; b < end && b->pair == a->pair; b++)
            if (a->from_lower != b->from_lower)
                add_combined(known, a, b);
        add_guessed(known, guesses, a);
    }
    free(shares.all);
}

void deduce_keys_of_shares(knowledge *known)
{
    const tinyake_key_source source = known->scheme->descriptor->keys;
    guess_list guesses = {0};
    for (const owned_identity *owned = known->identities; owned; owned = owned->next)
        if (owned->captured && known->heard_count > 0)
            follow_generator(known, &guesses, owned);
    if (source == TINYAKE_KEYS_AGREED)
        deduce_agreed_keys(known);
    else if (source != TINYAKE_KEYS_UNKNOWN)
        deduce_transported_keys(known, &guesses);
    free(guesses.all);
}
