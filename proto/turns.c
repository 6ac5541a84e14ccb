/* The exchange in which an initiator and a responder take turns. */
#include "proto/turns.h"

#include "crypto/bytes.h"

enum {
    SIZE_FIELD = 2, /* before each stored message */
};

/* What is kept for a peer. The stored answer follows the scheme's state. */
typedef struct {
    uint8_t next;    /* the message that this side waits for; beyond the last once it is done */
    uint8_t answer;  /* the first message of the stored answer; 0 without one */
    uint8_t written; /* the round in which that was made */
    uint8_t round;   /* in which it was last sent unasked, or `offered` last came */
    bool stalled;    /* the message that it waits for has come, and did not verify */

    /* Checksums: of the message that began the handshake, of the one that was answered, and of
     * another opening that came after the key. Forging a match gains nothing over replaying the
     * message itself. */
    uint16_t opening, answered, offered;
    max_align_t state[];
} progress;

static size_t stated_size(const tinyake_pair *pair, uint8_t number)
{
    return pair->scheme->turns->size(number, pair->self->crypto.suite, pair->self->options);
}

/* Whether this message and the next come from the same side. */
static bool runs_on(const tinyake_turns *turns, uint8_t number)
{
    return number > 0 && number < turns->count &&
           turns->turn[number].sender == turns->turn[number + 1].sender;
}

static tinyake_needs needs(const tinyake_scheme *scheme, tinyake_suite suite, const void *options)
{
    const tinyake_turns *turns = scheme->turns;
    size_t longest = turns->size(0, suite, options), longest_answer = 0, answer = 0;
    for (uint8_t number = 1; number <= turns->count; number++) {
        const size_t size = turns->size(number, suite, options);
        answer = (runs_on(turns, (uint8_t)(number - 1)) ? answer : 0) + SIZE_FIELD + size;
        longest = size > longest ? size : longest;
        longest_answer = answer > longest_answer ? answer : longest_answer;
    }
    return (tinyake_needs){sizeof(progress) + turns->state_size + longest_answer, longest};
}

static uint8_t number_of(uint8_t type)
{
    return (uint8_t)(type - TINYAKE_HELLO);
}

static tinyake_role role_of_sender(const tinyake_pair *pair, const tinyake_message *message)
{
    return tinyake_role_of(message->frame->source, pair->self->identity->id);
}

/* Null if no handshake with this peer has begun in this stage. */
static progress *progress_of(const tinyake_pair *pair)
{
    return pair->peer && pair->peer->registered ? pair->state : NULL;
}

static bool is_done(const tinyake_pair *pair, const progress *so_far)
{
    return so_far->next > pair->scheme->turns->count;
}

static bool is_well_formed(const tinyake_pair *pair, const tinyake_message *message)
{
    const tinyake_turns *turns = pair->scheme->turns;
    const uint8_t number = number_of(message->type);
    if (number > turns->count ||
        (number > 0 && turns->turn[number].sender != role_of_sender(pair, message)))
        return false;
    const size_t stated = stated_size(pair, number);
    return turns->sizes_vary ? message->size <= stated : message->size == stated;
}

/* The responder's hello begins a handshake at the initiator, and the first message at the other. */
static bool is_opening(const tinyake_pair *pair, const tinyake_message *message)
{
    return number_of(message->type) == (role_of_sender(pair, message) == TINYAKE_RESPONDER ? 0 : 1);
}

static bool is_broadcast(const tinyake_message *message)
{
    return message->frame->destination == TINYAKE_BROADCAST;
}

/* An initiator that only ever speaks cannot learn whether it was heard. */
static bool may_be_unheard(const tinyake_pair *pair, const progress *so_far)
{
    return so_far->answer != 0 && (!is_done(pair, so_far) || so_far->answer == 1);
}

static bool is_of_use(const tinyake_pair *pair, const tinyake_message *message)
{
    const progress *so_far = progress_of(pair);
    const uint8_t number = number_of(message->type);
    if (!so_far)
        return number > 0 || is_opening(pair, message);
    if (!is_done(pair, so_far) || number + 1 == so_far->answer)
        return true;
    return is_opening(pair, message) && !is_broadcast(message) && !pair->peer->key.confirmed;
}

