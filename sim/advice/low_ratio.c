/* Reads the causes at the point with the lowest ratio, and works out settings that remove them. */
#include "sim/advice/low_ratio.h"

#include <stdarg.h>
#include <string.h>

#include "sim/advice/capacity.h"
#include "sim/advice/point_means.h"
#include "sim/advice/trains.h"
#include "sim/mote/ideal_handshake.h"
#include "sim/plan/protocol.h"
#include "sim/scenario/subject.h"
#include "sim/schemes/registry.h"
#include "sim/score/diagnosis.h"

#define LOW_RATIO 0.5

/* A cause gets a remedy from this share of the pairs without a key. */
#define TELLING_SHARE 0.1

/* The default of IEEE 802.15.4. */
#define RETRIES_ADVISED 3

/* That of RFC 4944. */
#define REASSEMBLY_ADVISED_S 60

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
    bool is_planned; /* or else there is no setup, and so no remedy */
    run_setup setup;
    scenario given, better;
    double neighbors, heard; /* of a node */
    double least_round_s;    /* that the remedies need, without the jitters */
} diagnosis;

__attribute__((format(printf, 2, 3))) static void give_reason(diagnosis *self, const char *format,
                                                              ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("    ", self->out);
    vfprintf(self->out, format, arguments);
    fputs(".\n", self->out);
    va_end(arguments);
}

static uint32_t enlarged(uint32_t size, double wanted)
{
    return (uint32_t)fmin(fmax(wanted, 2.0 * size), UINT16_MAX);
}

static void remedy_table(diagnosis *self)
{
    const uint32_t table = self->given.protocol.neighbors;
    give_reason(self, "protocol.neighbors (%u): a node has %.1f neighbors, and may hear more",
                table, self->neighbors);
    self->better.protocol.neighbors = enlarged(table, self->heard);
}

