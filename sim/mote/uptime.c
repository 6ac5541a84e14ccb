/* Keeps count of the pairs that are in contact and of those that work, and sums both over time. */
#include "sim/mote/uptime.h"

#include <stdlib.h>

#define EACH_PEER(self, node, peer)                                                                \
    for (uptime_peer * (peer) = (self)->peers + (self)->first_peer[node];                          \
         (peer) < (self)->peers + (self)->first_peer[(node) + 1]; (peer)++)

void uptime_open(uptime_meter *out, run_record *record, region *owner, link_threshold least,
                 const ticks *end, pair_trace *trace)
{
    const id_list *nodes = &record->net.nodes;
    const radio_links *links = &record->net.links;
    uint32_t *first_peer = REGION_ARRAY(owner, uint32_t, (size_t)nodes->count + 1);
    uptime_peer *found = NULL;
    uint32_t count = 0;
    for (uint32_t node = 0; node < nodes->count; node++) {
        for (uint32_t i = links->first[node]; i < links->first[node + 1]; i++) {
            if (!network_link_is_strong(least, links, &links->all[i]))
                continue;
            const uint32_t peer = links_receiver(links, i);
            if (peer < nodes->count &&
                network_link_is_strong(least, links, links_find(links, peer, node))) {
                found = memory_grow(found, count, sizeof *found);
                found[count++] = (uptime_peer){.node = peer, .id = nodes->ids[peer]};
            }
        }
        first_peer[node + 1] = count;
    }

    *out = (uptime_meter){.record = record,
                          .trace = trace,
                          .cores = REGION_ARRAY(owner, const tinyake_node *, nodes->count),
                          .peers = REGION_ARRAY(owner, uptime_peer, (size_t)count + 1),
                          .first_peer = first_peer,
                          .end = end};
    for (uint32_t i = 0; i < count; i++)
        out->peers[i] = found[i];
    free(found);
}

/* Both sums take the same steps, so rounding never puts the part above the whole. */
static void count_until(uptime_meter *self, ticks now)
{
    const ticks until = now < *self->end ? now : *self->end;
    const double passed_s = ticks_to_s(until - self->counted);
    self->record->contact_s += passed_s * (double)self->contacts;
    self->record->working_s += passed_s * (double)self->working;
    self->counted = until;
}

/* Null if the node has no such neighbor. */
static uptime_peer *find_peer(const uptime_meter *self, uint32_t node, uint16_t id)
{
    EACH_PEER (self, node, peer)
        if (peer->id == id)
            return peer;
    return NULL;
}

static void tell_trace(const uptime_meter *self, uint32_t node, const uptime_peer *peer, ticks now)
{
    for (uint32_t side = 0; self->trace && side < 2; side++)
        if (self->trace->nodes[side] == node && self->trace->nodes[1 - side] == peer->node)
            trace_add(self->trace,
                      (trace_event){.time = now,
                                    .kind = peer->works ? TRACE_LINK_WORKS : TRACE_LINK_DIED,
                                    .side = side});
}

static void check(uptime_meter *self, uint32_t node, uptime_peer *peer, ticks now)
{
    const uint16_t id = self->record->net.nodes.ids[node];
    const bool works = keys_work(self->cores[node], id, self->cores[peer->node], peer->id);
    if (works == peer->works)
        return;
    count_until(self, now);
    self->working += works ? 1 : -1;
    peer->works = find_peer(self, peer->node, id)->works = works;
    tell_trace(self, node, peer, now);
}

void uptime_check_peer(uptime_meter *self, uint32_t node, uint16_t peer, ticks now)
{
    uptime_peer *neighbor = find_peer(self, node, peer);
    if (neighbor)
        check(self, node, neighbor, now);
}

void uptime_check_node(uptime_meter *self, uint32_t node, ticks now)
{
    EACH_PEER (self, node, peer)
        check(self, node, peer, now);
}

void uptime_switch(uptime_meter *self, uint32_t node, const tinyake_node *core, ticks now)
{
    count_until(self, now);
    self->cores[node] = core;
    EACH_PEER (self, node, peer)
        if (self->cores[peer->node])
            self->contacts += core ? 1 : -1;
    if (!core) /* a node boots without keys */
        uptime_check_node(self, node, now);
}

void uptime_finish(uptime_meter *self)
{
    count_until(self, *self->end);
}
