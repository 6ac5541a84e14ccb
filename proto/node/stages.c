/* Does what the clock brings, and says when it will next bring something. */
#include "proto/node/stages.h"

#include "crypto/bytes.h"
#include "proto/node/guard.h"
#include "proto/node/probes.h"
#include "proto/node/receiving.h"
#include "proto/node/repair.h"
#include "proto/node/report.h"
#include "proto/node/room.h"
#include "proto/node/sending.h"
#include "proto/node/table.h"
#include "proto/node/view.h"

static void start_round(tinyake_node *node, tinyake_ms start)
{
    node->round_end = start + node->config->round_ms;
    node->call_due = start + tinyake_delay_draw(&node->round_generator, node->config->jitter_ms);
    node->call_owed = true;
    tinyake_guard_renew(node);
}

void tinyake_stage_start(tinyake_node *node, tinyake_ms start)
{
    node->phase = TINYAKE_ESTABLISHING;
    node->renewed = false;
    node->rounds_left = node->config->retransmissions;
    start_round(node, start);
}

void tinyake_node_add_rounds(tinyake_node *node, uint8_t rounds)
{
    for (; rounds > 0; rounds--) {
        node->rounds_left++;
        tinyake_probes_postpone(node, node->config->round_ms);
    }
}

static void run_rounds(tinyake_node *node)
{
    while (node->phase == TINYAKE_ESTABLISHING) {
        if (node->call_owed && tinyake_reached(node->now, node->call_due)) {
            node->call_owed = false;
            const bool is_first = node->rounds_left == node->config->retransmissions;
            tinyake_sending_broadcast_call(node, !is_first && tinyake_room_is_wanted(node));
        }
        if (!tinyake_reached(node->now, node->round_end))
            return;
        if (node->rounds_left == 0) {
            node->phase = TINYAKE_CLOSING;
            if (IS_TRACED(node))
                tinyake_report(node, TINYAKE_TRACE_ROUNDS_OVER, TINYAKE_BROADCAST);
        } else {
            node->rounds_left--;
            start_round(node, node->round_end);
        }
    }
}

/* Leaves only keys, Data and the running job, and once that has ended no secret. */
static void end_handshakes(tinyake_node *node)
{
    tinyake_receiving_close(node);
    tinyake_sending_clear(node, TINYAKE_TRACE_UNSENT_AT_END);
    tinyake_table_expire(node, 0, TINYAKE_TRACE_REMOVED_UNKEYED);
    if (node->job.kind != TINYAKE_JOB_NONE)
        return;

    tinyake_bytes_wipe(&node->party.secret, sizeof node->party.secret);
    if (tinyake_workspace_of(node))
        tinyake_table_forget_handshakes(node);
}

/* It runs again when the running job has ended. An open node only stops its broadcasts. */
static void close_establishment(tinyake_node *node)
{
    if (!tinyake_is_open(node))
        end_handshakes(node);
    if (node->job.kind != TINYAKE_JOB_NONE)
        return;

    node->phase = TINYAKE_USING;
    if (tinyake_is_open(node)) {
        tinyake_guard_renew(node);
        tinyake_repair_note_rounds_over(node);
    }
    tinyake_report(node, TINYAKE_TRACE_ESTABLISHMENT_OVER, TINYAKE_BROADCAST);
}

/* An open node keeps the secret of its last stage, and so all its keys. Deleting one would take its
 * nonce for that peer back to the first, and a replay could then bring an earlier key back. */
static void end_stage(tinyake_node *node)
{
    const bool renewing = node->stage < node->config->renewals;
    if (renewing || !tinyake_is_open(node)) {
        tinyake_table_age_keys(node, renewing);
        node->probing = false;
    }
    node->phase = TINYAKE_SETTLED;
    tinyake_report(node, TINYAKE_TRACE_STAGE_OVER, TINYAKE_BROADCAST);
    if (renewing) {
        node->stage++;
        tinyake_stage_start(node, tinyake_stage_end(node));
    }
}

/* Never for so long that the next stage would be lost. */
static bool waits_for_keys(const tinyake_node *node)
{
    const tinyake_config *config = node->config;
    return tinyake_is_open(node) && node->stage != config->renewals &&
           node->now - tinyake_stage_end(node) < config->round_ms / 2 + config->usage_ms / 2 &&
           tinyake_table_is_changing_keys(node);
}

void tinyake_node_advance(tinyake_node *node, tinyake_ms now)
{
    node->now = now;
    for (;;) {
        run_rounds(node);
        if (node->phase == TINYAKE_CLOSING)
            close_establishment(node);

        /* A job belongs to one stage. The next one keeps to its times, even if it starts late. */
        if (node->phase != TINYAKE_USING || node->job.kind != TINYAKE_JOB_NONE ||
            !tinyake_reached(now, tinyake_stage_end(node)) || waits_for_keys(node))
            break;
        end_stage(node);
    }
    if (tinyake_is_admitting(node)) {
        tinyake_table_expire(node, node->config->registration_timeout_ms,
                             TINYAKE_TRACE_REGISTRATION_TIMEOUT);
        tinyake_receiving_expire(node);
    }
}

bool tinyake_node_deadline(const tinyake_node *node, tinyake_ms *when)
{
    const tinyake_ms none = node->now - 1;
    *when = none;
    if (node->probing)
        tinyake_consider(node, when, node->probe_due);
    if (node->phase == TINYAKE_ESTABLISHING)
        tinyake_consider(node, when, node->call_owed ? node->call_due : node->round_end);
    else if (node->phase != TINYAKE_SETTLED)
        tinyake_consider(node, when, tinyake_stage_end(node));

    if (tinyake_is_admitting(node)) {
        tinyake_sending_consider(node, when);
        tinyake_receiving_consider(node, when);
        tinyake_table_consider(node, when);
        tinyake_repair_consider(node, when);
    }
    return *when != none;
}
