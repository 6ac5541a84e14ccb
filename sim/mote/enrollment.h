/* What the KGC loads into the nodes of a run before they boot. */
#ifndef SIM_ENROLLMENT_H
#define SIM_ENROLLMENT_H

#include "sim/mote/generator.h"
#include "sim/mote/setup.h"
#include "sim/network/id_list.h"
#include "sim/system/region.h"

typedef struct {
    tinyake_identity *identities; /* for each node, as are the materials */
    const void **materials;
    tinyake_roster roster; /* empty unless the scheme needs one */
} enrollment;

/* `issued` is indexed by id. If it is null, the identities come from the seed, as a scheme's own
 * material always does. */
void enrollment_make(enrollment *out, region *owner, const scheme_setup *scheme,
                     const id_list *nodes, const tinyake_identity *issued,
                     const tinyake_crypto *crypto, stream_origin streams);

/* What a descriptor's set_up() and enroll() are given. Their memory goes to `owner`. */
tinyake_enrollment enrollment_offer(region *owner, const scheme_setup *scheme,
                                    const tinyake_crypto *crypto, generator *secrets,
                                    const tinyake_identity *nodes, size_t count);

#endif