static tinyake_status screen(const tinyake_pair *pair, const tinyake_message *message)
{
    if (!is_well_formed(pair, message))
        return TINYAKE_MALFORMED;
    return is_of_use(pair, message) ? TINYAKE_OK : TINYAKE_REDUNDANT;
}

static uint16_t checksum_of(const tinyake_message *message)
{
    return tinyake_checksum(message->bytes, message->size);
}

/* True once in each round. */
static bool is_new_round(progress *so_far, const tinyake_message *message)
{
    const bool is_new = so_far->round != message->round;
    so_far->round = message->round;
    return is_new;
}

/* A responder can be stuck only on a message that follows the initiator's first ones. */
static bool is_asked(const progress *so_far, const tinyake_message *message)
{
    return number_of(message->type) == 0 && !is_broadcast(message) && so_far->answer > 1;
}

/* Whether an opening takes the place of the handshake so far. That has until the end of the round
 * to get on, since a true message may be right behind a false one. */
static bool begins_again(const tinyake_pair *pair, progress *so_far, const tinyake_message *message)
{
    const uint16_t checksum = checksum_of(message);
    if (pair->peer->key.confirmed)
        return false;
    if (message->round != so_far->written && (so_far->stalled || is_asked(so_far, message)))
        return true;
    if (checksum == so_far->opening)
        return false;
    if (!pair->peer->key.held || number_of(message->type) == 0)
        return !pair->peer->key.held;

    /* One replayed frame must not cost a key. An initiator that has none asks in every round. */
    const bool insists = is_new_round(so_far, message) && checksum == so_far->offered;
    so_far->offered = checksum;
    return insists;
}

/* Whether the sender cannot have written this message without having heard from this node. */
static bool is_reply(const tinyake_turns *turns, uint8_t number)
{
    for (uint8_t earlier = 1; earlier < number; earlier++)
        if (!runs_on(turns, earlier))
            return true;
    return false;
}

/* An initiator that is done also answers other bytes. If they come from a responder that a false
 * opening has led astray, the answer fails there, and so brings a new start. */
static bool asks_for_answer(const tinyake_pair *pair, const progress *so_far,
                            const tinyake_message *message)
{
    return number_of(message->type) + 1 == so_far->answer &&
           (checksum_of(message) == so_far->answered ||
            (is_done(pair, so_far) && role_of_sender(pair, message) == TINYAKE_RESPONDER));
}

static tinyake_reaction react(const tinyake_pair *pair, const tinyake_message *message)
{
    progress *so_far = progress_of(pair);
    const uint8_t number = number_of(message->type);
    if (is_opening(pair, message) && (!so_far || begins_again(pair, so_far, message)))
        return TINYAKE_WORK;
    if (!so_far) /* a responder that has rebooted, or has forgotten its peer, asks for a new start
                  */
        return role_of_sender(pair, message) == TINYAKE_INITIATOR &&
                       is_reply(pair->scheme->turns, number)
                   ? TINYAKE_INTRODUCE
                   : TINYAKE_IGNORE;
    if (number == so_far->next) {
        so_far->stalled = true; /* work() clears this in its copy, which counts if it verifies */
        return TINYAKE_WORK;
    }
    if (number > 0)
        return asks_for_answer(pair, so_far, message) ? TINYAKE_REPEAT : TINYAKE_IGNORE;

    if (so_far->stalled && message->round != so_far->written && !pair->peer->key.confirmed)
        return TINYAKE_INTRODUCE;
    return may_be_unheard(pair, so_far) && is_new_round(so_far, message) ? TINYAKE_REPEAT
                                                                         : TINYAKE_IGNORE;
}

