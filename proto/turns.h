/* A handshake in which two nodes take turns, for any number of messages of any length.
 *
 * Each node broadcasts a hello once a round. The lower id of a pair is the initiator: it begins
 * when it hears the hello of the higher, which is the responder. A node that has read a message
 * writes all that it is to send next, and stores that answer.
 *
 * Repairing a loss takes no cryptography. A node that still waits for a message sends its stored
 * answer again when it hears the peer's hello in a later round, and so does a node that is sent
 * the same message twice. If only the initiator speaks, it does so in every round.
 *
 * Repeating cannot help if the awaited message has come and failed, as after a false one. That
 * handshake begins again at the peer's next hello: a responder asks for it with a hello to the
 * initiator alone. A node also starts afresh if the peer opens with other bytes than before, though
 * with a key only if those come in two rounds. A confirmed key ends all this.
 *
 * A scheme fills in a tinyake_turns, and names it and tinyake_exchange_turns in its tinyake_scheme.
 */
#ifndef TINYAKE_TURNS_H
#define TINYAKE_TURNS_H

#include "proto/exchange.h"

enum {
    TINYAKE_HELLO = 0x50, /* an AM type; that of message n is TINYAKE_HELLO + n */
    TINYAKE_TURNS_MAX = 127,
};

typedef enum {
    TINYAKE_INITIATOR,
    TINYAKE_RESPONDER,
} tinyake_role;

/* One side of one handshake, while a message is written or read. */
typedef struct {
    const tinyake_party *self; /* its identity, options, cryptography and random source */
    uint16_t peer;             /* TINYAKE_BROADCAST while the hello is written */

    /* The scheme's own. It starts as zeros, and is wiped once this side has done its part. The
     * hello is written without it. */
    void *state;

    /* Of the message. If sizes vary, whoever writes a shorter one than stated lowers this. */
    size_t size;

    /* Set both, in any turn, to store the pairwise key: tinyake_key_size() bytes. */
    uint8_t *key;
    bool keyed;
} tinyake_handshake;

typedef struct {
    tinyake_role sender;
    void (*write)(tinyake_handshake *handshake, uint8_t *message);

    /* False if the message does not verify. The handshake then stays as it was. */
    bool (*read)(tinyake_handshake *handshake, const uint8_t *message);
} tinyake_turn;

struct tinyake_turns {
    /* Messages are numbered from 1 to `count`, and the first is the initiator's.
     *
     * Number 0 is the hello. Most are empty, and need no entry. One that is not is the same for
     * all peers, is written without cryptography, and is read by the initiator. */
    const tinyake_turn *turn;
    uint8_t count;

    /* At most TINYAKE_MESSAGE_MAX. A message that does not fit a frame is sent in fragments. */
    size_t (*size)(uint8_t number, tinyake_suite suite, const void *options);
    bool sizes_vary; /* if so, size() gives the longest; if not, any other size is refused */

    size_t state_size; /* of tinyake_handshake.state */
};

static inline tinyake_role tinyake_role_of(uint16_t id, uint16_t peer)
{
    return id < peer ? TINYAKE_INITIATOR : TINYAKE_RESPONDER;
}

#endif
