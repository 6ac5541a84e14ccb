/* A scenario's `attackers`. */
#ifndef SIM_ATTACKERS_H
#define SIM_ATTACKERS_H

#include "sim/attack/attack.h"
#include "sim/input/yaml/collection.h"

typedef struct {
    attack_setup attack;
    const origin *origins; /* of each */
    const outside_radio *radios;
    uint32_t radio_count;
    const char *text;  /* the one way to write the list, an entry to a line; null if empty */
    const char *kinds; /* each that occurs: "eavesdrop + capture" */
} attacker_list;

extern const collection_type attackers_type;

/* Bad input unless the network has the nodes that they capture, and a place for their radios. */
bool attackers_check(const attacker_list *self, const network_setup *net, problem *error);

#endif
