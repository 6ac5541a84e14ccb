/* Searches outward from a node: first as far as hops work, then past one obstacle, and so on. */
#include "sim/explain/obstacle.h"

#include <stdlib.h>

#include "sim/mote/key_history.h"

obstacle obstacle_of_power_loss(const scene *at, uint32_t node)
{
    const bool is_empty = at->record->nodes[node].died <= at->now;
    return (obstacle){is_empty ? OBSTACLE_EMPTY_BATTERY : OBSTACLE_OFF, .node = node};
}

obstacle obstacle_of_power(const scene *at, uint32_t node)
{
    return sensor_is_on(sensor_of(at->sensors, node)) ? (obstacle){0}
                                                      : obstacle_of_power_loss(at, node);
}

obstacle obstacle_of_hop(const scene *at, uint32_t from, uint32_t to)
{
    const tinyake_node *here = sensor_core(sensor_of(at->sensors, from)),
                       *there = sensor_core(sensor_of(at->sensors, to));
    const uint16_t *ids = at->record->net.nodes.ids;
    if (!here || !there)
        return obstacle_of_power(at, to);
    return keys_work(here, ids[from], there, ids[to]) ? (obstacle){0}
                                                      : (obstacle){OBSTACLE_NO_KEY, from, to};
}

obstacle obstacle_of_attack(const scene *at, uint32_t node)
{
    return record_is_under_attack(at->record, node, at->now)
               ? (obstacle){OBSTACLE_ATTACK, .node = node}
               : (obstacle){0};
}

static bool parents_reach_sink(const scene *at, uint32_t node)
{
    const id_list *nodes = &at->record->net.nodes;
    for (uint32_t hops = 0; hops < nodes->count; hops++) {
        const sensor *each = sensor_of(at->sensors, node);
        if (at->record->nodes[node].is_sink)
            return sensor_is_on(each);
        if (!id_list_find(nodes, sensor_parent(each), &node))
            break;
    }
    return false;
}

static bool is_strong(const scene *at, const radio_link *link)
{
    return network_link_is_strong_at(run_link_threshold(at->setup), &at->record->net.links, link,
                                     at->now);
}

typedef struct {
    uint32_t node;
    obstacle first; /* on the way there */
} visit;

typedef struct {
    const scene *at;
    bool *is_seen;
    visit *visits;
    uint32_t count;
} search;

static void visit_neighbors(search *self, visit from, bool passes_obstacles)
{
    const network *net = &self->at->record->net;
    for (uint32_t i = net->links.first[from.node]; i < net->links.first[from.node + 1]; i++) {
        const uint32_t to = links_receiver(&net->links, i);
        if (to >= net->nodes.count || self->is_seen[to] ||
            !is_strong(self->at, &net->links.all[i]) ||
            !is_strong(self->at, links_find(&net->links, to, from.node)))
            continue;
        const obstacle here = obstacle_of_hop(self->at, from.node, to);
        if (here.kind != OBSTACLE_NONE && !passes_obstacles)
            continue;
        self->is_seen[to] = true;
        self->visits[self->count++] =
            (visit){to, from.first.kind != OBSTACLE_NONE ? from.first : here};
    }
}

/* Null if no sink can be reached. */
static const visit *find_sink(search *self)
{
    for (uint32_t begin = 0, end = 0; begin < self->count;) {
        for (; end < self->count; end++) {
            if (self->at->record->nodes[self->visits[end].node].is_sink)
                return &self->visits[end];
            visit_neighbors(self, self->visits[end], false);
        }
        for (; begin < end; begin++)
            visit_neighbors(self, self->visits[begin], true);
    }
    return NULL;
}

/* Of a path that ought to work. Beacons may be jammed at any node that the search has passed. */
static obstacle blame_tree(const search *self, const visit *sink)
{
    for (const visit *each = self->visits; each <= sink; each++) {
        const obstacle attack = obstacle_of_attack(self->at, each->node);
        if (attack.kind != OBSTACLE_NONE)
            return attack;
    }
    return (obstacle){.kind = OBSTACLE_NOT_FOUND};
}

obstacle obstacle_to_sinks(const scene *at, uint32_t node)
{
    if (parents_reach_sink(at, node))
        return (obstacle){0};
    const uint32_t count = at->record->net.nodes.count;
    search self = {at, memory_array(count, sizeof(bool)), memory_array(count, sizeof(visit)), 1};
    self.visits[0] = (visit){node, obstacle_of_power(at, node)};
    self.is_seen[node] = true;

    const visit *sink = find_sink(&self);
    obstacle found = {self.count == 1 ? OBSTACLE_NO_NEIGHBOR : OBSTACLE_ISLAND, .node = node};
    if (sink)
        found = sink->first.kind != OBSTACLE_NONE ? sink->first : blame_tree(&self, sink);
    free(self.visits);
    free(self.is_seen);
    return found;
}
