/* Removes neighbors and keys whose time is up. */
#include "proto/node/table.h"

#include "crypto/bytes.h"
#include "proto/node/probes.h"
#include "proto/node/report.h"
#include "proto/node/view.h"

void tinyake_table_unregister(tinyake_node *node, tinyake_neighbor *entry)
{
    const tinyake_workspace *space = tinyake_workspace_of(node);
    if (space) {
        const tinyake_neighbor *last =
            tinyake_neighbors_at(&node->neighbors, tinyake_neighbors_total(&node->neighbors) - 1);
        const tinyake_neighbor *vacated = tinyake_neighbor_has_key(entry) ? entry : last;
        tinyake_bytes_copy(tinyake_peer_state(node, entry), tinyake_peer_state(node, vacated),
                           space->state_size);
        tinyake_bytes_wipe(tinyake_peer_state(node, vacated), space->state_size);
    }
    tinyake_neighbors_unregister(&node->neighbors, entry);
}

/* The peer of the running job is spared: its key may be a moment away. */
static bool is_on_probation(const tinyake_node *node, const tinyake_neighbor *entry)
{
    return entry->registered && !entry->key.held &&
           !(node->job.kind > TINYAKE_JOB_RENEW && node->job.draft.peer.id == entry->id);
}

void tinyake_table_expire(tinyake_node *node, tinyake_ms timeout, tinyake_trace_kind reason)
{
    if (timeout == TINYAKE_NEVER)
        return;
    for (size_t i = tinyake_neighbors_total(&node->neighbors); i-- > 0;) {
        tinyake_neighbor *entry = tinyake_neighbors_at(&node->neighbors, i);
        if (is_on_probation(node, entry) && node->now - entry->time >= timeout) {
            if (IS_FOLLOWED)
                tinyake_report(node, reason, entry->id);
            tinyake_table_unregister(node, entry);
        }
    }
}

void tinyake_table_consider(const tinyake_node *node, tinyake_ms *earliest)
{
    const tinyake_ms timeout = node->config->registration_timeout_ms;
    for (size_t i = 0; timeout != TINYAKE_NEVER && i < tinyake_neighbors_total(&node->neighbors);
         i++) {
        const tinyake_neighbor *entry = tinyake_neighbors_at(&node->neighbors, i);
        if (is_on_probation(node, entry))
            tinyake_consider(node, earliest, entry->time + timeout);
    }
}

void tinyake_table_forget_handshakes(tinyake_node *node)
{
    const tinyake_workspace *space = tinyake_workspace_of(node);
    if (space)
        tinyake_bytes_wipe(space->peer_states, node->neighbors.count * space->state_size);
}

bool tinyake_table_is_changing_keys(const tinyake_node *node)
{
    for (size_t i = 0; i < tinyake_neighbors_total(&node->neighbors); i++) {
        const tinyake_neighbor *entry = tinyake_neighbors_at(&node->neighbors, i);
        if (entry->old_key.held && tinyake_probes_are_quick(entry))
            return true;
    }
    return false;
}

void tinyake_table_age_keys(tinyake_node *node, bool renewing)
{
    for (size_t i = tinyake_neighbors_total(&node->neighbors); i-- > 0;) {
        tinyake_neighbor *entry = tinyake_neighbors_at(&node->neighbors, i);
        tinyake_key *key = &entry->key;

        /* An open node may have made the key a moment ago. */
        const bool is_on_trial = tinyake_is_open(node) && tinyake_probes_are_quick(entry);
        if (key->held && !key->confirmed && node->config->usage_ms > 0 && !is_on_trial) {
            tinyake_bytes_wipe(key, sizeof *key);
            tinyake_report(node, TINYAKE_TRACE_KEY_DELETED, entry->id);
        }
        if (renewing)
            entry->old_key = *key;
        if (tinyake_is_open(node)) {
            entry->used = false;
            entry->recalls = 0;
            entry->quiet = true;
        }
        tinyake_bytes_wipe(renewing ? key : &entry->old_key, sizeof *key);
        tinyake_neighbors_unregister(&node->neighbors, entry); /* its state is wiped already */
    }
}
