/* The claims of the models in tests/spin/ and a few more, on the real core under seeded random
 * schedules: frames are lost, reordered and repeated, jobs take time, and the clock wraps. */
#include "proto/scheme_hardened.h"
#include "tests/proto/steps.h"

enum {
    SEEDS = 60,
    STORMS = 2000, /* about one in a hundred leaves two keys that differ */
    JOINS = 300,
    PAIRS = 200,
    NODES = 4,
    STAGES = 3,
    ROUND_MS = 300,
    ROUNDS = 3,
    USAGE_MS = 600,
    STORM_ROUNDS = 3, /* of reboots and loss, in a schedule that then turns calm */
    LOG_MAX = 8192,
};

typedef struct {
    const tinyake_scheme *scheme;
    uint32_t skew_ms, frame_lifetime_ms;
    uint32_t steps_per_reboot; /* on average; 0 for no reboots */
    tinyake_admission admit;
} conditions;

typedef struct {
    tinyake_frame frame;
    uint32_t time;
} transmission;

typedef struct {
    uint16_t owner, peer;
    uint32_t reboots, stage; /* the owner's, at the time */
    key_copy key;
} stored_key;

typedef struct {
    uint16_t source, destination;
    size_t size;
    bool delivered;
} message;

typedef struct {
    uint8_t key[TINYAKE_SESSION_KEY_SIZE], nonce[TINYAKE_CCM_NONCE_SIZE];
} sealing;

typedef struct {
    bench_node *node;
    bool is_on, is_busy, has_worked, has_redrawn;
    uint32_t boot, reboots, job_stage, job_end;
    size_t heard; /* how far it has got through the air */
} runner;

/* What shows that the schedules reach the states in which the invariants mean something. */
typedef struct {
    uint32_t agreed_last, rekeyed, deleted, delivered, overruns;
} coverage;

typedef struct {
    conditions given;
    stream dice;
    uint32_t time;   /* the test's own, from 0 */
    tinyake_ms zero; /* what the nodes' clocks showed then */
    uint32_t job_max_ms, rounds, lost_of_five;
    bool has_long_jobs; /* a few, which can outlast a stage */
    bool is_calm;       /* nothing is lost, replayed or rebooted any more, and jobs are short */
    bool keeps_order;   /* frames are replayed only after their turn, and data never */
    uint32_t senders;   /* the first so many nodes send data to each other, at random */
    uint32_t data_heard;
    runner runners[NODES];
    transmission air[LOG_MAX];
    stored_key keys[LOG_MAX];
    message messages[LOG_MAX];
    sealing sealings[LOG_MAX];
    size_t air_count, key_count, message_count, sealing_count;
    coverage reached;
    const tinyake_crypto_ops *plain_ops;
} world;

/* The back end's context is not ours to choose, so its hook finds this by name. */
static world w;

static tinyake_ms now(void)
{
    return w.zero + w.time;
}

static uint32_t below(uint32_t bound)
{
    return stream_below(&w.dice, bound);
}

static size_t append(size_t *count)
{
    assert_true(*count < LOG_MAX);
    return (*count)++;
}

static uint32_t stage_ms(void)
{
    return w.rounds * ROUND_MS + USAGE_MS;
}

static bool admits_always(void)
{
    return w.given.admit == TINYAKE_ADMIT_ALWAYS;
}

/* If nodes admit at any time, their last stage has no end. */
static uint32_t stage_at_age(uint32_t age_ms)
{
    const uint32_t stage = age_ms / stage_ms(), last = STAGES - admits_always();
    return stage < last ? stage : last;
}

/* The clock says which, except that an open node may put a stage off while a link changes keys. */
static uint32_t stage_of(const runner *self)
{
    const uint32_t age_ms = w.time - self->boot;
    return admits_always() && age_ms % stage_ms() < (ROUND_MS + USAGE_MS) / 2
               ? tinyake_node_stage(&self->node->core)
               : stage_at_age(age_ms);
}

