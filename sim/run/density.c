/* Builds the network of a random few of the nodes, and of more until it has enough links to count.
 */
#include "sim/run/density.h"

#include "radio-models/units.h"

enum {
    FIRST_SAMPLE = 512,
    ENOUGH_LINKS = 2000,
};

/* Whether a link counts. `back` may be null. */
typedef bool link_test(const run_setup *setup, const radio_links *links, const radio_link *link,
                       const radio_link *back);

static bool exists(const run_setup *setup, const radio_links *links, const radio_link *link,
                   const radio_link *back)
{
    (void)setup, (void)back;
    return links_at(links, link, 0).since == 0;
}

static bool is_strong(const run_setup *setup, const radio_links *links, const radio_link *link,
                      const radio_link *back)
{
    return run_link_is_strong(setup, links, link) && run_link_is_strong(setup, links, back);
}

static bool is_one_way(const run_setup *setup, const radio_links *links, const radio_link *link,
                       const radio_link *back)
{
    return exists(setup, links, link, NULL) && !(back && exists(setup, links, back, NULL));
}

static double count_links(const run_setup *setup, stream_origin streams, link_test *counts)
{
    network net;
    problem unused; /* a sample has room for its links */
    if (!network_build(&net, &setup->network, streams, &unused))
        memory_exhausted();

    const radio_links *links = &net.links;
    double count = 0;
    for (uint32_t from = 0; from < links->nodes; from++)
        for (uint32_t i = links->first[from]; i < links->first[from + 1]; i++) {
            const radio_link *link = &links->all[i];
            count += counts(setup, links, link, links_find(links, links_receiver(links, i), from));
        }
    network_free(&net);
    return count;
}

static void choose(position *out, uint32_t wanted, const position *all, uint32_t count)
{
    stream dice = {wanted};
    for (uint32_t node = 0; wanted > 0; node++)
        if (stream_below(&dice, count - node) < wanted) {
            *out++ = all[node];
            wanted--;
        }
}

static double estimate(run_setup run, link_test *counts)
{
    network_setup *const setup = &run.network;
    const stream_origin streams = {run.seed, 0};
    const uint32_t nodes = setup->nodes.count;
    setup->outsider_count = 0;
    if (network_has_link_file(setup))
        return count_links(&run, streams, counts);

    arena scratch = {0};
    const position *all = setup->positions;
    position *placed = ARENA_ARRAY(&scratch, position, nodes);
    position *chosen = ARENA_ARRAY(&scratch, position, nodes);
    if (!all) {
        layout_place(placed, nodes, setup->layout, setup->field_m, streams);
        all = placed;
    }

    double links = 0;
    uint32_t sample = FIRST_SAMPLE / 2;
    do {
        sample = 2 * sample < nodes ? 2 * sample : nodes;
        choose(chosen, sample, all, nodes);
        setup->positions = chosen;
        setup->nodes.count = sample;
        links = count_links(&run, streams, counts);
    } while (links < ENOUGH_LINKS && sample < nodes);
    arena_free(&scratch);
    return sample == nodes ? links : links * nodes / sample * (nodes - 1) / (sample - 1);
}

bool density_is_exact(const run_setup *setup)
{
    return network_has_link_file(&setup->network) || setup->network.nodes.count <= FIRST_SAMPLE;
}

double density_links(const run_setup *setup)
{
    return estimate(*setup, exists);
}

double density_one_way_links(const run_setup *setup)
{
    return estimate(*setup, is_one_way);
}

double density_neighbor_pairs(const run_setup *setup)
{
    /* Weaker links need not be made. The margin is for rounding. */
    run_setup strong = *setup;
    if (!setup->network.by_range && setup->neighbor_mw > 0)
        strong.network.cutoff_dbm =
            fmax(setup->network.cutoff_dbm, linear_to_db(setup->neighbor_mw) - 0.01);
    return estimate(strong, is_strong) / 2;
}
