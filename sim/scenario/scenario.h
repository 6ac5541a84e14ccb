/* The values of a scenario at one point of its sweep, and the table of their keys. */
#ifndef SIM_SCENARIO_H
#define SIM_SCENARIO_H

#include "radio-models/model.h"
#include "radio-models/propagation.h"
#include "sim/mote/backend.h"
#include "sim/scenario/attackers.h"
#include "sim/scenario/events.h"
#include "sim/scenario/options.h"

enum {
    SCENARIO_FORMAT = 1,
    SCENARIO_KEYS_MAX = 96,
};

typedef enum {
    MISSING_HELD,
    MISSING_DEAD,
} missing_rule;

/* Bits of scenario.outputs. */
typedef enum {
    OUTPUT_NODES = 1 << 0,
    OUTPUT_LINKS = 1 << 1,
    OUTPUT_TIMELINE = 1 << 2,
    OUTPUT_KEYS = 1 << 3,
    OUTPUT_PCAP = 1 << 4,
    OUTPUT_READINGS = 1 << 5,
    OUTPUT_DELIVERY = 1 << 15, /* not a choice: with traffic, it comes with the timeline */
} output_kind;

/* Text is null, and a number 0, where a key has no value. */
typedef struct {
    uint32_t format;
    const char *version, *name;
    uint64_t seed;
    uint32_t runs;
    struct {
        uint32_t layout; /* a layout_kind */
        uint32_t nodes;
        double spacing_m, field_m;
        const char *positions, *gains, *links;
        double start_s;
        uint32_t missing; /* a missing_rule */
    } topology;
    struct {
        uint32_t model; /* into radio_models */
        uint32_t channel;
        quantity_or_name noise;
        double tx_power_dbm, cutoff_dbm;
        path_loss path_loss;
        double range_m, loss;
        uint32_t retries;
        double wake_interval_s;
    } radio;
    struct {
        uint32_t scheme; /* into registry_schemes */
        uint32_t curve;  /* into kgc_curves */
        bool compressed;
        uint32_t retransmissions;
        double round_s, jitter_s, reply_jitter_s, pending_timeout_s, registration_timeout_s;
        double reassembly_timeout_s;
        uint32_t neighbors, queue, stages;
        double usage_s;
        uint32_t admit; /* a tinyake_admission */
        option_list options;
    } protocol;
    struct {
        uint32_t payload;
        double period_s, jitter_s;
        uint32_t count;
        const char *senders;
    } beacon;
    struct {
        const char *sinks, *senders;
        double period_s, start_s;
        uint32_t payload, count;
        bool secure;
    } traffic;
    double duration_s, boot_spread_s;
    uint32_t crypto; /* into scenario_crypto_backends */
    const char *kgc, *cost;
    double battery_mah, neighbor_prr;
    bool battery_empties;
    uint32_t outputs;
    event_list events;
    attacker_list attackers;
    const char *case_name;
} scenario;

extern const schema scenario_schema;
extern const crypto_backend *const scenario_crypto_backends[]; /* null for auto */

/* The place in the table of the key for a field: SCENARIO_KEY(protocol.queue). */
#define SCENARIO_KEY(field) scenario_key_at(offsetof(scenario, field))
size_t scenario_key_at(size_t offset);

/* The place in the table of a key, or of the collection that it is a member of. */
size_t scenario_key_of(const key_spec *key);

#endif
