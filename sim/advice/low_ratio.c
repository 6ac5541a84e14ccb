/* Reads the counters of the point with the lowest ratio, and works out better settings for it. */
#include "sim/advice/low_ratio.h"

#include <stdarg.h>
#include <string.h>

#include "sim/advice/capacity.h"
#include "sim/advice/trains.h"
#include "sim/mote/ideal_handshake.h"
#include "sim/plan/protocol.h"
#include "sim/schemes/registry.h"

#define LOW_RATIO 0.5

/* Nodes in the middle have more neighbors than the mean, and hear others over weak links too. */
#define HEARD_PER_NEIGHBOR 2

/* For each sender, so that frames of about 4 ms seldom meet. */
#define SPREAD_PER_SENDER_S 0.1

/* Below this share of that spread, collisions outweigh other losses. */
#define CROWDED_SHARE 0.05

typedef struct {
    FILE *out;
    const study *study;
    metric_values mean;
    run_setup setup;
    scenario given, better;
    double neighbors, heard; /* of a node */
    uint32_t reasons;
} diagnosis;

/* Over the runs that have a ratio. The ratio is NaN if none has. */
static metric_values mean_of_point(const result_folder *folder, size_t point)
{
    const uint32_t runs = folder->study->first.runs;
    metric_values mean = {0};
    double count = 0;
    for (uint32_t i = 0; i < runs; i++) {
        stored_run run;
        if (!store_get(&run, &folder->store, (uint64_t)point * runs + i) ||
            isnan(run.values.of[METRIC_SECURE_RATIO]))
            continue;
        count++;
        for (metric each = 0; each < METRIC_COUNT; each++)
            mean.of[each] += run.values.of[each];
    }
    for (metric each = 0; each < METRIC_COUNT; each++)
        mean.of[each] = count > 0 ? mean.of[each] / count : NAN;
    return mean;
}

static bool is_telling(const diagnosis *self, metric counter)
{
    const double *mean = self->mean.of;
    return mean[counter] >=
           TELLING_DROPS * (mean[METRIC_NEIGHBOR_PAIRS] - mean[METRIC_SECURE_PAIRS]);
}

__attribute__((format(printf, 2, 3))) static void give_reason(diagnosis *self, const char *format,
                                                              ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("  ", self->out);
    vfprintf(self->out, format, arguments);
    fputs(".\n", self->out);
    va_end(arguments);
    self->reasons++;
}

static uint32_t enlarged(uint32_t size, double wanted)
{
    return (uint32_t)fmin(fmax(wanted, 2.0 * size), UINT16_MAX);
}

static void examine_storage(diagnosis *self)
{
    const double *mean = self->mean.of;
    const uint32_t table = self->given.protocol.neighbors, queue = self->given.protocol.queue;
    if (is_telling(self, METRIC_TABLE_DROPS) || self->neighbors > table) {
        give_reason(self,
                    "protocol.neighbors (%u): a node has %.1f neighbors, and full tables turned "
                    "%.0f frames away",
                    table, self->neighbors, mean[METRIC_TABLE_DROPS]);
        self->better.protocol.neighbors = enlarged(table, self->heard);
    }
    /* Each node that is heard sends a New1 and a New2. */
    if (is_telling(self, METRIC_QUEUE_DROPS)) {
        give_reason(self, "protocol.queue (%u): full queues dropped %.0f frames", queue,
                    mean[METRIC_QUEUE_DROPS]);
        self->better.protocol.queue = enlarged(queue, 2 * self->heard);
    }
}

static void examine_trains(diagnosis *self)
{
    const train_times trains = trains_reckon(&self->setup, self->heard);
    if (trains.jitter_s <= self->given.protocol.jitter_s &&
        trains.reply_jitter_s <= self->given.protocol.reply_jitter_s)
        return;
    give_reason(self,
                "radio.wake_interval (%g s): each frame becomes a long train, and the jitters are "
                "too short to keep those apart",
                self->given.radio.wake_interval_s);
    self->better.protocol.jitter_s = trains.jitter_s;
    self->better.protocol.reply_jitter_s = trains.reply_jitter_s;
    self->better.protocol.pending_timeout_s =
        fmax(self->given.protocol.pending_timeout_s, trains.jitter_s);
}

static void examine_jitter(diagnosis *self)
{
    const double spread_s = ceil(self->heard * SPREAD_PER_SENDER_S);
    const double crowded_s = CROWDED_SHARE * self->heard * SPREAD_PER_SENDER_S;
    const double new1_spread_s = self->given.protocol.jitter_s + self->given.boot_spread_s;
    if (self->setup.network.by_range) /* no frames collide */
        return;
    if (self->setup.wake_interval > 0) {
        examine_trains(self);
        return;
    }
    if (new1_spread_s < crowded_s) {
        give_reason(self, "protocol.jitter (%g s): neighbors send their New1s at once, and collide",
                    self->given.protocol.jitter_s);
        self->better.protocol.jitter_s = 10 * spread_s; /* the replies to each need room too */
    }
    if (scheme_has_replies(self->setup.motes.scheme.descriptor) &&
        self->given.protocol.reply_jitter_s < crowded_s) {
        give_reason(self,
                    "protocol.reply_jitter (%g s): neighbors answer a New1 at once, and collide",
                    self->given.protocol.reply_jitter_s);
        self->better.protocol.reply_jitter_s = spread_s;
    }
}

/* A full table or queue hides a short round, since the frames that it drops cost no CPU time. So
 * the round is also held against the work that a node will have without those drops. */
