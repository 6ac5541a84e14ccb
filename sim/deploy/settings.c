/* Checks that a KGC, a study's settings and a firmware fit each other. */
#include "sim/deploy/settings.h"

#include <math.h>

#include "crypto/openssl/backend.h"
#include "sim/advice/capacity.h"
#include "sim/plan/protocol.h"

#define NO_KEY SIZE_MAX

/* The levels for which the CC2420's data sheet gives a power. */
static const struct {
    double dbm;
    uint8_t level;
} powers[] = {{0, 31}, {-1, 27}, {-3, 23}, {-5, 19}, {-7, 15}, {-10, 11}, {-15, 7}, {-25, 3}};

static origin origin_of_key(const settings_source *source, size_t key)
{
    return study_setting(source->study, key, source->point).at;
}

static bool was_set(const settings_source *source, size_t key)
{
    return study_layer(source->study, key, source->point) != LAYER_DEFAULT;
}

bool settings_include(size_t key)
{
    return schema_lies_in(scenario_schema.keys[key].name, "protocol") ||
           key == SCENARIO_KEY(radio.retries) || key == SCENARIO_KEY(radio.wake_interval_s) ||
           key == SCENARIO_KEY(radio.tx_power_dbm) || key == SCENARIO_KEY(radio.channel);
}

static bool check_keys(const settings_source *source, problem *error)
{
    if (source->is_scenario)
        return study_makes_keys(source->study) ||
               BAD_INPUT(error, origin_of(source->study->path),
                         "this scenario sends beacons, which only the simulator does");
    for (size_t key = 0; key < scenario_schema.count; key++)
        if (was_set(source, key) && !settings_include(key))
            return BAD_INPUT(error, origin_of_key(source, key),
                             "%s is for simulations; a mote takes protocol.*, radio.retries, "
                             "radio.wake_interval, radio.tx_power and radio.channel",
                             scenario_schema.keys[key].name);
    return true;
}

/* ---- The scheme and the suite ---- */

static bool is_hardened(const mote_settings *settings)
{
    return settings->config.scheme == &tinyake_scheme_hardened;
}

static bool check_scheme(const scenario *values, const settings_source *source, problem *error)
{
    const tinyake_descriptor *chosen = protocol_scheme(values).descriptor;
    return chosen->scheme == &tinyake_scheme_tinyake ||
           chosen->scheme == &tinyake_scheme_hardened ||
           BAD_INPUT(error, origin_of_key(source, SCENARIO_KEY(protocol.scheme)),
                     "%s is a scheme that only the simulator has; a mote runs tinyake or hardened",
                     chosen->name);
}

static bool check_kgc(const scenario *values, const settings_source *source, problem *error)
{
    const bool hardened = protocol_scheme(values).descriptor->scheme == &tinyake_scheme_hardened;
    const origin at = origin_of_key(source, SCENARIO_KEY(protocol.scheme));
    const kgc_folder *kgc = source->kgc;
    if (hardened && kgc->crypto.suite.curve == TINYAKE_SECP128R1)
        return BAD_INPUT(error, at,
                         "a mote runs hardened only on secp160r1 or secp256r1, but the KGC in %s "
                         "is on secp128r1",
                         kgc->path);
    if (kgc->crypto.suite.curve != TINYAKE_SECP256R1)
        return true;
    if (!kgc->crypto.suite.compressed)
        return BAD_INPUT(error, origin_of(kgc->path),
                         "this KGC's certificates on secp256r1 do not fit a frame; make another "
                         "with \"tinyake kgc init --curve secp256r1 --compressed\"");
    return hardened || BAD_INPUT(error, origin_of(kgc->path),
                                 "this KGC is on secp256r1, where only hardened fits a frame; add "
                                 "--set protocol.scheme=hardened");
}

static bool check_suite(const scenario *values, const settings_source *source, problem *error)
{
    const tinyake_suite wanted = protocol_suite(values), suite = source->kgc->crypto.suite;
    const size_t curve = SCENARIO_KEY(protocol.curve);
    const size_t compressed = SCENARIO_KEY(protocol.compressed);
    const char *path = source->kgc->path;

    if (source->is_scenario &&
        (wanted.curve != suite.curve || wanted.compressed != suite.compressed))
        return BAD_INPUT(
            error, origin_of_key(source, wanted.curve != suite.curve ? curve : compressed),
            "the KGC in %s is on %s with %s points, which is not what this scenario simulates; "
            "make one with \"tinyake kgc init DIR --curve %s%s\"",
            path, tinyake_openssl_curve_name(suite.curve),
            suite.compressed ? "compressed" : "uncompressed",
            tinyake_openssl_curve_name(wanted.curve), wanted.compressed ? " --compressed" : "");
    if (was_set(source, curve) && wanted.curve != suite.curve)
        return BAD_INPUT(error, origin_of_key(source, curve),
                         "the KGC in %s is on %s; leave this setting out, or use another KGC", path,
                         tinyake_openssl_curve_name(suite.curve));
    if (was_set(source, compressed) && wanted.compressed != suite.compressed)
        return BAD_INPUT(error, origin_of_key(source, compressed),
                         "the KGC in %s has %s points; leave this setting out, or use another KGC",
                         path, suite.compressed ? "compressed" : "uncompressed");
    return true;
}

/* ---- The radio ---- */

