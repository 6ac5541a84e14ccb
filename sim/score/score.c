/* Turns the record of a run into metrics. */
#include "sim/score/score.h"

#include <stdlib.h>
#include <string.h>

#include <gsl/gsl_statistics_double.h>

#include "sim/run/timeline.h"
#include "sim/score/delivery.h"
#include "sim/score/diagnosis.h"
#include "sim/score/energy.h"

/* All that follows from the keys alone. */
static pair_score compare_keys(const run_record *record, uint32_t a, uint32_t b)
{
    const stored_key *here = record_find_key(record, a, b), *there = record_find_key(record, b, a);
    pair_score score = {0};
    if (!here || !there) {
        score.state = here || there ? PAIR_ONE_WAY : PAIR_NONE;
    } else if (memcmp(here->key, there->key, sizeof here->key) != 0) {
        score.state = PAIR_MISMATCHED;
    } else {
        score.state = PAIR_SECURE;
        score.secure_since = here->since > there->since ? here->since : there->since;
        score.confirmed = here->confirmed && there->confirmed;
    }
    return score;
}

/* `forth` is the link from a to b, and may be null. */
static pair_score score_over(const run_record *record, const run_setup *setup, uint32_t a,
                             uint32_t b, const radio_link *forth)
{
    const radio_links *links = &record->net.links;
    const radio_link *back = links_find(links, b, a);
    pair_score score = compare_keys(record, a, b);
    score.neighbors =
        run_link_is_strong(setup, links, forth) && run_link_is_strong(setup, links, back);
    score.working =
        score.neighbors && record->link_works &&
        (record->link_works[forth - links->all] || record->link_works[back - links->all]);
    return score;
}

pair_score score_pair(const run_record *record, const run_setup *setup, uint32_t a, uint32_t b)
{
    return score_over(record, setup, a, b, links_find(&record->net.links, a, b));
}

/* Sums over some nodes. */
typedef struct {
    metric_values values;
    double *establish_s, *keyed_s; /* of each secure pair */
    size_t establish_count;
    bool *is_paired; /* for each node; null unless the sums are over all of them */
} tally;

static void add_pair(tally *sum, const run_record *record, const run_setup *setup, uint32_t a,
                     uint32_t b, pair_score pair)
{
    double *value = sum->values.of;
    if (!pair.neighbors)
        return;
    value[METRIC_NEIGHBOR_PAIRS]++;
    value[METRIC_ONE_WAY_PAIRS] += pair.state == PAIR_ONE_WAY;
    value[METRIC_MISMATCHED_PAIRS] += pair.state == PAIR_MISMATCHED;
    value[METRIC_WORKING_PAIRS] += pair.working;
    if (sum->is_paired)
        sum->is_paired[a] = sum->is_paired[b] = true;
    if (pair_has_cause(record, pair)) {
        const pair_cause cause = diagnosis_of(record, setup, a, b);
        value[cause_metric(cause)]++;
        const bool had_death =
            record->nodes[a].died <= record->scored || record->nodes[b].died <= record->scored;
        value[METRIC_ABSENT_BY_BATTERY] += cause == CAUSE_ABSENT && had_death;
        value[METRIC_ABSENT_BY_EVENTS] +=
            cause == CAUSE_ABSENT && !had_death &&
            (diagnosis_had_event(record, setup, a) || diagnosis_had_event(record, setup, b));
    }
    if (pair.state != PAIR_SECURE)
        return;

    const ticks call_a = record->nodes[a].first_call, call_b = record->nodes[b].first_call;
    value[METRIC_SECURE_PAIRS]++;
    value[METRIC_CONFIRMED_PAIRS] += pair.confirmed;
    sum->establish_s = memory_grow(sum->establish_s, sum->establish_count, sizeof(double));
    sum->keyed_s = memory_grow(sum->keyed_s, sum->establish_count, sizeof(double));
    sum->keyed_s[sum->establish_count] = ticks_to_s(pair.secure_since);
    sum->establish_s[sum->establish_count++] =
        ticks_to_s(pair.secure_since - (call_a < call_b ? call_a : call_b));
}

/* Adds the node's pairs with the nodes from `lowest_peer` up. */
static void add_pairs(tally *sum, const run_record *record, const run_setup *setup, uint32_t node,
                      uint32_t lowest_peer)
{
    const radio_links *links = &record->net.links;
    double *value = sum->values.of;
    const double secure_before = value[METRIC_SECURE_PAIRS];
    for (uint32_t i = links->first[node]; i < links->first[node + 1]; i++) {
        if (!run_link_is_strong(setup, links, &links->all[i]))
            continue;
        const uint32_t peer = links_receiver(links, i);
        if (peer >= lowest_peer && peer < record->net.nodes.count)
            add_pair(sum, record, setup, node, peer,
                     score_over(record, setup, node, peer, &links->all[i]));
    }
    if (!record->keys)
        return;

    /* The others are all its secure pairs, less those that were just counted. Through a relay, even
     * nodes without a link can share a key. */
    for (size_t i = record->first_key[node]; i < record->first_key[node + 1]; i++) {
        const uint32_t peer = record->keys[i].peer;
        value[METRIC_OTHER_SECURE_PAIRS] +=
            peer >= lowest_peer && compare_keys(record, node, peer).state == PAIR_SECURE;
    }
    value[METRIC_OTHER_SECURE_PAIRS] -= value[METRIC_SECURE_PAIRS] - secure_before;
}

