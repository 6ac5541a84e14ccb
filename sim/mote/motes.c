/* Hosts the protocol core in the simulator.
 *
 * A job is worked the moment it begins. The mote then stays busy for as long as that work costs,
 * and only then ends the job. Meanwhile it still queues the frames it receives and sends those
 * that fall due. */
#include "sim/mote/motes.h"

#include "sim/mote/fleet.h"
#include "sim/schemes/registry.h"
#include "sim/system/prefetch.h"

enum {
    EXPECTED_NEIGHBORS = 16,
    DENSE_MOTE_MAX =
        16384, /* bytes; most of a larger one's table and workspace are never touched */
};

static mote_layout lay_out(const motes_setup *setup)
{
    const tinyake_config *config = &setup->config;
    mote_layout at = {.send_slots = sizeof(mote)};
    at.neighbors = in_whole_lines(at.send_slots + config->queue * sizeof(tinyake_outgoing));
    at.workspace = in_whole_lines(at.neighbors + config->neighbors * sizeof(tinyake_neighbor));
    at.size = in_whole_lines(
        at.workspace + tinyake_workspace_size(config, setup->scheme.suite, &setup->scheme.options));
    return at;
}

size_t motes_size_of_one(const motes_setup *setup)
{
    return lay_out(setup).size + setup->config.queue * sizeof(tinyake_slot);
}

/* Each mote counts milliseconds from its own boot. */
static int64_t uptime_ms(const mote *self)
{
    return (self->fleet->now - self->life.boot) / TICKS_PER_MS;
}

static tinyake_ms clock_of(const mote *self)
{
    return (tinyake_ms)uptime_ms(self);
}

