/* Simulates one run. Runs share nothing that changes, so any number can go on at once. */
#ifndef SIM_RUN_H
#define SIM_RUN_H

#include "sim/engine/beacon.h"
#include "sim/engine/loop.h"
#include "sim/mote/motes.h"

/* The attackers, as the event loop sees them. They follow the nodes in its numbering, and those
 * with a radio come first. They are given every frame of a node that their radios decode. */
typedef struct {
    const void *setup;
    uint32_t count;
    bool (*start)(traffic *out, const void *setup, const motes_setup *victims, const traffic *motes,
                  run_record *record, stream_origin streams, problem *error);
    bool sends; /* false if they only listen and capture */
} adversary;

/* What runs on the nodes. */
typedef enum {
    TRAFFIC_PROTOCOL,
    TRAFFIC_BEACONS,
} traffic_kind;

bool traffic_makes_keys(traffic_kind kind);

typedef struct {
    uint64_t seed;
    network_setup network;
    const radio_model *model;
    const radio_noise *noise;
    double loss;
    uint32_t retries;
    ticks wake_interval;              /* 0 if radios never sleep */
    double neighbor_mw, neighbor_prr; /* both links of a neighbor pair reach the one or, if they are
                                         measured, the other */
    cost_profile cost;
    double battery_mah;
    bool counts_by_link; /* in a large network that takes time, so only on demand */
    bool forgets_keys;   /* nothing will ask for those of past stages */
    traffic_kind traffic;
    motes_setup motes;   /* for TRAFFIC_PROTOCOL */
    beacon_setup beacon; /* for TRAFFIC_BEACONS */
    adversary attackers;
} run_setup;

static inline link_threshold run_link_threshold(const run_setup *setup)
{
    return (link_threshold){setup->neighbor_mw, setup->neighbor_prr};
}

static inline bool run_makes_keys(const run_setup *setup)
{
    return traffic_makes_keys(setup->traffic) && motes_make_keys(&setup->motes);
}

static inline bool run_link_is_strong(const run_setup *setup, const radio_links *links,
                                      const radio_link *link)
{
    return network_link_is_strong(run_link_threshold(setup), links, link);
}

static inline bool run_are_neighbors(const run_setup *setup, const radio_links *links, uint32_t a,
                                     uint32_t b)
{
    return run_link_is_strong(setup, links, links_find(links, a, b)) &&
           run_link_is_strong(setup, links, links_find(links, b, a));
}

static inline battery run_battery(const run_setup *setup)
{
    return battery_of(&setup->cost, setup->battery_mah, setup->wake_interval > 0);
}

/* Free the record even if this fails. */
bool run_simulate(run_record *record, const run_setup *setup, uint32_t run, problem *error);

/* The same in steps, for a caller that stops on the way. It must not move. */
typedef struct {
    const run_setup *setup;
    run_record *record;
    region memory; /* with the record, all that changes, unless there are attackers */
    traffic nodes, attackers;
    event_loop *loop;
} simulation;

/* `tap` may be null. Close it, and free the record, even if this fails. */
bool simulation_start(simulation *out, run_record *record, const run_setup *setup, uint32_t run,
                      const frame_tap *tap, problem *error);

/* Runs it to its end, and completes the record. */
bool simulation_finish(simulation *self, problem *error);
void simulation_close(simulation *self);

#endif
