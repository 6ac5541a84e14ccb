/* From secrets and recorded messages to keys, for a scheme in turns. The scheme says what its
 * long-term secrets open. What a captured node goes on to compute is found by doing the same. */
#include <stdlib.h>
#include <string.h>

#include "sim/attack/conversation.h"
#include "sim/attack/knowledge.h"

static void skip_to(generator *secrets, uint64_t steps)
{
    const tinyake_random random = generator_interface(secrets);
    for (uint8_t skipped; secrets->steps < steps;)
        random.fill(random.state, &skipped, 1);
}

/* Does a captured node's jobs over again, as far as the attackers have their messages. */
static void follow_node(knowledge *known, const owned_identity *captured)
{
    generator secrets = captured->secrets;
    tinyake_party party = captured->party;
    conversation *conversations = NULL;
    for (const captured_state *each = captured->states; each; each = each->next)
        conversation_resume(conversation_with(&conversations, known, each->peer), known,
                            each->bytes);

    for (size_t i = captured->first_job; i < captured->jobs->count; i++) {
        const logged_job *job = &captured->jobs->jobs[i];
        const recorded_message message = {job->peer, captured->identity.id, job->type, job->bytes,
                                          job->size};
        skip_to(&secrets, job->steps);
        generator trial = secrets;
        party.random = generator_interface(&trial);
        if (job->renews)
            tinyake_party_renew(&party, known->config->scheme);
        else if (recording_holds(&known->recorded, &message))
            conversation_read(conversation_with(&conversations, known, job->peer), known, &party,
                              &message);
    }
}

/* A message between two nodes, with the responder's hello as it was then. */
typedef struct {
    uint16_t ids[2]; /* by tinyake_role */
    size_t place;    /* among all that were heard */
    const recorded_message *message, *hello;
} pair_message;

static int by_pair_and_time(const void *left, const void *right)
{
    const pair_message *a = left, *b = right;
    if (a->ids[0] != b->ids[0] || a->ids[1] != b->ids[1])
        return a->ids[0] != b->ids[0] ? a->ids[0] - b->ids[0] : a->ids[1] - b->ids[1];
    return (a->place > b->place) - (a->place < b->place);
}

static size_t sort_by_pair(pair_message *out, const recording *recorded)
{
    const recorded_message **hellos = memory_array(UINT16_MAX + 1, sizeof(const void *));
    size_t count = 0;
    for (size_t i = 0; i < recorded->heard_count; i++) {
        const recorded_message *message = recorded->heard[i];
        const uint16_t from = message->source, to = message->destination;
        const uint16_t initiator = from < to ? from : to, responder = from < to ? to : from;
        if (message->type == TINYAKE_HELLO)
            hellos[from] = message;
        else
            out[count++] = (pair_message){{initiator, responder}, i, message, hellos[responder]};
    }
    free((void *)hellos);
    qsort(out, count, sizeof *out, by_pair_and_time);
    return count;
}

static void list_captured(tinyake_evidence *out, knowledge *known)
{
    size_t count = 0;
    for (const owned_identity *owned = known->identities; owned; owned = owned->next)
        count += owned->captured;
    const tinyake_party **captured = REGION_ARRAY(&known->memory, const tinyake_party *, count);
    for (const owned_identity *owned = known->identities; owned; owned = owned->next)
        if (owned->captured)
            captured[out->captured_count++] = &owned->party;
    out->captured = captured;
}

static void name_pair(tinyake_evidence *evidence, const uint16_t ids[2])
{
    for (size_t role = 0; role < 2; role++) {
        evidence->ids[role] = ids[role];
        evidence->parties[role] = NULL;
        for (size_t i = 0; i < evidence->captured_count; i++)
            if (evidence->captured[i]->identity->id == ids[role])
                evidence->parties[role] = evidence->captured[i];
    }
}

/* Asks the scheme after each message that changes what is recorded of a pair. */
static void open_recordings(knowledge *known)
{
    const uint8_t *messages[1 + TINYAKE_TURNS_MAX];
    size_t sizes[1 + TINYAKE_TURNS_MAX];
    tinyake_evidence evidence = {.crypto = known->crypto,
                                 .options = &known->scheme->options,
                                 .messages = messages,
                                 .sizes = sizes};
    list_captured(&evidence, known);
    pair_message *sorted = memory_array(known->recorded.heard_count, sizeof *sorted);
    const size_t count = sort_by_pair(sorted, &known->recorded);

    for (const pair_message *each = sorted; each < sorted + count; each++) {
        if (each == sorted || memcmp(each->ids, each[-1].ids, sizeof each->ids) != 0) {
            memset((void *)messages, 0, sizeof messages);
            memset(sizes, 0, sizeof sizes);
            name_pair(&evidence, each->ids);
        }
        const size_t number = (size_t)each->message->type - TINYAKE_HELLO;
        if (messages[number] == each->message->bytes)
            continue;
        messages[number] = each->message->bytes;
        sizes[number] = each->message->size;
        if (each->hello && (number == 1 || !messages[0])) {
            messages[0] = each->hello->bytes;
            sizes[0] = each->hello->size;
        }
        uint8_t key[TINYAKE_KEY_MAX] = {0};
        if (known->scheme->descriptor->deduce(key, &evidence))
            knowledge_add_key(known, key, false);
    }
    free(sorted);
}

void deduce_keys_of_turns(knowledge *known)
{
    for (const owned_identity *owned = known->identities; owned; owned = owned->next)
        if (owned->captured)
            follow_node(known, owned);
    if (known->scheme->descriptor->keys == TINYAKE_KEYS_DEDUCED)
        open_recordings(known);
}
