/* Attackers: radios in the field, and captures of nodes. docs/background/security.md says what each
 * does.
 *
 * They pool what they know. That is the protocol's settings, the frames that their radios decode,
 * and the memory of the nodes that they capture. Nothing else of a run reaches them. */
#ifndef SIM_ATTACK_H
#define SIM_ATTACK_H

#include "sim/run/run.h"

/* The keys that an attacker takes in a scenario, besides its place and the time it is active. */
enum {
    TAKES_NODES = 1 << 0,
    TAKES_DELAY = 1 << 1,
    TAKES_PERIOD = 1 << 2,
    TAKES_TX_POWER = 1 << 3,
    TAKES_DUTY = 1 << 4,
};

/* Each kind of attacker, with its name in a scenario and the keys that it takes. */
#define ATTACK_KINDS(ROW)                                                                          \
    ROW(ATTACK_EAVESDROP, "eavesdrop", 0)                                                          \
    ROW(ATTACK_REPLAY, "replay", TAKES_TX_POWER | TAKES_DELAY)                                     \
    ROW(ATTACK_FORGE, "forge", TAKES_TX_POWER | TAKES_DELAY | TAKES_NODES)                         \
    ROW(ATTACK_IMPERSONATE, "impersonate", TAKES_TX_POWER | TAKES_DELAY | TAKES_NODES)             \
    ROW(ATTACK_MITM, "mitm", TAKES_TX_POWER | TAKES_DELAY | TAKES_NODES)                           \
    ROW(ATTACK_NONCE_SWAP, "nonce_swap", TAKES_TX_POWER | TAKES_DELAY)                             \
    ROW(ATTACK_FLOOD, "flood", TAKES_TX_POWER | TAKES_PERIOD)                                      \
    ROW(ATTACK_JAM, "jam", TAKES_TX_POWER | TAKES_DUTY)                                            \
    ROW(ATTACK_CAPTURE, "capture", TAKES_NODES)                                                    \
    ROW(ATTACK_CLONE, "clone", TAKES_TX_POWER | TAKES_DELAY | TAKES_NODES)                         \
    ROW(ATTACK_FRAGMENT, "fragment", TAKES_TX_POWER)

#define ATTACK_CONSTANT(constant, name, keys) constant,
typedef enum {
    ATTACK_KINDS(ATTACK_CONSTANT) ATTACK_KIND_COUNT,
} attack_kind;

/* All others go for keys or handshakes, and have nothing to try in a network without them. */
static inline bool attack_harms_plain_traffic(attack_kind kind)
{
    return kind == ATTACK_REPLAY || kind == ATTACK_JAM;
}

typedef struct {
    attack_kind kind;
    id_list nodes;     /* that it captures, or poses as; may be empty */
    ticks start, stop; /* it does nothing before, or from then on; a capture is at its start */
    ticks delay;       /* from hearing a frame to the frames that it causes */
    ticks period;      /* of a flood */
    double pause;      /* a jammer's mean pause, in lengths of its bursts */
} attacker_setup;

/* In the order of network_setup.outsiders, and then those without a radio. */
typedef struct {
    const attacker_setup *each;
    uint32_t count;
} attack_setup;

/* `setup` must outlive the runs. */
adversary attack_adversary(const attack_setup *setup);

#endif
