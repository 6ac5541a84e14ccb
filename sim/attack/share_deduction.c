/* From secrets and recorded frames to keys, under the paper's exchange. */
#include <stdlib.h>
#include <string.h>

#include "sim/attack/agreed_keys.h"
#include "sim/attack/knowledge.h"

/* Stages that a captured generator may have started, though no New1 that was heard shows it. */
typedef struct {
    tinyake_party *all;
    size_t count;
} guess_list;

/* Of a node's New1s, in order of value. */
typedef struct {
    uint64_t *all;
    size_t count;
} nonce_list;

static uint64_t nonce_at(const knowledge *known, const uint8_t *bytes)
{
    uint64_t nonce = 0;
    _Static_assert(TINYAKE_NONCE_MAX <= sizeof nonce, "a nonce fits a word");
    memcpy(&nonce, bytes, known->config->scheme->nonce_size);
    return nonce;
}

static int by_value(const void *left, const void *right)
{
    const uint64_t *a = left, *b = right;
    return (*a > *b) - (*a < *b);
}

static nonce_list find_nonces(const knowledge *known, uint16_t id)
{
    nonce_list found = {0};
    for (size_t i = 0; i < known->heard_count; i++)
        if (known->heard[i].source == id && known->heard[i].type == TINYAKE_NEW1) {
            found.all = memory_grow(found.all, found.count, sizeof *found.all);
            found.all[found.count++] = nonce_at(known, known->heard[i].payload);
        }
    if (found.all)
        qsort(found.all, found.count, sizeof *found.all, by_value);
    return found;
}

static bool was_heard(const knowledge *known, const nonce_list *nonces, const tinyake_party *party)
{
    const uint64_t nonce = nonce_at(known, party->nonce);
    return nonces->all && bsearch(&nonce, nonces->all, nonces->count, sizeof nonce, by_value);
}

/* Any draw after the capture may have started a stage, however many draws false frames or reboots
 * have caused. Attackers could search without end, so the search goes as far as the node did.
 *
 * Under tinyake a key needs two shares. There a draw is only a guess unless a New1 bears its nonce,
 * and two guesses make no key. */
