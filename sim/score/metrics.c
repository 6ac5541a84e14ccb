/* The one table of metrics: the name of each, its label in a figure, and its kind. */
#include "sim/score/metrics.h"

#include <math.h>
#include <string.h>

/* No metric is negative. One with `ends_at_1` is at most 1, and a part is at most its whole. The
 * slices of a whole are parts that do not overlap, so that their sum is a part too. */
#define SHARE_OF(total) .is_share = true, .ends_at_1 = true, .whole = (total)
#define PART_OF(total) .is_part = true, .whole = (total)
#define SLICE_OF(total) PART_OF(total), .is_slice = true

static const struct {
    const char *name, *label, *caveat;
    bool is_share, ends_at_1, is_part, is_slice, network_only;
    metric whole;
} metrics[METRIC_COUNT] = {
    [METRIC_NODES] = {"nodes", .label = "Nodes", .network_only = true},
    [METRIC_NEIGHBOR_PAIRS] = {"neighbor_pairs", .label = "Neighbor pairs"},
    [METRIC_SECURE_PAIRS] = {"secure_pairs", .label = "Secure neighbor pairs",
                             SLICE_OF(METRIC_NEIGHBOR_PAIRS)},
    [METRIC_ONE_WAY_PAIRS] = {"one_way_pairs", .label = "Pairs with a key at one end only",
                              SLICE_OF(METRIC_NEIGHBOR_PAIRS)},
    [METRIC_MISMATCHED_PAIRS] = {"mismatched_pairs", .label = "Pairs with mismatched keys",
                                 SLICE_OF(METRIC_NEIGHBOR_PAIRS)},
    [METRIC_SECURE_RATIO] = {"secure_ratio", .label = "Secure-connection ratio",
                             SHARE_OF(METRIC_NEIGHBOR_PAIRS)},
    [METRIC_OTHER_SECURE_PAIRS] = {"other_secure_pairs",
                                   .label = "Secure pairs that are not neighbors"},
    [METRIC_LARGEST_COMPONENT] = {"largest_component",
                                  .label = "Share of nodes in the largest secure group",
                                  SHARE_OF(METRIC_NODES), .network_only = true},
    [METRIC_ESTABLISH_S] = {"establish_s", .label = "Median time to a shared key (s)",
                            .caveat = "establish_s times only the pairs that got a key, so it can "
                                      "improve as more pairs fail; half_keyed_s counts all pairs."},
    [METRIC_FRAMES_SENT] = {"frames_sent", .label = "Frames sent"},
    [METRIC_FRAMES_RECEIVED] = {"frames_received", .label = "Frames received"},
    [METRIC_HANDSHAKE_BYTES_SENT] = {"handshake_bytes_sent",
                                     .label = "Handshake traffic sent (bytes)"},
    [METRIC_HANDSHAKE_BYTES_RECEIVED] = {"handshake_bytes_received",
                                         .label = "Handshake traffic received (bytes)"},
    [METRIC_OVERHEARD_BYTES] = {"overheard_bytes", .label = "Traffic overheard (bytes)"},
    [METRIC_DATA_BYTES_SENT] = {"data_bytes_sent", .label = "Data sent (bytes)"},
    [METRIC_SCALAR_MULTS] = {"scalar_mults", .label = "Scalar multiplications"},
    [METRIC_CPU_CYCLES] = {"cpu_cycles", .label = "CPU cycles, all nodes"},
    [METRIC_CPU_S] = {"cpu_s", .label = "CPU time, all nodes (s)"},
    [METRIC_COMPUTE_MJ] = {"compute_mj", .label = "Computation energy, all nodes (mJ)"},
    [METRIC_RADIO_MJ] = {"radio_mj", .label = "Handshake radio energy, all nodes (mJ)"},
    [METRIC_LISTEN_MJ] = {"listen_mj", .label = "Listening energy, all nodes (mJ)"},
    [METRIC_QUEUE_DROPS] = {"queue_drops", .label = "Frames that found a queue full"},
    [METRIC_TABLE_DROPS] = {"table_drops", .label = "New1s that found the neighbor table full"},
    [METRIC_PENDING_EXPIRED] = {"pending_expired",
                                .label = "New2s dropped because no New1 came in time"},
    [METRIC_UNFINISHED_JOBS] = {"unfinished_jobs", .label = "Frames left unhandled"},
    [METRIC_REJECTED_FRAMES] = {"rejected_frames", .label = "Frames rejected"},
    [METRIC_EXPOSED_KEYS] = {"exposed_keys", .label = "Keys exposed between uncaptured nodes"},
    [METRIC_EXPOSED_PAST_KEYS] = {"exposed_past_keys", .label = "Past keys exposed by a capture"},
    [METRIC_RECEPTIONS_PER_FRAME] = {"receptions_per_frame", .label = "Receptions per frame sent",
                                     .network_only = true},
    [METRIC_CONFIRMED_PAIRS] = {"confirmed_pairs",
                                .label = "Secure neighbor pairs confirmed at both ends",
                                PART_OF(METRIC_SECURE_PAIRS)},
    [METRIC_DELETED_KEYS] = {"deleted_keys", .label = "Keys deleted unconfirmed"},
    [METRIC_DATA_DROPS] = {"data_drops", .label = "Data frames dropped"},
    [METRIC_THROTTLED_FRAMES] = {"throttled_frames",
                                 .label = "Frames beyond a round's allowance of work"},
    [METRIC_CAPTURED_KEYS] = {"captured_keys", .label = "Keys exposed on links of captured nodes"},
    [METRIC_ATTACK_FRAMES] = {"attack_frames", .label = "Frames sent by attackers",
                              .network_only = true},
    [METRIC_WORKING_PAIRS] = {"working_pairs",
                              .label = "Neighbor pairs that can exchange Data at the end",
                              PART_OF(METRIC_NEIGHBOR_PAIRS)},
    [METRIC_WORKING_RATIO] = {"working_ratio", .label = "Working-connection ratio",
                              SHARE_OF(METRIC_NEIGHBOR_PAIRS)},
    [METRIC_RSA_PRIVATE_OPS] = {"rsa_private_ops", .label = "RSA operations with a private key"},
    [METRIC_RSA_PUBLIC_OPS] = {"rsa_public_ops", .label = "RSA operations with a public key"},
    [METRIC_ACKS_SENT] = {"acks_sent", .label = "Acknowledgments sent"},
    [METRIC_RETRIES_SENT] = {"retries_sent", .label = "Link-layer retries"},
    [METRIC_TRAIN_COPIES] = {"train_copies", .label = "Copies sent to wake receivers"},
    [METRIC_ACCESS_FAILURES] = {"access_failures", .label = "Frames dropped for a busy channel"},
    [METRIC_TX_MJ] = {"tx_mj", .label = "Energy for sending, all nodes (mJ)",
                      SLICE_OF(METRIC_TOTAL_MJ)},
    [METRIC_RX_MJ] = {"rx_mj", .label = "Energy for listening and receiving, all nodes (mJ)",
                      SLICE_OF(METRIC_TOTAL_MJ)},
    [METRIC_CPU_MJ] = {"cpu_mj", .label = "Energy for computing, all nodes (mJ)",
                       SLICE_OF(METRIC_TOTAL_MJ)},
    [METRIC_SLEEP_MJ] = {"sleep_mj", .label = "Energy asleep, all nodes (mJ)",
                         SLICE_OF(METRIC_TOTAL_MJ)},
    [METRIC_TOTAL_MJ] = {"total_mj", .label = "Total energy, all nodes (mJ)"},
    [METRIC_DUTY_CYCLE] = {"duty_cycle", .label = "Radio duty cycle", .ends_at_1 = true},
    [METRIC_LIFETIME_DAYS] = {"lifetime_days",
                              .label = "Time until the first battery is empty (days)"},
    [METRIC_FRAGMENTS_SENT] = {"fragments_sent", .label = "Fragments sent"},
    [METRIC_REASSEMBLY_DROPS] = {"reassembly_drops",
                                 .label = "Messages given up with a fragment missing"},
    [METRIC_HALF_KEYED_S] = {"half_keyed_s", .label = "Time until half of the pairs have a key (s)",
                             .network_only = true},
    [METRIC_BATTERY_USED] = {"battery_used", .label = "Most charge that a node drew (batteries)",
                             .network_only = true},
    [METRIC_CUT_OFF_NODES] = {"cut_off_nodes", .label = "Nodes in no neighbor pair",
                              .network_only = true},
    [METRIC_KEYLESS_LOSS] = {"keyless_loss", .label = "Pairs left keyless by lost frames",
                             .network_only = true},
    [METRIC_KEYLESS_QUEUE] = {"keyless_queue", .label = "Pairs left keyless by a full queue",
                              .network_only = true},
    [METRIC_KEYLESS_TABLE] = {"keyless_table", .label = "Pairs left keyless by a full table",
                              .network_only = true},
    [METRIC_KEYLESS_CPU] = {"keyless_cpu", .label = "Pairs left keyless by lack of time",
                            .network_only = true},
    [METRIC_KEYLESS_REFUSED] = {"keyless_refused", .label = "Pairs left keyless by a refusal",
                                .network_only = true},
    [METRIC_KEYLESS_ABSENT] = {"keyless_absent", .label = "Pairs left keyless by an absent node",
                               .network_only = true},
    [METRIC_KEYLESS_TIMEOUT] = {"keyless_timeout", .label = "Pairs left keyless by a timeout",
                                .network_only = true},
    [METRIC_KEYLESS_ATTACK] = {"keyless_attack", .label = "Pairs left keyless by an attack",
                               .network_only = true},
    [METRIC_KEYLESS_UNCONFIRMED] = {"keyless_unconfirmed",
                                    .label = "Pairs whose key was deleted unconfirmed",
                                    .network_only = true},
    [METRIC_ABSENT_BY_EVENTS] = {"absent_by_events", .label = "Pairs left keyless by events",
                                 .network_only = true},
    [METRIC_IDLE_ATTACKERS] = {"idle_attackers", .label = "Attackers that tried nothing",
                               .network_only = true},
    [METRIC_FIRST_IDLE_ATTACKER] = {"first_idle_attacker",
                                    .label = "Number of the first idle attacker",
                                    .network_only = true},
    [METRIC_LINK_UPTIME] = {"link_uptime", .label = "Share of the time that links work",
                            .caveat = "link_uptime counts the wait for the first key as downtime, "
                                      "so it depends on the length of a run.",
                            .ends_at_1 = true, .network_only = true},
    [METRIC_CONTACT_S] = {"contact_s", .label = "Time as live neighbors, all pairs (s)",
                          .network_only = true},
    [METRIC_READINGS_MADE] = {"readings_made", .label = "Readings made"},
    [METRIC_READINGS_DELIVERED] = {"readings_delivered", .label = "Readings delivered",
                                   SLICE_OF(METRIC_READINGS_MADE)},
    [METRIC_DELIVERY_RATIO] = {"delivery_ratio", .label = "Delivery ratio",
                               SHARE_OF(METRIC_READINGS_MADE)},
    [METRIC_LATENCY_S] = {"latency_s", .label = "Median latency (s)"},
    [METRIC_LATENCY_P95_S] = {"latency_p95_s", .label = "Latency, 95th percentile (s)"},
    [METRIC_HOPS] = {"hops", .label = "Mean hops of a delivered reading"},
    [METRIC_SENDS_PER_READING] = {"sends_per_reading", .label = "Tries for each delivered reading"},
    [METRIC_REACHABLE_RATIO] = {"reachable_ratio",
                                .label = "Share of live senders with a path to a sink",
                                SHARE_OF(METRIC_LIVE_SENDERS)},
    [METRIC_ALL_HEARD_S] = {"all_heard_s", .label = "Time until every sender was heard (s)"},
    [METRIC_LIVE_SENDERS] = {"live_senders", .label = "Senders that are on at the end"},
    [METRIC_BEACONS_SENT] = {"beacons_sent", .label = "Routing beacons sent"},
    [METRIC_READINGS_NO_ROUTE] = {"readings_no_route", .label = "Readings lost for want of a route",
                                  SLICE_OF(METRIC_READINGS_MADE)},
    [METRIC_READINGS_QUEUE_FULL] = {"readings_queue_full", .label = "Readings lost to a full queue",
                                    SLICE_OF(METRIC_READINGS_MADE)},
    [METRIC_READINGS_TRIES_USED_UP] = {"readings_tries_used_up",
                                       .label = "Readings lost after all tries",
                                       SLICE_OF(METRIC_READINGS_MADE)},
    [METRIC_READINGS_NODE_DIED] = {"readings_node_died",
                                   .label = "Readings lost with a node's power",
                                   SLICE_OF(METRIC_READINGS_MADE)},
    [METRIC_READINGS_LOOPED] = {"readings_looped", .label = "Readings lost in a loop",
                                SLICE_OF(METRIC_READINGS_MADE)},
    [METRIC_READINGS_UNOPENED] = {"readings_unopened",
                                  .label = "Readings acknowledged but never opened",
                                  SLICE_OF(METRIC_READINGS_MADE)},
    [METRIC_READINGS_UNDER_WAY] = {"readings_under_way",
                                   .label = "Readings still under way at the end",
                                   SLICE_OF(METRIC_READINGS_MADE)},
    [METRIC_FIRST_DEATH_DAYS] = {"first_death_days",
                                 .label = "Time until the first node died (days)",
                                 .caveat =
                                     "first_death_days is empty in a run in which no node died, so "
                                     "its mean leaves out the runs that lasted best."},
    [METRIC_DEAD_NODES] = {"dead_nodes", .label = "Nodes with an empty battery"},
    [METRIC_ABSENT_BY_BATTERY] = {"absent_by_battery",
                                  .label = "Pairs left keyless by an empty battery",
                                  .network_only = true},
    [METRIC_SEALING_S] = {"sealing_s", .label = "CPU time for sealing and opening, all nodes (s)"},
    [METRIC_SINKS] = {"sinks", .label = "Sinks", .network_only = true},
};

const char *metric_name(metric which)
{
    return metrics[which].name;
}

const char *metric_label(metric which)
{
    return metrics[which].label;
}

metric metric_share_of(metric which)
{
    return metric_is_share(which) ? metrics[which].whole : METRIC_COUNT;
}

bool metric_is_share(metric which)
{
    return which < METRIC_COUNT && metrics[which].is_share;
}

const char *metric_caveat(metric which)
{
    return which < METRIC_COUNT ? metrics[which].caveat : NULL;
}

metric metric_named(const char *name)
{
    metric each = 0;
    while (each < METRIC_COUNT && strcmp(metrics[each].name, name) != 0)
        each++;
    return each;
}

value_range metric_range(metric which)
{
    return (value_range){0, metrics[which].ends_at_1 ? 1 : INFINITY};
}

metric metric_part_of(metric which)
{
    return metrics[which].is_part ? metrics[which].whole : METRIC_COUNT;
}

bool metric_is_slice(metric which)
{
    return metrics[which].is_slice;
}

bool metric_is_per_node(metric which)
{
    return !metrics[which].network_only;
}
