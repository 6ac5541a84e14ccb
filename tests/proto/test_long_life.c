/* Sites under admit: always that suffer one seeded disturbance after another. After each, a calm
 * period must bring working links, and then no false or replayed frame may take one away.
 *
 * The motes form a ring, in which each sends to the next once a minute. All are in range, so links
 * that carry nothing compete for the tables. `test_long_life FIRST COUNT` runs other seeds. */
#include "tests/fixtures/site.h"

enum {
    RING_MAX = 8,
    DISTURBANCES = 20, /* in one life */
    FRAMES_KEPT = 512,
};

typedef struct {
    uint16_t motes, table;
    int64_t calm; /* that must be enough */
} layout;

typedef struct {
    site *all;
    layout given;
    uint64_t seed;
    uint32_t disturbances;
    stream dice;
    uint16_t ring[RING_MAX], next_id, serials[SITE_NODES];

    /* While the air is disturbed: who is not heard, who does not hear, and which types are hit. */
    uint32_t mute, deaf, types, lost_of_eight;
    bool is_attacked;

    tinyake_frame frames[FRAMES_KEPT]; /* lost ones too */
    uint32_t frame_count;
} life;

static uint64_t first_seed = 0, seeds = 12;

static uint32_t below(life *self, int64_t bound)
{
    return stream_below(&self->dice, (uint32_t)bound);
}

static uint16_t any_mote(life *self)
{
    return self->ring[below(self, self->given.motes)];
}

static uint16_t next_in_ring(const life *self, size_t at)
{
    return self->ring[(at + 1) % self->given.motes];
}

/* Data would soon crowd out the rest, so most of it is not kept. */
static bool records_and_loses(site *all, const tinyake_frame *frame, uint16_t receiver)
{
    life *self = all->context;
    if (frame->type != TINYAKE_DATA || below(self, 16) == 0)
        self->frames[self->frame_count < FRAMES_KEPT ? self->frame_count++
                                                     : below(self, FRAMES_KEPT)] = *frame;
    return (self->mute >> frame->source & 1 || self->deaf >> receiver & 1) &&
           self->types >> frame->type % 3 & 1 && below(self, 8) < self->lost_of_eight;
}

/* Half are true copies. */
static void inject_false_frame(life *self)
{
    tinyake_frame frame = self->frames[below(self, self->frame_count)];
    switch (below(self, 8)) {
    case 0:
        frame.payload[below(self, frame.size)] ^= (uint8_t)(1 + below(self, 255));
        break;
    case 1:
        frame.source = (uint16_t)below(self, SITE_NODES);
        break;
    case 2:
        frame.destination = any_mote(self);
        break;
    case 3: /* a knock */
        frame = (tinyake_frame){frame.source, frame.destination, TINYAKE_DATA,
                                .size = TINYAKE_DATA_OVERHEAD};
        break;
    default:
        break;
    }
    site_inject(self->all,
                frame.destination == TINYAKE_BROADCAST ? any_mote(self) : frame.destination,
                &frame);
}

static void send_for_a_minute(life *self)
{
    for (size_t at = 0; at < self->given.motes; at++) {
        if (self->all->nodes[self->ring[at]].is_on)
            site_send(self->all, self->ring[at], next_in_ring(self, at));
        for (uint32_t left = self->is_attacked ? below(self, 4) : 0; left > 0; left--)
            inject_false_frame(self);
        site_run(self->all, MINUTE / self->given.motes);
    }
}

static void pass_time(life *self, int64_t duration, bool sends)
{
    for (; sends && duration > MINUTE; duration -= MINUTE)
        send_for_a_minute(self);
    site_run(self->all, duration);
}

/* The number of motes if all links work. */
static size_t first_dead_link(const life *self)
{
    size_t at = 0;
    while (at < self->given.motes &&
           site_link_works(self->all, self->ring[at], next_in_ring(self, at)))
        at++;
    return at;
}

static void require_links(const life *self, const char *when)
{
    const size_t at = first_dead_link(self);
    if (at < self->given.motes)
        fail_msg("Seed %llu, disturbance %u: the link from %u to %u is dead %s",
                 (unsigned long long)self->seed, self->disturbances, self->ring[at],
                 next_in_ring(self, at), when);
}

/* Runs until some mote is about to begin a stage. */
static void approach_a_renewal(life *self)
{
    const tinyake_config *config = &self->all->config;
    const int64_t stage = (config->retransmissions + 1) * config->round_ms + config->usage_ms;
    const int64_t age = self->all->now - self->all->nodes[any_mote(self)].boot;
    site_run(self->all, stage - (age + below(self, 20 * MINUTE)) % stage);
}