/* A mote drives its stack if it has one, and otherwise its node, by the same calls. */
#define DRIVE(self, call, ...)                                                                     \
    ((self)->stack ? tinyake_stack_##call((self)->stack, __VA_ARGS__)                              \
                   : tinyake_node_##call(&(self)->core, __VA_ARGS__))

/* The core reports a loss while its table is still changing, so this waits until it has returned.
 */
static void check_lost_keys(mote *self)
{
    if (self->has_lost_keys)
        uptime_check_node(&self->fleet->links, self->index, self->fleet->now);
    self->has_lost_keys = false;
}

/* A job of a node that admits at any time may wipe an old key, which no event tells. */
static void end_job(mote *self)
{
    fleet *all = self->fleet;
    const uint16_t peer = tinyake_node_draft(&self->core)->peer.id;
    DRIVE(self, end_job, clock_of(self));
    self->busy_until = TICKS_NEVER;
    if (all->setup.config.admit == TINYAKE_ADMIT_ALWAYS)
        uptime_check_peer(&all->links, self->index, peer, all->now);
}

static void run_cpu(mote *self)
{
    fleet *all = self->fleet;
    const ticks now = all->now;
    for (;;) {
        if (self->busy_until <= now)
            end_job(self);
        if (!DRIVE(self, begin_job, clock_of(self)))
            return;
        if (self->jobs)
            job_log_add(self->jobs, &self->core, self->secrets.steps);
        self->job =
            processor_work(&all->cpu, &self->core, self->stack, &all->record->nodes[self->index]);
        self->busy_until = now + self->job.duration;
        if (all->keys.keeps_origins && all->makes_keys)
            key_history_note_origin(&all->keys, &self->core);
    }
}

static mote *mote_at(fleet *all, uint32_t node, ticks now)
{
    all->now = now;
    if (all->sensors)
        sensor_set_time(sensor_of(all->sensors, node), now);
    return mote_of(all, node);
}

static ticks deadline_of(const mote *self)
{
    tinyake_ms when = 0;
    if (!DRIVE(self, deadline, &when))
        return TICKS_NEVER;
    return self->life.boot + TICKS_PER_MS * (uptime_ms(self) + (tinyake_ms)(when - clock_of(self)));
}

static ticks attend(void *state, uint32_t node, ticks now, tinyake_frame *outgoing, bool *sending)
{
    fleet *all = state;
    mote *self = mote_at(all, node, now);
    if (now >= self->life.end)
        mote_power_off(self);
    if (self->is_on && now >= self->battery_due)
        mote_check_battery(self);
    if (now < self->life.boot)
        return self->life.boot;

    if (!self->is_on)
        mote_boot(self);
    const ticks reading = self->stack ? sensor_read(sensor_of(all->sensors, node)) : TICKS_NEVER;
    run_cpu(self);
    if (outgoing && !(self->stack && now >= all->run_end))
        *sending = DRIVE(self, take_frame, clock_of(self), outgoing);
    if (all->mishaps.witnesses && outgoing && *sending)
        core_mishaps_vouch(&all->mishaps, node, outgoing, now);
    slot_pool_collect(&all->slots, &self->core);
    check_lost_keys(self);

    /* Neither an open node's probes and repairs, nor waiting for the power to go, may keep the run,
     * and so every radio, going. */
    ticks deadline = ticks_earlier(ticks_earlier(deadline_of(self), reading), self->battery_due);
    if (self->stack && now < all->run_end)
        deadline = ticks_earlier(deadline, all->run_end);
    const ticks next =
        ticks_earlier(deadline > all->run_end ? TICKS_NEVER : deadline, self->busy_until);
    return next == TICKS_NEVER && self->life.end > all->run_end
               ? TICKS_NEVER
               : ticks_earlier(next, self->life.end);
}

static void meet_radios(void *state, radio_states *radios)
{
    ((fleet *)state)->radios = radios;
}

static void receive(void *state, uint32_t node, ticks now, const tinyake_frame *frame)
{
    fleet *all = state;
    mote *self = mote_at(all, node, now);
    slot_pool_lend(&all->slots, &self->core);
    if (self->stack)
        tinyake_stack_receive(self->stack, clock_of(self), frame);
    else
        tinyake_node_receive(&self->core, clock_of(self), frame);
    slot_pool_collect(&all->slots, &self->core);
    check_lost_keys(self);
}

static void sent(void *state, uint32_t node, ticks now, tinyake_send_outcome outcome)
{
    const mote *self = mote_at(state, node, now);
    if (self->is_on)
        tinyake_stack_sent(self->stack, clock_of(self), outcome);
}

static bool is_at_rest(const void *state, uint32_t node)
{
    const tinyake_node *core = core_of(state, node);
    return !mote_of(state, node)->stack && (!core || tinyake_node_is_at_rest(core));
}

/* The core keeps using the first few slots of its send queue. */
static void expect(const void *state, uint32_t node)
{
    const fleet *all = state;
    const mote *self = mote_of(all, node);
    prefetch(self, (size_t)((const char *)tinyake_node_draft(&self->core) - (const char *)self));
    prefetch(tinyake_node_party(&self->core), offsetof(tinyake_party, nonce));
    prefetch(&all->enrolled.identities[node].id, 1);
    prefetch(part_of(all, node, all->layout.send_slots), CACHE_LINE_SIZE);
}

/* The core goes through its receive queue, and searches its table by id. */
static void expect_next(const void *state, uint32_t node)
{
    const fleet *all = state;
    const tinyake_node *core = &mote_of(all, node)->core;
    const tinyake_neighbors *table = tinyake_node_neighbors(core);
    if (tinyake_node_receive_queue(core)->oldest)
        prefetch(tinyake_node_receive_queue(core)->oldest, 1);
    prefetch(&all->keys.chains[node], 1);
    for (uint32_t i = 0; i < table->count && i < EXPECTED_NEIGHBORS; i++)
        prefetch(&table->entries[i].id, 1);
}

static bool finish(void *state, problem *error)
{
    fleet *all = state;
    const motes_setup *setup = &all->setup;
    if (all->makes_keys && all->establishing > 0) /* the duration has cut an establishment short */
        fleet_score(all, all->record->end);
    if (all->makes_keys)
        key_history_finish(&all->keys, core_of, all,
                           setup->duration > 0 || setup->config.admit == TINYAKE_ADMIT_ALWAYS);
    if (all->makes_keys && all->sensors)
        key_history_find_open_links(all->record, core_of, all);
    if (all->sensors)
        sensing_finish(all->sensors, all->record);
    uptime_finish(&all->links);
    if (!all->setup.crypto->check_sound(&all->cpu.meter.inner, error))
        return false;
    return !all->cpu.unpriced ||
           BAD_INPUT(error, origin_of("cost"),
                     "this scheme%s needs a price for cycles.%s; add it to the cost file",
                     all->sensors ? ", with traffic," : "", all->cpu.unpriced);
}

static void close_fleet(void *state)
{
    fleet *all = state;
    for (uint32_t side = 0; all->setup.trace && side < 2; side++)
        core_trace_free(mote_of(all, all->setup.trace->nodes[side])->trace);
    for (uint32_t node = 0; node < all->record->net.nodes.count; node++)
        job_log_free(mote_of(all, node)->jobs);
    core_mishaps_close(&all->mishaps);
    certificate_cache_free(all->cpu.meter.cache);
    all->setup.crypto->close(&all->cpu.meter.inner);
}

/* With a count of readings and no duration, the run goes on until the last of them has had time to
 * arrive. */
static void open_sensors(fleet *all, region *owner, stream_origin streams)
{
    const readings_setup *readings = &all->setup.readings;
    if (readings->count > 0 && all->setup.duration == 0) {
        const ticks arrived = readings->start + readings->count * readings->period +
                              readings_time_to_arrive(readings);
        all->run_end = arrived > all->run_end ? arrived : all->run_end;
        all->horizon = arrived > all->horizon ? arrived : all->horizon;
    }
    all->sensors = sensing_open(owner, &all->setup, all->record, streams, all->run_end);
    for (uint32_t node = 0; node < all->record->net.nodes.count; node++)
        mote_of(all, node)->stack = sensor_stack(sensor_of(all->sensors, node));
}

bool motes_start(traffic *out, region *owner, const motes_setup *setup, const cost_profile *cost,
                 link_threshold neighbors, run_record *record, stream_origin streams,
                 problem *error)
{
    const size_t count = record->net.nodes.count;
    tinyake_crypto crypto;
    if (!setup->crypto->open(&crypto, setup->scheme.suite, error))
        return false;

    certificate_cache *cache =
        setup->crypto->symbolic ? NULL : certificate_cache_new((uint32_t)count);
    const mote_layout layout = lay_out(setup);
    fleet *all = REGION_ARRAY(owner, fleet, 1);
    *all = (fleet){
        .setup = *setup,
        .record = record,
        .cpu = {.meter = {.inner = crypto, .cache = cache}, .cost = cost},
        .motes = layout.size <= DENSE_MOTE_MAX ? region_array(owner, count, layout.size)
                                               : region_sparse_array(owner, count, layout.size),
        .layout = layout,
        .mishaps = core_mishaps_open(record),
        .makes_keys = motes_make_keys(setup),
        .slots = slot_pool_open(owner, count * setup->config.queue),
    };
    for (uint32_t node = 0; node < count; node++) {
        mote *each = mote_of(all, node);
        each->fleet = all;
        each->index = node;
        each->trace = core_trace_new(setup->trace, node, &setup->config);
        each->busy_until = TICKS_NEVER;
        each->timing = stream_open(streams, STREAM_TIMING, node);
        generator_seed(&each->secrets, stream_open(streams, STREAM_CRYPTO, node),
                       setup->crypto->symbolic);
    }
    fleet_plan_lives(all, owner);
    if (setup->readings.sinks.count > 0)
        open_sensors(all, owner, streams);
    key_history_open(&all->keys, record, setup->config.scheme, owner);
    uptime_open(&all->links, record, owner, neighbors, &all->run_end, setup->trace);
    enrollment_make(&all->enrolled, owner, &setup->scheme, &record->net.nodes, setup->identities,
                    &crypto, streams);
    if (setup->crypto->expect_kgc)
        setup->crypto->expect_kgc(&crypto, &all->enrolled.identities[0].kgc_key);
    *out = (traffic){.state = all,
                     .meet_radios = meet_radios,
                     .receive = receive,
                     .attend = attend,
                     .sent = all->sensors ? sent : NULL,
                     .is_at_rest = is_at_rest,
                     .expect = expect,
                     .expect_next = expect_next,
                     .finish = finish,
                     .close = close_fleet};
    return true;
}

mote_memory motes_capture(const traffic *motes, uint32_t node, ticks now)
{
    const fleet *all = motes->state;
    mote *self = mote_of(all, node);
    if (!self->jobs && scheme_takes_turns(all->setup.config.scheme))
        self->jobs = memory_array(1, sizeof *self->jobs);
    return (mote_memory){&all->enrolled.identities[node], all->enrolled.materials[node],
                         &self->secrets, self->jobs,
                         now <= self->life.end ? core_of(all, node) : NULL};
}

sensor *motes_sensors(const traffic *motes)
{
    return ((const fleet *)motes->state)->sensors;
}

ticks motes_horizon(const traffic *motes)
{
    return ((const fleet *)motes->state)->horizon;
}

void motes_forget_keys(const traffic *motes)
{
    key_history_forget(&((fleet *)motes->state)->keys);
}

void motes_raise_retransmissions(const traffic *motes, uint8_t retransmissions)
{
    fleet *all = motes->state;
    const uint8_t added = (uint8_t)(retransmissions - all->setup.config.retransmissions);
    all->setup.config.retransmissions = retransmissions;
    all->run_end += TICKS_PER_MS * all->setup.config.round_ms * added;
    for (uint32_t node = 0; node < all->record->net.nodes.count; node++)
        if (mote_of(all, node)->is_on)
            tinyake_node_add_rounds(&mote_of(all, node)->core, added);
}
