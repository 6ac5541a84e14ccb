/* What attackers send under a scheme in turns. They know nothing of its messages: they run its own
 * code with the credentials that they have, and see how far that gets. Each kind has the powers
 * that it has in share_tactics.c, where a New1 is the opening. */
#include <string.h>

#include "sim/attack/conversation.h"
#include "sim/attack/tactics.h"

enum {
    FRESHNESS_TRIALS = 5, /* a random byte is the same in all of them once in 2^32 times */
};

static void plan_message(attacker *self, const recorded_message *message, ticks now)
{
    tinyake_frame frame = {.source = message->source, .destination = message->destination};
    size_t offset = 0;
    recording_add_own(&self->known->recorded, message);
    self->serial++;
    do {
        offset = tinyake_message_cut(&frame, message->type, self->serial, message->bytes,
                                     message->size, offset);
        tactics_plan(self, &frame, now);
    } while (offset < message->size);
}

/* Null if the initiator would need a hello that has not been heard. */
static const recorded_message *hello_of(recorded_message *empty, const knowledge *known,
                                        uint16_t id)
{
    const tinyake_turns *turns = known->config->scheme->turns;
    *empty = (recorded_message){id, TINYAKE_BROADCAST, TINYAKE_HELLO, (const uint8_t *)"", 0};
    return turns->size(0, known->crypto.suite, &known->scheme->options) == 0
               ? empty
               : recording_opening_of(&known->recorded, id, TINYAKE_HELLO);
}

/* Writes an opening like this one, as in a new stage, and keeps nothing of the handshake. */
static bool draw_opening(recorded_message *out, uint8_t bytes[TINYAKE_MESSAGE_MAX], attacker *self,
                         const recorded_message *like)
{
    knowledge *known = self->known;
    tinyake_party party = *tactics_made_up(self, like->source)->party;
    tinyake_party_renew(&party, known->config->scheme);
    if (like->type == TINYAKE_HELLO) {
        *out = conversation_hello(bytes, known, &party, like->destination);
        return true;
    }
    recorded_message empty;
    const recorded_message *hello = hello_of(&empty, known, like->destination);
    conversation *none = NULL, *talk = conversation_with(&none, known, like->destination);
    return hello && conversation_read(talk, known, &party, hello) &&
           conversation_answer(out, bytes, talk, known, &party, 0);
}

/* The bytes in which its own openings differ from each other: nonces, ephemeral keys, and what is
 * computed from them. The others are credentials. Null if it cannot write one. */
static const bool *fresh_bytes(attacker *self, const recorded_message *like)
{
    const bool **found = &self->fresh[like->type - TINYAKE_HELLO];
    uint8_t first[TINYAKE_MESSAGE_MAX] = {0}, other[TINYAKE_MESSAGE_MAX];
    recorded_message drawn;
    if (*found || !draw_opening(&drawn, first, self, like))
        return *found;

    bool *fresh = REGION_ARRAY(&self->known->memory, bool, TINYAKE_MESSAGE_MAX);
    for (size_t trial = 1; trial < FRESHNESS_TRIALS && draw_opening(&drawn, other, self, like);
         trial++)
        for (size_t i = 0; i < drawn.size; i++)
            fresh[i] |= first[i] != other[i];
    return *found = fresh;
}

/* Sends an opening of its own with the credentials of the node that it names, if that node has been
 * heard to send one. Any other message goes as it is. */
static void plan_disguised(attacker *self, const recorded_message *own, ticks now)
{
    const recorded_message *genuine =
        own->type <= FIRST_MESSAGE
            ? recording_opening_of(&self->known->recorded, own->source, own->type)
            : NULL;
    const bool *fresh = genuine && genuine->size == own->size ? fresh_bytes(self, own) : NULL;
    uint8_t bytes[TINYAKE_MESSAGE_MAX];
    recorded_message disguised = *own;
    for (size_t i = 0; i < own->size; i++)
        bytes[i] = !fresh || fresh[i] ? own->bytes[i] : genuine->bytes[i];
    disguised.bytes = bytes;
    plan_message(self, &disguised, now);
}

