/* The figures that a run yields, in the order of their columns. */
#ifndef SIM_METRICS_H
#define SIM_METRICS_H

#include <stdbool.h>

/* Add at the end: users' scripts may count columns. */
typedef enum {
    METRIC_NODES,
    METRIC_NEIGHBOR_PAIRS,
    METRIC_SECURE_PAIRS,
    METRIC_ONE_WAY_PAIRS,
    METRIC_MISMATCHED_PAIRS,
    METRIC_SECURE_RATIO,
    METRIC_OTHER_SECURE_PAIRS,
    METRIC_LARGEST_COMPONENT,
    METRIC_ESTABLISH_S,
    METRIC_FRAMES_SENT,
    METRIC_FRAMES_RECEIVED,
    METRIC_HANDSHAKE_BYTES_SENT,
    METRIC_HANDSHAKE_BYTES_RECEIVED,
    METRIC_OVERHEARD_BYTES,
    METRIC_DATA_BYTES_SENT,
    METRIC_SCALAR_MULTS,
    METRIC_CPU_CYCLES,
    METRIC_CPU_S,
    METRIC_COMPUTE_MJ,
    METRIC_RADIO_MJ,
    METRIC_LISTEN_MJ,
    METRIC_QUEUE_DROPS,
    METRIC_TABLE_DROPS,
    METRIC_PENDING_EXPIRED,
    METRIC_UNFINISHED_JOBS,
    METRIC_REJECTED_FRAMES,
    METRIC_EXPOSED_KEYS,
    METRIC_EXPOSED_PAST_KEYS,
    METRIC_RECEPTIONS_PER_FRAME,
    METRIC_CONFIRMED_PAIRS,
    METRIC_DELETED_KEYS,
    METRIC_DATA_DROPS,
    METRIC_THROTTLED_FRAMES,
    METRIC_CAPTURED_KEYS,
    METRIC_ATTACK_FRAMES,
    METRIC_WORKING_PAIRS,
    METRIC_WORKING_RATIO,
    METRIC_RSA_PRIVATE_OPS,
    METRIC_RSA_PUBLIC_OPS,
    METRIC_ACKS_SENT,
    METRIC_RETRIES_SENT,
    METRIC_TRAIN_COPIES,
    METRIC_ACCESS_FAILURES,
    METRIC_TX_MJ,
    METRIC_RX_MJ,
    METRIC_CPU_MJ,
    METRIC_SLEEP_MJ,
    METRIC_TOTAL_MJ,
    METRIC_DUTY_CYCLE,
    METRIC_LIFETIME_DAYS,
    METRIC_FRAGMENTS_SENT,
    METRIC_REASSEMBLY_DROPS,
    METRIC_HALF_KEYED_S,
    METRIC_BATTERY_USED,
    METRIC_CUT_OFF_NODES,
    METRIC_KEYLESS_LOSS,
    METRIC_KEYLESS_QUEUE,
    METRIC_KEYLESS_TABLE,
    METRIC_KEYLESS_CPU,
    METRIC_KEYLESS_REFUSED,
    METRIC_KEYLESS_ABSENT,
    METRIC_KEYLESS_TIMEOUT,
    METRIC_KEYLESS_ATTACK,
    METRIC_KEYLESS_UNCONFIRMED,
    METRIC_ABSENT_BY_EVENTS,
    METRIC_IDLE_ATTACKERS,
    METRIC_FIRST_IDLE_ATTACKER,
    METRIC_LINK_UPTIME,
    METRIC_CONTACT_S,
    METRIC_READINGS_MADE,
    METRIC_READINGS_DELIVERED,
    METRIC_DELIVERY_RATIO,
    METRIC_LATENCY_S,
    METRIC_LATENCY_P95_S,
    METRIC_HOPS,
    METRIC_SENDS_PER_READING,
    METRIC_REACHABLE_RATIO,
    METRIC_ALL_HEARD_S,
    METRIC_LIVE_SENDERS,
    METRIC_BEACONS_SENT,
    METRIC_READINGS_NO_ROUTE,
    METRIC_READINGS_QUEUE_FULL,
    METRIC_READINGS_TRIES_USED_UP,
    METRIC_READINGS_NODE_DIED,
    METRIC_READINGS_LOOPED,
    METRIC_READINGS_UNOPENED,
    METRIC_READINGS_UNDER_WAY,
    METRIC_FIRST_DEATH_DAYS,
    METRIC_DEAD_NODES,
    METRIC_ABSENT_BY_BATTERY,
    METRIC_SEALING_S,
    METRIC_SINKS,
    METRIC_COUNT,
} metric;

/* NaN where a metric is not defined. */
typedef struct {
    double of[METRIC_COUNT];
} metric_values;

const char *metric_name(metric which);

/* Its name in plain words, with the unit. */
const char *metric_label(metric which);

/* For a share from 0 to 1, the metric that counts the whole. METRIC_COUNT for any other. */
metric metric_share_of(metric which);
bool metric_is_share(metric which);

/* A sentence on how it can mislead. Null for most, and for METRIC_COUNT. */
const char *metric_caveat(metric which);

/* METRIC_COUNT if there is none of this name. */
metric metric_named(const char *name);

/* The least and the most that something can be. Either may be infinite. */
typedef struct {
    double low, high;
} value_range;

value_range metric_range(metric which);

/* The metric that this one never exceeds in a run, or METRIC_COUNT. Parts that are slices do not
 * overlap, so their sum does not exceed it either. */
metric metric_part_of(metric which);
bool metric_is_slice(metric which);

/* False for those that only a whole network has. */
bool metric_is_per_node(metric which);

#endif
