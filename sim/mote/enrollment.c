/* Makes the nodes' identities, the table of their hashes, and a scheme's own material. */
#include "sim/mote/enrollment.h"

#include "sim/kgc/authority.h"

/* Each holder of secrets has a stream. A node's index is that of its key pair. */
enum {
    KGC_KEY = NODES_MAX,
    AUTHORITY,
    FIRST_MATERIAL,
};

/* No node ever holds this one, so a plain stream will do. */
static generator generator_of(stream_origin streams, uint32_t holder)
{
    generator secrets;
    generator_seed(&secrets, stream_open(streams, STREAM_KGC, holder), true);
    return secrets;
}

static key_pair key_pair_from_seed(const tinyake_crypto *crypto, stream_origin streams,
                                   uint32_t holder)
{
    generator secrets = generator_of(streams, holder);
    const tinyake_random random = generator_interface(&secrets);
    key_pair made;
    authority_generate(&made, crypto, &random);
    return made;
}

static void make_identities(enrollment *out, const id_list *nodes, const tinyake_identity *issued,
                            const tinyake_crypto *crypto, stream_origin streams)
{
    const key_pair kgc = key_pair_from_seed(crypto, streams, KGC_KEY);
    for (uint32_t node = 0; node < nodes->count; node++) {
        const uint16_t id = nodes->ids[node];
        if (issued) {
            out->identities[node] = issued[id];
        } else {
            const key_pair own = key_pair_from_seed(crypto, streams, node);
            authority_enroll(&out->identities[node], crypto, &kgc, &own, id, (uint16_t)(node + 1));
        }
    }
}

static void make_roster(enrollment *out, region *owner, uint32_t count,
                        const tinyake_crypto *crypto)
{
    tinyake_roster_entry *hashes = REGION_ARRAY(owner, tinyake_roster_entry, count);
    for (uint32_t node = 0; node < count; node++)
        tinyake_roster_enter(&hashes[node], crypto, out->identities[node].id,
                             out->identities[node].certificate + TINYAKE_CERTIFICATE_HEADER);
    out->roster = (tinyake_roster){hashes, (uint16_t)count};
}

static void *allocate(const tinyake_enrollment *self, size_t size)
{
    return REGION_ARRAY(self->host, char, size);
}

tinyake_enrollment enrollment_offer(region *owner, const scheme_setup *scheme,
                                    const tinyake_crypto *crypto, generator *secrets,
                                    const tinyake_identity *nodes, size_t count)
{
    return (tinyake_enrollment){
        *crypto, generator_interface(secrets), &scheme->options, nodes, count, allocate, owner};
}

static void make_materials(enrollment *out, region *owner, const scheme_setup *scheme,
                           uint32_t count, const tinyake_crypto *crypto, stream_origin streams)
{
    const tinyake_descriptor *descriptor = scheme->descriptor;
    generator secrets = generator_of(streams, AUTHORITY);
    const tinyake_enrollment offer =
        enrollment_offer(owner, scheme, crypto, &secrets, out->identities, count);
    const void *authority = descriptor->set_up ? descriptor->set_up(&offer) : NULL;
    for (uint32_t node = 0; node < count; node++) {
        secrets = generator_of(streams, FIRST_MATERIAL + node);
        out->materials[node] = descriptor->enroll(&offer, authority, &out->identities[node]);
    }
}

void enrollment_make(enrollment *out, region *owner, const scheme_setup *scheme,
                     const id_list *nodes, const tinyake_identity *issued,
                     const tinyake_crypto *crypto, stream_origin streams)
{
    *out = (enrollment){0};
    out->identities = REGION_ARRAY(owner, tinyake_identity, nodes->count);
    out->materials = REGION_ARRAY(owner, const void *, nodes->count);
    make_identities(out, nodes, issued, crypto, streams);
    if (scheme->descriptor->needs_roster)
        make_roster(out, owner, nodes->count, crypto);
    if (scheme->descriptor->enroll)
        make_materials(out, owner, scheme, nodes->count, crypto, streams);
}
