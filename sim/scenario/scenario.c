/* The one table of scenario keys. Parsing, --set, sweeps, the resolved file, the labels in figures
 * and the reference in docs/reference/scenarios.md all come from it. */
#include "sim/scenario/scenario.h"

#include "proto/frame.h"
#include "radio-models/mac_timing.h"
#include "sim/kgc/folder.h"
#include "sim/schemes/registry.h"

#define AT(field) offsetof(scenario, field)
#define NOWHERE SIZE_MAX

/* Less than the span of a node's clock. */
#define LONGEST_S 2e6
#define NODE_TIME .unit = DIMENSION_TIME, .max = LONGEST_S, .whole_ms = true
#define OR_NEVER .endless_word = "never", .endless = INFINITY

static const char *const layouts[] = {"grid", "uniform", "random", NULL};
static const char *const admissions[] = {"establishment", "always", NULL};
static const char *const crypto_backends[] = {"auto", "openssl", "portable", "model", NULL};
static const char *const missing_links[] = {[MISSING_HELD] = "held", [MISSING_DEAD] = "dead", NULL};
static const char *const outputs[] = {"nodes", "links",    "timeline", "keys",
                                      "pcap",  "readings", NULL};

const crypto_backend *const scenario_crypto_backends[] = {
    NULL, &crypto_backend_openssl, &crypto_backend_portable, &crypto_backend_model};