/* Where a message of the stored answer lies, after its size. Null if it is not part of that. */
static uint8_t *stored(const tinyake_pair *pair, uint8_t number)
{
    const tinyake_turns *turns = pair->scheme->turns;
    progress *so_far = pair->state;
    if (so_far->answer == 0 || number < so_far->answer)
        return NULL;

    uint8_t *place = (uint8_t *)so_far->state + turns->state_size + SIZE_FIELD;
    for (uint8_t earlier = so_far->answer; earlier < number; earlier++) {
        if (!runs_on(turns, earlier))
            return NULL;
        place += stated_size(pair, earlier) + SIZE_FIELD;
    }
    return place;
}

/* Returns its size. A scheme may lower that, but its message has no room to grow. */
static size_t write_turn(tinyake_handshake *handshake, const tinyake_pair *pair, uint8_t number,
                         uint8_t *message)
{
    const size_t room = handshake->size = stated_size(pair, number);
    pair->scheme->turns->turn[number].write(handshake, message);
    return handshake->size < room ? handshake->size : room;
}

/* Writes and stores messages from the next one on, for as long as it is this side's turn. */
static void write_answer(tinyake_handshake *handshake, const tinyake_pair *pair)
{
    const tinyake_turns *turns = pair->scheme->turns;
    progress *so_far = pair->state;
    so_far->answer = so_far->next;
    do {
        uint8_t *place = stored(pair, so_far->next);
        const size_t size = write_turn(handshake, pair, so_far->next, place);
        tinyake_put_be16(place - SIZE_FIELD, (uint16_t)size);
    } while (runs_on(turns, so_far->next++));
}

static bool work(tinyake_draft *draft, const tinyake_pair *pair, const tinyake_message *message)
{
    const tinyake_turns *turns = pair->scheme->turns;
    const uint8_t number = number_of(message->type);
    progress *so_far = pair->state;
    if (is_opening(pair, message)) {
        tinyake_bytes_wipe(so_far, sizeof *so_far + turns->state_size);
        so_far->written = message->round;
        so_far->opening = checksum_of(message);
    }

    tinyake_handshake handshake = {.self = pair->self,
                                   .peer = draft->peer.id,
                                   .state = so_far->state,
                                   .size = message->size,
                                   .key = draft->key};
    const bool is_empty_hello = number == 0 && stated_size(pair, 0) == 0;
    if (!is_empty_hello && !turns->turn[number].read(&handshake, message->bytes))
        return false;

    so_far->stalled = false;
    so_far->next = (uint8_t)(number + 1);
    if (is_done(pair, so_far)) {
        so_far->answer = 0; /* the peer has had all that it needs */
    } else if (!runs_on(turns, number)) {
        write_answer(&handshake, pair);
        so_far->answered = checksum_of(message);
        so_far->round = so_far->written = message->round;
        draft->replies = true;
    }
    if (is_done(pair, so_far))
        tinyake_bytes_wipe(so_far->state, turns->state_size);
    draft->keyed = handshake.keyed;
    return true;
}

static uint8_t answer(const tinyake_pair *pair, uint8_t previous)
{
    if (previous == 0)
        return (uint8_t)(TINYAKE_HELLO + ((const progress *)pair->state)->answer);
    return runs_on(pair->scheme->turns, number_of(previous)) ? (uint8_t)(previous + 1) : 0;
}

static bool write_message(uint8_t *out, size_t *size, const tinyake_pair *pair, uint8_t type)
{
    if (type == TINYAKE_HELLO) {
        tinyake_handshake hello = {.self = pair->self, .peer = TINYAKE_BROADCAST};
        *size = stated_size(pair, 0) > 0 ? write_turn(&hello, pair, 0, out) : 0;
        return true;
    }

    const uint8_t *place = stored(pair, number_of(type));
    if (!place)
        return false;
    *size = tinyake_get_be16(place - SIZE_FIELD);
    tinyake_bytes_copy(out, place, *size);
    return true;
}

const tinyake_exchange tinyake_exchange_turns = {
    .call = TINYAKE_HELLO,
    .last = TINYAKE_HELLO + TINYAKE_TURNS_MAX,
    .needs = needs,
    .screen = screen,
    .react = react,
    .work = work,
    .answer = answer,
    .write = write_message,
};
