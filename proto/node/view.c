/* Shows a node to its exchange. */
#include "proto/node/view.h"

#include "proto/fragment.h"

tinyake_ms tinyake_rounds(const tinyake_node *node, int doublings)
{
    const tinyake_ms longest = TINYAKE_SPAN_MAX / 4;
    tinyake_ms length = node->config->round_ms;
    for (; doublings < 0; doublings++)
        length /= 2;
    for (; doublings > 0 && length < longest; doublings--)
        length *= 2;
    return length < longest ? length : longest;
}

tinyake_ms tinyake_back_off(tinyake_node *node, int doublings)
{
    const tinyake_ms least = tinyake_rounds(node, doublings);
    return least + tinyake_delay_draw(&node->probe_generator, least);
}

void tinyake_consider(const tinyake_node *node, tinyake_ms *earliest, tinyake_ms when)
{
    if (!tinyake_reached(node->now, when) && when - node->now < *earliest - node->now)
        *earliest = when;
}

void tinyake_view_pair(tinyake_pair *out, const tinyake_node *node, const tinyake_neighbor *entry)
{
    *out = (tinyake_pair){tinyake_config_scheme(node->config), &node->party, entry,
                          tinyake_peer_state(node, entry)};
}

void tinyake_view_message(tinyake_message *out, const tinyake_node *node,
                          const tinyake_frame *frame)
{
    const uint8_t round = (uint8_t)(node->config->retransmissions - node->rounds_left);
    *out = (tinyake_message){frame, frame->payload, frame->size, frame->type, round};
    tinyake_fragment part;
    if (tinyake_is_fragment(frame) && tinyake_fragment_decode(&part, frame)) {
        out->bytes = node->workspace->incoming;
        out->size = part.message_size;
        out->type = part.type;
    }
}