static void seal_only_once(void *backend, uint8_t *text, size_t size,
                           const uint8_t key[TINYAKE_SESSION_KEY_SIZE],
                           const uint8_t nonce[TINYAKE_CCM_NONCE_SIZE])
{
    sealing this;
    memcpy(this.key, key, sizeof this.key);
    memcpy(this.nonce, nonce, sizeof this.nonce);
    this.nonce[4] &= 0x7F; /* a probe may not share a counter either */
    for (size_t i = 0; i < w.sealing_count; i++)
        assert_true(memcmp(&w.sealings[i], &this, sizeof this) != 0);
    w.sealings[append(&w.sealing_count)] = this;
    w.plain_ops->seal(backend, text, size, key, nonce);
}

static const stored_key *find_key(uint16_t owner, uint16_t peer, const uint8_t *bytes)
{
    for (size_t i = w.key_count; i-- > 0;)
        if (w.keys[i].owner == owner && w.keys[i].peer == peer &&
            memcmp(&w.keys[i].key, bytes, sizeof(key_copy)) == 0)
            return &w.keys[i];
    return NULL;
}

static const runner *runner_of(uint16_t id)
{
    const runner *found = w.runners;
    while (found->node->identity.id != id)
        found++;
    return found;
}

/* A confirmed key may be replaced only if the peer has since rebooted, begun another stage, or
 * given it up. */
static void check_replaced_key(const runner *self, uint16_t peer, const tinyake_key *replaced)
{
    const runner *other = runner_of(peer);
    const stored_key *theirs = find_key(peer, self->node->identity.id, replaced->bytes);
    assert_non_null(theirs);
    assert_true(theirs->reboots != other->reboots || theirs->stage != stage_of(other) ||
                self->has_redrawn || other->has_redrawn);
}

static void check_new_key(const runner *self, uint16_t peer)
{
    stored_key new = {self->node->identity.id, peer, self->reboots, self->job_stage, {{0}}};
    assert_non_null(tinyake_node_key(&self->node->core, peer));
    memcpy(&new.key, tinyake_node_key(&self->node->core, peer), sizeof new.key);
    assert_null(find_key(new.owner, peer, new.key.bytes)); /* no key comes back */

    for (const stored_key *other = w.keys; other < w.keys + w.key_count; other++) {
        const bool is_own = other->owner == new.owner && other->peer == peer;
        if (other->stage != new.stage ||
            !(is_own || (other->owner == peer && other->peer == new.owner)))
            continue;
        const bool agrees = memcmp(&other->key, &new.key, sizeof new.key) == 0;
        /* A reboot leads to another key, and so does the peer's next stage if nodes admit at any
         * time. The schedules that turn calm check the last keys. */
        assert_true(agrees || self->reboots + runner_of(peer)->reboots > 0 || admits_always());
        w.reached.agreed_last += agrees && new.stage == STAGES - 1;
        w.reached.rekeyed += is_own;
    }
    w.keys[append(&w.key_count)] = new;
}

static void (*bench_notify)(void *context, tinyake_event event, uint16_t peer);

static void notify(void *context, tinyake_event event, uint16_t peer)
{
    bench_notify(context, event, peer);
    w.reached.deleted += event == TINYAKE_EVENT_KEY_DELETED;
    for (const runner *self = w.runners; self < w.runners + NODES; self++)
        if (event == TINYAKE_EVENT_KEYED && self->node == context)
            check_new_key(self, peer);
}

static void check_age(const runner *self, uint16_t peer, const tinyake_key *key)
{
    if (!key->held)
        return;
    const uint16_t id = self->node->identity.id;
    const stored_key *stored = find_key(id, peer, key->bytes);
    assert_non_null(stored);

    /* A stage waits for its running job. */
    const uint32_t stage = self->is_busy ? self->job_stage : stage_of(self);
    assert_in_range(stage, stored->stage,
                    stored->stage + (key->confirmed || admits_always() ? 1 : 0));
    assert_true(!key->confirmed || find_key(peer, id, key->bytes));
}

