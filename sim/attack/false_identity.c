/* Gives false identities their credentials. */
#include "sim/attack/false_identity.h"

#include "sim/kgc/authority.h"
#include "sim/mote/enrollment.h"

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
