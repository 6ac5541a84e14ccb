/* One handshake between two nodes on a perfect link, with symbolic cryptography. It shows what a
 * scheme sends and computes, so that no scheme has to state that. */
#ifndef SIM_IDEAL_HANDSHAKE_H
#define SIM_IDEAL_HANDSHAKE_H

#include "sim/mote/cost.h"
#include "sim/mote/setup.h"

enum {
    IDEAL_HANDSHAKE_PAIRS = 100,
};

typedef struct {
    uint8_t type;
    tinyake_role sender; /* the node with the lower id counts as the initiator */
    uint16_t size;
} ideal_message;

typedef struct {
    ideal_message
        messages[2 + TINYAKE_TURNS_MAX]; /* the calls, and then as they answer each other */
    size_t message_count;
    uint32_t frames, bytes; /* of both nodes, with all headers and checksums */

    /* Of both nodes: for the handshake itself, and once in a stage for all their peers. */
    uint32_t operations[OPERATION_COUNT], stage_operations[OPERATION_COUNT];
    bool keyed; /* both have stored a key, and it is the same */
} ideal_handshake;

/* The scheme's messages must fit its exchange. Some schemes key a pair only by chance, so up to
 * IDEAL_HANDSHAKE_PAIRS are enrolled, until one gets a key. */
void ideal_handshake_run(ideal_handshake *out, const scheme_setup *scheme);

/* Both are of the handshake and the stage together. */
uint32_t ideal_handshake_count(const ideal_handshake *self, operation which);
uint32_t ideal_handshake_scalar_mults(const ideal_handshake *self);

/* NaN if the profile has no price for one of the operations. */
double ideal_handshake_cycles(const uint32_t operations[OPERATION_COUNT], const cost_profile *cost);

/* The CPU time that a node spends on each neighbor, as the mean of both roles. */
double ideal_handshake_cpu_s(const scheme_setup *scheme, const cost_profile *cost);

#endif
