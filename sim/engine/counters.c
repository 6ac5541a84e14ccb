/* Frames and bytes count once, however often the MAC repeats them. Its copies are counted apart. */
#include "sim/engine/counters.h"

#include "proto/fragment.h"

radio_counters counters_open(run_record *record, region *owner)
{
    return (radio_counters){record, REGION_ARRAY(owner, reception_counts, record->net.links.nodes)};
}

void counters_finish(const radio_counters *self, radio_states *states)
{
    for (uint32_t node = 0; node < self->record->net.nodes.count; node++) {
        node_record *each = &self->record->nodes[node];
        const reception_counts *counts = &self->received[self->record->net.links.rank_of[node]];
        each->frames_received = counts->frames_received;
        each->overheard_bytes = counts->overheard_bytes;
        each->radio = states_usage(states, node, self->record->end);
    }
}

static void add_first_copy(node_record *sender, const transmission *sent)
{
    const radio_frame *copy = &sent->mac.frame;
    const uint8_t type = tinyake_message_type(&sent->frame);
    if (mishaps_is_call(type) && copy->start < sender->first_call)
        sender->first_call = copy->start;
    if (sent->frame.destination == TINYAKE_BROADCAST && mishaps_is_call(type))
        sender->last_call = copy->start;
    sender->beacons_sent +=
        sent->frame.destination == TINYAKE_BROADCAST && tinyake_is_packet(&sent->frame);
    if (copy->start >= sender->boot) /* a frame that the radio already has outlives the power */
        sender->sending += copy->end - copy->start;
    if (counters_is_handshake(&sent->frame))
        sender->handshake_bytes_sent += copy->size;
    else
        sender->data_bytes_sent += copy->size;
    sender->frames_sent++;
    sender->fragments_sent += sent->frame.type == TINYAKE_FRAGMENT;
}

void counters_add_step(radio_counters *self, const transmission *sent, mac_event event)
{
    run_record *record = self->record;
    if (event == MAC_ACK_BEGINS)
        record->nodes[sent->mac.destination].acks_sent++;
    if (transmission_sender(sent) >= record->net.nodes.count) {
        record->attack_frames += event == MAC_FRAME_BEGINS && transmission_is_first_copy(sent);
        return;
    }

    node_record *sender = &record->nodes[transmission_sender(sent)];
    if (event == MAC_ACCESS_FAILED)
        sender->access_failures++;
    else if (event == MAC_FRAME_BEGINS && sent->mac.copy > 0)
        sender->train_copies++;
    else if (event == MAC_FRAME_BEGINS && sent->mac.retry > 0)
        sender->retries_sent++;
    else if (event == MAC_FRAME_BEGINS)
        add_first_copy(sender, sent);
}

uint64_t counters_frames_sent(const radio_counters *self, uint32_t radio)
{
    const run_record *record = self->record;
    return radio < record->net.nodes.count ? record->nodes[radio].frames_sent
                                           : record->attack_frames;
}
