/* Estimates links, keeps the best neighbors, and chooses among them. */
#include "net/routes.h"

enum {
    FINE = 16, /* so that a tenth of a small difference is not rounded away */
    BEACON_WINDOW = 3,
    DATA_WINDOW = 5,
    GAP_MAX = 10,    /* more missed beacons mean a reboot or a useless link: the estimate is void */
    DEAD_AFTER = 30, /* tries in a row without an acknowledgment */
    LINK_COST_MAX = 25 * TINYAKE_ONE_TRY,
    POOR_LINK = 65,   /* any newcomer may take its entry */
    SWITCH_GAIN = 15, /* that another parent must offer */
};

static tinyake_route *find(const tinyake_routes *self, uint16_t neighbor)
{
    for (uint16_t i = 0; i < self->count; i++)
        if (self->neighbors[i].id == neighbor)
            return &self->neighbors[i];
    return NULL;
}

void tinyake_routes_forget(tinyake_routes *self, uint16_t neighbor)
{
    tinyake_route *gone = find(self, neighbor);
    if (gone)
        *gone = self->neighbors[--self->count];
}

static uint16_t link_cost_of(const tinyake_route *neighbor)
{
    return (uint16_t)((neighbor->link_cost + FINE / 2) / FINE);
}

static uint16_t blend(uint16_t estimate, uint16_t sample)
{
    return (uint16_t)((9 * (uint32_t)estimate + sample + 5) / 10);
}

static void add_sample(tinyake_route *neighbor, uint16_t cost)
{
    const uint16_t sample = (uint16_t)(FINE * (cost < LINK_COST_MAX ? cost : LINK_COST_MAX));
    neighbor->link_cost = neighbor->link_cost == 0 ? sample : blend(neighbor->link_cost, sample);
}

static bool offers_route(const tinyake_routes *self, const tinyake_advertisement *beacon)
{
    return beacon->cost < TINYAKE_NO_ROUTE && beacon->parent != self->id;
}

/* A link that has no estimate yet is taken to be perfect. */
static uint16_t hoped_cost(const tinyake_routes *self, const tinyake_advertisement *beacon,
                           uint16_t link_cost)
{
    return offers_route(self, beacon)
               ? (uint16_t)(beacon->cost + (link_cost > 0 ? link_cost : TINYAKE_ONE_TRY))
               : 2 * TINYAKE_NO_ROUTE;
}

/* In a full table a newcomer takes the place of a poor link, or else of the worst route, if its own
 * might be better by a whole try. The parent stays. Null if there is no room. */
static tinyake_route *find_room(tinyake_routes *self, const tinyake_advertisement *beacon)
{
    if (self->count < self->capacity)
        return &self->neighbors[self->count++];
    tinyake_route *worst = NULL;
    uint16_t worst_cost = (uint16_t)(hoped_cost(self, beacon, 0) + TINYAKE_ONE_TRY - 1);
    for (tinyake_route *each = self->neighbors; each < self->neighbors + self->count; each++) {
        const uint16_t cost = link_cost_of(each) >= POOR_LINK
                                  ? UINT16_MAX
                                  : hoped_cost(self, &each->latest, link_cost_of(each));
        if (cost > worst_cost && each->id != self->parent) {
            worst = each;
            worst_cost = cost;
        }
    }
    return worst;
}

void tinyake_routes_hear(tinyake_routes *self, uint16_t id, const tinyake_advertisement *beacon)
{
    tinyake_route *neighbor = find(self, id);
    const uint8_t missed =
        neighbor ? (uint8_t)(beacon->sequence - neighbor->latest.sequence - 1) : UINT8_MAX;
    if (!neighbor)
        neighbor = find_room(self, beacon);
    if (!neighbor)
        return;

    if (missed > GAP_MAX)
        *neighbor = (tinyake_route){.id = id};
    else
        neighbor->missed = (uint8_t)(neighbor->missed + missed);
    neighbor->latest = *beacon;
    neighbor->heard++;
    const uint16_t expected = (uint16_t)(neighbor->heard + neighbor->missed);
    if (expected < BEACON_WINDOW)
        return;
    const uint16_t quality = (uint16_t)(UINT8_MAX * neighbor->heard / expected);
    neighbor->quality =
        (uint8_t)(neighbor->link_cost == 0 ? quality : blend(neighbor->quality, quality));
    neighbor->heard = neighbor->missed = 0;
    add_sample(neighbor, (uint16_t)(TINYAKE_ONE_TRY * UINT8_MAX / neighbor->quality));
}

/* A window without any acknowledgment stays open, so that each further try counts for more. */
void tinyake_routes_note_try(tinyake_routes *self, uint16_t id, bool acknowledged)
{
    tinyake_route *neighbor = find(self, id);
    if (!neighbor || neighbor->link_cost == 0)
        return;
    neighbor->tries++;
    neighbor->acknowledged = (uint8_t)(neighbor->acknowledged + acknowledged);
    if (neighbor->tries < DATA_WINDOW)
        return;
    if (neighbor->acknowledged == 0 && neighbor->tries == DEAD_AFTER) {
        tinyake_routes_forget(self, id);
    } else if (neighbor->acknowledged == 0) {
        add_sample(neighbor, (uint16_t)(TINYAKE_ONE_TRY * neighbor->tries));
    } else {
        add_sample(neighbor,
                   (uint16_t)(TINYAKE_ONE_TRY * neighbor->tries / neighbor->acknowledged));
        neighbor->tries = neighbor->acknowledged = 0;
    }
}

void tinyake_routes_choose(tinyake_routes *self)
{
    uint16_t best = TINYAKE_BROADCAST, least = TINYAKE_NO_ROUTE, present = TINYAKE_NO_ROUTE;
    for (const tinyake_route *each = self->neighbors; each < self->neighbors + self->count;
         each++) {
        const uint16_t cost = each->link_cost > 0
                                  ? hoped_cost(self, &each->latest, link_cost_of(each))
                                  : TINYAKE_NO_ROUTE;
        if (each->id == self->parent && cost < present)
            present = cost;
        if (cost < least) {
            least = cost;
            best = each->id;
        }
    }
    const bool stays = present < TINYAKE_NO_ROUTE && present <= least + SWITCH_GAIN;
    self->parent = stays ? self->parent : best;
    self->cost = stays ? present : least;
}