static void check_node(const runner *self)
{
    const bench_node *node = self->node;
    const tinyake_neighbors *table = &node->core.neighbors;
    assert_true(table->count <= node->config.neighbors);
    for (size_t i = 0; i < tinyake_neighbors_total(table); i++) {
        const tinyake_neighbor *entry = tinyake_neighbors_at(table, i);
        assert_ptr_equal(tinyake_neighbors_find(table, entry->id), entry);
        assert_true(entry->registered || tinyake_neighbor_has_key(entry));
        check_age(self, entry->id, &entry->key);
        check_age(self, entry->id, &entry->old_key);
    }

    uint32_t queued = 0;
    for (const tinyake_slot *slot = node->core.receiving.oldest; slot; slot = slot->next) {
        assert_in_range(slot - node->receive_slots, 0, node->config.queue - 1);
        assert_true(++queued <= node->config.queue);
    }
    assert_int_equal(queued + node->core.receiving.room, node->config.queue);
    assert_true(node->core.sending.count <= node->config.queue);
}

/* Its number, and then bytes that follow from that. */
static void write_message(uint8_t out[TINYAKE_DATA_MAX], uint16_t number)
{
    memcpy(out, &number, sizeof number);
    fill_seeded(&(stream){number}, out + sizeof number, TINYAKE_DATA_MAX - sizeof number);
}

static void send_message(bench_node *node, uint16_t peer)
{
    uint8_t data[TINYAKE_DATA_MAX];
    write_message(data, (uint16_t)w.message_count);
    const size_t size = 2 + below(TINYAKE_DATA_MAX - 1);
    if (tinyake_node_send(&node->core, now(), peer, data, size) == TINYAKE_OK)
        w.messages[append(&w.message_count)] = (message){node->identity.id, peer, size, false};
}

static void check_delivery(const bench_node *node)
{
    uint16_t number;
    uint8_t data[TINYAKE_DATA_MAX];
    memcpy(&number, node->delivered.data, sizeof number);
    assert_true(number < w.message_count);
    write_message(data, number);

    message *sent = &w.messages[number];
    assert_false(sent->delivered);
    assert_int_equal(node->delivered.peer, sent->source);
    assert_int_equal(node->identity.id, sent->destination);
    assert_int_equal(node->delivered.size, sent->size);
    assert_memory_equal(node->delivered.data, data, sent->size);
    sent->delivered = true;
    w.reached.delivered++;
}

/* Other calls come between the beginning, the work and the end of a job. */
static void use_cpu(runner *self)
{
    bench_node *node = self->node;
    if (!self->is_busy) {
        const bool has_begun = tinyake_node_begin_job(&node->core, now());
        self->job_stage = stage_of(self);
        self->is_busy = has_begun;
        self->has_redrawn |= node->core.job.kind == TINYAKE_JOB_RENEW && node->core.has_forgotten;
        self->has_worked = false;
        self->job_end =
            w.time + below(w.has_long_jobs && below(200) == 0 ? stage_ms() : w.job_max_ms);
    } else if (!self->has_worked) {
        tinyake_node_work(&node->core);
        self->has_worked = true;
    } else if (w.time >= self->job_end) {
        const uint32_t before = node->delivered.count;
        const tinyake_neighbor *entry =
            tinyake_neighbors_find(&node->core.neighbors, node->core.job.draft.peer.id);
        if (node->core.job.draft.keyed && entry && entry->key.confirmed)
            check_replaced_key(self, entry->id, &entry->key);
        tinyake_node_end_job(&node->core, now());
        self->is_busy = false;
        w.reached.overruns += stage_of(self) != self->job_stage;
        if (node->delivered.count > before)
            check_delivery(node);
    }
}

static void hear(const runner *self, const transmission *sent)
{
    if (w.time - sent->time <= w.given.frame_lifetime_ms)
        tinyake_node_receive(&self->node->core, now(), &sent->frame);
}

static bool has_data(const tinyake_frame *frame)
{
    return frame->type == TINYAKE_DATA && frame->size > TINYAKE_DATA_OVERHEAD;
}

static void use_radio(runner *self)
{
    tinyake_frame frame;
    if (tinyake_node_take_frame(&self->node->core, now(), &frame))
        w.air[append(&w.air_count)] = (transmission){frame, w.time};
    for (; self->heard < w.air_count; self->heard++) {
        const transmission *sent = &w.air[self->heard];
        if (!w.is_calm && below(5) < w.lost_of_five)
            continue;
        hear(self, sent);
        w.data_heard +=
            has_data(&sent->frame) && sent->frame.destination == self->node->identity.id;
    }
}

