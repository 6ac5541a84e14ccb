/* A cause must be found at the moment of a loss, but only later is it certain that no other copy of
 * the reading got further. So each possible loss is noted in the ledger, and counted if it stands.
 */
#include "sim/explain/journey.h"

#include <stdlib.h>

enum {
    BAD_LINK_TRIES = 5, /* for each acknowledgment */
};

typedef struct {
    journey *out;
    const replay *run;
    simulation replayed;
    const radio_link **last_tried; /* by each node; null until it has sent a reading */
    size_t spell;                  /* the present one, unless there is none yet */
} follower;

static scene scene_at(const follower *self, ticks now)
{
    return (scene){&self->run->setup, &self->run->record, motes_sensors(&self->replayed.nodes),
                   now};
}

static obstacle or_else(obstacle found, obstacle other)
{
    return found.kind != OBSTACLE_NONE ? found : other;
}

/* A node gives up a parent that it cannot reach, and then has no route although a path exists. */
static obstacle blame_route(const follower *self, const scene *at, uint32_t node)
{
    const obstacle found = obstacle_to_sinks(at, node);
    const radio_links *links = &at->record->net.links;
    if (found.kind != OBSTACLE_NOT_FOUND || !self->last_tried[node])
        return found;
    const uint32_t link = (uint32_t)(self->last_tried[node] - links->all);
    const link_tries counts = self->out->links[link];
    return counts.tries > BAD_LINK_TRIES * (counts.acknowledged + 1)
               ? (obstacle){OBSTACLE_BAD_LINK, node, links_receiver(links, link)}
               : found;
}

static obstacle cause_of(const follower *self, const scene *at, reading_fate fate, uint32_t node,
                         uint32_t peer)
{
    const obstacle attack = obstacle_of_attack(at, node);
    switch (fate) {
    case FATE_DELIVERED:
        return (obstacle){0};
    case FATE_DIED:
        return obstacle_of_power_loss(at, node);
    case FATE_UNOPENED:
        return or_else(obstacle_of_hop(at, peer, node), attack);
    case FATE_TRIES:
        return or_else(or_else(obstacle_of_power(at, peer), obstacle_of_attack(at, peer)),
                       or_else(attack, (obstacle){OBSTACLE_BAD_LINK, node, peer}));
    default:
        return or_else(blame_route(self, at, node), attack);
    }
}

/* Returns one more than its place. */
static uint32_t find_end(journey *self, reading_fate fate, uint32_t at, obstacle cause)
{
    for (const journey_end *each = self->ends; each < self->ends + self->end_count; each++)
        if (each->fate == fate && each->at == at && each->cause.kind == cause.kind &&
            each->cause.node == cause.node && each->cause.peer == cause.peer)
            return (uint32_t)(each - self->ends) + 1;
    self->ends = memory_grow(self->ends, self->end_count, sizeof *self->ends);
    self->ends[self->end_count++] = (journey_end){fate, at, cause, .first_made = TICKS_NEVER};
    return (uint32_t)self->end_count;
}

static uint32_t note_fate(void *context, const closed_reading *so_far, const reading_step *step)
{
    follower *self = context;
    if (so_far->origin != self->out->node)
        return 0;
    const scene now = scene_at(self, step->now);
    const uint32_t other = so_far->at == step->node ? step->peer : step->node;
    return find_end(self->out, so_far->fate, so_far->at,
                    cause_of(self, &now, so_far->fate, so_far->at, other));
}

/* A reading that some node still held at the end of the run has no note of that. */
static void count_reading(void *context, const closed_reading *reading)
{
    follower *self = context;
    journey *out = self->out;
    if (reading->origin != out->node)
        return;
    uint32_t note = reading->note;
    if (note == 0) {
        const scene end = scene_at(self, self->run->record.end);
        note = find_end(out, reading->fate, reading->at,
                        cause_of(self, &end, reading->fate, reading->at, reading->at));
    }
    journey_end *end = &out->ends[note - 1];
    end->count++;
    end->first_made = reading->made < end->first_made ? reading->made : end->first_made;
    end->last_made = reading->made > end->last_made ? reading->made : end->last_made;
    if (reading->fate == FATE_DELIVERED) {
        out->latency_sum_s += ticks_to_s(reading->ended - reading->made);
        out->latency_max_s = fmax(out->latency_max_s, ticks_to_s(reading->ended - reading->made));
    }
}

