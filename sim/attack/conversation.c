/* Stands in for a node towards the exchange. It never keeps a key, so it will always start again.
 */
#include "sim/attack/conversation.h"

#include <stdlib.h>
#include <string.h>

struct conversation {
    conversation *next;
    tinyake_neighbor peer;
    void *state;
};

conversation *conversation_with(conversation **list, knowledge *known, uint16_t peer)
{
    conversation *found = *list;
    while (found && found->peer.id != peer)
        found = found->next;
    if (found)
        return found;
    found = REGION_ARRAY(&known->memory, conversation, 1);
    *found =
        (conversation){*list, {.id = peer}, REGION_ARRAY(&known->memory, char, known->state_size)};
    return *list = found;
}

void conversation_resume(conversation *self, const knowledge *known, const void *state)
{
    memcpy(self->state, state, known->state_size);
    self->peer.registered = true;
}

static tinyake_pair pair_of(conversation *self, const knowledge *known, const tinyake_party *party)
{
    return (tinyake_pair){known->config->scheme, party, &self->peer, self->state};
}

static bool leads_to_work(const tinyake_pair *pair, const tinyake_message *message)
{
    const tinyake_exchange *exchange = pair->scheme->exchange;
    return exchange->screen(pair, message) == TINYAKE_OK &&
           exchange->react(pair, message) == TINYAKE_WORK;
}

bool conversation_read(conversation *self, knowledge *known, const tinyake_party *party,
                       const recorded_message *message)
{
    const tinyake_frame addresses = {.source = message->source, .destination = party->identity->id};
    const tinyake_message shown = {&addresses, message->bytes, message->size, message->type, 0};
    tinyake_pair pair = pair_of(self, known, party), stranger = pair;
    stranger.peer = NULL;
    if (!leads_to_work(&stranger, &shown) && !leads_to_work(&pair, &shown))
        return false;

    tinyake_draft draft = {.peer = self->peer};
    pair.state = memcpy(memory_array(1, known->state_size), self->state, known->state_size);
    const bool verified = pair.scheme->exchange->work(&draft, &pair, &shown);
    if (verified)
        conversation_resume(self, known, pair.state);
    if (verified && draft.keyed)
        knowledge_add_key(known, draft.key, false);
    free(pair.state);
    return verified && draft.replies;
}

recorded_message conversation_hello(uint8_t bytes[TINYAKE_MESSAGE_MAX], const knowledge *known,
                                    const tinyake_party *party, uint16_t destination)
{
    const tinyake_pair pair = {.scheme = known->config->scheme, .self = party};
    recorded_message hello = {party->identity->id, destination, TINYAKE_HELLO, bytes, 0};
    pair.scheme->exchange->write(bytes, &hello.size, &pair, TINYAKE_HELLO);
    return hello;
}

bool conversation_answer(recorded_message *out, uint8_t bytes[TINYAKE_MESSAGE_MAX],
                         conversation *self, const knowledge *known, const tinyake_party *party,
                         uint8_t previous)
{
    const tinyake_pair pair = pair_of(self, known, party);
    const tinyake_exchange *exchange = pair.scheme->exchange;
    *out = (recorded_message){party->identity->id, self->peer.id, exchange->answer(&pair, previous),
                              bytes, 0};
    return out->type != 0 && exchange->write(bytes, &out->size, &pair, out->type);
}
