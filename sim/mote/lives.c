/* Takes each mote from its boot to the loss of its power, and notes what its core reports between.
 */
#include "sim/mote/fleet.h"

#include <string.h>

void fleet_score(fleet *all, ticks now)
{
    key_history_score(&all->keys, core_of, all, now);
    if (all->setup.trace)
        all->setup.trace->scored_count = all->setup.trace->count;
}

static void stop_establishing(mote *self)
{
    fleet *all = self->fleet;
    if (self->is_establishing && --all->establishing == 0)
        fleet_score(all, all->now);
    self->is_establishing = false;
}

static void note_event(void *context, tinyake_event event, uint16_t peer)
{
    mote *self = context;
    fleet *all = self->fleet;
    node_record *record = &all->record->nodes[self->index];
    const uint16_t stage = tinyake_node_stage(&self->core);
    const bool is_last_stage = stage == all->setup.config.renewals;
    record->events[event]++;

    if (event == TINYAKE_EVENT_KEYED) {
        key_history_store(&all->keys, self->index, &self->core, peer, all->now);
        uptime_check_peer(&all->links, self->index, peer, all->now);
    } else if (event == TINYAKE_EVENT_CONFIRMED) {
        uptime_check_peer(&all->links, self->index, peer, all->now);
    } else if (event == TINYAKE_EVENT_KEY_DELETED) {
        self->has_lost_keys = true;
        key_history_delete(&all->keys, self->index, peer, all->now);
    } else if (event == TINYAKE_EVENT_ESTABLISHMENT_OVER && stage == self->scored_stage) {
        stop_establishing(self);
    } else if (event == TINYAKE_EVENT_STAGE_OVER) {
        self->has_lost_keys = true;
        key_history_end_stage(&all->keys, self->index, all->now, is_last_stage);
        if (!is_last_stage && all->record->scored == TICKS_NEVER) {
            record->first_call = TICKS_NEVER;
            core_mishaps_restart(&all->mishaps, self->index, all->now);
        }
    }
}

static void note_step(void *context, const tinyake_trace *step)
{
    const mote *self = context;
    core_trace_add(self->trace, self->fleet->now, step);
}

static void note_outcome(void *context, const tinyake_outcome *outcome)
{
    const mote *self = context;
    const reporter at = {self->index, &self->core, self->fleet->now, self->life.boot};
    core_mishaps_add(&self->fleet->mishaps, &at, outcome);
}

static uint16_t last_whole_stage(const motes_setup *setup, ticks boot)
{
    const ticks room = setup->duration - boot - motes_rounds_length(&setup->config) - 1;
    const ticks fitting = room > 0 ? room / motes_stage_length(&setup->config) : 0;
    return setup->duration > 0 && fitting < setup->config.renewals ? (uint16_t)fitting
                                                                   : setup->config.renewals;
}

void mote_boot(mote *self)
{
    fleet *all = self->fleet;
    const uint32_t round_seed = (uint32_t)stream_next(&self->timing);
    const tinyake_host host = {
        .identity = &all->enrolled.identities[self->index],
        .roster = &all->enrolled.roster,
        .crypto = meter_interface(&all->cpu.meter),
        .random = generator_interface(&self->secrets),
        .round_seed = round_seed,
        .reply_seed = (uint32_t)stream_next(&self->timing),
        .neighbors = part_of(all, self->index, all->layout.neighbors),
        .send_slots = part_of(all, self->index, all->layout.send_slots),
        .notify = note_event,
        .context = self,
        .trace = self->trace ? note_step : NULL,
        .conclude = note_outcome,
        .options = &all->setup.scheme.options,
        .material = all->enrolled.materials[self->index],
        .workspace = part_of(all, self->index, all->layout.workspace),
    };
    if (self->trace)
        core_trace_boot(self->trace, all->now);
    if (all->record->scored == TICKS_NEVER)
        all->record->nodes[self->index].first_call = TICKS_NEVER;
    core_mishaps_restart(&all->mishaps, self->index, all->now);
    self->is_on = true;
    self->is_establishing = all->makes_keys && !all->has_deaths;
    self->battery_due = all->setup.battery_empties && !all->record->nodes[self->index].is_sink
                            ? all->now + 1
                            : TICKS_NEVER;
    self->scored_stage = last_whole_stage(&all->setup, self->life.boot);
    if (self->stack)
        sensor_boot(sensor_of(all->sensors, self->index), all->makes_keys ? &self->core : NULL,
                    &all->setup.config, &host);
    else
        tinyake_node_boot(&self->core, &all->setup.config, &host, 0);
    uptime_switch(&all->links, self->index, &self->core, all->now);
}