/* Recent frames come again more often than old ones. Nothing protects a New1's nonce, so under
 * hardened some bear a later count, which is how a peer would be made to sign ahead. */
static void replay(const runner *self)
{
    const uint32_t count = (uint32_t)(w.keeps_order ? self->heard : w.air_count);
    if (count == 0 || w.is_calm)
        return;
    transmission again = w.air[count - 1 - below(count > 20 && below(2) ? 20 : count)];
    if (w.given.scheme == &tinyake_scheme_hardened && again.frame.type == TINYAKE_NEW1 &&
        below(4) == 0)
        again.frame.payload[TINYAKE_HARDENED_AT_COUNT]++;
    if (!(w.keeps_order && has_data(&again.frame)))
        hear(self, &again);
}

static void boot(runner *self)
{
    bench_boot(self->node, now());
    bench_notify = self->node->core.notify;
    self->node->core.notify = notify;
    *self = (runner){.node = self->node,
                     .is_on = true,
                     .boot = w.time,
                     .reboots = self->reboots + self->is_on,
                     .heard = w.air_count};
}

static void step(runner *self)
{
    const uint32_t action = below(100);
    if (w.given.steps_per_reboot > 0 && !w.is_calm && below(w.given.steps_per_reboot) == 0)
        boot(self);
    else if (action < 55)
        use_cpu(self);
    else if (action < 85)
        use_radio(self);
    else if (action < 95)
        replay(self);
    else if (action < (w.keeps_order ? 100 : 96) && self < w.runners + w.senders)
        send_message(self->node, w.runners[below(w.senders)].node->identity.id);
    tinyake_node_advance(&self->node->core, now());
    check_node(self);
}

static void draw_config(tinyake_config *config)
{
    *config = (tinyake_config){
        .scheme = w.given.scheme,
        .retransmissions = (uint8_t)(w.rounds - 1),
        .round_ms = ROUND_MS,
        .usage_ms = USAGE_MS,
        .renewals = STAGES - 1,
        .admit = w.given.admit,
    };
    config->jitter_ms = below(ROUND_MS + 1);
    config->reply_jitter_ms = below(50);
    config->pending_timeout_ms = below(4) ? below(ROUND_MS) : TINYAKE_NEVER;
    config->registration_timeout_ms = below(4) ? below(2 * ROUND_MS) : TINYAKE_NEVER;
    config->neighbors = (uint16_t)(1 + below(NODES));
    config->queue = (uint16_t)(1 + below(BENCH_CAPACITY));
}

static void start_schedule(bench *all, uint64_t seed, uint32_t rounds)
{
    w.dice = (stream){seed};
    w.time = 0;
    w.rounds = rounds;
    w.has_long_jobs = rounds == ROUNDS;
    w.is_calm = false;
    w.keeps_order = false;
    w.senders = NODES;
    w.data_heard = 0;
    w.lost_of_five = 1;
    w.air_count = w.key_count = w.message_count = w.sealing_count = 0;
    w.zero = 0 - below(STAGES * stage_ms());
    w.job_max_ms = 1 + below(30);
    for (size_t i = 0; i < NODES; i++) {
        const uint32_t boot_time = i < 2 ? (uint32_t)i * w.given.skew_ms : below(w.given.skew_ms);
        w.runners[i] = (runner){.node = &all->nodes[i], .boot = boot_time};
        draw_config(&all->nodes[i].config);
    }
}

static void run_for(uint32_t span_ms, size_t nodes)
{
    for (; span_ms > 0; span_ms--, w.time++)
        for (runner *self = w.runners; self < w.runners + nodes; self++)
            if (self->is_on && below(2))
                step(self);
            else if (!self->is_on && self->boot == w.time)
                boot(self);
}

static bench *open_world(conditions given)
{
    static tinyake_crypto_ops watched;
    bench *all = bench_new_on(&crypto_backend_model, (tinyake_suite){.curve = TINYAKE_SECP160R1});
    w.given = given;
    w.reached = (coverage){0};
    w.plain_ops = all->crypto.ops;
    watched = *w.plain_ops;
    watched.seal = seal_only_once;
    for (size_t i = 0; i < NODES; i++)
        all->nodes[i].meter.inner.ops = &watched;
    return all;
}

