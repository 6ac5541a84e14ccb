/* Reception on a disk, for reasoning by hand: no collisions, carrier sense or half-duplex. */
#include "radio-models/states.h"

typedef struct {
    ticks jammed_until;
    stream reception;
} disk_node;

typedef struct {
    const radio_links *links;
    double loss;
    const radio_trace *trace;
    radio_states *sleepers;
    disk_node *nodes;
} disk_air;

static double power_for_prr_mw(const radio_model *model, const radio_noise *noise,
                               uint32_t frame_size, double prr)
{
    (void)model, (void)noise, (void)frame_size, (void)prr;
    return 0; /* being in range is all that makes a neighbor */
}

static void *open_air(const radio_setup *setup, radio_states *sleepers)
{
    disk_air *air = REGION_ARRAY(setup->memory, disk_air, 1);
    *air = (disk_air){setup->links, setup->loss, setup->trace, sleepers,
                      REGION_ARRAY(setup->memory, disk_node, setup->links->nodes)};
    for (uint32_t node = 0; node < setup->links->nodes; node++)
        air->nodes[node] = (disk_node){0, stream_open(setup->streams, STREAM_RECEPTION, node)};
    return air;
}

static void turn_to_send(void *state, const radio_frame *frame, ticks now)
{
    disk_air *air = state;
    const radio_links *links = air->links;
    (void)now;
    if (!frame->jams)
        return;
    for (uint32_t i = links->first[frame->sender]; i < links->first[frame->sender + 1]; i++) {
        disk_node *victim = &air->nodes[links_receiver(links, i)];
        if (victim->jammed_until < frame->end)
            victim->jammed_until = frame->end;
    }
}

/* Whether the node has been awake from the frame's start until this time. */
static bool listens(disk_air *air, uint32_t node, const radio_frame *frame, ticks time)
{
    return !air->sleepers || states_awake_since(air->sleepers, node, time) <= frame->start;
}

static uint32_t start_frame(uint32_t *taken_up, void *state, const radio_frame *frame)
{
    disk_air *air = state;
    const radio_links *links = air->links;
    uint32_t count = 0;
    for (uint32_t i = links->first[frame->sender]; i < links->first[frame->sender + 1]; i++) {
        taken_up[count] = i;
        count += listens(air, links_receiver(links, i), frame, frame->start);
    }
    return count;
}

static bool decodes(disk_air *air, uint32_t node, const radio_frame *frame)
{
    disk_node *receiver = &air->nodes[node];
    const bool jammed = receiver->jammed_until > frame->start;
    if (!jammed && stream_uniform(&receiver->reception) > air->loss)
        return true;
    if (radio_is_traced(air->trace, node))
        air->trace->report(
            air->trace->context,
            &(radio_loss){frame->sender, node, frame->end,
                          .reason = jammed ? RADIO_LOST_TO_JAMMING : RADIO_LOST_AT_RANDOM});
    return false;
}

static uint32_t end_frame(uint32_t *decoded, void *state, const radio_frame *frame)
{
    disk_air *air = state;
    const radio_links *links = air->links;
    uint32_t count = 0;
    for (uint32_t i = links->first[frame->sender]; i < links->first[frame->sender + 1]; i++) {
        const uint32_t node = links_receiver(links, i);
        if (listens(air, node, frame, frame->end - 1) && decodes(air, node, frame))
            decoded[count++] = i;
    }
    return count;
}

const radio_reception radio_reception_disk = {
    .power_for_prr_mw = power_for_prr_mw,
    .open = open_air,
    .turn_to_send = turn_to_send,
    .start_frame = start_frame,
    .end_frame = end_frame,
};