/* RAM is lost. The generator goes on, as the firmware's does from its flash. */
void mote_power_off(mote *self)
{
    fleet *all = self->fleet;
    node_record *record = &all->record->nodes[self->index];
    if (self->stack)
        sensor_power_off(sensor_of(all->sensors, self->index));
    if (all->makes_keys)
        tinyake_node_stop(&self->core);
    slot_pool_collect(&all->slots, &self->core);
    if (self->trace)
        core_trace_power_off(self->trace, all->now);
    memset(part_of(all, self->index, all->layout.send_slots), 0,
           all->layout.size - all->layout.send_slots);
    core_mishaps_restart(&all->mishaps, self->index, TICKS_NEVER);
    key_history_power_off(&all->keys, self->index, all->now);
    uptime_switch(&all->links, self->index, NULL, all->now);
    if (self->busy_until != TICKS_NEVER && self->busy_until > self->life.end)
        processor_refund(&all->cpu, record, self->job, self->busy_until - self->life.end);
    record->on_before += self->life.end - self->life.boot;
    record->settled_before += motes_time_settled(&all->setup, self->life.end - self->life.boot);
    self->is_on = false;
    self->busy_until = TICKS_NEVER;
    self->life = *self->later_lives++;
    record->boot = self->life.boot;
    stop_establishing(self);
}

/* Later stages would tell of batteries, and not of keys. So the pairs are scored at the first
 * death, or else when the establishments that are under way then have ended. */
static void score_before_deaths(fleet *all)
{
    all->establishing = 0;
    for (uint32_t node = 0; node < all->record->net.nodes.count; node++) {
        mote *each = mote_of(all, node);
        each->is_establishing = each->is_on && tinyake_node_phase(&each->core) < TINYAKE_USING;
        each->scored_stage = tinyake_node_stage(&each->core);
        all->establishing += each->is_establishing;
    }
    if (all->establishing == 0)
        fleet_score(all, all->now);
}

static void note_first_death(fleet *all)
{
    all->has_deaths = true;
    if (all->makes_keys && all->record->scored == TICKS_NEVER)
        score_before_deaths(all);
    if (all->record->scored != TICKS_NEVER)
        key_history_confirm(&all->keys, core_of, all);
}

/* The cycles of a job are counted when it begins. */
void mote_check_battery(mote *self)
{
    fleet *all = self->fleet;
    node_record *record = &all->record->nodes[self->index];
    const ticks now = all->now;
    const ticks ahead = self->busy_until != TICKS_NEVER ? self->busy_until - now : 0;
    const double cpu_s = cost_seconds(all->cpu.cost, record_all_cycles(record)) - ticks_to_s(ahead);
    const energy_drawn drawn =
        battery_drawn(&all->setup.battery, record->on_before + (now - self->life.boot),
                      states_usage(all->radios, self->index, now), cpu_s);
    const ticks sure =
        battery_sure_for(&all->setup.battery, energy_total_mj(drawn), TICKS_NEVER - now);
    self->battery_due = now + sure;
    if (sure > 0)
        return;

    while (self->later_lives->boot != TICKS_NEVER)
        self->later_lives++;
    if (!all->has_deaths)
        note_first_death(all);
    record->died = self->life.end = now;
    mote_power_off(self);
}

void fleet_plan_lives(fleet *all, region *owner)
{
    const id_list *nodes = &all->record->net.nodes;
    const ticks duration = all->setup.duration, stages = motes_planned_length(&all->setup);
    all->horizon = all->run_end = duration;
    power_schedule events = all->setup.power;
    life *lives = REGION_ARRAY(owner, life, 2 * (size_t)nodes->count + events.count);

    for (uint32_t node = 0; node < nodes->count; node++) {
        mote *each = mote_of(all, node);
        const ticks boot = (ticks)(stream_uniform(&each->timing) * (double)all->setup.boot_spread);
        const size_t count =
            power_lives_before(lives, power_lives(lives, &events, nodes->ids[node], boot),
                               duration > 0 ? duration : TICKS_NEVER);
        each->life = lives[0];
        each->later_lives = lives + 1;
        all->record->nodes[node].boot = each->life.boot;
        all->establishing += count - 1;
        if (duration == 0 && count > 1 && lives[count - 2].boot + stages > all->horizon)
            all->horizon = lives[count - 2].boot + stages;
        if (duration == 0 && power_done(lives, count, stages) > all->run_end)
            all->run_end = power_done(lives, count, stages);
        lives += count;
    }
}