static void run_schedules(conditions given)
{
    bench *all = open_world(given);
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        start_schedule(all, seed, ROUNDS);
        run_for(STAGES * stage_ms() + given.skew_ms + 200, NODES);
    }
    assert_true((given.steps_per_reboot ? w.reached.rekeyed : w.reached.agreed_last) >= SEEDS / 2);
    assert_true(w.reached.deleted >=
                (admits_always() ? 1 : SEEDS / 2)); /* few outlast the probes */
    assert_true(w.reached.delivered >= SEEDS);
    assert_true(w.reached.overruns >= SEEDS / 2);
    bench_free(all);
}

static void leave_room_and_time(bench_node *node)
{
    node->config.neighbors = NODES;
    node->config.queue = BENCH_CAPACITY;
    node->config.jitter_ms /= 4;
    node->config.reply_jitter_ms /= 4;
    node->config.pending_timeout_ms = node->config.registration_timeout_ms = TINYAKE_NEVER;
}

/* A storm, and then two calm rounds, which hold a whole round of each node. The storm tends to stop
 * while the pair has different keys. Returns whether it did. */
static bool run_until_calm(bench *all, uint64_t seed)
{
    bench_node *a = &all->nodes[0], *b = &all->nodes[1];
    start_schedule(all, seed, STORM_ROUNDS + 3);
    leave_room_and_time(a);
    leave_room_and_time(b);
    w.lost_of_five = 3;
    w.job_max_ms = 3;
    bool differed = false;
    while (w.time < STORM_ROUNDS * ROUND_MS && !(differed && below(20) == 0)) {
        run_for(1, 2);
        differed = w.runners[1].is_on && bench_key(a, b) && bench_key(b, a) &&
                   memcmp(bench_key(a, b), bench_key(b, a), TINYAKE_KEY_MAX) != 0;
    }
    w.is_calm = true;
    w.job_max_ms = 1;
    run_for(2 * ROUND_MS, 2);
    assert_secure(a, b);
    return differed;
}

static bool carries_data(const runner *from, const runner *to)
{
    const tinyake_neighbor *here =
        tinyake_neighbors_find(&from->node->core.neighbors, to->node->identity.id);
    const tinyake_neighbor *there =
        tinyake_neighbors_find(&to->node->core.neighbors, from->node->identity.id);
    if (!here || !there)
        return false;
    const tinyake_key *used = tinyake_neighbor_data_key(here);
    return used->held && (memcmp(used->bytes, there->key.bytes, TINYAKE_KEY_MAX) == 0 ||
                          memcmp(used->bytes, there->old_key.bytes, TINYAKE_KEY_MAX) == 0);
}

/* Whether each of the first two nodes can open what the other would seal now. */
static bool link_works(void)
{
    return carries_data(&w.runners[0], &w.runners[1]) && carries_data(&w.runners[1], &w.runners[0]);
}

/* The first two nodes have room, and short jobs. */
static void start_pair(bench *all, uint64_t seed)
{
    start_schedule(all, seed, ROUNDS);
    leave_room_and_time(&all->nodes[0]);
    leave_room_and_time(&all->nodes[1]);
    w.job_max_ms = 3;
    w.has_long_jobs = false;
    w.senders = 0;
}

/* A storm of any length ends a round after one node's last boot. Its other rounds are calm,
 * whatever phase its peer is in. Returns that phase. */
static tinyake_phase join_at_any_time(bench *all, uint64_t seed)
{
    runner *old = &w.runners[0], *new = &w.runners[1];
    start_pair(all, seed);
    w.lost_of_five = 2;
    w.senders = 2;
    run_for(w.given.skew_ms + 1 + below((STAGES + 1) * stage_ms()), 2);

    boot(new);
    w.given.steps_per_reboot = 0;
    run_for(ROUND_MS, 2);
    const tinyake_phase phase = old->node->core.phase;
    w.is_calm = true;
    w.job_max_ms = 1;
    run_for((ROUNDS - 1) * ROUND_MS, 2);

    assert_true(link_works());
    return phase;
}

/* A pair whose frames arrive in order, if at all, and are replayed later. Both ends send, from when
 * the link first works until after the last renewal. Returns whether the link always worked, and
 * all data that was heard was delivered. */
