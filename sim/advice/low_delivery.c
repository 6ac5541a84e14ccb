/* Reads the fates at the point with the lowest delivery. One cause shows as several fates: an
 * overloaded network fills queues, uses up tries and loses routes. So each cause that the run bears
 * out is named once, under the commonest fate that it can explain. */
#include "sim/advice/low_delivery.h"

#include "sim/advice/offered_load.h"
#include "sim/advice/point_means.h"
#include "sim/advice/reading_times.h"
#include "sim/scenario/caption.h"
#include "sim/scenario/duration.h"
#include "sim/scenario/subject.h"
#include "sim/score/diagnosis.h"
#include "sim/score/losses.h"

#define LOW_DELIVERY 0.9

/* A fate gets a remedy from this share of the lost readings. */
#define TELLING_SHARE 0.1

/* From this load on, real paths, which are longer than the shortest, may not fit. */
#define SUSPECT_LOAD 0.6

typedef struct {
    arena memory;
    const study *study;
    size_t point;
    metric_values mean;
    run_setup setup;
    scenario given;
    const char *changes;
} inquest;

static void propose(inquest *self, const char *key, double value, const char *unit)
{
    self->changes =
        ARENA_FORMAT(&self->memory, "%s --set %s=%.10g%s", self->changes, key, value, unit);
}

/* Each of these yields a sentence if the run bears its cause out, and otherwise null. */

static const char *suspect_load(inquest *self)
{
    const offered_load found = offered_load_reckon(&self->setup);
    if (found.load < SUSPECT_LOAD)
        return NULL;
    propose(self, "traffic.period", found.period_s, "s");
    if (found.limit == LIMIT_CPU)
        return ARENA_FORMAT(
            &self->memory,
            "traffic.period (%g s): the CPU of node %u cannot open and seal readings that fast",
            self->given.traffic.period_s, found.busiest);
    return ARENA_FORMAT(
        &self->memory, "traffic.period (%g s): the readings crowd the channel around node %u%s",
        self->given.traffic.period_s, found.busiest,
        found.limit == LIMIT_TRAINS ? "; a shorter radio.wake_interval would shorten their trains"
                                    : "");
}

static const char *suspect_start(inquest *self)
{
    const double start_s = self->given.traffic.start_s;
    const double safe_s = run_makes_keys(&self->setup) ? readings_safe_start_s(&self->setup)
                                                       : ceil(self->given.boot_spread_s);
    const double full_s = start_s + TINYAKE_COLLECTION_QUEUE * self->given.traffic.period_s;
    if (full_s >= safe_s ||
        !(self->mean.of[METRIC_REACHABLE_RATIO] > self->mean.of[METRIC_DELIVERY_RATIO]))
        return NULL;
    if (self->given.duration_s == 0 ||
        self->given.duration_s >
            2 * safe_s + ticks_to_s(readings_time_to_arrive(&self->setup.motes.readings)))
        propose(self, "traffic.start", safe_s, "s");
    return ARENA_FORMAT(&self->memory, "traffic.start (%g s): queues fill before every node has %s",
                        start_s,
                        run_makes_keys(&self->setup) ? "had its rounds of handshakes" : "booted");
}

static const char *suspect_batteries(inquest *self)
{
    const double dead = self->mean.of[METRIC_DEAD_NODES];
    return dead > 0
               ? ARENA_FORMAT(&self->memory,
                              "battery (%g mAh): %.3g of %.0f nodes died, and may have cut others "
                              "off; a larger battery or a longer radio.wake_interval delays that",
                              self->given.battery_mah, dead, self->mean.of[METRIC_NODES])
               : NULL;
}

/* A node's stages count from its own boot, so after a late one its rounds miss the others'. */
static const char *suspect_late_boot(inquest *self)
{
    const tinyake_config *config = &self->setup.motes.config;
    const power_schedule all = self->setup.motes.power;
    if (!run_makes_keys(&self->setup) || config->admit == TINYAKE_ADMIT_ALWAYS)
        return NULL;
    const double rounds_s = scenario_rounds_s(&self->given),
                 stage_s = scenario_stage_s(&self->given);
    for (const power_event *each = all.events; each < all.events + all.count; each++) {
        const double time_s = ticks_to_s(each->time), stage = round(time_s / stage_s);
        const bool meets_rounds =
            stage < self->given.protocol.stages && fabs(time_s - stage * stage_s) < rounds_s;
        if (each->action == POWER_OFF || meets_rounds ||
            time_s >= subject_length_s(self->study, self->point))
            continue;
        if (config->scheme->always)
            self->changes =
                ARENA_FORMAT(&self->memory, "%s --set protocol.admit=always", self->changes);
        return ARENA_FORMAT(
            &self->memory,
            "events: node %u boots at %s without keys, and never gets any, as its rounds miss "
            "those of its neighbors; %s",
            each->id, caption_time(&self->memory, time_s),
            config->scheme->always
                ? "protocol.admit: always lets it back in"
                : "this scheme cannot admit it at other times, but tinyake and hardened can");
    }
    return NULL;
}

static const char *suspect_events(inquest *self)
{
    const power_schedule all = self->setup.motes.power;
    return all.count > 0 ? "events: a node that is off relays nothing, and loses what it had queued"
                         : NULL;
}

static const char *suspect_attackers(inquest *self)
{
    return self->setup.attackers.count > 0 && self->setup.attackers.sends
               ? "attackers: compare with a run without them"
               : NULL;
}

