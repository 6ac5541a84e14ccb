/* Who hears whom, and how loudly. Nodes are numbered from 0 here, whatever their ids.
 *
 * A node also has a rank, in an order that keeps nearby nodes together. A link names its receiver
 * by that. What is stored by rank for the receivers of one frame then lies in few cache lines. */
#ifndef RADIO_LINKS_H
#define RADIO_LINKS_H

#include <stdbool.h>
#include <stddef.h>

#include "radio-models/layout.h"
#include "radio-models/units.h"
#include "sim/system/region.h"

enum {
    LINKS_MAX = 200000000,
};

typedef struct {
    uint32_t rank;
    float power_mw; /* at the receiver; 0 on a measured link, for which links_at() has it */
} radio_link;

/* What a measured link is like, until its next measurement. */
typedef struct {
    ticks since;
    double prr;
    float power_mw;
    bool has_rssi; /* if not, the power is assumed */
} link_measurement;

/* In order of time, and at least one. Before the first, the link does not exist. */
typedef struct {
    const link_measurement *first, *end;
    float boost; /* by which the power is multiplied */
} link_history;

/* The links of sender n are all[first[n]] up to all[first[n + 1]], in order of receiver. */
typedef struct {
    uint32_t nodes;
    uint32_t *first;
    radio_link *all;
    uint32_t count, capacity;
    uint32_t *rank_of, *node_at; /* each node's number is its rank, until links_rank() */
    radio_link *unsorted;        /* room for one row, while it is sorted */

    /* Both are null unless the links were measured. Whoever builds the table allocates them. */
    link_history *histories; /* one for each link */
    link_measurement *measurements;
} radio_links;

static inline uint32_t links_receiver(const radio_links *links, uint32_t link)
{
    return links->node_at[links->all[link].rank];
}

static inline bool links_are_measured(const radio_links *links)
{
    return links->measurements != NULL;
}

/* To build a table: begin it, then for each sender in turn add its links in any order and end its
 * row. False means that memory ran out or LINKS_MAX was passed. Free the table in any case. */
bool links_begin(radio_links *links, uint32_t nodes);
bool links_add(radio_links *links, uint32_t to, double power_mw);
void links_end_row(radio_links *links, uint32_t from);
void links_free(radio_links *links);

/* Ranks the nodes of a finished table, once, by their positions. */
void links_rank(radio_links *links, const position *positions);

/* The links of a table that have at least some power. Those of sender n are all[first[n]] up to
 * all[first[n + 1]], as indexes into the table's own, in rising order. */
typedef struct {
    uint32_t *first, *all;
} link_selection;

link_selection links_select(region *owner, const radio_links *links, double least_mw);

/* Null if there is no such link. */
const radio_link *links_find(const radio_links *links, uint32_t from, uint32_t to);

/* A link that was not measured never changes, and its ratio is NaN. One that does not exist yet has
 * neither ratio nor power, and `since` is when it will. */
link_measurement links_at(const radio_links *links, const radio_link *link, ticks time);

#endif
