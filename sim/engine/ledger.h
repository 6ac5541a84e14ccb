/* Follows every reading of a run from its origin to its one fate.
 *
 * A reading can have copies in several queues, since a lost acknowledgment leaves one at both ends
 * of a hop. It is delivered when its first copy reaches a sink. It is lost when no copy is left,
 * and then its fate is that of the copy that came furthest. Only open readings take memory. */
#ifndef SIM_LEDGER_H
#define SIM_LEDGER_H

#include "net/collection.h"
#include "sim/engine/delivery_series.h"

/* Of two copies that came equally far, the later in this list counts. */
typedef enum {
    FATE_UNOPENED, /* a radio acknowledged it, but its node had no key, queue or power for it */
    FATE_TRIES,
    FATE_QUEUE_FULL,
    FATE_NO_ROUTE,
    FATE_LOOPED,
    FATE_DIED,
    FATE_UNDER_WAY,
    FATE_DELIVERED,
    FATE_COUNT,
} reading_fate;

typedef struct {
    uint32_t origin, sequence; /* the origin is an index, as is the next */
    uint32_t at;               /* where it met its fate */
    uint8_t hops;
    reading_fate fate;
    ticks made, ended;
    uint32_t note; /* that the tap gave this fate; 0 if it was settled by the end of the run */
} closed_reading;

typedef struct {
    tinyake_reading_event event;
    uint32_t origin, sequence;
    uint32_t node, peer;
    uint8_t hops;
    ticks now;
} reading_step;

/* Watches the readings of a run, and changes nothing in it. */
typedef struct {
    /* Is shown each reading once its fate is certain, which is not always in order of time. */
    void (*see)(void *context, const closed_reading *reading);
    void *context;

    /* The rest may be null. */
    void (*see_step)(void *context, const reading_step *step);

    /* For a step that gives a reading this fate, unless another copy gets further. */
    uint32_t (*note)(void *context, const closed_reading *so_far, const reading_step *step);

    /* For a node that may have changed at that time, and has not changed since. */
    void (*see_node)(void *context, uint32_t node, ticks since);
} reading_tap;

/* Latencies, in classes so narrow that any quantile is within 1%. */
typedef struct latency_histogram latency_histogram;

/* NaN without a delivered reading, or without a histogram. */
double latency_quantile_s(const latency_histogram *self, double share);

/* Of one origin's readings, or of all. */
typedef struct {
    uint64_t made, fates[FATE_COUNT];
    uint64_t hops;     /* of the delivered ones */
    uint64_t tries;    /* at all hops */
    ticks first_heard; /* TICKS_NEVER until one is delivered */
    latency_histogram *latencies;
} reading_totals;

typedef struct ledger ledger;

/* Latencies are kept for each origin only if asked for. The tap may be null. */
ledger *ledger_new(uint32_t nodes, bool latencies_by_node, const reading_tap *tap);
void ledger_free(ledger *self);

void ledger_add_made(ledger *self, uint32_t origin, uint32_t sequence, ticks now);

/* It ignores a reading that is closed already, or that no node made. */
void ledger_add_step(ledger *self, const reading_step *step);

/* Says of a node at the end of the run what becomes of a reading that it has queued, or that it has
 * acknowledged and not yet opened. */
typedef reading_fate ledger_judge(const void *context, uint32_t node, bool is_queued);
void ledger_close(ledger *self, ticks end, ledger_judge *judge, const void *context);

const reading_totals *ledger_of_node(const ledger *self, uint32_t node);
const reading_totals *ledger_of_all(const ledger *self);

/* Each reading enters it when it is closed. Begin it before the first is made. */
delivery_series *ledger_series(ledger *self);

/* As in readings.csv. */
const char *fate_name(reading_fate fate);

#endif