static bool renews_without_a_gap(bench *all, uint64_t seed)
{
    start_pair(all, seed);
    w.lost_of_five = seed % 2;
    w.keeps_order = true;
    run_for(w.given.skew_ms + 1, 2);
    while (!link_works() && w.time < stage_ms())
        run_for(1, 2);

    const uint32_t delivered = w.reached.delivered;
    bool has_worked = true;
    for (w.senders = 2; w.time < STAGES * stage_ms(); run_for(1, 2))
        has_worked &= link_works();
    w.senders = 0;
    w.is_calm = true;
    run_for(ROUND_MS, 2);
    return has_worked && w.reached.delivered - delivered == w.data_heard;
}

/* A storm ends in any state, in any phase. Then one end tries to send, as often in a round as once
 * a minute is under scenarios/deploy.yaml. Returns whether the link works after four rounds, and
 * for a stage from then on. */
static bool heals_in_a_calm(bench *all, uint64_t seed, uint32_t *were_dead)
{
    start_pair(all, seed);
    w.senders = 2;
    run_for(w.given.skew_ms + 1, 2);
    for (uint32_t gusts = 1 + below(6); gusts > 0; gusts--) {
        w.lost_of_five = below(2) ? 5 : below(5);
        run_for(below(stage_ms()), 2);
    }
    *were_dead += !link_works();

    w.is_calm = true;
    w.senders = 0;
    const runner *from = &w.runners[seed % 2], *to = &w.runners[1 - seed % 2];
    bool works = true;
    for (uint32_t ms = 0; ms < 4 * ROUND_MS + stage_ms(); ms++) {
        if (ms % (ROUND_MS / 5) == 0)
            send_message(from->node, to->node->identity.id);
        run_for(1, 2);
        works &= ms < 4 * ROUND_MS || link_works();
    }
    return works;
}

TEST(tinyake_keeps_the_invariants_with_a_skew_up_to_usage_and_frames_of_any_age)
{
    run_schedules((conditions){&tinyake_scheme_tinyake, USAGE_MS, UINT32_MAX, 0,
                               TINYAKE_ADMIT_ESTABLISHMENT});
}

TEST(hardened_keeps_the_invariants_with_a_skew_up_to_usage_and_frames_of_any_age)
{
    run_schedules((conditions){&tinyake_scheme_hardened, USAGE_MS, UINT32_MAX, 0,
                               TINYAKE_ADMIT_ESTABLISHMENT});
}

/* Nothing ties the baselines' frames to a stage, so none may last into the next. */
TEST(epki_keeps_the_invariants_while_skew_and_a_frames_age_add_up_to_usage_at_most)
{
    run_schedules((conditions){&tinyake_scheme_epki, USAGE_MS / 2, USAGE_MS / 2, 0,
                               TINYAKE_ADMIT_ESTABLISHMENT});
}

TEST(nzma_keeps_the_invariants_while_skew_and_a_frames_age_add_up_to_usage_at_most)
{
    run_schedules((conditions){&tinyake_scheme_nzma, USAGE_MS / 2, USAGE_MS / 2, 0,
                               TINYAKE_ADMIT_ESTABLISHMENT});
}

TEST(under_hardened_no_reboot_and_no_replay_brings_a_key_back)
{
    run_schedules((conditions){&tinyake_scheme_hardened, USAGE_MS, UINT32_MAX, 1000,
                               TINYAKE_ADMIT_ESTABLISHMENT});
}

TEST(under_hardened_keys_agree_after_any_reboots_once_loss_stops_and_a_round_is_left)
{
    bench *all = open_world(
        (conditions){&tinyake_scheme_hardened, 50, UINT32_MAX, 100, TINYAKE_ADMIT_ESTABLISHMENT});
    uint32_t repaired = 0;
    for (uint64_t seed = 0; seed < STORMS; seed++)
        repaired += run_until_calm(all, seed);
    assert_true(repaired >= 10);
    bench_free(all);
}

TEST(under_tinyake_no_reboot_and_no_replay_brings_a_key_back)
{
    run_schedules((conditions){&tinyake_scheme_tinyake, USAGE_MS, UINT32_MAX, 1000,
                               TINYAKE_ADMIT_ESTABLISHMENT});
}