static void plan_as_alias(attacker *self, const recorded_message *own, ticks now)
{
    const attack_kind kind = self->setup->kind;
    (kind == ATTACK_IMPERSONATE || kind == ATTACK_FLOOD ? plan_disguised : plan_message)(self, own,
                                                                                         now);
}

static void reply(attacker *self, false_identity *alias, const recorded_message *heard, ticks now)
{
    knowledge *known = self->known;
    conversation *talk = conversation_with(&alias->conversations, known, heard->source);
    if (!conversation_read(talk, known, alias->party, heard))
        return;
    uint8_t bytes[TINYAKE_MESSAGE_MAX];
    recorded_message answer = {0};
    while (conversation_answer(&answer, bytes, talk, known, alias->party, answer.type))
        plan_as_alias(self, &answer, now);
}

static void plan_hello(attacker *self, const false_identity *alias, uint16_t destination, ticks now)
{
    uint8_t bytes[TINYAKE_MESSAGE_MAX];
    const recorded_message hello =
        conversation_hello(bytes, self->known, alias->party, destination);
    plan_as_alias(self, &hello, now);
}

/* Begins a handshake with the victim, or has the victim begin one. */
static void pose(attacker *self, false_identity *alias, uint16_t victim, ticks now)
{
    recorded_message empty;
    const recorded_message *hello = hello_of(&empty, self->known, victim);
    if (tinyake_role_of(alias->party->identity->id, victim) == TINYAKE_RESPONDER)
        plan_hello(self, alias, victim, now);
    else if (hello)
        reply(self, alias, hello, now);
}

/* Repeats a node's opening with other fresh bytes, or unchanged if it cannot write any. */
static void plan_another_nonce(attacker *self, const recorded_message *opening, ticks now)
{
    uint8_t bytes[TINYAKE_MESSAGE_MAX];
    recorded_message own;
    if (draw_opening(&own, bytes, self, opening))
        plan_disguised(self, &own, now);
    else
        plan_message(self, opening, now);
}

static void hear_broadcast(attacker *self, uint16_t victim, ticks now)
{
    false_identity *aliases[ALIASES_MAX];
    const size_t count = tactics_choose(aliases, self, victim);
    for (size_t i = 0; i < count; i++)
        pose(self, aliases[i], victim, now);
    if (self->setup->kind == ATTACK_MITM)
        plan_hello(self, tactics_made_up(self, victim), TINYAKE_BROADCAST, now);
}

/* A man in the middle answers every message in its receiver's name, and begins a handshake of its
 * own with each responder. The others that pose as a node answer what is sent to that node. */
static void hear(attacker *self, const tinyake_frame *frame, ticks now)
{
    const attack_kind kind = self->setup->kind;
    const recorded_message *heard = self->known->completed;
    if (!heard || kind == ATTACK_FLOOD)
        return;
    if ((kind == ATTACK_NONCE_SWAP || kind == ATTACK_MITM) && heard->type <= FIRST_MESSAGE &&
        heard->size > 0)
        plan_another_nonce(self, heard, now);
    if (kind == ATTACK_NONCE_SWAP)
        return;
    if (heard->destination == TINYAKE_BROADCAST) {
        hear_broadcast(self, frame->source, now);
        return;
    }

    false_identity *addressee = kind == ATTACK_MITM ? tactics_made_up(self, heard->destination)
                                                    : tactics_alias(self, heard->destination);
    if (addressee)
        reply(self, addressee, heard, now);
    if (heard->type == FIRST_MESSAGE && kind == ATTACK_MITM)
        pose(self, tactics_made_up(self, heard->source), heard->destination, now);
}

/* Opens a handshake between each node in turn and another, in the name of the initiator. */
static void flood(attacker *self, ticks now)
{
    const knowledge *known = self->known;
    if (known->voice_count == 0)
        return;
    self->turn = (self->turn + 1) % known->voice_count;
    const uint16_t one = known->voices[self->turn], drawn = tactics_any_voice(self);
    const uint16_t other = drawn != one ? drawn : tactics_id_beside(one, false);
    pose(self, tactics_made_up(self, one < other ? one : other), one < other ? other : one, now);
}

const tactics tactics_for_turns = {hear, flood};
