/* What has kept each node from accepting each neighbor's handshake messages, in its present stage.
 *
 * Every run keeps this, in a few bytes for a link. A frame that is simply lost on the air leaves no
 * mark, and so costs nothing: loss is what remains for a message that nobody reported on. */
#ifndef SIM_MISHAPS_H
#define SIM_MISHAPS_H

#include "proto/turns.h"
#include "radio-models/links.h"

/* Of several attempts at a message, the one that got furthest counts. It has the highest value. */
typedef enum {
    CAUSE_LOSS,
    CAUSE_ABSENT,
    CAUSE_TIMEOUT,
    CAUSE_QUEUE,
    CAUSE_CPU,
    CAUSE_TABLE,
    CAUSE_REFUSED,
    CAUSE_ATTACK,
    CAUSE_UNCONFIRMED, /* of a pair that had got its key */
    CAUSE_COUNT,
} pair_cause;

/* What a node has had from one peer. A call is a New1 or a hello, and all else is an answer. */
typedef struct {
    uint8_t call, answer;      /* the pair_cause of each */
    uint8_t answer_type;       /* the latest message that `answer` is about */
    uint8_t expired_serial;    /* of the latest message that met the reassembly timeout */
    uint8_t expired_fragments; /* how many of its fragments have come, and been given up */
    bool call_accepted : 1;
    bool forgotten : 1; /* the peer was then removed at the registration timeout */
    bool deceived : 1;  /* it accepted an attacker's message in the peer's name */
    bool deleted : 1;   /* it had a key, and deleted that as unconfirmed */
} mishaps;

static inline bool mishaps_is_call(uint8_t type)
{
    return type == TINYAKE_NEW1 || type == TINYAKE_HELLO;
}

static inline void mishaps_add(mishaps *self, uint8_t type, pair_cause cause)
{
    uint8_t *worst = mishaps_is_call(type) ? &self->call : &self->answer;
    if (cause > *worst)
        *worst = (uint8_t)cause;
    if (!mishaps_is_call(type) && type > self->answer_type)
        self->answer_type = type;
}

static inline void mishaps_accept(mishaps *self, uint8_t type)
{
    self->forgotten = false;
    if (mishaps_is_call(type))
        self->call_accepted = true;
    else if (type >= self->answer_type)
        self->answer = self->answer_type = 0;
}

#endif
