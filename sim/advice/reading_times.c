/* Holds the schedule of the readings against the duration, and against the first handshakes. */
#include "sim/advice/reading_times.h"

#include "sim/mote/ideal_handshake.h"

bool readings_outlast_run(problem *warning, const run_setup *setup, origin at)
{
    const readings_setup *readings = &setup->motes.readings;
    const double period_s = ticks_to_s(readings->period);
    const double duration_s = ticks_to_s(setup->motes.duration);
    const double idle_s = ticks_to_s(readings->start + readings_time_to_arrive(readings));
    const double needed_s = idle_s + period_s * readings->count;
    if (duration_s == 0 || readings->count == 0 || needed_s <= duration_s)
        return false;
    problem_report(warning, PROBLEM_NONE, at,
                   "warning: traffic.count (%u) does not fit the duration (%.10g s), which leaves "
                   "every sender time for only %.0f; all of them need a duration of %.10g s",
                   readings->count, duration_s, floor((duration_s - idle_s) / period_s),
                   ceil(needed_s));
    return true;
}

double readings_safe_start_s(const run_setup *setup)
{
    return ceil(ticks_to_s(setup->motes.boot_spread + motes_rounds_length(&setup->motes.config)));
}

/* A path needs its relays to have booted, called, and worked through their neighbors' calls. */
bool readings_precede_keys(problem *warning, const run_setup *setup, double neighbors, origin at)
{
    const motes_setup *motes = &setup->motes;
    const readings_setup *readings = &motes->readings;
    if (!readings->is_secure ||
        (readings->count > 0 && readings->count <= TINYAKE_COLLECTION_QUEUE))
        return false;
    const double full_s =
        ticks_to_s(readings->start) + TINYAKE_COLLECTION_QUEUE * ticks_to_s(readings->period);
    const double keyed_s = ticks_to_s(motes->boot_spread) + motes->config.jitter_ms / 1e3 +
                           fmin(neighbors, motes->config.neighbors) *
                               ideal_handshake_cpu_s(&motes->scheme, &setup->cost);
    if (keyed_s <= full_s)
        return false;
    problem_report(warning, PROBLEM_NONE, at,
                   "warning: readings will be lost before there are keys to carry them: a node's "
                   "queue of %d is full after %.4g s, but boots, protocol.jitter and handshakes "
                   "take about %.0f s; try traffic.start: %.10g s",
                   TINYAKE_COLLECTION_QUEUE, full_s, keyed_s,
                   fmax(ceil(keyed_s), readings_safe_start_s(setup)));
    return true;
}
