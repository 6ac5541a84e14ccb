/* From 1 s on, each sender makes one frame a period, and queues it while the radio is busy. */
#include "sim/engine/beacon.h"

#include "crypto/bytes.h"

enum {
    AM_BEACON = 0x40,
};

/* The queue is implicit: it holds the frames from `sent` on whose time has come. */
typedef struct {
    uint32_t sent;
    ticks due; /* of the next frame to send */
    stream timing;
} sender;

typedef struct {
    const beacon_setup *setup;
    const uint16_t *ids;
    sender *senders;
} beacons;

static void schedule(const beacon_setup *setup, sender *node)
{
    node->due = node->sent == setup->count
                    ? TICKS_NEVER
                    : TICKS_PER_S + setup->period * node->sent +
                          (ticks)(stream_uniform(&node->timing) * (double)setup->jitter);
}

static ticks attend(void *state, uint32_t node, ticks now, tinyake_frame *outgoing, bool *sending)
{
    const beacons *all = state;
    sender *self = &all->senders[node];
    if (outgoing && self->due <= now) {
        *outgoing = (tinyake_frame){
            .source = all->ids[node],
            .destination = TINYAKE_BROADCAST,
            .type = AM_BEACON,
            .size = all->setup->payload,
        };
        tinyake_put_be16(outgoing->payload, (uint16_t)self->sent++);
        *sending = true;
        schedule(all->setup, self);
    }
    return self->due > now ? self->due : TICKS_NEVER;
}

traffic beacon_start(region *owner, const beacon_setup *setup, const run_record *record,
                     stream_origin streams)
{
    const id_list *nodes = &record->net.nodes;
    beacons *all = REGION_ARRAY(owner, beacons, 1);
    *all = (beacons){setup, nodes->ids, REGION_ARRAY(owner, sender, nodes->count)};

    for (uint32_t node = 0; node < nodes->count; node++) {
        sender *each = &all->senders[node];
        *each = (sender){.due = TICKS_NEVER, .timing = stream_open(streams, STREAM_TIMING, node)};
        if (id_list_find(&setup->senders, nodes->ids[node], NULL))
            schedule(setup, each);
    }
    return (traffic){.state = all, .attend = attend};
}
