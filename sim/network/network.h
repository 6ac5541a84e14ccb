/* The nodes and links of one run. Within the engine, a node is an index into `nodes`. */
#ifndef SIM_NETWORK_H
#define SIM_NETWORK_H

#include "radio-models/propagation.h"
#include "sim/network/colocated.h"
#include "sim/network/measured_links.h"

/* An attacker's radio. It changes no link between the nodes. */
typedef struct {
    position at;         /* NaN for the middle of the nodes, whose height it has in any case */
    double tx_power_dbm; /* NaN for that of the nodes */
    bool is_guest;       /* it stands at a node instead, and has that node's links */
    uint32_t host_id;
} outside_radio;

typedef struct {
    id_list nodes;
    const char *const *names; /* of the nodes; null if they have none */
    const position
        *positions; /* if null, and no file gives the links, the layout places the nodes */
    layout_kind layout;
    double field_m;

    bool by_range;
    double range_m;
    const gain_table *gains; /* without these or a measured trace, path loss makes the links */
    measured_source measured;
    path_loss loss;
    double tx_power_dbm, cutoff_dbm;

    const outside_radio *outsiders; /* only guests, if a file gives the links */
    uint32_t outsider_count;
} network_setup;

typedef struct {
    id_list nodes;             /* borrowed */
    const position *positions; /* null if only links are known */
    position *placed;          /* the same, if they are the network's own */
    radio_seat *seats;         /* of the nodes and the outsiders; null if none is a guest */
    radio_links links;         /* the outsiders follow the nodes */
} network;

static inline bool network_has_link_file(const network_setup *setup)
{
    return setup->gains || setup->measured.trace;
}

/* Both links of a neighbor pair reach this power or, if they are measured, this delivery ratio. */
typedef struct {
    double power_mw, prr;
} link_threshold;

/* Whether a link is good enough for a neighbor pair at that time. `link` may be null. */
static inline bool network_link_is_strong_at(link_threshold least, const radio_links *links,
                                             const radio_link *link, ticks time)
{
    if (!link || !links_are_measured(links))
        return link && link->power_mw >= least.power_mw;
    const double prr = links_at(links, link, time).prr;
    return prr > 0 && prr >= least.prr;
}

/* The same when the run begins, which is what makes a neighbor pair. */
static inline bool network_link_is_strong(link_threshold least, const radio_links *links,
                                          const radio_link *link)
{
    return network_link_is_strong_at(least, links, link, 0);
}

/* Free the network even if this fails. */
bool network_build(network *out, const network_setup *setup, stream_origin streams, problem *error);
void network_free(network *net);

#endif