static void add_activity(tally *sum, const node_record *node)
{
    double *value = sum->values.of;
    value[METRIC_NODES]++;
    value[METRIC_FRAMES_SENT] += (double)node->frames_sent;
    value[METRIC_FRAMES_RECEIVED] += (double)node->frames_received;
    value[METRIC_HANDSHAKE_BYTES_SENT] += (double)node->handshake_bytes_sent;
    value[METRIC_HANDSHAKE_BYTES_RECEIVED] += (double)node->handshake_bytes_received;
    value[METRIC_OVERHEARD_BYTES] += (double)node->overheard_bytes;
    value[METRIC_DATA_BYTES_SENT] += (double)node->data_bytes_sent;
    value[METRIC_QUEUE_DROPS] += (double)node->events[TINYAKE_EVENT_QUEUE_DROP];
    value[METRIC_TABLE_DROPS] += (double)node->events[TINYAKE_EVENT_TABLE_DROP];
    value[METRIC_PENDING_EXPIRED] += (double)node->events[TINYAKE_EVENT_PENDING_EXPIRED];
    value[METRIC_UNFINISHED_JOBS] += (double)node->events[TINYAKE_EVENT_UNFINISHED];
    value[METRIC_REJECTED_FRAMES] += (double)node->events[TINYAKE_EVENT_REJECTED];
    value[METRIC_THROTTLED_FRAMES] += (double)node->events[TINYAKE_EVENT_THROTTLED];
    value[METRIC_DELETED_KEYS] += (double)node->events[TINYAKE_EVENT_KEY_DELETED];
    value[METRIC_DATA_DROPS] += (double)node->events[TINYAKE_EVENT_DATA_DROP];
    value[METRIC_FRAGMENTS_SENT] += (double)node->fragments_sent;
    value[METRIC_REASSEMBLY_DROPS] += (double)node->events[TINYAKE_EVENT_REASSEMBLY_DROP];
    value[METRIC_SCALAR_MULTS] += (double)node->scalar_mults;
    value[METRIC_RSA_PRIVATE_OPS] += (double)node->rsa_private_ops;
    value[METRIC_RSA_PUBLIC_OPS] += (double)node->rsa_public_ops;
    value[METRIC_CPU_CYCLES] += (double)node->cpu_cycles;
    value[METRIC_SEALING_S] += (double)node->sealing_cycles; /* until conclude() */
    value[METRIC_SINKS] += node->is_sink;
    value[METRIC_ACKS_SENT] += (double)node->acks_sent;
    value[METRIC_RETRIES_SENT] += (double)node->retries_sent;
    value[METRIC_TRAIN_COPIES] += (double)node->train_copies;
    value[METRIC_ACCESS_FAILURES] += (double)node->access_failures;
}

static void add_exposure(tally *sum, exposure node)
{
    sum->values.of[METRIC_EXPOSED_KEYS] += node.exposed;
    sum->values.of[METRIC_EXPOSED_PAST_KEYS] += node.exposed_past;
    sum->values.of[METRIC_CAPTURED_KEYS] += node.captured;
}

static double ratio(double part, double whole)
{
    return whole > 0 ? part / whole : NAN;
}

static double ratio_of_keys(const run_setup *setup, double part, double whole)
{
    return run_makes_keys(setup) ? ratio(part, whole) : NAN;
}

static metric_values conclude(tally *sum, const run_setup *setup)
{
    const cost_profile *cost = &setup->cost;
    double *value = sum->values.of;
    value[METRIC_SECURE_RATIO] =
        ratio_of_keys(setup, value[METRIC_SECURE_PAIRS], value[METRIC_NEIGHBOR_PAIRS]);
    value[METRIC_WORKING_RATIO] =
        ratio_of_keys(setup, value[METRIC_WORKING_PAIRS], value[METRIC_NEIGHBOR_PAIRS]);
    value[METRIC_ESTABLISH_S] =
        sum->establish_s ? gsl_stats_median(sum->establish_s, 1, sum->establish_count) : NAN;
    if (traffic_makes_keys(setup->traffic) &&
        (!run_makes_keys(setup) || setup->motes.scheme.descriptor->keys == TINYAKE_KEYS_UNKNOWN))
        value[METRIC_EXPOSED_KEYS] = value[METRIC_EXPOSED_PAST_KEYS] = value[METRIC_CAPTURED_KEYS] =
            NAN;
    for (pair_cause each = 0; !run_makes_keys(setup) && each < CAUSE_COUNT; each++)
        value[cause_metric(each)] = value[METRIC_ABSENT_BY_EVENTS] =
            value[METRIC_ABSENT_BY_BATTERY] = NAN;
    value[METRIC_CPU_S] = cost_seconds(cost, value[METRIC_CPU_CYCLES]);
    value[METRIC_SEALING_S] = cost_seconds(cost, value[METRIC_SEALING_S]);
    if (setup->motes.readings.sinks.count == 0)
        value[METRIC_SEALING_S] = value[METRIC_SINKS] = NAN;
    value[METRIC_COMPUTE_MJ] = value[METRIC_CPU_CYCLES] * cost->cycle_mj;
    value[METRIC_RADIO_MJ] = value[METRIC_HANDSHAKE_BYTES_SENT] * cost->byte_sent_mj +
                             value[METRIC_HANDSHAKE_BYTES_RECEIVED] * cost->byte_received_mj;
    value[METRIC_RECEPTIONS_PER_FRAME] =
        ratio(value[METRIC_FRAMES_RECEIVED], value[METRIC_FRAMES_SENT]);
    free(sum->establish_s);
    free(sum->keyed_s);
    return sum->values;
}