TEST(nodes_that_admit_at_any_time_keep_the_invariants_with_any_skew_and_reboots)
{
    for (size_t i = 0; i < 2; i++) /* the schemes that can */
        for (uint32_t steps = 0; steps <= 1000; steps += 1000)
            run_schedules(
                (conditions){all_schemes[i], 2000, UINT32_MAX, steps, TINYAKE_ADMIT_ALWAYS});
}

TEST(a_node_that_boots_at_any_time_has_a_working_key_when_its_establishment_ends)
{
    for (size_t i = 0; i < 2; i++) {
        const conditions given = {all_schemes[i], 50, UINT32_MAX, 2000, TINYAKE_ADMIT_ALWAYS};
        bench *all = open_world(given);
        uint32_t peer_was[TINYAKE_SETTLED + 1] = {0};
        for (uint64_t seed = 0; seed < JOINS; seed++) {
            w.given = given;
            peer_was[join_at_any_time(all, seed)]++;
        }
        assert_true(peer_was[TINYAKE_ESTABLISHING] >= 10 && peer_was[TINYAKE_USING] >= 10 &&
                    peer_was[TINYAKE_SETTLED] >= 10);
        bench_free(all);
    }
}

TEST(each_end_can_open_what_the_other_seals_throughout_a_renewal)
{
    uint32_t gaps[2] = {0};
    for (size_t i = 0; i < 2; i++) {
        bench *all =
            open_world((conditions){all_schemes[i], 1, UINT32_MAX, 0, TINYAKE_ADMIT_ALWAYS});
        for (uint64_t seed = 0; seed < PAIRS; seed++) {
            w.given.skew_ms = 1 + (uint32_t)(seed * seed / 50);
            gaps[i] += !renews_without_a_gap(all, seed);
        }
        assert_true(w.reached.delivered >= 20 * PAIRS && w.reached.agreed_last >= PAIRS / 2);
        bench_free(all);
    }
    if (gaps[0] + gaps[1] > 0)
        fail_msg("Of %d pairs, %u had a gap under tinyake, and %u under hardened", PAIRS, gaps[0],
                 gaps[1]);
}

TEST(from_any_state_a_calm_period_brings_a_working_link)
{
    uint32_t dead[2] = {0};
    for (size_t i = 0; i < 2; i++) {
        bench *all =
            open_world((conditions){all_schemes[i], 50, UINT32_MAX, 1000, TINYAKE_ADMIT_ALWAYS});
        uint32_t were_dead = 0;
        for (uint64_t seed = 0; seed < PAIRS; seed++)
            dead[i] += !heals_in_a_calm(all, seed, &were_dead);
        assert_true(were_dead >= PAIRS / 4);
        bench_free(all);
    }
    if (dead[0] + dead[1] > 0)
        fail_msg("Of %d links, %u stayed dead under tinyake, and %u under hardened", PAIRS, dead[0],
                 dead[1]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(
            tinyake_keeps_the_invariants_with_a_skew_up_to_usage_and_frames_of_any_age),
        cmocka_unit_test(
            hardened_keeps_the_invariants_with_a_skew_up_to_usage_and_frames_of_any_age),
        cmocka_unit_test(
            epki_keeps_the_invariants_while_skew_and_a_frames_age_add_up_to_usage_at_most),
        cmocka_unit_test(
            nzma_keeps_the_invariants_while_skew_and_a_frames_age_add_up_to_usage_at_most),
        cmocka_unit_test(under_hardened_no_reboot_and_no_replay_brings_a_key_back),
        cmocka_unit_test(
            under_hardened_keys_agree_after_any_reboots_once_loss_stops_and_a_round_is_left),
        cmocka_unit_test(under_tinyake_no_reboot_and_no_replay_brings_a_key_back),
        cmocka_unit_test(
            nodes_that_admit_at_any_time_keep_the_invariants_with_any_skew_and_reboots),
        cmocka_unit_test(
            a_node_that_boots_at_any_time_has_a_working_key_when_its_establishment_ends),
        cmocka_unit_test(each_end_can_open_what_the_other_seals_throughout_a_renewal),
        cmocka_unit_test(from_any_state_a_calm_period_brings_a_working_link),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
