/* Sends every reading down the shortest paths between neighbors, and adds up three times: how long
 * a node is busy sending, how long its CPU opens and seals, and how long the channel is busy around
 * it. A hop to a sleeping node holds the channel for half a train on average. The last hop needs
 * none, as sinks never sleep. */
#include "sim/advice/offered_load.h"

#include "proto/session.h"
#include "radio-models/mac_timing.h"
#include "sim/mote/ideal_handshake.h"
#include "sim/mote/meter.h"

/* Hidden senders collide, and their repeats add to the load, so delivery collapses long before the
 * channel is full. docs/reference/inputs.md says which runs these shares rest on. */
#define USABLE_CHANNEL 0.36
#define USABLE_SENDER 0.9
#define USABLE_CPU 0.9

/* Senders that notice frames wait for a train to end, and then find its receiver still awake. So
 * near the limit, only about this share of the hops need a train of their own. */
#define TRAINS_IF_SENSED 0.2

/* The advised period leaves the load at this. */
#define COMFORTABLE_LOAD 0.4

/* Collection's mean pause after each reading. */
#define PAUSE_S 0.0105

/* A shortest path has at most this many nodes among one node and its neighbors. */
#define HOPS_IN_EARSHOT 3

#define UNREACHED UINT32_MAX

/* Of one hop. */
typedef struct {
    double frame_s; /* for which it holds the channel, with its acknowledgment */
    double turn_s;  /* until its sender can send the next */
    double train_s; /* more, for a receiver that sleeps */
    double cpu_s;   /* at each end, to seal or to open it */
} hop_times;

typedef struct {
    const run_setup *setup;
    network net;
    uint32_t *depth, *order; /* the second lists the nodes that have a path, nearest first */
    uint32_t reached;
    double *flow;   /* readings that a node sends in each period */
    double *inflow; /* and that it receives */
} tree;

/* Seals one frame, and prices what that took. Opening takes the same. */
static double sealing_s(const run_setup *setup, uint32_t size)
{
    crypto_meter meter = {.counts_blocks = true};
    problem none; /* the symbolic back end does not fail */
    crypto_backend_model.open(&meter.inner, setup->motes.scheme.suite, &none);
    const tinyake_crypto crypto = meter_interface(&meter);
    tinyake_frame frame = {.size = (uint8_t)size};
    tinyake_session_seal(&frame, &crypto, &(const tinyake_key){0}, 1);
    crypto_backend_model.close(&meter.inner);
    return cost_seconds(&setup->cost, ideal_handshake_cycles(meter.calls, &setup->cost));
}

static hop_times time_hop(const run_setup *setup)
{
    const radio_access *access = setup->model->access;
    const readings_setup *readings = &setup->motes.readings;
    const uint32_t size = TINYAKE_FRAME_OVERHEAD + 1U + TINYAKE_READING_HEADER + readings->payload +
                          (readings->is_secure ? TINYAKE_DATA_OVERHEAD : 0U);
    const double frame_s = ticks_to_s(radio_airtime(access, size) + access->ack_delay +
                                      radio_airtime(access, MAC_ACK_SIZE));
    const ticks backoff =
        access->backoff.least + access->backoff.slot * access->backoff.bounds[0] / 2;
    /* Where senders do not notice weak frames, one that began a frame earlier is in the way too. */
    return (hop_times){setup->model->senses_frames ? frame_s : 2 * frame_s,
                       frame_s + PAUSE_S + (access->senses_carrier ? ticks_to_s(backoff) : 0),
                       ticks_to_s(setup->wake_interval) / 2,
                       readings->is_secure ? sealing_s(setup, size - TINYAKE_FRAME_OVERHEAD) : 0};
}

/* The neighbor that a link of this node leads to, or UNREACHED if it leads to none. */
static uint32_t neighbor_over(const tree *self, uint32_t node, uint32_t link)
{
    const radio_links *links = &self->net.links;
    const uint32_t peer = links_receiver(links, link);
    return run_link_is_strong(self->setup, links, &links->all[link]) &&
                   run_link_is_strong(self->setup, links, links_find(links, peer, node))
               ? peer
               : UNREACHED;
}

static void find_depths(tree *self)
{
    const id_list *nodes = &self->net.nodes;
    const uint32_t *first = self->net.links.first;
    for (uint32_t node = 0; node < nodes->count; node++) {
        const bool is_sink =
            id_list_find(&self->setup->motes.readings.sinks, nodes->ids[node], NULL);
        self->depth[node] = is_sink ? 0 : UNREACHED;
        if (is_sink)
            self->order[self->reached++] = node;
    }
    for (uint32_t next = 0; next < self->reached; next++)
        for (uint32_t node = self->order[next], i = first[node]; i < first[node + 1]; i++) {
            const uint32_t peer = neighbor_over(self, node, i);
            if (peer == UNREACHED || self->depth[peer] != UNREACHED)
                continue;
            self->depth[peer] = self->depth[node] + 1;
            self->order[self->reached++] = peer;
        }
}

/* A node shares its readings evenly among the neighbors that are one hop nearer. */
static void pass_on(tree *self, uint32_t node)
{
    const uint32_t *first = self->net.links.first;
    double parents = 0;
    self->flow[node] = self->inflow[node] + id_list_find(&self->setup->motes.readings.senders,
                                                         self->net.nodes.ids[node], NULL);
    for (uint32_t i = first[node]; i < first[node + 1]; i++) {
        const uint32_t peer = neighbor_over(self, node, i);
        parents += peer != UNREACHED && self->depth[peer] < self->depth[node];
    }
    for (uint32_t i = first[node]; i < first[node + 1]; i++) {
        const uint32_t peer = neighbor_over(self, node, i);
        if (peer != UNREACHED && self->depth[peer] < self->depth[node])
            self->inflow[peer] += self->flow[node] / parents;
    }
}

