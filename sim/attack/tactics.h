/* What each kind of attacker sends. Attackers compute in no time, so their frames beat those of a
 * node that heard the same message. */
#ifndef SIM_TACTICS_H
#define SIM_TACTICS_H

#include "sim/attack/attack.h"
#include "sim/attack/knowledge.h"

enum {
    ALIASES_MAX =
        2, /* for each broadcast that is heard; more would only overrun the victim's queue */
};

/* A node that an attacker pretends to be. */
typedef struct {
    const tinyake_party *party;
    struct conversation *conversations; /* under a scheme in turns */
} false_identity;

/* With keys of the attackers' own, under a certificate that they have signed themselves. */
false_identity *false_identity_make_up(knowledge *known, uint16_t id);

/* With the identity and the material of a captured node. */
false_identity *false_identity_clone(knowledge *known, const owned_identity *captured);

typedef struct {
    ticks due;
    tinyake_frame frame;
} planned_frame;

typedef struct {
    const attacker_setup *setup;
    knowledge *known;
    stream dice;
    false_identity **aliases;         /* by id, once it has any */
    size_t turn;                      /* among the voices, for a flood */
    uint8_t serial;                   /* of its latest message in fragments */
    const bool *fresh[OPENING_TYPES]; /* which bytes of an opening are new each time, once known */
    planned_frame *planned;           /* those from `sent` on are still to go, in order of time */
    size_t sent, planned_count;
} attacker;

/* The part that depends on the exchange. */
typedef struct {
    /* Its own radio has decoded a node's frame, which `known` already holds. */
    void (*hear)(attacker *self, const tinyake_frame *frame, ticks now);

    /* Plans the next message of a flood, if enough has been heard to make one. */
    void (*flood)(attacker *self, ticks now);
} tactics;

extern const tactics tactics_for_shares, tactics_for_turns;

/* The frame goes out after the attacker's delay. */
void tactics_plan(attacker *self, const tinyake_frame *frame, ticks now);

/* Null if it has never posed as this id. */
false_identity *tactics_alias(const attacker *self, uint16_t id);

/* Its false identity of this id, with credentials of its own making. */
false_identity *tactics_made_up(attacker *self, uint16_t id);

/* Whom a forger, an impersonator, a man in the middle or a clone poses as, to a node that has just
 * broadcast. Returns how many. */
size_t tactics_choose(false_identity *out[ALIASES_MAX], attacker *self, uint16_t victim);

/* Ids tend to be dealt out in order, so those beside a node's are a good guess at its neighbors. */
uint16_t tactics_id_beside(uint16_t id, bool above);

/* Any id that has been heard or captured. There must be one. */
uint16_t tactics_any_voice(attacker *self);

void tactics_free(attacker *self);

#endif