static void examine_round(diagnosis *self)
{
    const double round_s = self->given.protocol.round_s, boot_s = self->given.boot_spread_s;
    const double handshake_s = ideal_handshake_cpu_s(&self->setup.motes.scheme, &self->setup.cost);
    const double waits_s = self->better.protocol.jitter_s + self->better.protocol.reply_jitter_s;
    double *better_s = &self->better.protocol.round_s;
    const bool is_backlogged = self->neighbors * handshake_s > round_s;
    if (is_backlogged)
        give_reason(self,
                    "protocol.round (%g s): handshakes with all its neighbors take a node %.4g s",
                    round_s, self->neighbors * handshake_s);
    else if (is_telling(self, METRIC_UNFINISHED_JOBS))
        give_reason(self,
                    "protocol.round (%g s): %.0f jobs were unfinished when the last round ended",
                    round_s, self->mean.of[METRIC_UNFINISHED_JOBS]);
    if (is_backlogged || is_telling(self, METRIC_UNFINISHED_JOBS))
        *better_s = ceil(fmax(2 * round_s, self->heard * handshake_s + waits_s));
    if (boot_s > round_s) {
        give_reason(self,
                    "boot_spread (%g s): nodes boot over more than a round, and miss each other's "
                    "New1s",
                    boot_s);
        *better_s = ceil(fmax(*better_s, boot_s + waits_s));
    }
    if (self->better.protocol.jitter_s > *better_s)
        *better_s = ceil(round_s + waits_s);
}

static void examine_losses(diagnosis *self)
{
    const uint32_t retransmissions = self->given.protocol.retransmissions;
    if (self->given.protocol.registration_timeout_s < self->given.protocol.round_s &&
        is_telling(self, METRIC_PENDING_EXPIRED)) {
        give_reason(self,
                    "protocol.registration_timeout (%g s): nodes forget a neighbor within a round, "
                    "and %.0f New2s expired",
                    self->given.protocol.registration_timeout_s,
                    self->mean.of[METRIC_PENDING_EXPIRED]);
        self->better.protocol.registration_timeout_s = INFINITY;
    }

    /* The counters cannot tell a frame that noise took from one that these did. */
    if (self->setup.attackers.count > 0)
        give_reason(self, "attackers: they may be the cause, so compare with a run without them");
    if (self->setup.motes.power.count > 0)
        give_reason(self, "events: a node that is off or has rebooted may be without its keys");

    const bool is_late = self->given.boot_spread_s > self->given.protocol.round_s;
    if (self->reasons == 0 || (is_late && retransmissions == 0)) {
        give_reason(self,
                    "protocol.retransmissions (%u): frames are lost on the air, and each round is "
                    "another chance",
                    retransmissions);
        self->better.protocol.retransmissions = (uint32_t)fmin(2 * retransmissions + 3, UINT8_MAX);
    }
}

static void print_changes(const diagnosis *self, size_t point)
{
    tinyake_config config;
    problem note;
    if (!protocol_config(&config, &self->better, self->study, point, &note))
        return; /* no scenario may have these values */

    arena scratch = {0};
    const char *changes = "";
    for (size_t i = 0; i < scenario_schema.count; i++) {
        const key_spec *key = &scenario_schema.keys[i];
        if (!schema_lies_in(key->name, "protocol") || key->collection)
            continue;
        const char *value = key_format(&scratch, key, &self->better, false);
        if (strcmp(value, key_format(&scratch, key, &self->given, false)) != 0)
            changes = ARENA_FORMAT(&scratch, "%s --set %s=%s", changes, key->name, value);
    }
    if (*changes)
        fprintf(self->out, "  Try:%s\n", changes);
    if (*changes &&
        !capacity_fits(protocol_suite(&self->better).curve, config.neighbors, config.queue))
        fputs("  No TelosB holds such a table and queue. On motes, lower radio.tx_power or spread "
              "the nodes out.\n",
              self->out);
    arena_free(&scratch);
}

void low_ratio_advise(FILE *out, plan *source, const result_folder *folder)
{
    diagnosis self = {
        .out = out, .study = source->study, .mean.of[METRIC_SECURE_RATIO] = LOW_RATIO};
    if (!study_makes_keys(self.study) || !shard_is_whole(folder->part))
        return;
    size_t lowest = SIZE_MAX;
    for (size_t point = 0; point < self.study->points; point++) {
        const metric_values mean = mean_of_point(folder, point);
        if (mean.of[METRIC_SECURE_RATIO] < self.mean.of[METRIC_SECURE_RATIO]) {
            self.mean = mean;
            lowest = point;
        }
    }
    problem none; /* every point has been planned before */
    if (lowest == SIZE_MAX || !plan_point(&self.setup, source, lowest, &none))
        return;

    const double nodes = self.mean.of[METRIC_NODES];
    self.given = self.better = study_values(self.study, lowest);
    self.neighbors = 2 * self.mean.of[METRIC_NEIGHBOR_PAIRS] / nodes;
    self.heard = fmin(ceil(HEARD_PER_NEIGHBOR * self.neighbors), nodes - 1);

    fprintf(out, "\nThe secure ratio is only %.2g", self.mean.of[METRIC_SECURE_RATIO]);
    if (self.study->points > 1)
        fprintf(out, " at point %zu, the lowest", lowest);
    fputs(". These settings limit it (counts are for one run):\n", out);
    examine_storage(&self);
    examine_jitter(&self);
    examine_round(&self);
    examine_losses(&self);
    print_changes(&self, lowest);
}
