/* Keeps the open readings in a hash table, and sweeps the lost ones out before it grows. */
#include "sim/engine/ledger.h"

#include <stdlib.h>

#include "sim/system/memory.h"

/* How long an acknowledged frame may wait in a receive queue, behind public-key work. */
#define OPENED_WITHIN (3600 * TICKS_PER_S)

/* Each class of latencies ends this much higher than it begins, and the first at a microsecond. */
#define CLASS_RATIO 1.015
#define SHORTEST_LATENCY_S 1e-6

enum {
    CLASSES = 2240, /* up to nine years */
    FIRST_CAPACITY = 64,
};

struct latency_histogram {
    uint64_t total;
    uint64_t counts[CLASSES];
};

typedef struct {
    closed_reading
        so_far;      /* with the fate of its furthest lost copy, and the time of its latest step */
    uint32_t holder; /* that queued it last */
    uint32_t copies;
    bool is_used, is_closed;
} entry;

struct ledger {
    entry *entries; /* by open addressing; a closed one stays until the next sweep */
    size_t count, capacity;
    reading_totals all, *of_nodes;
    uint32_t nodes;
    bool latencies_by_node;
    reading_tap tap;
    delivery_series series;
};

const char *fate_name(reading_fate fate)
{
    static const char *const names[FATE_COUNT] = {
        [FATE_UNOPENED] = "unopened",     [FATE_TRIES] = "tries_used_up",
        [FATE_QUEUE_FULL] = "queue_full", [FATE_NO_ROUTE] = "no_route",
        [FATE_LOOPED] = "looped",         [FATE_DIED] = "node_died",
        [FATE_UNDER_WAY] = "under_way",   [FATE_DELIVERED] = "delivered",
    };
    return names[fate];
}

static void add_latency(latency_histogram **self, ticks latency)
{
    if (!*self)
        *self = memory_array(1, sizeof **self);
    const double place = log(fmax(ticks_to_s(latency) / SHORTEST_LATENCY_S, 1)) / log(CLASS_RATIO);
    (*self)->counts[(size_t)fmin(place, CLASSES - 1)]++;
    (*self)->total++;
}

double latency_quantile_s(const latency_histogram *self, double share)
{
    if (!self)
        return NAN;
    size_t place = 0;
    for (uint64_t seen = self->counts[0]; (double)seen < share * (double)self->total;)
        seen += self->counts[++place];
    return SHORTEST_LATENCY_S * pow(CLASS_RATIO, (double)place + 0.5);
}

ledger *ledger_new(uint32_t nodes, bool latencies_by_node, const reading_tap *tap)
{
    ledger *self = memory_array(1, sizeof *self);
    *self = (ledger){
        .entries = memory_array(FIRST_CAPACITY, sizeof(entry)),
        .capacity = FIRST_CAPACITY,
        .all.first_heard = TICKS_NEVER,
        .of_nodes = memory_array(nodes, sizeof(reading_totals)),
        .nodes = nodes,
        .latencies_by_node = latencies_by_node,
        .tap = tap ? *tap : (reading_tap){0},
    };
    delivery_series_begin(&self->series, TICKS_NEVER);
    for (uint32_t node = 0; node < nodes; node++)
        self->of_nodes[node].first_heard = TICKS_NEVER;
    return self;
}

void ledger_free(ledger *self)
{
    if (!self)
        return;
    for (uint32_t node = 0; node < self->nodes; node++)
        free(self->of_nodes[node].latencies);
    free(self->all.latencies);
    free(self->of_nodes);
    free(self->entries);
    free(self);
}

/* The reading's entry, or else the free one where it belongs. */
static entry *place_of(const ledger *self, uint32_t origin, uint32_t sequence)
{
    size_t at =
        (size_t)((((uint64_t)origin << 32 | sequence) * UINT64_C(0x9E3779B97F4A7C15)) >> 32);
    for (;; at++) {
        entry *each = &self->entries[at & (self->capacity - 1)];
        if (!each->is_used || (each->so_far.origin == origin && each->so_far.sequence == sequence))
            return each;
    }
}

static void add_to(reading_totals *totals, const closed_reading *reading, bool with_latency)
{
    totals->fates[reading->fate]++;
    if (reading->fate != FATE_DELIVERED)
        return;
    totals->hops += reading->hops;
    if (totals->first_heard == TICKS_NEVER)
        totals->first_heard = reading->ended;
    if (with_latency)
        add_latency(&totals->latencies, reading->ended - reading->made);
}

static void close_entry(ledger *self, entry *open)
{
    open->is_closed = true;
    add_to(&self->all, &open->so_far, true);
    add_to(&self->of_nodes[open->so_far.origin], &open->so_far, self->latencies_by_node);
    delivery_series_add_reading(&self->series, open->so_far.made,
                                open->so_far.fate == FATE_DELIVERED);
    if (self->tap.see)
        self->tap.see(self->tap.context, &open->so_far);
}

