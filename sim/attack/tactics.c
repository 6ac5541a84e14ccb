/* Chooses whom an attacker poses as, and queues its frames. */
#include "sim/attack/tactics.h"

#include "sim/kgc/authority.h"
#include "sim/mote/enrollment.h"
#include "sim/schemes/registry.h"
#include <stdlib.h>
#include <string.h>

enum {
    INVENTED_IDS = 32, /* from the top, where a forger expects no real node */
};

void tactics_plan(attacker *self, const tinyake_frame *frame, ticks now)
{
    /* Under traffic, a replayer always has frames that wait. */
    if (self->sent > 0 && self->sent >= self->planned_count / 2) {
        self->planned_count -= self->sent;
        memmove(self->planned, self->planned + self->sent,
                self->planned_count * sizeof *self->planned);
        self->sent = 0;
    }
    self->planned = memory_grow(self->planned, self->planned_count, sizeof *self->planned);
    self->planned[self->planned_count++] = (planned_frame){now + self->setup->delay, *frame};
}

false_identity *tactics_alias(const attacker *self, uint16_t id)
{
    return self->aliases ? self->aliases[id] : NULL;
}

static false_identity **place_of_alias(attacker *self, uint16_t id)
{
    if (!self->aliases)
        self->aliases = memory_array(UINT16_MAX + 1, sizeof(false_identity *));
    return &self->aliases[id];
}

false_identity *tactics_made_up(attacker *self, uint16_t id)
{
    false_identity **place = place_of_alias(self, id);
    return *place ? *place : (*place = false_identity_make_up(self->known, id));
}

uint16_t tactics_id_beside(uint16_t id, bool above)
{
    return (uint16_t)((above && id < ID_MAX) || id == 0 ? id + 1 : id - 1);
}

uint16_t tactics_any_voice(attacker *self)
{
    return self->known->voices[stream_below(&self->dice, (uint32_t)self->known->voice_count)];
}

/* With the given ids, or else with these two. */
static size_t choose_made_up(false_identity *out[ALIASES_MAX], attacker *self, uint16_t victim,
                             uint16_t first, uint16_t second)
{
    const id_list *given = &self->setup->nodes;
    if (given->count > 0) {
        const uint32_t start = stream_below(&self->dice, given->count);
        first = given->ids[start];
        second = given->ids[(start + 1) % given->count];
    }
    size_t count = 0;
    if (first != victim)
        out[count++] = tactics_made_up(self, first);
    if (second != victim && second != first)
        out[count++] = tactics_made_up(self, second);
    return count;
}

static size_t choose_captured(false_identity *out[ALIASES_MAX], attacker *self, uint16_t victim)
{
    const id_list *given = &self->setup->nodes;
    size_t count = 0;
    for (const owned_identity *owned = self->known->identities; owned && count < ALIASES_MAX;
         owned = owned->next) {
        const uint16_t id = owned->identity.id;
        if (!owned->captured || id == victim ||
            (given->count > 0 && !id_list_find(given, id, NULL)))
            continue;
        false_identity **place = place_of_alias(self, id);
        if (!*place)
            *place = false_identity_clone(self->known, owned);
        out[count++] = *place;
    }
    return count;
}

/* In turns, the lower id of a pair has another role than the higher, so a forger tries both. Ids
 * are dealt out from 0, and the best that it can do below the victim's is one that it has not heard
 * of. */
static uint16_t invent_id_below(const knowledge *known, uint16_t victim)
{
    for (uint16_t id = 0; id < victim; id++)
        if (!knowledge_knows_of(known, id))
            return id;
    return 0;
}

size_t tactics_choose(false_identity *out[ALIASES_MAX], attacker *self, uint16_t victim)
{
    const uint16_t below = tactics_id_beside(victim, false);
    switch (self->setup->kind) {
    case ATTACK_FORGE: {
        const uint16_t invented = (uint16_t)(ID_MAX - stream_below(&self->dice, INVENTED_IDS));
        const bool has_roles = scheme_takes_turns(self->known->config->scheme);
        return choose_made_up(out, self, victim, invented,
                              has_roles ? invent_id_below(self->known, victim) : invented);
    }
    case ATTACK_IMPERSONATE:
        return choose_made_up(out, self, victim, below, tactics_any_voice(self));
    case ATTACK_MITM:
        return choose_made_up(out, self, victim, below, tactics_id_beside(victim, true));
    case ATTACK_CLONE:
        return choose_captured(out, self, victim);
    default:
        return 0;
    }
}

void tactics_free(attacker *self)
{
    free((void *)self->aliases);
    free(self->planned);
}

false_identity *false_identity_clone(knowledge *known, const owned_identity *captured)
{
    tinyake_party *party = knowledge_add_party(known, &captured->party);
    tinyake_party_renew(party, known->config->scheme);
    false_identity *made = REGION_ARRAY(&known->memory, false_identity, 1);
    made->party = party;
    return made;
}

/* As the only node of a network, under an authority of its own. */
static const void *make_up_material(knowledge *known, const tinyake_identity *identity)
{
    const tinyake_descriptor *descriptor = known->scheme->descriptor;
    const tinyake_enrollment offer = enrollment_offer(&known->memory, known->scheme, &known->crypto,
                                                      &known->own_secrets, identity, 1);
    return descriptor->enroll(&offer, descriptor->set_up ? descriptor->set_up(&offer) : NULL,
                              identity);
}

false_identity *false_identity_make_up(knowledge *known, uint16_t id)
{
    const tinyake_random random = generator_interface(&known->own_secrets);
    key_pair own;
    tinyake_identity identity;
    authority_generate(&own, &known->crypto, &random);
    authority_enroll(&identity, &known->crypto, &own, &own, id, 1);
    owned_identity *owned = knowledge_add_identity(known, &identity);
    if (known->scheme->descriptor->enroll)
        owned->party.material = make_up_material(known, &owned->identity);
    return false_identity_clone(known, owned);
}
