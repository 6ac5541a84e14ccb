/* A node and its neighbors share one channel. A broadcast holds it for a whole train, and a unicast
 * for half of one on average. */
#include "sim/advice/trains.h"

#include "radio-models/mac_timing.h"
#include "sim/mote/ideal_handshake.h"

/* Trains that just fit still collide often, so the advice gives them this many times the room. */
#define ROOM 10

static double round_up(double seconds)
{
    return seconds < 10 ? ceil(seconds) : 10 * ceil(seconds / 10 - 1e-9);
}

/* Of one node. Fragments after a message's first find its receiver awake, and need no train. */
static double unicasts_for_each_neighbor(const motes_setup *motes)
{
    ideal_handshake handshake;
    ideal_handshake_run(&handshake, &motes->scheme);
    return (double)handshake.message_count / 2 - 1; /* the call is a broadcast */
}

train_times trains_reckon(const run_setup *setup, double neighbors)
{
    const tinyake_config *config = &setup->motes.config;
    const double train_s = ticks_to_s(setup->wake_interval) + MAC_TRAIN_MARGIN_MS / 1e3;
    const double unicasts = unicasts_for_each_neighbor(&setup->motes);
    const double answers_s = unicasts > 0 ? neighbors * train_s / 2 : 0;
    const double all_s = (neighbors + 1) * (train_s + unicasts * answers_s);
    return (train_times){all_s, answers_s, fmax(config->jitter_ms / 1e3, round_up(ROOM * all_s)),
                         fmax(config->reply_jitter_ms / 1e3, round_up(ROOM * answers_s))};
}

bool trains_are_crowded(problem *warning, const run_setup *setup, double neighbors, origin at)
{
    const tinyake_config *config = &setup->motes.config;
    const train_times trains = trains_reckon(setup, neighbors);
    const double jitter_s = config->jitter_ms / 1e3, reply_jitter_s = config->reply_jitter_ms / 1e3;
    if (setup->model->by_range || neighbors == 0 ||
        (trains.all_s <= jitter_s && trains.answers_s <= reply_jitter_s))
        return false;

    problem_report(warning, PROBLEM_NONE, at,
                   "warning: the trains that wake receivers do not fit the jitters, and will "
                   "collide: those of a node and its %.1f neighbors take %.3g s in each round, and "
                   "the answers to one broadcast %.3g s; try a shorter radio.wake_interval, or "
                   "protocol.jitter: %g s, protocol.reply_jitter: %g s and protocol.round: %g s",
                   neighbors, trains.all_s, trains.answers_s, trains.jitter_s,
                   trains.reply_jitter_s,
                   config->round_ms / 1e3 - jitter_s + trains.jitter_s + trains.reply_jitter_s);
    return true;
}
