/* Reads the label, and reads and writes what provisioning adds to a firmware. */
#include "sim/deploy/records.h"
#include "sim/system/platform.h"

#include <errno.h>
#include <string.h>

#include "crypto/bytes.h"
#include "crypto/portable/backend.h"
#include "firmware/telosb/little_endian.h"

_Static_assert(TINYAKE_CERTIFICATE_HEADER == 6 && IMAGE_TABLE_ELEMENTS == 2 * TINYAKE_COMB_ENTRIES,
               "a change to either needs new image formats");

#define LAYOUT(format, type)                                                                       \
    {                                                                                              \
        format, sizeof((type *)0)->kgc_key / 2, offsetof(type, private_key),                       \
            offsetof(type, kgc_key), offsetof(type, certificate), offsetof(type, settings),        \
            offsetof(type, generator_table), offsetof(type, kgc_table), offsetof(type, trailer),   \
            sizeof(type)                                                                           \
    }

const provision_layout *records_layout(tinyake_curve curve, uint8_t format)
{
    static const provision_layout basic = LAYOUT(IMAGE_FORMAT_BASIC, image_basic_provision);
    static const provision_layout full = LAYOUT(IMAGE_FORMAT_FULL, image_full_provision);
    static const provision_layout wide = LAYOUT(IMAGE_FORMAT_FULL, image_wide_provision);
    if (format == IMAGE_FORMAT_FULL)
        return curve == TINYAKE_SECP256R1 ? &wide : &full;
    return format == IMAGE_FORMAT_BASIC && curve != TINYAKE_SECP256R1 ? &basic : NULL;
}

static const image_label *label_of(const flash_contents *contents)
{
    return (const void *)(contents->bytes + IMAGE_LABEL_ADDRESS);
}

static uint16_t checksum_of(const uint8_t *record, const provision_layout *layout)
{
    return tinyake_checksum(record, layout->trailer + offsetof(image_trailer, checksum));
}

static bool inspect_provision(contents_summary *out, const flash_contents *contents,
                              const provision_layout *layout, origin at, problem *error)
{
    const uint8_t *record = contents->bytes + IMAGE_PROVISION_ADDRESS;
    const image_settings *settings = (const void *)(record + layout->settings);
    const image_trailer *trailer = (const void *)(record + layout->trailer);
    if (get_le16(trailer->checksum) != checksum_of(record, layout) ||
        trailer->format != layout->format)
        return BAD_INPUT(error, at,
                         "its provision record is damaged; make the image again with \"tinyake "
                         "provision\", from the firmware's own file");
    out->kind = CONTENTS_PROVISIONED;
    out->id = get_le16(record);
    out->channel = settings->channel;
    return true;
}

bool records_inspect(contents_summary *out, const flash_contents *contents, const char *path,
                     problem *error)
{
    const image_label *label = label_of(contents);
    *out = (contents_summary){.kind = CONTENTS_FOREIGN};
    if (memcmp(label->magic, IMAGE_MAGIC, sizeof label->magic) != 0)
        return true;
    const provision_layout *layout = records_layout(label->curve, label->format);
    if (label->format > IMAGE_FORMAT_FULL)
        return BAD_INPUT(error, origin_of(path),
                         "its image format is %u, and this version knows formats up to %d; use "
                         "the newer tinyake that came with it",
                         label->format, IMAGE_FORMAT_FULL);
    if (!layout)
        return BAD_INPUT(
            error, origin_of(path),
            "its image format is %u, which its curve does not have; the file is damaged",
            label->format);

    *out = (contents_summary){
        .kind = CONTENTS_FIRMWARE,
        .format = label->format,
        .curve = label->curve,
        .scheme = label->scheme,
        .neighbors_max = get_le16(label->neighbors_max),
        .queue_max = get_le16(label->queue_max),
    };
    const address_range record = {IMAGE_PROVISION_ADDRESS, IMAGE_PROVISION_ADDRESS + layout->size};
    return contents_are_erased(contents, record) ||
           inspect_provision(out, contents, layout, origin_of(path), error);
}