static void change_a_mote(life *self)
{
    uint16_t *id = &self->ring[below(self, self->given.motes)];
    const uint32_t change = below(self, 6);
    if (change == 0) { /* for one with the same id */
        site_enroll(self->all, *id, ++self->serials[*id] + 1);
    } else if (change == 1 && self->next_id < SITE_NODES) { /* for one with another */
        site_switch_off(self->all, *id);
        *id = self->next_id++;
    } else if (change == 2) { /* until the disturbance ends */
        site_switch_off(self->all, *id);
        return;
    }
    site_boot(self->all, *id);
}

static void disturb_the_air(life *self)
{
    const uint32_t kind = below(self, 5), one = 1U << any_mote(self);
    self->mute = kind == 0 ? UINT32_MAX : kind & 1 ? one : 0;
    self->deaf = kind & 2 ? one : 0;
    self->types = below(self, 2) ? 7 : 1 + below(self, 7);
    self->lost_of_eight = below(self, 2) ? 8 : below(self, 8);
    self->is_attacked = self->frame_count > 0 && below(self, 3) == 0;
}

static void disturb(life *self)
{
    if (below(self, 2))
        approach_a_renewal(self);
    for (uint32_t parts = 1 + below(self, 3); parts > 0; parts--) {
        disturb_the_air(self);
        if (below(self, 2))
            change_a_mote(self);
        if (below(self, 8) == 0)
            pass_time(self, below(self, 2 * DAY), false);
        else
            pass_time(self, below(self, 40 * MINUTE), below(self, 3) > 0);
    }
    for (size_t at = 0; at < self->given.motes; at++)
        if (!self->all->nodes[self->ring[at]].is_on)
            site_boot(self->all, self->ring[at]);
    self->mute = self->deaf = 0;
    self->is_attacked = false;
}

/* Data itself must arrive, in both directions. A busy mote may refuse the first try. */
static void require_data(life *self)
{
    const size_t at = below(self, self->given.motes);
    const uint16_t a = self->ring[at], b = next_in_ring(self, at);
    assert_in_range(site_time_to_deliver(self->all, a, b, 2 * MINUTE), 0, 2 * MINUTE);
    assert_in_range(site_time_to_deliver(self->all, b, a, 2 * MINUTE), 0, 2 * MINUTE);
}

static void live(const tinyake_scheme *scheme, layout given, uint64_t seed)
{
    life *self = memory_array(1, sizeof *self);
    site *all = site_new(scheme, seed);
    *self = (life){.all = all, .given = given, .seed = seed, .dice = {seed}};
    all->config.neighbors = given.table;
    all->config.usage_ms = DAY;
    all->config.renewals = seed % 3 == 0 ? 3 : 100; /* some outlive their last stage */
    all->job_ms = seed % 2 ? 0 : 4 * SECOND;
    all->loses = records_and_loses;
    all->context = self;
    for (; self->next_id < given.motes; self->next_id++) {
        site_boot(all, self->ring[self->next_id] = self->next_id);
        site_run(all, below(self, 3 * MINUTE));
    }

    for (; self->disturbances < DISTURBANCES; self->disturbances++) {
        disturb(self);
        pass_time(self, given.calm, true);
        require_links(self, "after a calm period");
        require_data(self);

        self->is_attacked = true;
        for (uint32_t minutes = below(self, 60); minutes > 0; minutes--) {
            send_for_a_minute(self);
            require_links(self, "after false frames");
        }
        self->is_attacked = false;
    }
    site_free(all);
    free(self);
}

static void live_all(layout given)
{
    for (uint64_t seed = first_seed; seed < first_seed + seeds; seed++) {
        live(&tinyake_scheme_tinyake, given, seed);
        live(&tinyake_scheme_hardened, given, seed);
    }
}

TEST(links_heal_within_20_minutes_where_tables_have_room)
{
    live_all((layout){4, SITE_TABLE, 20 * MINUTE});
}

TEST(links_heal_within_an_hour_where_tables_are_full)
{
    live_all((layout){RING_MAX, 4, HOUR});
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(links_heal_within_20_minutes_where_tables_have_room),
        cmocka_unit_test(links_heal_within_an_hour_where_tables_are_full),
    };
    if (argc == 3) {
        first_seed = strtoull(argv[1], NULL, 10);
        seeds = strtoull(argv[2], NULL, 10);
    }
    return cmocka_run_group_tests(tests, NULL, NULL);
}
