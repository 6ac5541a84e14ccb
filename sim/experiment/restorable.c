/* Add to these lists only together with a case in test_shared_rounds.py. */
#include "sim/experiment/restorable.h"

#include <string.h>

/* The keys that may differ from their defaults, the radio models, and the outputs. */
static const char keys[] =
    " version name seed runs topology.layout topology.nodes topology.spacing topology.field "
    "topology.positions topology.gains topology.links topology.start topology.missing "
    "radio.model radio.channel "
    "radio.noise radio.tx_power radio.cutoff radio.path_loss.exponent radio.path_loss.reference "
    "radio.path_loss.shadowing radio.path_loss.asymmetry radio.range radio.loss radio.retries "
    "radio.wake_interval protocol.scheme protocol.curve protocol.compressed "
    "protocol.retransmissions protocol.round protocol.jitter protocol.reply_jitter "
    "protocol.pending_timeout protocol.registration_timeout protocol.reassembly_timeout "
    "protocol.neighbors protocol.queue protocol.usage protocol.admit protocol.options "
    "boot_spread crypto kgc cost battery neighbor_prr outputs case ";
static const char models[] = " tossim ieee802154 cc2420 disk ";
static const uint32_t outputs = OUTPUT_NODES | OUTPUT_LINKS | OUTPUT_TIMELINE | OUTPUT_KEYS;

static bool is_listed(const char *list, const char *name)
{
    char word[128];
    snprintf(word, sizeof word, " %s ", name);
    return strstr(list, word) != NULL;
}

static bool has_default(const study *source, size_t key, size_t point)
{
    const char *text = study_setting(source, key, point).text;
    const char *fallback = scenario_schema.keys[key].fallback;
    return !text || (fallback && strcmp(text, fallback) == 0);
}

bool restorable_at(const study *source, size_t point)
{
    for (size_t key = 0; key < scenario_schema.count; key++)
        if (!has_default(source, key, point) && !is_listed(keys, scenario_schema.keys[key].name))
            return false;
    const scenario values = study_values(source, point);
    return source->traffic == TRAFFIC_PROTOCOL && !source->has_readings &&
           (values.outputs & ~outputs) == 0 &&
           is_listed(models, radio_model_names[values.radio.model]);
}