void records_build_table(uint8_t *out, tinyake_curve curve, const tinyake_point *base)
{
    tinyake_comb comb;
    tinyake_comb_build(&comb, tinyake_ec_named(curve), base);
    tinyake_comb_export_sized(out, records_layout(curve, IMAGE_FORMAT_FULL)->field_size, &comb);
}

static void put_identity(uint8_t *record, const provision_layout *layout, tinyake_suite suite,
                         const tinyake_identity *identity)
{
    const size_t scalar_size = layout->kgc_key - layout->private_key;
    put_le16(record, identity->id);
    memcpy(record + layout->private_key,
           identity->private_key.bytes + TINYAKE_SCALAR_SIZE - scalar_size, scalar_size);
    memcpy(record + layout->kgc_key, identity->kgc_key.xy, 2 * tinyake_field_size(suite));
    memcpy(record + layout->certificate, identity->certificate, tinyake_certificate_size(suite));
}

static void put_settings(image_settings *out, const mote_settings *settings)
{
    const tinyake_config *config = &settings->config;
    out->compressed = settings->suite.compressed;
    out->channel = settings->channel;
    out->retransmissions = config->retransmissions;
    put_le32(out->round_ms, config->round_ms);
    put_le32(out->jitter_ms, config->jitter_ms);
    put_le32(out->reply_jitter_ms, config->reply_jitter_ms);
    put_le32(out->pending_timeout_ms, config->pending_timeout_ms);
    put_le32(out->registration_timeout_ms, config->registration_timeout_ms);
    put_le16(out->neighbors, config->neighbors);
    put_le16(out->queue, config->queue);
    put_le16(out->renewals, config->renewals);
    put_le32(out->usage_ms, config->usage_ms);
}

static void put_extras(image_extras *out, const mote_settings *settings)
{
    out->admit = (uint8_t)settings->config.admit;
    out->power_level = settings->power_level;
    out->retries = settings->retries;
    put_le16(out->wake_interval_ms, settings->wake_interval_ms);
}

void records_put_provision(flash_contents *contents, const mote_settings *settings)
{
    const tinyake_curve curve = settings->suite.curve;
    const provision_layout *layout = records_layout(curve, label_of(contents)->format);
    uint8_t record[sizeof(image_wide_provision)] = {0};
    put_identity(record, layout, settings->suite, &settings->identity);
    put_settings((void *)(record + layout->settings), settings);
    records_build_table(record + layout->generator_table, curve, NULL);
    records_build_table(record + layout->kgc_table, curve, &settings->identity.kgc_key);
    if (layout->format == IMAGE_FORMAT_FULL)
        put_extras((void *)(record + layout->trailer - sizeof(image_extras)), settings);

    image_trailer *trailer = (void *)(record + layout->trailer);
    trailer->format = layout->format;
    put_le16(trailer->checksum, checksum_of(record, layout));

    contents_put(contents, IMAGE_PROVISION_ADDRESS, record, layout->size);
    tinyake_bytes_wipe(record, sizeof record);
}

void records_put_seed(flash_contents *contents, const uint8_t seed[IMAGE_SEED_SIZE])
{
    image_seed_record record = {0};
    memcpy(record.value.seed, seed, sizeof record.value.seed);
    const uint8_t *value = (const uint8_t *)&record.value;
    uint8_t *complement = (uint8_t *)&record.complement;
    for (size_t i = 0; i < sizeof(image_seed); i++)
        complement[i] = (uint8_t)~value[i];

    contents_erase(contents, (address_range){INFORMATION_START, INFORMATION_END});
    contents_put(contents, IMAGE_SEED_ADDRESS, &record, sizeof record);
    tinyake_bytes_wipe(&record, sizeof record);
}

bool records_put_fresh_seed(flash_contents *contents, problem *error)
{
    uint8_t seed[IMAGE_SEED_SIZE];
    if (!platform_random(seed, sizeof seed))
        return FAILED(error, "the system's random source failed: %s", strerror(errno));
    records_put_seed(contents, seed);
    tinyake_bytes_wipe(seed, sizeof seed);
    return true;
}