metric_values score_node(const run_record *record, const run_setup *setup, uint32_t node,
                         exposure exposed, const bool *reachable)
{
    tally sum = {0};
    delivery_count(&sum.values, record, reachable, node);
    add_pairs(&sum, record, setup, node, 0);
    add_activity(&sum, &record->nodes[node]);
    energy_count(&sum.values, record, setup, node, node + 1);
    add_exposure(&sum, exposed);
    return conclude(&sum, setup);
}

/* A disjoint-set forest: a root holds minus the size of its set, any other node its parent. */
static int32_t root_of(const int32_t *forest, uint32_t node)
{
    int32_t root = (int32_t)node;
    while (forest[root] >= 0)
        root = forest[root];
    return root;
}

static int32_t largest_component(const run_record *record)
{
    const uint32_t count = record->net.nodes.count;
    int32_t *forest = memory_array(count, sizeof *forest), largest = 1;
    for (uint32_t node = 0; node < count; node++)
        forest[node] = -1;

    for (size_t i = 0, node = 0; i < record->key_count; i++) {
        while (i == record->first_key[node + 1])
            node++;
        const uint32_t peer = record->keys[i].peer;
        const int32_t a = root_of(forest, (uint32_t)node), b = root_of(forest, peer);
        if (a == b || compare_keys(record, (uint32_t)node, peer).state != PAIR_SECURE)
            continue;
        const int32_t larger = forest[a] < forest[b] ? a : b, smaller = a + b - larger;
        forest[larger] += forest[smaller];
        forest[smaller] = larger;
        largest = -forest[larger] > largest ? -forest[larger] : largest;
    }
    free(forest);
    return largest;
}

/* Where no key was lost or replaced, the scored keys tell it without the cost of a timeline. */
static double half_keyed_s(tally *sum, const run_record *record, const run_setup *setup)
{
    const size_t half = (size_t)ceil(sum->values.of[METRIC_NEIGHBOR_PAIRS] / 2);
    if (half == 0)
        return NAN;
    if (!isnan(record->half_keyed_s))
        return record->half_keyed_s;
    if (record->history_count > record->key_count)
        return timeline_reaches_s(record, setup, half);
    return half <= sum->establish_count
               ? gsl_stats_select(sum->keyed_s, 1, sum->establish_count, half - 1)
               : NAN;
}

metric_values score_run(const run_record *record, const run_setup *setup)
{
    const uint32_t count = record->net.nodes.count;
    exposure *exposed = exposure_count(record);
    tally sum = {.is_paired = memory_array(count, sizeof(bool))};
    for (uint32_t node = 0; node < count; node++) {
        add_pairs(&sum, record, setup, node, node + 1);
        add_activity(&sum, &record->nodes[node]);
        add_exposure(&sum, exposed[node]);
        sum.values.of[METRIC_CUT_OFF_NODES] += !sum.is_paired[node];
    }
    free(sum.is_paired);
    free(exposed);
    sum.values.of[METRIC_LARGEST_COMPONENT] =
        ratio_of_keys(setup, largest_component(record), count);
    sum.values.of[METRIC_HALF_KEYED_S] = half_keyed_s(&sum, record, setup);
    sum.values.of[METRIC_LINK_UPTIME] = ratio_of_keys(setup, record->working_s, record->contact_s);
    sum.values.of[METRIC_CONTACT_S] = record->contact_s > 0 ? record->contact_s : NAN;
    sum.values.of[METRIC_ATTACK_FRAMES] = (double)record->attack_frames;
    sum.values.of[METRIC_IDLE_ATTACKERS] = record->idle_attackers;
    sum.values.of[METRIC_FIRST_IDLE_ATTACKER] =
        record->idle_attackers > 0 ? record->first_idle_attacker + 1.0 : NAN;
    energy_count(&sum.values, record, setup, 0, count);
    bool *reachable = delivery_find_reachable(record, setup);
    delivery_count(&sum.values, record, reachable, UINT32_MAX);
    free(reachable);
    return conclude(&sum, setup);
}