static void follow_generator(knowledge *known, guess_list *guesses, const owned_identity *captured)
{
    const tinyake_scheme *scheme = known->config->scheme;
    const nonce_list nonces = find_nonces(known, captured->identity.id);

    for (generator ahead = captured->secrets; ahead.steps < captured->running->steps;) {
        generator trial = ahead;
        tinyake_party party = {.identity = &captured->identity,
                               .crypto = known->crypto,
                               .random = generator_interface(&trial)};
        tinyake_party_renew(&party, scheme);
        if (known->scheme->descriptor->keys != TINYAKE_KEYS_TWO_SHARES ||
            was_heard(known, &nonces, &party)) {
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
    free(nonces.all);
}

typedef struct {
    uint32_t pair; /* the lower id, then the higher */
    bool from_lower, guessed;
    uint8_t bytes[TINYAKE_KEY_MAX];
} share;

typedef struct {
    share *all;
    size_t count;
} share_list;

static share share_between(uint16_t from, uint16_t to)
{
    return (share){.pair = from < to ? (uint32_t)from << 16 | to : (uint32_t)to << 16 | from,
                   .from_lower = from < to};
}

static void add_share(share_list *list, share added)
{
    list->all = memory_grow(list->all, list->count, sizeof added);
    list->all[list->count++] = added;
}

static void derive_share(share_list *list, const tinyake_party *party, uint16_t to, bool guessed)
{
    uint8_t bytes[TINYAKE_MAC_MAX];
    tinyake_party_share(bytes, party, to);
    share derived = share_between(party->identity->id, to);
    derived.guessed = guessed;
    memcpy(derived.bytes, bytes, tinyake_key_size(party->crypto.suite));
    add_share(list, derived);
}

static bool decrypt_share(share *out, const knowledge *known, const tinyake_identity *receiver,
                          const tinyake_frame *frame)
{
    const tinyake_crypto *crypto = &known->crypto;
    *out = share_between(frame->source, receiver->id);
    return frame->type == TINYAKE_NEW2 &&
           crypto->ops->decrypt(crypto->backend, out->bytes, tinyake_key_size(crypto->suite),
                                &receiver->private_key, frame->payload);
}

static share_list gather_shares(const knowledge *known)
{
    share_list list = {0};
    for (const owned_party *owned = known->parties; owned; owned = owned->next)
        for (size_t i = 0; i < known->voice_count; i++)
            derive_share(&list, &owned->party, known->voices[i], false);

    share opened;
    for (const owned_identity *owned = known->identities; owned; owned = owned->next)
        for (size_t i = 0; i < known->heard_count; i++)
            if (known->heard[i].destination == owned->identity.id &&
                decrypt_share(&opened, known, &owned->identity, &known->heard[i]))
                add_share(&list, opened);
    return list;
}

static int by_direction(const void *left, const void *right)
{
    const share *a = left, *b = right;
    return a->pair != b->pair ? (a->pair > b->pair ? 1 : -1) : a->from_lower - b->from_lower;
}

static int by_bytes(const void *left, const void *right)
{
    const share *a = left, *b = right;
    int order = by_direction(a, b);
    if (order == 0)
        order = memcmp(a->bytes, b->bytes, sizeof a->bytes);
    return order != 0 ? order : a->guessed - b->guessed;
}

/* Adds each share that the receiver of a known one is guessed to have sent back, and sorts all. */
static void add_guessed(share_list *shares, const guess_list *guesses)
{
    const size_t count = shares->count;
    qsort(shares->all, count, sizeof *shares->all, by_bytes);
    for (size_t i = 0; i < count; i++) {
        const share received = shares->all[i];
        if (i > 0 && by_direction(&received, &shares->all[i - 1]) == 0)
            continue;
        const uint16_t lower = (uint16_t)(received.pair >> 16), higher = (uint16_t)received.pair;
        for (size_t j = 0; j < guesses->count; j++)
            if (guesses->all[j].identity->id == (received.from_lower ? higher : lower))
                derive_share(shares, &guesses->all[j], received.from_lower ? lower : higher, true);
    }
    qsort(shares->all, shares->count, sizeof *shares->all, by_bytes);
}

static bool holds(const share_list *shares, share wanted, bool guessed)
{
    wanted.guessed = guessed;
    return bsearch(&wanted, shares->all, shares->count, sizeof wanted, by_bytes);
}

/* Whether both shares of this key are in the list, and one of them is more than a guess. */
static bool holds_both(const knowledge *known, const share_list *shares, const key_origin *source)
{
    share sent = share_between(source->identity->id, source->frame.source), received;
    if (!bsearch(&sent, shares->all, shares->count, sizeof sent, by_direction) ||
        !decrypt_share(&received, known, source->identity, &source->frame))
        return false;
    for (size_t i = 0; i < tinyake_key_size(known->crypto.suite); i++)
        sent.bytes[i] = source->key[i] ^ received.bytes[i];
    if (holds(shares, sent, false))
        return holds(shares, received, false) || holds(shares, received, true);
    return holds(shares, sent, true) && holds(shares, received, false);
}

static void deduce_transported_keys(knowledge *known, const guess_list *guesses,
                                    const run_record *record)
{
    share_list shares = gather_shares(known);
    if (known->scheme->descriptor->keys == TINYAKE_KEYS_ONE_SHARE) {
        for (size_t i = 0; i < shares.count; i++)
            knowledge_add_key(known, shares.all[i].bytes, false);
    } else if (shares.all) {
        add_guessed(&shares, guesses);
        for (size_t i = 0; i < record->origin_count; i++)
            if (holds_both(known, &shares, &record->origins[i]))
                knowledge_add_key(known, record->origins[i].key, false);
    }
    free(shares.all);
}

void deduce_keys_of_shares(knowledge *known, const run_record *record)
{
    const tinyake_key_source source = known->scheme->descriptor->keys;
    guess_list guesses = {0};
    for (const owned_identity *owned = known->identities; owned; owned = owned->next)
        if (owned->captured && known->heard_count > 0)
            follow_generator(known, &guesses, owned);
    if (source == TINYAKE_KEYS_AGREED)
        deduce_agreed_keys(known, record);
    else if (source != TINYAKE_KEYS_UNKNOWN)
        deduce_transported_keys(known, &guesses, record);
    free(guesses.all);
}