static bool read_radio(mote_settings *out, const scenario *values, const settings_source *source,
                       problem *error)
{
    const double interval_s = values->radio.wake_interval_s;
    out->wake_interval_ms = isinf(interval_s) ? 0 : (uint16_t)lround(1000 * interval_s);
    out->retries = (uint8_t)values->radio.retries;
    out->channel = (uint8_t)values->radio.channel;

    for (size_t i = 0; i < COUNT_OF(powers); i++) {
        if (values->radio.tx_power_dbm == powers[i].dbm) {
            out->power_level = powers[i].level;
            return true;
        }
    }
    problem_report(error, PROBLEM_BAD_INPUT,
                   origin_of_key(source, SCENARIO_KEY(radio.tx_power_dbm)),
                   "a TelosB cannot send at %g dBm; its powers are 0", values->radio.tx_power_dbm);
    for (size_t i = 1; i < COUNT_OF(powers); i++)
        problem_append(error, i + 1 < COUNT_OF(powers) ? ", %g" : " and %g dBm", powers[i].dbm);
    return false;
}

bool settings_read(mote_settings *out, const settings_source *source, problem *error)
{
    scenario values = study_values(source->study, source->point);
    *out = (mote_settings){.suite = source->kgc->crypto.suite};
    if (!check_keys(source, error) || !check_scheme(&values, source, error) ||
        !check_suite(&values, source, error) || !check_kgc(&values, source, error))
        return false;
    values.protocol.compressed = out->suite.compressed;
    return protocol_config(&out->config, &values, source->study, source->point, error) &&
           read_radio(out, &values, source, error);
}

/* ---- The firmware ---- */

/* The first setting that a basic firmware lacks, or NO_KEY. */
static size_t key_beyond_basic(const mote_settings *settings)
{
    if (settings->config.admit != TINYAKE_ADMIT_ESTABLISHMENT)
        return SCENARIO_KEY(protocol.admit);
    if (settings->wake_interval_ms > 0)
        return SCENARIO_KEY(radio.wake_interval_s);
    if (settings->retries > 0)
        return SCENARIO_KEY(radio.retries);
    return settings->power_level != powers[0].level ? SCENARIO_KEY(radio.tx_power_dbm) : NO_KEY;
}

const char *settings_firmware_name(arena *owner, const mote_settings *settings)
{
    const tinyake_curve curve = settings->suite.curve;
    const bool is_suffixed = curve != TINYAKE_SECP256R1 && key_beyond_basic(settings) != NO_KEY;
    return ARENA_FORMAT(owner, "telosb-%s%s%s.hex", tinyake_openssl_curve_name(curve),
                        is_hardened(settings) ? "-hardened" : "", is_suffixed ? "-full" : "");
}

static bool check_capacity(const tinyake_config *config, const settings_source *source,
                           const contents_summary *label, const char *path, problem *error)
{
    const bool table_fits = config->neighbors <= label->neighbors_max;
    const bool queue_fits = config->queue <= label->queue_max;
    if (table_fits && queue_fits)
        return true;

    const size_t key = table_fits ? SCENARIO_KEY(protocol.queue) : SCENARIO_KEY(protocol.neighbors);
    problem_report(error, PROBLEM_BAD_INPUT, origin_of_key(source, key),
                   "%s is %u, but %s has room for %u; lower it with --set",
                   scenario_schema.keys[key].name, table_fits ? config->queue : config->neighbors,
                   path, table_fits ? label->queue_max : label->neighbors_max);
    const firmware_build *build =
        capacity_build(source->kgc->crypto.suite.curve, label->format == IMAGE_FORMAT_FULL);
    if (capacity_build_fits(build, config->neighbors, config->queue)) {
        problem_append(
            error,
            ", or rebuild with \"make firmware %sNEIGHBORS=%u %sQUEUE=%u\" in TinyAKE's sources",
            build->prefix, config->neighbors, build->prefix, config->queue);
    } else {
        problem_append(error, ". No such firmware for a TelosB can hold that much");
        capacity_append_build_limits(error, build, config->neighbors, config->queue);
    }
    return false;
}

static bool check_kind(const mote_settings *settings, const settings_source *source,
                       const contents_summary *label, const char *path, const char *right,
                       problem *error)
{
    const size_t beyond = key_beyond_basic(settings);
    if (label->kind == CONTENTS_FOREIGN)
        return BAD_INPUT(error, origin_of(path),
                         "not a TinyAKE firmware: it has no label at 0x%X; \"make firmware\" in "
                         "TinyAKE's sources builds one",
                         IMAGE_LABEL_ADDRESS);
    if (label->scheme != (is_hardened(settings) ? IMAGE_SCHEME_HARDENED : IMAGE_SCHEME_TINYAKE))
        return BAD_INPUT(error, origin_of(path),
                         "this firmware is for another scheme than %s; use %s, or name its scheme "
                         "with --set protocol.scheme",
                         is_hardened(settings) ? "hardened" : "tinyake", right);
    if (label->curve != settings->suite.curve)
        return BAD_INPUT(error, origin_of(path),
                         "this firmware is for another curve than the KGC's %s; use %s",
                         tinyake_openssl_curve_name(settings->suite.curve), right);
    return label->format == IMAGE_FORMAT_FULL || beyond == NO_KEY ||
           BAD_INPUT(error, origin_of_key(source, beyond),
                     "%s is a basic firmware, which is built without %s; use %s", path,
                     scenario_schema.keys[beyond].name, right);
}

bool settings_check_firmware(const mote_settings *settings, const settings_source *source,
                             const contents_summary *label, const char *path, problem *error)
{
    arena scratch = {0};
    const char *right = settings_firmware_name(&scratch, settings);
    const bool fits = check_kind(settings, source, label, path, right, error) &&
                      check_capacity(&settings->config, source, label, path, error);
    arena_free(&scratch);
    return fits;
}
