/* Reads the ledger's totals, and searches outward from the sinks. */
#include "sim/score/delivery.h"

#include <stdlib.h>

metric fate_metric(reading_fate fate)
{
    static const metric metrics[FATE_COUNT] = {
        [FATE_UNOPENED] = METRIC_READINGS_UNOPENED,
        [FATE_TRIES] = METRIC_READINGS_TRIES_USED_UP,
        [FATE_QUEUE_FULL] = METRIC_READINGS_QUEUE_FULL,
        [FATE_NO_ROUTE] = METRIC_READINGS_NO_ROUTE,
        [FATE_LOOPED] = METRIC_READINGS_LOOPED,
        [FATE_DIED] = METRIC_READINGS_NODE_DIED,
        [FATE_UNDER_WAY] = METRIC_READINGS_UNDER_WAY,
        [FATE_DELIVERED] = METRIC_READINGS_DELIVERED,
    };
    return metrics[fate];
}

static bool carries_data(const run_record *record, const run_setup *setup, uint32_t link,
                         uint32_t from)
{
    const uint32_t to = links_receiver(&record->net.links, link);
    if (to >= record->net.nodes.count || !record->nodes[to].is_on_at_end)
        return false;
    if (record->link_opens)
        return record->link_opens[link];
    return record->nodes[to].parent == record->net.nodes.ids[from] ||
           run_are_neighbors(setup, &record->net.links, from, to);
}

bool *delivery_find_reachable(const run_record *record, const run_setup *setup)
{
    if (!record->readings)
        return NULL;
    const radio_links *links = &record->net.links;
    const uint32_t count = record->net.nodes.count;
    bool *reached = memory_array(count, sizeof *reached);
    uint32_t *queue = memory_array(count, sizeof *queue), queued = 0;
    for (uint32_t node = 0; node < count; node++)
        if ((reached[node] = record->nodes[node].is_sink && record->nodes[node].is_on_at_end))
            queue[queued++] = node;
    for (uint32_t next = 0; next < queued; next++)
        for (uint32_t from = queue[next], i = links->first[from]; i < links->first[from + 1]; i++)
            if (carries_data(record, setup, i, from) && !reached[links_receiver(links, i)]) {
                reached[links_receiver(links, i)] = true;
                queue[queued++] = links_receiver(links, i);
            }
    free(queue);
    return reached;
}

static double ratio(uint64_t part, uint64_t whole)
{
    return whole > 0 ? (double)part / (double)whole : NAN;
}

static void count_senders(double *value, const run_record *record, const bool *reachable,
                          uint32_t first, uint32_t end)
{
    uint64_t live = 0, reached = 0, beacons = 0;
    ticks all_heard = -1;
    for (uint32_t node = first; node < end; node++) {
        const node_record *each = &record->nodes[node];
        const ticks heard = ledger_of_node(record->readings, node)->first_heard;
        beacons += each->beacons_sent;
        if (!each->is_sender)
            continue;
        live += each->is_on_at_end;
        reached += reachable[node];
        all_heard = heard > all_heard ? heard : all_heard;
    }
    value[METRIC_LIVE_SENDERS] = (double)live;
    value[METRIC_BEACONS_SENT] = (double)beacons;
    value[METRIC_REACHABLE_RATIO] = ratio(reached, live);
    value[METRIC_ALL_HEARD_S] =
        all_heard < 0 || all_heard == TICKS_NEVER ? NAN : ticks_to_s(all_heard);
}

void delivery_count(metric_values *out, const run_record *record, const bool *reachable,
                    uint32_t node)
{
    double *value = out->of;
    if (!record->readings) {
        for (metric each = METRIC_READINGS_MADE; each <= METRIC_READINGS_UNDER_WAY; each++)
            value[each] = NAN;
        return;
    }

    const bool of_all = node == UINT32_MAX;
    const reading_totals *totals =
        of_all ? ledger_of_all(record->readings) : ledger_of_node(record->readings, node);
    const uint64_t delivered = totals->fates[FATE_DELIVERED];
    for (reading_fate each = 0; each < FATE_COUNT; each++)
        value[fate_metric(each)] = (double)totals->fates[each];
    value[METRIC_READINGS_MADE] = (double)totals->made;
    value[METRIC_DELIVERY_RATIO] = ratio(delivered, totals->made);
    value[METRIC_LATENCY_S] = latency_quantile_s(totals->latencies, 0.5);
    value[METRIC_LATENCY_P95_S] = latency_quantile_s(totals->latencies, 0.95);
    value[METRIC_HOPS] = ratio(totals->hops, delivered);
    value[METRIC_SENDS_PER_READING] = ratio(totals->tries, delivered);
    count_senders(value, record, reachable, of_all ? 0 : node,
                  of_all ? record->net.nodes.count : node + 1);
}

node_state node_state_of(const node_record *node)
{
    if (!node->is_on_at_end)
        return node->died != TICKS_NEVER ? NODE_DEAD : NODE_OFF;
    return node->is_sink                       ? NODE_SINK
           : node->parent == TINYAKE_BROADCAST ? NODE_NO_ROUTE
                                               : NODE_ROUTED;
}

const char *node_state_name(node_state state)
{
    static const char *const names[NODE_STATES] = {
        [NODE_ROUTED] = "routed", [NODE_SINK] = "sink", [NODE_NO_ROUTE] = "no_route",
        [NODE_OFF] = "off",       [NODE_DEAD] = "dead",
    };
    return names[state];
}
