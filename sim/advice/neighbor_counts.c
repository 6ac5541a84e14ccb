/* Numbers the networks of a sweep, and measures a sample of them. */
#include "sim/advice/neighbor_counts.h"

#include "sim/run/density.h"

/* An estimate may be this much too high. What it lets pass, the run itself refuses. */
#define ESTIMATE_SLACK 1.05

static bool shapes_network(size_t key)
{
    const char *name = scenario_schema.keys[key].name;
    return schema_lies_in(name, "topology") || schema_lies_in(name, "radio") ||
           key == SCENARIO_KEY(neighbor_prr) || key == SCENARIO_KEY(protocol.scheme) ||
           key == SCENARIO_KEY(protocol.curve) || key == SCENARIO_KEY(protocol.compressed) ||
           key == SCENARIO_KEY(case_name);
}

static size_t network_at(const sweep *swept, size_t point)
{
    size_t number = 0;
    for (const sweep_axis *axis = swept->axes; axis < swept->axes + swept->count; axis++)
        if (shapes_network(axis->key))
            number = number * axis->count + sweep_index_at(swept, axis, point);
    return number;
}

static size_t first_point_of(const sweep *swept, size_t number)
{
    size_t point = 0;
    for (size_t i = swept->count; i-- > 0;) {
        const sweep_axis *axis = &swept->axes[i];
        if (!shapes_network(axis->key))
            continue;
        point += number % axis->count * sweep_stride(swept, axis);
        number /= axis->count;
    }
    return point;
}

static size_t slot_count(const neighbor_counts *self)
{
    return self->networks < COUNTED_NETWORKS_MAX ? self->networks : COUNTED_NETWORKS_MAX;
}

static size_t network_in(const neighbor_counts *self, size_t slot)
{
    return slot == 0 ? 0 : slot * (self->networks - 1) / (slot_count(self) - 1);
}

static bool check_links(const run_setup *setup, const study *source, size_t point, problem *error)
{
    const network_setup *net = &setup->network;
    const double nodes = net->nodes.count;
    const double links =
        network_has_link_file(net) || nodes * (nodes - 1) <= LINKS_MAX ? 0 : density_links(setup);
    const size_t key =
        net->positions ? SCENARIO_KEY(topology.positions) : SCENARIO_KEY(topology.nodes);
    return links <= ESTIMATE_SLACK * LINKS_MAX ||
           BAD_INPUT(error, study_setting(source, key, point).at,
                     "these %u nodes would have about %.0f million links, and the limit is %d "
                     "million; spread them out, or %s",
                     net->nodes.count, links / 1e6, LINKS_MAX / 1000000,
                     net->by_range ? "lower radio.range" : "raise radio.cutoff");
}

bool neighbor_counts_make(neighbor_counts *out, plan *source, problem *error)
{
    const study *self = source->study;
    *out = (neighbor_counts){self, .networks = network_at(&self->swept, self->points - 1) + 1};
    for (size_t slot = slot_count(out); slot-- > 0;) {
        const size_t point = first_point_of(&self->swept, network_in(out, slot));
        run_setup setup;
        if (!plan_point(&setup, source, point, error) || !check_links(&setup, self, point, error))
            return false;
        out->neighbors[slot] = study_makes_keys(self)
                                   ? 2 * density_neighbor_pairs(&setup) / setup.network.nodes.count
                                   : NAN;
    }
    return true;
}

double neighbor_counts_at(const neighbor_counts *self, size_t point)
{
    const size_t number = network_at(&self->study->swept, point), last = self->networks - 1;
    const size_t slot = number == 0 ? 0 : (number * (slot_count(self) - 1) + last - 1) / last;
    return network_in(self, slot) == number ? self->neighbors[slot] : NAN;
}
