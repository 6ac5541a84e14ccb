/* The host's calls, other than those for time and for jobs.
 *
 * The node's parts lie in proto/node/. Each calls only those below it in this list:
 *
 *     jobs
 *     stages, handshake
 *     data
 *     repair
 *     receiving, sending, guard
 *     room
 *     table
 *     probes, doubt
 *     reassembly
 *     report
 *     view, workspace */
#include "proto/node/data.h"
#include "proto/node/receiving.h"
#include "proto/node/repair.h"
#include "proto/node/report.h"
#include "proto/node/sending.h"
#include "proto/node/stages.h"
#include "proto/node/view.h"

void tinyake_node_boot(tinyake_node *node, const tinyake_config *config, const tinyake_host *host,
                       tinyake_ms now)
{
    *node = (tinyake_node){
        .config = config,
        .exchange = tinyake_exchange_of(tinyake_config_scheme(config)),
        .notify = host->notify,
        .deliver = host->deliver,
        .trace = host->trace,
        .conclude = host->conclude,
        .context = host->context,
        .party = {.identity = host->identity,
                  .roster = host->roster,
                  .crypto = host->crypto,
                  .random = host->random,
                  .options = host->options,
                  .material = host->material},
        .neighbors = {.entries = host->neighbors, .capacity = config->neighbors},
        .sending = {.entries = host->send_slots, .capacity = config->queue},
        .round_generator = host->round_seed,
        .reply_generator = host->reply_seed,
        .probe_generator = host->round_seed ^ ~host->reply_seed,
        .keeps_used_links = !host->keeps_links_itself,
        .repair.invited = TINYAKE_BROADCAST,
    };
    if (TINYAKE_HAS_WORKSPACE)
        node->workspace = tinyake_workspace_open(host->workspace, node);
    tinyake_queue_init(&node->receiving, host->receive_slots, config->queue);
    tinyake_stage_start(node, now);
    if (!config->scheme->agrees) {
        tinyake_party_renew(&node->party, config->scheme);
        node->renewed = true;
    }
    tinyake_node_advance(node, now);
}

void tinyake_node_stop(tinyake_node *node)
{
    while (node->receiving.oldest) {
        tinyake_report_received(node, TINYAKE_TRACE_QUEUED_AT_STOP, &node->receiving.oldest->frame);
        node->job.slot = NULL;
        tinyake_receiving_remove(node, node->receiving.oldest);
    }
    tinyake_sending_clear(node, TINYAKE_TRACE_UNSENT_AT_STOP);
}

tinyake_status tinyake_node_receive(tinyake_node *node, tinyake_ms now, const tinyake_frame *frame)
{
    tinyake_node_advance(node, now);
    return tinyake_receiving_admit(node, frame);
}

tinyake_status tinyake_node_send(tinyake_node *node, tinyake_ms now, uint16_t peer,
                                 const uint8_t *data, size_t size)
{
    tinyake_node_advance(node, now);
    return tinyake_data_offer(node, peer, data, size);
}

bool tinyake_node_take_frame(tinyake_node *node, tinyake_ms now, tinyake_frame *frame)
{
    tinyake_node_advance(node, now);
    return (node->renewed && tinyake_sending_take(node, frame)) || tinyake_data_take(node, frame);
}

/* An open node may be waiting for room in its send queue. */
bool tinyake_node_is_at_rest(const tinyake_node *node)
{
    return !tinyake_repair_is_due(node) && !tinyake_sending_is_due(node) &&
           tinyake_data_is_at_rest(node);
}

const uint8_t *tinyake_node_key(const tinyake_node *node, uint16_t peer)
{
    const tinyake_neighbor *neighbor = tinyake_neighbors_find(&node->neighbors, peer);
    return neighbor && neighbor->key.held ? neighbor->key.bytes : NULL;
}

bool tinyake_node_is_confirmed(const tinyake_node *node, uint16_t peer)
{
    const tinyake_neighbor *neighbor = tinyake_neighbors_find(&node->neighbors, peer);
    return neighbor && neighbor->key.confirmed;
}

bool tinyake_node_job_message(const tinyake_node *node, tinyake_message *out)
{
    if (node->job.kind == TINYAKE_JOB_HANDSHAKE)
        tinyake_view_message(out, node, &node->job.slot->frame);
    return node->job.kind == TINYAKE_JOB_HANDSHAKE;
}

const void *tinyake_node_peer_state(const tinyake_node *node, const tinyake_neighbor *entry)
{
    if (entry != &node->job.draft.peer)
        return tinyake_peer_state(node, entry);
    const bool is_verified = node->job.kind == TINYAKE_JOB_HANDSHAKE && node->job.verified;
    return is_verified && tinyake_workspace_of(node) ? node->workspace->job_state : NULL;
}
