/* One handshake between two nodes on a perfect link, with symbolic cryptography. It shows what a
 * scheme sends and computes, so that no scheme has to state that. */
#ifndef SIM_REHEARSAL_H
#define SIM_REHEARSAL_H

#include "sim/mote/cost.h"
#include "sim/mote/setup.h"

enum {
    REHEARSAL_PAIRS = 100,
};

typedef struct {
    uint8_t type;
    tinyake_role sender; /* the node with the lower id counts as the initiator */
    uint16_t size;
} rehearsed_message;

typedef struct {
    rehearsed_message
        messages[2 + TINYAKE_TURNS_MAX]; /* the calls, and then as they answer each other */
    size_t message_count;
    uint32_t frames, bytes; /* of both nodes, with all headers and checksums */

    /* Of both nodes: for the handshake itself, and once in a stage for all their peers. */
    uint32_t operations[OPERATION_COUNT], stage_operations[OPERATION_COUNT];
    bool keyed; /* both have stored a key, and it is the same */
} rehearsal;

/* The scheme's messages must fit its exchange. Some schemes key a pair only by chance, so up to
 * REHEARSAL_PAIRS are enrolled, until one gets a key. */
void rehearsal_run(rehearsal *out, const scheme_setup *scheme);

/* Both are of the handshake and the stage together. */
uint32_t rehearsal_count(const rehearsal *self, operation which);
uint32_t rehearsal_scalar_mults(const rehearsal *self);

/* NaN if the profile has no price for one of the operations. */
double rehearsal_cycles(const uint32_t operations[OPERATION_COUNT], const cost_profile *cost);

#endif