static void count_try(void *context, const reading_step *step)
{
    const follower *self = context;
    const radio_links *links = &self->run->record.net.links;
    const radio_link *link = links_find(links, step->node, step->peer);
    if (!link)
        return;
    if (step->event == TINYAKE_READING_TRIED)
        self->last_tried[step->node] = link;
    self->out->links[link - links->all].tries += step->event == TINYAKE_READING_TRIED;
    self->out->links[link - links->all].acknowledged += step->event == TINYAKE_READING_HANDED_ON;
}

static void extend_spell(const follower *self, ticks until)
{
    journey_spell *present = &self->out->spells[self->spell];
    present->times -= until == present->last; /* it took no time */
    present->total += until - present->last;
    present->last = until;
}

static void look_at_parent(void *context, uint32_t node, ticks since)
{
    follower *self = context;
    journey *out = self->out;
    if (node != out->node)
        return;
    const sensor *own = sensor_of(motes_sensors(&self->replayed.nodes), node);
    const journey_spell now = {sensor_is_on(own), sensor_parent(own), .times = 0};
    size_t place = 0;
    while (place < out->spell_count &&
           (out->spells[place].is_on != now.is_on || out->spells[place].parent != now.parent))
        place++;
    if (out->spell_count > 0 && place == self->spell)
        return;

    if (out->spell_count > 0)
        extend_spell(self, since);
    if (place == out->spell_count) {
        out->spells = memory_grow(out->spells, out->spell_count, sizeof now);
        out->spells[out->spell_count++] = now;
    }
    if (out->spells[place].times++ == 0)
        out->spells[place].first = since;
    out->spells[place].last = since;
    self->spell = place;
}

static int by_count(const void *left, const void *right)
{
    const journey_end *a = left, *b = right;
    if (a->count != b->count)
        return a->count > b->count ? -1 : 1;
    return (a->first_made > b->first_made) - (a->first_made < b->first_made);
}

static int by_total(const void *left, const void *right)
{
    const journey_spell *a = left, *b = right;
    if (a->total != b->total)
        return a->total > b->total ? -1 : 1;
    return (a->first > b->first) - (a->first < b->first);
}

static void conclude(follower *self)
{
    journey *out = self->out;
    const scene end = scene_at(self, self->run->record.end);
    out->at_end = blame_route(self, &end, out->node);
    extend_spell(self, end.now);
    qsort(out->spells, out->spell_count, sizeof *out->spells, by_total);
    while (out->spell_count > 0 && out->spells[out->spell_count - 1].total == 0)
        out->spell_count--;
    if (out->end_count > 0)
        qsort(out->ends, out->end_count, sizeof *out->ends, by_count);
    while (out->end_count > 0 && out->ends[out->end_count - 1].count == 0)
        out->end_count--;
}

bool journey_follow(journey *out, replay *run, run_id id, uint16_t node_id, origin at,
                    problem *error)
{
    *out = (journey){0};
    run->id = id;
    if (!plan_point(&run->setup, &run->plan, id.point, error) ||
        !id_list_require(&run->setup.network.nodes, node_id, &out->node, at, error))
        return false;
    if (id_list_find(&run->setup.motes.readings.sinks, node_id, NULL))
        return BAD_INPUT(error, at,
                         "node %u is a sink, so it makes no readings and has no parent; give a "
                         "node that sends",
                         node_id);

    follower self = {.out = out,
                     .run = run,
                     .last_tried =
                         memory_array(run->setup.network.nodes.count, sizeof(radio_link *))};
    const reading_tap tap = {count_reading, &self, count_try, note_fate, look_at_parent};
    run->setup.motes.readings.tap = &tap;
    bool done = simulation_start(&self.replayed, &run->record, &run->setup, id.run, NULL, error);
    if (done) {
        out->links = memory_array(run->record.net.links.count, sizeof *out->links);
        done = simulation_finish(&self.replayed, error);
    }
    if (done)
        conclude(&self);
    simulation_close(&self.replayed);
    free((void *)self.last_tried);
    run->setup.motes.readings.tap = NULL;
    return done;
}

void journey_free(journey *self)
{
    free(self->ends);
    free(self->spells);
    free(self->links);
}
