/* A hash table of the answers of verify_certificate and decode_point. */
#include "sim/mote/certificate_cache.h"

#include <stdlib.h>
#include <string.h>

#include "proto/certificate.h"
#include "radio-models/stream.h"
#include "sim/system/memory.h"

enum {
    QUESTION_MAX = sizeof(tinyake_point) + TINYAKE_CERTIFICATE_MAX,
    SLOTS_PER_CERTIFICATE = 4, /* it takes two, and the table stays half empty */
    PROBES = 16,
};

/* The arguments of a call, end to end. Those of a verification are longer than any point, so the
 * size tells the two kinds of call apart. */
typedef struct {
    uint8_t size;
    uint8_t bytes[QUESTION_MAX];
} question;

typedef struct {
    question asked; /* of size 0 in an empty slot */
    bool valid;
    tinyake_point decoded;
} entry;

struct certificate_cache {
    entry *entries;
    uint32_t slots;
};

/* False if there is no room. */
static bool append(question *to, const uint8_t *bytes, size_t size)
{
    if (size > sizeof to->bytes - to->size)
        return false;
    memcpy(to->bytes + to->size, bytes, size);
    to->size = (uint8_t)(to->size + size);
    return true;
}

static uint32_t home_of(const certificate_cache *cache, const question *asked)
{
    stream hash = {0};
    for (size_t i = 0; i < asked->size; i++)
        hash.state = (hash.state ^ asked->bytes[i]) * STREAM_STEP;
    return stream_below(&hash, cache->slots);
}

/* True if the entry holds the answer. If not, it is now this question's, and the caller fills it.
 */
static bool recall(entry **out, certificate_cache *cache, const question *asked)
{
    const uint32_t home = home_of(cache, asked);
    *out = &cache->entries[home];
    for (uint32_t probe = 0; probe < PROBES; probe++) {
        entry *each = &cache->entries[(home + probe) % cache->slots];
        if (each->asked.size == 0) {
            *out = each;
            break;
        }
        if (memcmp(&each->asked, asked, sizeof *asked) == 0) {
            *out = each;
            return true;
        }
    }
    (*out)->asked = *asked;
    return false;
}

bool certificate_cache_verify(certificate_cache *cache, const tinyake_crypto *inner,
                              const tinyake_point *signer, const uint8_t *message, size_t size,
                              const uint8_t *signature)
{
    question asked = {0};
    entry unkept, *answer = &unkept;
    const bool fits = cache && append(&asked, signer->xy, 2 * tinyake_field_size(inner->suite)) &&
                      append(&asked, message, size) &&
                      append(&asked, signature, tinyake_signature_size(inner->suite));
    if (!fits || !recall(&answer, cache, &asked))
        answer->valid =
            inner->ops->verify_certificate(inner->backend, signer, message, size, signature);
    return answer->valid;
}

bool certificate_cache_decode(certificate_cache *cache, const tinyake_crypto *inner,
                              tinyake_point *out, const uint8_t *wire)
{
    if (!cache)
        return inner->ops->decode_point(inner->backend, out, wire);
    question asked = {0};
    entry *answer = NULL;
    append(&asked, wire, tinyake_point_size(inner->suite));
    if (!recall(&answer, cache, &asked))
        answer->valid = inner->ops->decode_point(inner->backend, &answer->decoded, wire);
    if (answer->valid)
        *out = answer->decoded;
    return answer->valid;
}

certificate_cache *certificate_cache_new(uint32_t certificates)
{
    certificate_cache *cache = memory_array(1, sizeof *cache);
    const uint32_t slots = SLOTS_PER_CERTIFICATE * certificates + PROBES;
    *cache = (certificate_cache){memory_array(slots, sizeof *cache->entries), slots};
    return cache;
}

void certificate_cache_free(certificate_cache *cache)
{
    if (cache)
        free(cache->entries);
    free(cache);
}