/* Pairs with a node that was off or dead have those causes. */
static const char *suspect_keys(inquest *self)
{
    const double *mean = self->mean.of;
    const double keyless = mean[METRIC_NEIGHBOR_PAIRS] - mean[METRIC_SECURE_PAIRS] -
                           mean[METRIC_ABSENT_BY_EVENTS] - mean[METRIC_ABSENT_BY_BATTERY];
    const uint32_t retransmissions = self->given.protocol.retransmissions;
    if (!(mean[METRIC_REACHABLE_RATIO] < 1) ||
        !(keyless > TELLING_SHARE * mean[METRIC_NEIGHBOR_PAIRS]))
        return NULL;
    const bool is_by_loss = mean[METRIC_KEYLESS_LOSS] > keyless / 2;
    return ARENA_FORMAT(
        &self->memory,
        "keys: the tree uses only links with a key, and the secure ratio is %.2g; %s",
        mean[METRIC_SECURE_RATIO],
        is_by_loss
            ? ARENA_FORMAT(&self->memory, "raise protocol.retransmissions (%u)", retransmissions)
            : "the keyless_ columns count the causes");
}

static const char *suspect_gaps(inquest *self)
{
    const double reachable = self->mean.of[METRIC_REACHABLE_RATIO];
    return reachable < 1
               ? ARENA_FORMAT(&self->memory,
                              "topology: %s of the senders have no path to a sink; move the nodes "
                              "closer, raise %s, or add traffic.sinks",
                              cause_percent(&self->memory, 1 - reachable),
                              self->setup.model->by_range ? "radio.range" : "radio.tx_power")
               : NULL;
}

static const char *suspect_links(inquest *self)
{
    const double tries = self->mean.of[METRIC_SENDS_PER_READING] / self->mean.of[METRIC_HOPS];
    return tries < 2 ? NULL
           : self->setup.model->by_range
               ? "radio.loss: most tries fail"
               : "links: most tries fail; raise radio.tx_power, or move the nodes closer";
}

static const char *suspect_receive_queue(inquest *self)
{
    if (!(self->mean.of[METRIC_QUEUE_DROPS] > 0))
        return NULL;
    propose(self, "protocol.queue", fmin(2.0 * self->given.protocol.queue, UINT16_MAX), "");
    return ARENA_FORMAT(&self->memory,
                        "protocol.queue (%u): frames arrive faster than a node opens them",
                        self->given.protocol.queue);
}

static const char *suspect_end(inquest *self)
{
    (void)self;
    return "duration: the last readings had too little time; in a longer run they weigh less";
}

#define FATE(name) (1U << FATE_##name)
#define OF_CONGESTION                                                                              \
    (FATE(QUEUE_FULL) | FATE(TRIES) | FATE(LOOPED) | FATE(NO_ROUTE) | FATE(UNDER_WAY))

static const struct {
    const char *(*examine)(inquest *self);
    unsigned fates;
    bool is_last_resort; /* only if nothing above it explains the fate */
} suspects[] = {
    {suspect_load, OF_CONGESTION | FATE(UNOPENED), false},
    {suspect_start, FATE(NO_ROUTE) | FATE(QUEUE_FULL), false},
    {suspect_batteries, OF_CONGESTION | FATE(DIED), false},
    {suspect_late_boot, OF_CONGESTION | FATE(UNOPENED), false},
    {suspect_events, OF_CONGESTION | FATE(DIED) | FATE(UNOPENED), false},
    {suspect_attackers, OF_CONGESTION | FATE(UNOPENED), false},
    {suspect_keys, FATE(NO_ROUTE), false},
    {suspect_receive_queue, FATE(UNOPENED), false},
    {suspect_gaps, FATE(NO_ROUTE), true},
    {suspect_links, OF_CONGESTION, true},
    {suspect_end, FATE(UNDER_WAY), true},
};

static void print_reasons(FILE *out, inquest *self, reading_fate fate, bool *is_said)
{
    bool is_explained = false;
    for (size_t i = 0; i < COUNT_OF(suspects); i++) {
        if (!(suspects[i].fates & 1U << fate) || (is_explained && suspects[i].is_last_resort))
            continue;
        const char *reason = is_said[i] ? NULL : suspects[i].examine(self);
        if (reason)
            fprintf(out, "    %s.\n", reason);
        is_said[i] |= reason != NULL;
        is_explained |= is_said[i];
    }
}

void low_delivery_advise(FILE *out, plan *source, const result_folder *folder)
{
    inquest self = {.changes = ""};
    if (!source->study->has_readings || !shard_is_whole(folder->part))
        return;
    const size_t lowest =
        point_means_find_lowest(&self.mean, folder, METRIC_DELIVERY_RATIO, LOW_DELIVERY);
    if (lowest == SIZE_MAX)
        return;
    problem obstacle; /* the input files of merged shards may be elsewhere */
    const bool is_planned = plan_point(&self.setup, source, lowest, &obstacle);
    self.study = source->study;
    self.point = lowest;
    self.given = study_values(source->study, lowest);

    fprintf(out, "\nThe delivery ratio is only %.3g", self.mean.of[METRIC_DELIVERY_RATIO]);
    if (source->study->points > 1)
        fprintf(out, " at point %zu, the lowest", lowest);
    fputs(". These are the fates of the lost readings:\n", out);
    loss_share shares[FATE_COUNT];
    bool is_said[COUNT_OF(suspects)] = {false};
    const size_t count = loss_shares(shares, &self.mean);
    for (const loss_share *each = shares; each < shares + count; each++) {
        fprintf(out, "  %s %s: %s.\n", fate_name(each->fate),
                cause_percent(&self.memory, each->share), loss_meaning(each->fate));
        if (is_planned && each->share >= TELLING_SHARE)
            print_reasons(out, &self, each->fate, is_said);
    }
    if (!is_planned)
        fprintf(out, "  Settings to try cannot be worked out here: %s\n", obstacle.message);
    else if (*self.changes)
        fprintf(out, "  Try:%s\n", self.changes);
    arena_free(&self.memory);
}
