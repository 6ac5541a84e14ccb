/* The messages of handshakes in turns that the attackers have: put together from the frames that
 * they heard, or of their own making. */
#ifndef SIM_RECORDING_H
#define SIM_RECORDING_H

#include "proto/fragment.h"
#include "proto/turns.h"
#include "sim/system/memory.h"

/* A responder opens a handshake with its hello, and an initiator with the first message. */
enum {
    FIRST_MESSAGE = TINYAKE_HELLO + 1,
    OPENING_TYPES = 2,
};

typedef struct {
    uint16_t source, destination;
    uint8_t type;
    const uint8_t *bytes;
    size_t size;
} recorded_message;

/* All zeros is an empty one. */
typedef struct {
    const recorded_message **heard; /* from nodes, in order of time, with repeats */
    size_t heard_count;
    struct recorded_sender *senders; /* by id */
    const recorded_message **distinct;
    size_t distinct_count;
    void *index; /* of those, for tsearch() */
    arena memory;
} recording;

/* Returns the message that this frame of a node completes, or null. Fragments count only if they
 * are all from one sending. */
const recorded_message *recording_hear(recording *self, const tinyake_frame *frame);

/* Keeps a copy of one that they send themselves. */
void recording_add_own(recording *self, const recorded_message *message);

/* Whether they have these bytes from this source, to whomever they were sent. */
bool recording_holds(const recording *self, const recorded_message *message);

/* The latest hello or first message that was heard from this id, or null. */
const recorded_message *recording_opening_of(const recording *self, uint16_t id, uint8_t type);

void recording_free(recording *self);

#endif
