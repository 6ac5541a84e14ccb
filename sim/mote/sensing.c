/* Lends the services their memory, and enters what they report into the ledger. */
#include "sim/mote/sensing.h"

enum {
    ROUTES = 16,   /* neighbors that a node keeps estimates of */
    PACE_MS = 500, /* of the exchange of broadcast keys; sleeping radios add eight wake intervals */
};

struct sensor {
    const readings_setup *setup;
    run_record *record;
    uint32_t index;
    bool is_on;
    ticks now;

    ticks first, last; /* no reading is made after the second */
    uint32_t sequence, count;

    stream timing;
    generator secrets;
    tinyake_service service;
    tinyake_broadcaster *broadcasters;
    tinyake_collection collection;
    tinyake_stack stack;
};

static void note_reading(void *context, tinyake_reading_event event, const tinyake_reading *reading,
                         uint16_t peer)
{
    const sensor *self = context;
    const id_list *nodes = &self->record->net.nodes;
    reading_step step = {event,         0,        reading->sequence, self->index, self->index,
                         reading->hops, self->now};
    id_list_find(nodes, peer, &step.peer);
    if (id_list_find(nodes, reading->origin, &step.origin))
        ledger_add_step(self->record->readings, &step);
}

static void open_one(sensor *self, region *owner, const motes_setup *setup, stream_origin streams,
                     ticks end)
{
    const readings_setup *readings = self->setup;
    const uint16_t id = self->record->net.nodes.ids[self->index];
    node_record *node = &self->record->nodes[self->index];
    node->is_sink = id_list_find(&readings->sinks, id, NULL);
    node->is_sender = !node->is_sink && id_list_find(&readings->senders, id, NULL);

    self->timing = stream_open(streams, STREAM_READINGS, self->index);
    generator_seed(&self->secrets, stream_open(streams, STREAM_BROADCAST_KEYS, self->index),
                   setup->crypto->symbolic);
    self->first =
        readings->start + (ticks)(stream_uniform(&self->timing) * (double)readings->period);
    self->last = end - readings_time_to_arrive(readings);
    self->count = !node->is_sender ? 0 : readings->count > 0 ? readings->count : UINT32_MAX;
    self->service = (tinyake_service){&tinyake_collection_ops, &self->collection};
    self->broadcasters = REGION_ARRAY(owner, tinyake_broadcaster,
                                      readings->is_secure ? setup->config.neighbors + 1U : 0);
    self->collection.setup = (tinyake_collection_setup){
        .id = id,
        .is_sink = node->is_sink,
        .wake_interval_ms = (tinyake_ms)(readings->wake_interval / TICKS_PER_MS),
        .neighbors = REGION_ARRAY(owner, tinyake_route, ROUTES),
        .neighbor_capacity = ROUTES,
        .queue = REGION_ARRAY(
            owner, uint8_t,
            tinyake_collection_queue_size(TINYAKE_COLLECTION_QUEUE, readings->payload)),
        .queue_capacity = TINYAKE_COLLECTION_QUEUE,
        .payload_max = readings->payload,
        .report = note_reading,
        .context = self,
    };
}

sensor *sensing_open(region *owner, const motes_setup *setup, run_record *record,
                     stream_origin streams, ticks end)
{
    const uint32_t count = record->net.nodes.count;
    sensor *all = REGION_ARRAY(owner, sensor, count);
    record->readings = ledger_new(count, setup->readings.latencies_by_node, setup->readings.tap);
    delivery_series_begin(ledger_series(record->readings), end);
    for (uint32_t node = 0; node < count; node++) {
        all[node] = (sensor){.setup = &setup->readings, .record = record, .index = node};
        open_one(&all[node], owner, setup, streams, end);
    }
    return all;
}

sensor *sensor_of(sensor *all, uint32_t node)
{
    return &all[node];
}

tinyake_stack *sensor_stack(sensor *self)
{
    return &self->stack;
}

bool sensor_is_on(const sensor *self)
{
    return self->is_on;
}

uint16_t sensor_parent(const sensor *self)
{
    return self->is_on ? tinyake_collection_parent(&self->collection) : TINYAKE_BROADCAST;
}

const tinyake_node *sensor_core(const sensor *self)
{
    return self->is_on ? self->stack.node : NULL;
}

void sensor_set_time(sensor *self, ticks now)
{
    const reading_tap *tap = self->setup->tap;
    if (tap && tap->see_node)
        tap->see_node(tap->context, self->index, self->now);
    self->now = now;
}

static ticks time_of_next(const sensor *self)
{
    const ticks due = self->first + self->sequence * self->setup->period;
    return self->sequence < self->count && due <= self->last ? due : TICKS_NEVER;
}

/* A reading keeps its number in the schedule, so one that falls while the node is off leaves a gap.
 */
void sensor_boot(sensor *self, tinyake_node *core, const tinyake_config *config,
                 const tinyake_host *host)
{
    const ticks period = self->setup->period;
    const tinyake_stack_setup stack = {
        .id = self->collection.setup.id,
        .services = &self->service,
        .service_count = 1,
        .broadcasters = self->broadcasters,
        .random = generator_interface(&self->secrets),
        .seed = (uint32_t)stream_next(&self->timing),
        .pace_ms = PACE_MS + 8 * self->collection.setup.wake_interval_ms,
    };
    if (self->now > self->first)
        self->sequence = (uint32_t)((self->now - self->first + period - 1) / period);
    self->collection.setup.seed = (uint32_t)stream_next(&self->timing);
    self->is_on = true;
    delivery_series_add_power(ledger_series(self->record->readings), self->now, true);
    tinyake_stack_boot(&self->stack, &stack, core, config, host, 0);
}

void sensor_power_off(sensor *self)
{
    tinyake_collection_stop(&self->collection);
    self->is_on = false;
    delivery_series_add_power(ledger_series(self->record->readings), self->now, false);
}

ticks sensor_read(sensor *self)
{
    static const uint8_t nothing[TINYAKE_READING_MAX];
    for (; time_of_next(self) <= self->now; self->sequence++) {
        ledger_add_made(self->record->readings, self->index, self->sequence, self->now);
        tinyake_collection_submit(&self->collection, self->sequence, nothing, self->setup->payload);
    }
    return time_of_next(self);
}

static bool has_data_queued(const tinyake_node *core)
{
    for (const tinyake_slot *slot = core ? tinyake_node_receive_queue(core)->oldest : NULL; slot;
         slot = slot->next)
        if (tinyake_is_packet(&slot->frame))
            return true;
    return false;
}

static reading_fate judge(const void *context, uint32_t node, bool is_queued)
{
    const sensor *self = (const sensor *)context + node;
    if (!is_queued)
        return self->is_on && has_data_queued(self->stack.node) ? FATE_UNDER_WAY : FATE_UNOPENED;
    return tinyake_collection_parent(&self->collection) == TINYAKE_BROADCAST ? FATE_NO_ROUTE
                                                                             : FATE_UNDER_WAY;
}

void sensing_finish(sensor *all, run_record *record)
{
    ledger_close(record->readings, record->end, judge, all);
    for (uint32_t node = 0; node < record->net.nodes.count; node++) {
        record->nodes[node].is_on_at_end = all[node].is_on;
        record->nodes[node].parent = sensor_parent(&all[node]);
        sensor_set_time(&all[node], record->end);
    }
}