static const key_spec keys[] = {
    {"format", KEY_COUNT, AT(format), "1", .min = SCENARIO_FORMAT, .max = SCENARIO_FORMAT,
     .fixed = true, .help = "Version of the scenario's format, and of the result folder's."},
    {"version", KEY_TEXT, AT(version), .fixed = true,
     .help = "Version of the program that wrote a resolved scenario. Runs of an earlier version "
             "are done again when they are resumed or merged."},
    {"name", KEY_TEXT, AT(name), .fixed = true,
     .help = "Names the study in tables, captions and legends. By default, the file's name."},
    {"seed", KEY_SEED, AT(seed), "1", .label = "Seed",
     .help = "All random choices follow from it, so the same seed gives the same results."},
    {"runs", KEY_COUNT, AT(runs), "1", .min = 1, .max = 1e7, .fixed = true,
     .help = "Runs at each point of the sweep."},

    {"topology.layout", KEY_CHOICE, AT(topology.layout), "grid", .choices = layouts,
     .label = "Layout", .help = "How nodes are placed in a square field."},
    {"topology.nodes", KEY_COUNT, AT(topology.nodes), "49", .min = 1, .max = NODES_MAX,
     .label = "Nodes", .help = "Number of nodes. Ids count from 0, row by row."},
    {"topology.spacing", KEY_QUANTITY, AT(topology.spacing_m), "25 m", DIMENSION_LENGTH,
     .min = 0.001, .max = 1e5, .label = "Node spacing",
     .help = "Distance between nodes of a grid. In any layout, the side of the field is spacing x "
             "(columns - 1)."},
    {"topology.field", KEY_QUANTITY, AT(topology.field_m), NULL, DIMENSION_LENGTH, .min = 0.001,
     .max = 1e8, .label = "Side of the field", .help = "Side of the field, instead of spacing."},
    {"topology.positions", KEY_TEXT, AT(topology.positions), .label = "Positions",
     .help = "A table of positions, or a Cooja simulation. It replaces the layout."},
    {"topology.gains", KEY_TEXT, AT(topology.gains), .label = "Link gains",
     .help = "A TOSSIM gain file. It replaces the layout and path loss."},
    {"topology.links", KEY_TEXT, AT(topology.links), .label = "Measured links",
     .help = "Measured delivery ratios: a K7 trace, or a table of from, to, prr. It replaces the "
             "layout, path loss and noise."},
    {"topology.start", KEY_QUANTITY, AT(topology.start_s), "0 s", DIMENSION_TIME, .max = 1e9,
     .label = "Start in the trace",
     .help = "The time in the trace of topology.links at which a run begins."},
    {"topology.missing", KEY_CHOICE, AT(topology.missing), "held", .choices = missing_links,
     .label = "Missing links",
     .help = "What becomes of a measured link that is absent from its sender's later pass: it is "
             "held at its last value, or dead."},

    {"radio.model", KEY_CHOICE, AT(radio.model), "tossim", .choices = radio_model_names,
     .label = "Radio model", .help = "Rules of medium access and reception."},
    {"radio.channel", KEY_COUNT, AT(radio.channel), "26", .min = 11, .max = 26, .label = "Channel",
     .help = "The channel whose measurements are taken from topology.links."},
    {"radio.noise", KEY_SOURCE, AT(radio.noise), "quiet", DIMENSION_LEVEL, .min = -150, .max = 0,
     .label = "Noise",
     .help = "Background noise: one of the synthetic traces quiet and busy, a trace file, or a "
             "constant level."},
    {"radio.tx_power", KEY_QUANTITY, AT(radio.tx_power_dbm), "0 dBm", DIMENSION_LEVEL, .min = -60,
     .max = 30, .label = "Transmit power", .help = "Transmit power of every node."},
    {"radio.cutoff", KEY_QUANTITY, AT(radio.cutoff_dbm), "-110 dBm", DIMENSION_LEVEL, .min = -300,
     .max = 0, .endless_word = "none", .endless = -INFINITY, .label = "Weakest link simulated",
     .help =
         "Links that are weaker than this are left out. With a gain file, the default is none."},
    {"radio.path_loss.exponent", KEY_QUANTITY, AT(radio.path_loss.exponent), "3.2", .min = 1,
     .max = 10, .label = "Path-loss exponent", .help = "Path-loss exponent."},
    {"radio.path_loss.reference", KEY_QUANTITY, AT(radio.path_loss.reference_db), "40 dB",
     DIMENSION_GAIN, .max = 200, .label = "Path loss at 1 m", .help = "Path loss at 1 m."},
    {"radio.path_loss.shadowing", KEY_QUANTITY, AT(radio.path_loss.shadowing_db), "4 dB",
     DIMENSION_GAIN, .max = 25, .label = "Shadowing deviation",
     .help = "Standard deviation of a pair's path loss, which is the same in both directions."},
    {"radio.path_loss.asymmetry", KEY_QUANTITY, AT(radio.path_loss.asymmetry_db), "2.45 dB",
     DIMENSION_GAIN, .max = 25, .label = "Sender power deviation",
     .help = "Standard deviation of a sender's power, which makes links asymmetric."},
    {"radio.range", KEY_QUANTITY, AT(radio.range_m), "30 m", DIMENSION_LENGTH, .max = 1e9,
     .label = "Radio range", .help = "How far a frame reaches. Only for disk."},
    {"radio.loss", KEY_QUANTITY, AT(radio.loss), "0", .max = 1, .label = "Frame loss probability",
     .help = "Chance that a receiver misses a frame. Only for disk."},
    {"radio.retries", KEY_COUNT, AT(radio.retries), "0", .max = MAC_RETRIES_MAX,
     .label = "Link-layer retries",
     .help = "How often an unacknowledged unicast frame is sent again. With 0, frames are "
             "acknowledged only if radios sleep."},
    {"radio.wake_interval", KEY_QUANTITY, AT(radio.wake_interval_s), "never", DIMENSION_TIME,
     .min = 0.02, .max = 60, .whole_ms = true, OR_NEVER, .label = "Wake interval",
     .help = "How often a sleeping radio checks the channel. Never means that it does not sleep."},

    {"protocol.scheme", KEY_CHOICE, AT(protocol.scheme), "tinyake", .choices = registry_names,
     .advice = "For a scheme of your own, add --load FILE.so", .label = "Scheme",
     .help = "The key-establishment scheme. \"tinyake schemes\" describes them."},
    {"protocol.curve", KEY_CHOICE, AT(protocol.curve), "secp160r1", .choices = kgc_curve_names,
     .label = "Curve",
     .help = "Elliptic curve. A scheme may have its own default for this key and the next, as "
             "edhoc does."},
    {"protocol.compressed", KEY_FLAG, AT(protocol.compressed), "false",
     .label = "Compressed points",
     .help = "Send points compressed. Frames get shorter, but each point received costs a square "
             "root."},
    {"protocol.retransmissions", KEY_COUNT, AT(protocol.retransmissions), "1", .max = UINT8_MAX,
     .label = "Retransmissions",
     .help = "Rounds after the first, in which the handshake's messages are sent again."},
    {"protocol.round", KEY_QUANTITY, AT(protocol.round_s), "150 s", NODE_TIME, .min = 0.001,
     .label = "Round length", .help = "Length of a round."},
    {"protocol.jitter", KEY_QUANTITY, AT(protocol.jitter_s), "30 s", NODE_TIME,
     .label = "New1 jitter",
     .help = "A node sends its New1 at a random time, up to this long after a round begins."},
    {"protocol.reply_jitter", KEY_QUANTITY, AT(protocol.reply_jitter_s), "1 s", NODE_TIME,
     .label = "New2 jitter",
     .help = "A node delays each New2 by a random time of up to this length."},
    {"protocol.pending_timeout", KEY_QUANTITY, AT(protocol.pending_timeout_s), "60 s", NODE_TIME,
     OR_NEVER, .label = "Pending timeout", .help = "How long a New2 waits for its sender's New1."},
    {"protocol.registration_timeout", KEY_QUANTITY, AT(protocol.registration_timeout_s), "never",
     NODE_TIME, .min = 0.001, OR_NEVER, .label = "Registration timeout",
     .help = "How long a neighbor may stay unkeyed. Never means for as long as handshakes go on."},
    {"protocol.reassembly_timeout", KEY_QUANTITY, AT(protocol.reassembly_timeout_s), "60 s",
     NODE_TIME, .min = 0.001, OR_NEVER, .label = "Reassembly timeout",
     .help = "How long the fragments of a message wait for the rest of it."},
    {"protocol.neighbors", KEY_COUNT, AT(protocol.neighbors), "16", .min = 1, .max = UINT16_MAX,
     .label = "Neighbor table entries", .help = "Entries in the neighbor table."},
    {"protocol.queue", KEY_COUNT, AT(protocol.queue), "12", .min = 1, .max = UINT16_MAX,
     .label = "Queue slots", .help = "Frames in the receive queue, and in the send queue."},
    {"protocol.stages", KEY_COUNT, AT(protocol.stages), "1", .min = 1, .max = UINT16_MAX,
     .label = "Stages", .help = "Each stage establishes new keys, and then uses them."},
    {"protocol.usage", KEY_QUANTITY, AT(protocol.usage_s), "300 s", NODE_TIME,
     .label = "Usage phase",
     .help =
         "Length of the usage phase. With 0, no key is probed or deleted for being unconfirmed."},
    {"protocol.admit", KEY_CHOICE, AT(protocol.admit), "establishment", .choices = admissions,
     .label = "Admission",
     .help = "When a node answers a New1. With always, a node can boot or reboot at any time."},
    {"protocol.options", KEY_MAPPING, AT(protocol.options), .collection = &options_type,
     .help = "The scheme's own settings. One is set or swept as protocol.options.NAME."},

    {"beacon.payload", KEY_COUNT, AT(beacon.payload), "90", .max = TINYAKE_PAYLOAD_MAX,
     .label = "Beacon payload bytes",
     .help = "Bytes of payload. A beacon section replaces the protocol with plain broadcasts."},
    {"beacon.period", KEY_QUANTITY, AT(beacon.period_s), "200 ms", DIMENSION_TIME, .min = 1e-6,
     .max = LONGEST_S, .label = "Beacon period",
     .help = "From 1 s on, each sender makes one frame in each period."},
    {"beacon.jitter", KEY_QUANTITY, AT(beacon.jitter_s), "0 ms", DIMENSION_TIME, .max = LONGEST_S,
     .label = "Beacon jitter",
     .help = "Each frame is made at a random time, up to this long after its period begins."},
    {"beacon.count", KEY_COUNT, AT(beacon.count), "2000", .min = 1, .max = 1e8,
     .label = "Beacons per sender", .help = "Frames from each sender."},
    {"beacon.senders", KEY_IDS, AT(beacon.senders), .label = "Senders",
     .help = "Who sends. By default, all nodes."},

    {"traffic.sinks", KEY_IDS, AT(traffic.sinks), .label = "Sinks",
     .help = "With a traffic section, nodes report to these. They are on mains power, and never "
             "sleep. By default, the lowest id."},
    {"traffic.period", KEY_QUANTITY, AT(traffic.period_s), "60 s", DIMENSION_TIME, .min = 0.05,
     .max = LONGEST_S, .label = "Reporting period",
     .help = "Each sender makes one reading in each period."},
    {"traffic.payload", KEY_COUNT, AT(traffic.payload), "20", .max = TINYAKE_READING_MAX,
     .label = "Bytes of a reading",
     .help = "Bytes of a reading. With its headers, it must fit one frame."},
    {"traffic.start", KEY_QUANTITY, AT(traffic.start_s), "300 s", DIMENSION_TIME,
     .max = RUN_TIME_MAX_S, .label = "Start of the readings",
     .help = "A sender's first reading comes at a random time within one period after this."},
    {"traffic.count", KEY_COUNT, AT(traffic.count), .min = 1, .max = 1e9,
     .label = "Readings per sender",
     .help =
         "Readings from each sender. By default, they go on until shortly before the run ends."},
    {"traffic.senders", KEY_IDS, AT(traffic.senders), .label = "Senders",
     .help = "Who makes readings. By default, all but the sinks."},
    {"traffic.secure", KEY_FLAG, AT(traffic.secure), "true", .label = "Secured traffic",
     .help = "False gives the same tree with no keys at all, as a baseline."},

    {"duration", KEY_QUANTITY, AT(duration_s), NULL, DIMENSION_TIME, .min = 1,
     .max = RUN_TIME_MAX_S, .whole_ms = true, .label = "Duration",
     .help = "When the run ends, at most after four years. Stages then repeat unless "
             "protocol.stages is given, and protocol.usage is 168 h by default."},
    {"boot_spread", KEY_QUANTITY, AT(boot_spread_s), "0 s", DIMENSION_TIME, .max = LONGEST_S,
     .label = "Spread of boot times",
     .help =
         "Each node of the protocol boots at a random time up to this, and hears nothing before."},
    {"crypto", KEY_CHOICE, AT(crypto), "auto", .choices = crypto_backends,
     .label = "Crypto back end",
     .help = "Back end. All give the same metrics; auto is the fastest real one, portable is the "
             "mote's, model is symbolic."},
    {"kgc", KEY_TEXT, AT(kgc), .label = "KGC",
     .help = "A KGC folder with keys for all nodes. Without one, keys come from the seed."},
    {"cost", KEY_TEXT, AT(cost), "paper", .label = "Cost profile",
     .help = "CPU time and energy: none, paper, telosb, telosb-tinyecc, micaz, nrf52840, or a cost "
             "file."},
    {"battery", KEY_QUANTITY, AT(battery_mah), "2500 mAh", DIMENSION_CHARGE, .min = 0.001,
     .max = 1e7, .label = "Battery", .help = "Charge of each node's battery."},
    {"battery_empties", KEY_FLAG, AT(battery_empties), .label = "Batteries empty",
     .help = "A node dies when its charge is gone. By default, only if duration is given."},
    {"neighbor_prr", KEY_QUANTITY, AT(neighbor_prr), "0.5", .max = 1,
     .label = "Delivery ratio that makes a neighbor",
     .help = "Share of the paper's New2s that both links of a neighbor pair deliver on an idle "
             "channel."},
    {"outputs", KEY_CHOICES, AT(outputs), "[]", .choices = outputs, .fixed = true,
     .help = "Files to write for each run."},
    {"sweep", KEY_STRUCTURE, NOWHERE, .fixed = true,
     .help = "Keys with lists or ranges of values. The last key changes fastest."},
    {"inputs", KEY_STRUCTURE, NOWHERE, .fixed = true,
     .help = "In a resolved scenario: where each input file was, and its SHA-256."},
    {"events", KEY_LIST, AT(events), .collection = &events_type,
     .help = "A list of times at which nodes boot, go off, come on or reboot."},
    {"attackers", KEY_LIST, AT(attackers), .collection = &attackers_type,
     .help = "A list of attackers, each with its kind."},
    {"cases", KEY_STRUCTURE, NOWHERE, .fixed = true,
     .help = "Named sets of keys that change together. Each is crossed with the sweep."},
    {"case", KEY_TEXT, AT(case_name), .label = "Case",
     .help = "The one case to run; sweep it to name several. By default, all."},
};

_Static_assert(COUNT_OF(keys) <= SCENARIO_KEYS_MAX, "studies have room for every key");

const schema scenario_schema = {keys, COUNT_OF(keys)};

size_t scenario_key_at(size_t offset)
{
    size_t key = 0;
    while (keys[key].offset != offset)
        key++;
    return key;
}

size_t scenario_key_of(const key_spec *key)
{
    return (size_t)((key->whole ? key->whole : key) - keys);
}