/* Leaves the table at most a quarter full, so that sweeps cost a constant time for each reading. */
static void sweep(ledger *self, ticks now)
{
    entry *old = self->entries, *const end = old + self->capacity;
    self->count = 0;
    for (entry *each = old; each < end; each++) {
        if (each->is_used && !each->is_closed && each->copies == 0 &&
            now - each->so_far.ended > OPENED_WITHIN)
            close_entry(self, each);
        self->count += each->is_used && !each->is_closed;
    }
    while (4 * self->count > self->capacity)
        self->capacity *= 2;
    self->entries = memory_array(self->capacity, sizeof(entry));
    for (const entry *each = old; each < end; each++)
        if (each->is_used && !each->is_closed)
            *place_of(self, each->so_far.origin, each->so_far.sequence) = *each;
    free(old);
}

void ledger_add_made(ledger *self, uint32_t origin, uint32_t sequence, ticks now)
{
    if (2 * self->count >= self->capacity)
        sweep(self, now);
    self->count++;
    self->all.made++;
    self->of_nodes[origin].made++;
    *place_of(self, origin, sequence) =
        (entry){{origin, sequence, origin, .made = now, .ended = now}, .is_used = true};
}

static void note_fate(const ledger *self, entry *open, const reading_step *step, reading_fate fate,
                      uint32_t at, uint8_t hops)
{
    closed_reading *so_far = &open->so_far;
    if (fate == FATE_DELIVERED || hops > so_far->hops ||
        (hops == so_far->hops && fate >= so_far->fate)) {
        so_far->fate = fate;
        so_far->at = at;
        so_far->hops = hops;
        so_far->note = self->tap.note ? self->tap.note(self->tap.context, so_far, step) : 0;
    }
}

void ledger_add_step(ledger *self, const reading_step *step)
{
    static const reading_fate fates[] = {
        [TINYAKE_READING_DELIVERED] = FATE_DELIVERED,
        [TINYAKE_READING_QUEUE_FULL] = FATE_QUEUE_FULL,
        [TINYAKE_READING_NO_ROUTE] = FATE_NO_ROUTE,
        [TINYAKE_READING_LOOPED] = FATE_LOOPED,
        [TINYAKE_READING_GIVEN_UP] = FATE_TRIES,
        [TINYAKE_READING_LOST_AT_STOP] = FATE_DIED,
    };
    if (self->tap.see_step)
        self->tap.see_step(self->tap.context, step);
    if (step->event == TINYAKE_READING_TRIED) {
        self->all.tries++;
        self->of_nodes[step->origin].tries++;
        return;
    }
    entry *open = place_of(self, step->origin, step->sequence);
    if (!open->is_used || open->is_closed || step->event == TINYAKE_READING_REPEATED)
        return;

    open->so_far.ended = step->now;
    if (step->event == TINYAKE_READING_QUEUED) {
        open->copies++;
        open->holder = step->node;
    } else if (step->event == TINYAKE_READING_HANDED_ON) {
        note_fate(self, open, step, FATE_UNOPENED, step->peer, (uint8_t)(step->hops + 1));
    } else {
        note_fate(self, open, step, fates[step->event], step->node, step->hops);
    }
    open->copies -= step->event >= TINYAKE_READING_HANDED_ON;

    /* One that its origin could not queue has no copy anywhere. */
    if (step->event == TINYAKE_READING_DELIVERED ||
        (step->hops == 0 && step->event < TINYAKE_READING_HANDED_ON && open->copies == 0))
        close_entry(self, open);
}

void ledger_close(ledger *self, ticks end, ledger_judge *judge, const void *context)
{
    for (entry *each = self->entries; each < self->entries + self->capacity; each++) {
        closed_reading *so_far = &each->so_far;
        if (!each->is_used || each->is_closed)
            continue;
        if (each->copies > 0)
            so_far->at = each->holder;
        if (each->copies > 0 ||
            (so_far->fate == FATE_UNOPENED && end - so_far->ended <= OPENED_WITHIN))
            so_far->fate = judge(context, so_far->at, each->copies > 0);
        if (each->copies > 0 || so_far->fate == FATE_UNDER_WAY)
            so_far->note = 0;
        close_entry(self, each);
    }
}

const reading_totals *ledger_of_node(const ledger *self, uint32_t node)
{
    return &self->of_nodes[node];
}

delivery_series *ledger_series(ledger *self)
{
    return &self->series;
}

const reading_totals *ledger_of_all(const ledger *self)
{
    return &self->all;
}