/* Each node that is heard sends a call and an answer. */
static void remedy_queue(diagnosis *self)
{
    const uint32_t queue = self->given.protocol.queue;
    give_reason(self, "protocol.queue (%u): frames arrive faster than a node handles them", queue);
    self->better.protocol.queue = enlarged(queue, 2 * self->heard);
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

static void add_rounds(diagnosis *self)
{
    const uint32_t retransmissions = self->given.protocol.retransmissions;
    give_reason(self, "protocol.retransmissions (%u): each round is another chance",
                retransmissions);
    self->better.protocol.retransmissions = (uint32_t)fmin(2 * retransmissions + 3, UINT8_MAX);
}

static void add_retries(diagnosis *self, const char *why)
{
    if (self->better.radio.retries >= RETRIES_ADVISED)
        return;
    give_reason(self, "radio.retries (%u): %s", self->given.radio.retries, why);
    self->better.radio.retries = RETRIES_ADVISED;
}

static void remedy_loss(diagnosis *self)
{
    if (self->given.radio.loss >= 1) {
        give_reason(self, "radio.loss (1): no frame can arrive");
        return;
    }
    examine_jitter(self);
    add_rounds(self);
    if (scheme_takes_turns(self->setup.motes.config.scheme) && self->setup.wake_interval == 0)
        add_retries(self, "every frame of a handshake must get through");
}

static void remedy_cpu(diagnosis *self)
{
    give_reason(self, "protocol.round (%g s): the rounds end before the work does",
                self->given.protocol.round_s);
    self->better.protocol.round_s = ceil(2 * self->given.protocol.round_s);
}

/* For nodes that start up to this late. False if the scheme cannot admit them after its rounds. */
static bool admit_latecomers(diagnosis *self, double latest_s)
{
    const tinyake_config *config = &self->setup.motes.config;
    if (!config->scheme->always)
        return false;
    if (self->better.protocol.admit != TINYAKE_ADMIT_ALWAYS)
        give_reason(
            self, "protocol.admit (establishment): a node takes no new neighbor after its rounds");
    self->better.protocol.admit = TINYAKE_ADMIT_ALWAYS;

    const double stages = self->given.protocol.stages;
    const double rounds_s = ticks_to_s(motes_rounds_length(config));
    if (stages * (rounds_s + self->better.protocol.usage_s) >= latest_s + rounds_s)
        return true;
    if (self->better.protocol.usage_s == self->given.protocol.usage_s)
        give_reason(
            self,
            "protocol.usage (%g s): the first nodes are done before the last has had its rounds",
            self->given.protocol.usage_s);
    self->better.protocol.usage_s = ceil(latest_s / stages);
    return true;
}

static void examine_events(diagnosis *self)
{
    const power_schedule all = self->setup.motes.power;
    bool loses_power = false;
    ticks latest_start = 0;
    for (const power_event *each = all.events; each < all.events + all.count; each++) {
        loses_power |= each->action == POWER_OFF || each->action == POWER_REBOOT;
        if (each->action != POWER_OFF && each->time > latest_start)
            latest_start = each->time;
    }
    if (loses_power)
        give_reason(self, "events: a node loses its keys with its power");
    if (latest_start == 0)
        return;
    give_reason(self,
                "events: a node that starts as late as %g s has missed the others' broadcasts",
                ticks_to_s(latest_start));
    admit_latecomers(self, ticks_to_s(latest_start));
}

static void examine_boot_spread(diagnosis *self)
{
    const double spread_s = self->given.boot_spread_s;
    give_reason(
        self, "boot_spread (%g s): nodes that boot at different times miss each other's broadcasts",
        spread_s);
    if (spread_s > ticks_to_s(motes_rounds_length(&self->setup.motes.config)) &&
        self->given.protocol.admit != TINYAKE_ADMIT_ALWAYS && admit_latecomers(self, spread_s))
        return;
    self->least_round_s = spread_s;
    self->better.protocol.retransmissions =
        (uint32_t)fmax(self->better.protocol.retransmissions, 2);
}

/* The pairs that neither an event nor an empty battery has touched are absent by their boots alone.
 */
static void remedy_absent(diagnosis *self)
{
    const double absent = self->mean.of[METRIC_KEYLESS_ABSENT];
    const double by_events = self->mean.of[METRIC_ABSENT_BY_EVENTS];
    const double by_battery = self->mean.of[METRIC_ABSENT_BY_BATTERY];
    if (by_battery >= TELLING_SHARE * absent)
        give_reason(self,
                    "battery (%g mAh): a node whose battery is empty has no keys; a larger battery "
                    "or a longer radio.wake_interval delays that",
                    self->given.battery_mah);
    if (by_events >= TELLING_SHARE * absent)
        examine_events(self);
    if (absent - by_events - by_battery >= TELLING_SHARE * absent && self->given.boot_spread_s > 0)
        examine_boot_spread(self);
}

static void examine_reassembly(diagnosis *self)
{
    const double timeout_s = self->given.protocol.reassembly_timeout_s;
    const bool is_only_suspect = !isfinite(self->given.protocol.registration_timeout_s);
    if (!(self->mean.of[METRIC_REASSEMBLY_DROPS] > 0) || !isfinite(timeout_s) ||
        (timeout_s >= REASSEMBLY_ADVISED_S && !is_only_suspect))
        return;
    give_reason(
        self,
        "protocol.reassembly_timeout (%g s): a message is given up before its last fragment comes",
        timeout_s);
    self->better.protocol.reassembly_timeout_s = fmax(REASSEMBLY_ADVISED_S, 2 * timeout_s);
}

static void remedy_timeout(diagnosis *self)
{
    const double pending_s = self->given.protocol.pending_timeout_s;
    examine_reassembly(self);
    if (isfinite(self->given.protocol.registration_timeout_s))
        give_reason(self,
                    "protocol.registration_timeout (%g s): a node forgets a peer after this time",
                    self->given.protocol.registration_timeout_s);
    self->better.protocol.registration_timeout_s = INFINITY;
    if (pending_s >= self->given.protocol.jitter_s)
        return;
    give_reason(self,
                "protocol.pending_timeout (%g s): a New1 can come up to protocol.jitter later",
                pending_s);
    self->better.protocol.pending_timeout_s = self->given.protocol.round_s;
}

static void remedy_refused(diagnosis *self)
{
    give_reason(self, "protocol.scheme (%s): more rounds or room do not change what it accepts",
                self->setup.motes.scheme.descriptor->name);
}

static void remedy_attack(diagnosis *self)
{
    give_reason(self, "attackers: compare schemes under them, or a run without them");
}

static void remedy_unconfirmed(diagnosis *self)
{
    add_retries(self, "a probe and its answer must both get through");
}

static void (*const remedies[CAUSE_COUNT])(diagnosis *) = {
    [CAUSE_LOSS] = remedy_loss,
    [CAUSE_ABSENT] = remedy_absent,
    [CAUSE_TIMEOUT] = remedy_timeout,
    [CAUSE_QUEUE] = remedy_queue,
    [CAUSE_CPU] = remedy_cpu,
    [CAUSE_TABLE] = remedy_table,
    [CAUSE_REFUSED] = remedy_refused,
    [CAUSE_ATTACK] = remedy_attack,
    [CAUSE_UNCONFIRMED] = remedy_unconfirmed,
};

/* A larger table or queue lets in more work, and longer jitters need time too. */
static void fit_round(diagnosis *self)
{
    const double handshake_s = ideal_handshake_cpu_s(&self->setup.motes.scheme, &self->setup.cost);
    const double waits_s = self->better.protocol.jitter_s + self->better.protocol.reply_jitter_s;
    double *round_s = &self->better.protocol.round_s;
    const bool has_more_work = self->better.protocol.neighbors > self->given.protocol.neighbors ||
                               self->better.protocol.queue > self->given.protocol.queue ||
                               *round_s > self->given.protocol.round_s;
    if (has_more_work && self->neighbors * handshake_s > self->given.protocol.round_s)
        self->least_round_s = fmax(self->least_round_s, self->heard * handshake_s);
    if (self->better.protocol.jitter_s > *round_s)
        self->least_round_s = fmax(self->least_round_s, *round_s);
    if (self->least_round_s > 0)
        *round_s = ceil(fmax(*round_s, self->least_round_s + waits_s));
}

static void print_causes(diagnosis *self, arena *scratch)
{
    cause_share shares[CAUSE_COUNT];
    const size_t count = cause_shares(shares, &self->mean);
    for (const cause_share *each = shares; each < shares + count; each++) {
        fprintf(self->out, "  %s %s: %s.\n", cause_name(each->cause),
                cause_percent(scratch, each->share), cause_meaning(each->cause));
        if (self->is_planned && each->share >= TELLING_SHARE)
            remedies[each->cause](self);
    }
}

/* Tells of the point that has most of them. */
static void print_cut_off(FILE *out, const result_folder *folder)
{
    metric_values worst = {0};
    size_t worst_point = 0;
    for (size_t point = 0; point < folder->study->points; point++) {
        const metric_values mean = point_means(folder, point, METRIC_CUT_OFF_NODES);
        if (mean.of[METRIC_NODES] > 1 && !subject_lacks_keys_at(folder->study, point) &&
            mean.of[METRIC_CUT_OFF_NODES] > worst.of[METRIC_CUT_OFF_NODES]) {
            worst = mean;
            worst_point = point;
        }
    }
    if (worst.of[METRIC_CUT_OFF_NODES] == 0)
        return;
    arena scratch = {0};
    fprintf(out, "\n%s",
            diagnosis_of_cut_off(&scratch, worst.of[METRIC_CUT_OFF_NODES], worst.of[METRIC_NODES]));
    if (folder->study->points > 1)
        fprintf(out, " at point %zu, the most", worst_point);
    fputs(". A node without neighbors is in no pair, so the secure ratio leaves it out.\n", out);
    arena_free(&scratch);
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
        if ((!schema_lies_in(key->name, "protocol") && i != SCENARIO_KEY(radio.retries)) ||
            key->collection)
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
    diagnosis self = {.out = out, .study = source->study};
    if (!study_makes_keys(self.study) || !shard_is_whole(folder->part))
        return;
    print_cut_off(out, folder);
    const size_t lowest =
        point_means_find_lowest(&self.mean, folder, METRIC_SECURE_RATIO, LOW_RATIO);
    if (lowest == SIZE_MAX || isnan(self.mean.of[METRIC_KEYLESS_LOSS]))
        return;
    problem obstacle; /* the input files of merged shards may be elsewhere */
    self.is_planned = plan_point(&self.setup, source, lowest, &obstacle);

    const double nodes = self.mean.of[METRIC_NODES];
    self.given = self.better = study_values(self.study, lowest);
    self.neighbors = 2 * self.mean.of[METRIC_NEIGHBOR_PAIRS] / nodes;
    self.heard = fmin(ceil(HEARD_PER_NEIGHBOR * self.neighbors), nodes - 1);

    fprintf(out, "\nThe secure ratio is only %.2g", self.mean.of[METRIC_SECURE_RATIO]);
    if (self.study->points > 1)
        fprintf(out, " at point %zu, the lowest", lowest);
    fputs(". These are the causes of the pairs without a key:\n", out);
    arena scratch = {0};
    print_causes(&self, &scratch);
    arena_free(&scratch);
    if (!self.is_planned) {
        fprintf(out, "  Settings to try cannot be worked out here: %s\n", obstacle.message);
        return;
    }
    fit_round(&self);
    print_changes(&self, lowest);
}