static double airtime_s(const tree *self, uint32_t node, hop_times hop)
{
    return self->flow[node] * (hop.frame_s + (self->depth[node] > 1 ? hop.train_s : 0));
}

/* The shortest period that a node can bear. A whole queue can follow one train, and on the disk,
 * where frames do not collide, that is all that limits it. */
static double least_period_s(const tree *self, uint32_t node, hop_times hop)
{
    const double wait_s = self->depth[node] > 1 ? hop.train_s / TINYAKE_COLLECTION_QUEUE : 0;
    const double sending_s = self->flow[node] * (hop.turn_s + wait_s);
    const uint32_t *first = self->net.links.first;
    hop.train_s *= self->setup->model->senses_frames ? TRAINS_IF_SENSED : 1;
    double channel_s = airtime_s(self, node, hop);
    for (uint32_t i = first[node]; i < first[node + 1]; i++) {
        const uint32_t peer = neighbor_over(self, node, i);
        channel_s += peer != UNREACHED ? airtime_s(self, peer, hop) : 0;
    }
    return fmax(sending_s / USABLE_SENDER,
                self->setup->model->by_range ? 0 : channel_s / USABLE_CHANNEL);
}

static double cpu_period_s(const tree *self, uint32_t node, hop_times hop)
{
    return (self->inflow[node] + self->flow[node]) * hop.cpu_s / USABLE_CPU;
}

static void find_busiest(offered_load *out, tree *self, hop_times hop)
{
    find_depths(self);
    for (uint32_t i = self->reached; i-- > 0 && self->depth[self->order[i]] > 0;)
        pass_on(self, self->order[i]);
    double most_awake_s = 0, most_cpu_s = 0, most_s = 0;
    for (const uint32_t *node = self->order; node < self->order + self->reached; node++) {
        const double cpu_s = cpu_period_s(self, *node, hop);
        const double own_s = fmax(least_period_s(self, *node, hop), cpu_s);
        most_cpu_s = fmax(most_cpu_s, cpu_s);
        most_awake_s = fmax(
            most_awake_s, least_period_s(self, *node, (hop_times){hop.frame_s, hop.turn_s, 0, 0}));
        out->busiest = own_s > most_s ? self->net.nodes.ids[*node] : out->busiest;
        most_s = fmax(most_s, own_s);
    }
    out->load = most_s / out->period_s;
    out->limit = most_cpu_s >= most_s        ? LIMIT_CPU
                 : most_s > 2 * most_awake_s ? LIMIT_TRAINS
                                             : LIMIT_CHANNEL;
    const double wanted_s = most_s / COMFORTABLE_LOAD;
    out->period_s = fmax(out->period_s, wanted_s < 1 ? ceil(10 * wanted_s) / 10 : ceil(wanted_s));
}

offered_load offered_load_reckon(const run_setup *setup)
{
    const readings_setup *readings = &setup->motes.readings;
    const hop_times hop = time_hop(setup);
    offered_load found = {.period_s = ticks_to_s(readings->period)};
    const double worst_s =
        readings->senders.count *
        fmax(fmax((hop.turn_s + hop.train_s) / USABLE_SENDER, 2 * hop.cpu_s / USABLE_CPU),
             HOPS_IN_EARSHOT * (hop.frame_s + hop.train_s) / USABLE_CHANNEL);
    if (worst_s < COMFORTABLE_LOAD * found.period_s)
        return found;

    arena scratch = {0};
    network_setup without_attackers = setup->network;
    without_attackers.outsider_count = 0;
    const uint32_t count = setup->network.nodes.count;
    tree paths = {setup, .depth = ARENA_ARRAY(&scratch, uint32_t, count),
                  .order = ARENA_ARRAY(&scratch, uint32_t, count),
                  .flow = ARENA_ARRAY(&scratch, double, count),
                  .inflow = ARENA_ARRAY(&scratch, double, count)};
    problem too_large; /* the run will say so */
    if (network_build(&paths.net, &without_attackers, (stream_origin){setup->seed, 0}, &too_large))
        find_busiest(&found, &paths, hop);
    network_free(&paths.net);
    arena_free(&scratch);
    return found;
}

bool offered_load_is_too_high(problem *warning, const run_setup *setup, origin at)
{
    static const struct {
        const char *name, *remedy;
    } limits[] = {
        [LIMIT_CHANNEL] = {"channel", "fewer traffic.senders"},
        [LIMIT_TRAINS] = {"wake interval, as each hop to a sleeping node is a long train",
                          "a shorter radio.wake_interval"},
        [LIMIT_CPU] = {"CPU, which opens and seals them at each hop", "the cost of a faster mote"},
    };
    const offered_load found = offered_load_reckon(setup);
    if (found.load <= 1)
        return false;
    problem_report(
        warning, PROBLEM_NONE, at,
        "warning: the readings do not fit the %s: around node %u they are about %.1f times what "
        "gets through, so losses are likely; try traffic.period: %g s, %s, or more traffic.sinks",
        limits[found.limit].name, found.busiest, found.load, found.period_s,
        limits[found.limit].remedy);
    return true;
}
