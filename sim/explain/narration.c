/* The wording of a trace's header and events. docs/guides/explain.md quotes it. */
#include "sim/explain/narration.h"

#include <inttypes.h>

#include "sim/scenario/caption.h"
#include "sim/schemes/registry.h"

const char *narration_point(arena *owner, const replay *run)
{
    const sweep *swept = &run->study.swept;
    const char *text = NULL;
    for (const sweep_axis *axis = swept->axes; axis < swept->axes + swept->count; axis++) {
        sweep_room room;
        text = ARENA_FORMAT(
            owner, "%s%s%s = %s", text ? text : "", text ? ", " : "", axis->spec->name,
            caption_step(owner, axis, sweep_step_at(swept, axis, run->id.point, &room)));
    }
    return text;
}

const char *narration_distance(arena *owner, const replay *run)
{
    const position *places = run->record.net.positions;
    if (!places)
        return NULL;
    const position a = places[run->trace.nodes[0]], b = places[run->trace.nodes[1]];
    return ARENA_FORMAT(owner, "%.1f m", position_distance_m(a, b));
}

static const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

static const char *missing_link(arena *owner, const network_setup *net)
{
    if (net->by_range)
        return ARENA_FORMAT(owner, "no link: beyond the range of %g m", net->range_m);
    if (net->measured.trace)
        return ARENA_FORMAT(owner, "no link: never measured on channel %u", net->measured.channel);
    return net->gains ? "no link: not in the gain file, or below radio.cutoff"
                      : ARENA_FORMAT(owner, "no link: below the cutoff of %g dBm", net->cutoff_dbm);
}

static const char *measured_strength(arena *owner, const replay *run, const radio_link *link)
{
    const radio_links *links = &run->record.net.links;
    const link_measurement first = links_at(links, link, 0),
                           last = links_at(links, link, run->record.end);
    const char *text =
        first.since > 0 ? ARENA_FORMAT(owner, "not measured until %.0f s", ticks_to_s(first.since))
                        : ARENA_FORMAT(owner, "delivery ratio %.3g", first.prr);
    if (first.has_rssi)
        text = ARENA_FORMAT(owner, "%s at %.1f dBm", text, linear_to_db(first.power_mw));
    return last.prr == first.prr ? text
                                 : ARENA_FORMAT(owner, "%s, and %.3g from %.0f s on", text,
                                                last.prr, ticks_to_s(last.since));
}

const char *narration_link(arena *owner, const replay *run, uint32_t side)
{
    const network_setup *net = &run->setup.network;
    const radio_link *link = trace_link(&run->trace, side);
    if (!link)
        return missing_link(owner, net);

    const uint64_t sent = run->record.nodes[run->trace.nodes[side]].frames_sent;
    const char *strength =
        net->by_range ? "in range"
        : net->measured.trace
            ? measured_strength(owner, run, link)
            : ARENA_FORMAT(owner, "gain %.1f dB", linear_to_db(link->power_mw) - net->tx_power_dbm);
    return ARENA_FORMAT(owner, "%s; %u decoded %" PRIu32 " of the %" PRIu64 " frame%s that %u sent",
                        strength, run->trace.ids[1 - side],
                        run->record.link_received[link - run->record.net.links.all], sent,
                        plural(sent), run->trace.ids[side]);
}

const char *narration_neighbors(arena *owner, const replay *run)
{
    const bool there = trace_link(&run->trace, 0), back = trace_link(&run->trace, 1);
    if (!there || !back)
        return there || back ? "no: they have a link in one direction only"
                             : "no: they have no link at all";
    if (run->setup.network.measured.trace)
        return ARENA_FORMAT(owner, "%s the %g that neighbor_prr asks for, when the run begins",
                            run->score.neighbors ? "yes: both links deliver"
                                                 : "no: not both links deliver",
                            run->setup.neighbor_prr);
    if (run->setup.neighbor_mw <= 0)
        return "yes";
    const double needed_db = linear_to_db(run->setup.neighbor_mw) - run->setup.network.tx_power_dbm;
    return ARENA_FORMAT(owner, "%s the %.1f dB that neighbor_prr asks for",
                        run->score.neighbors ? "yes: both gains reach" : "no: not both gains reach",
                        needed_db);
}

const char *narration_scoring(arena *owner, const replay *run)
{
    return ARENA_FORMAT(owner, "at %.3f s, when no node had any establishment left",
                        ticks_to_s(run->record.scored));
}

/* "3 frames, 1 of them waiting" */
static const char *queue_content(arena *owner, const trace_event *event)
{
    const char *frames = ARENA_FORMAT(owner, "%u frame%s", event->frames, plural(event->frames));
    return event->waiting == 0
               ? frames
               : ARENA_FORMAT(owner, "%s, %u of them waiting", frames, event->waiting);
}

static const char *place_in_queue(arena *owner, const trace_event *event)
{
    return event->frames == 0 ? "first in line"
                              : ARENA_FORMAT(owner, "behind %s", queue_content(owner, event));
}

/* Nothing for no time at all. */
static const char *duration(arena *owner, const char *before, ticks took, const char *after)
{
    return took == 0 ? "" : ARENA_FORMAT(owner, "%s%.3f s%s", before, ticks_to_s(took), after);
}

const char *narration_culprit(arena *owner, const trace_event *event)
{
    return event->culprit == TRACE_ATTACKER ? "an attacker"
                                            : ARENA_FORMAT(owner, "%u", event->culprit);
}

const char *narration_frame(arena *owner, const replay *run, const trace_event *event)
{
    const trace_frame frame = event->frame;
    const uint16_t peer = run->trace.ids[1 - event->side];
    const bool is_own = trace_sender(event) == event->side;
    const char *name = frame.type != TINYAKE_DATA
                           ? scheme_message_name(run->setup.motes.scheme.descriptor, frame.type)
                       : frame.is_probe ? "probe"
                       : frame.is_knock ? "knock"
                                        : "answer";
    const char *part = frame.fragment > 0 ? ARENA_FORMAT(owner, "fragment %u of %u of ",
                                                         frame.fragment, frame.fragments)
                                          : "";
    if (frame.forged)
        return ARENA_FORMAT(owner, "%san attacker's %s in %u's name", part, name, peer);
    return is_own && frame.is_broadcast
               ? ARENA_FORMAT(owner, "%s%s", part, name)
               : ARENA_FORMAT(owner, "%s%s %s %u", part, name, is_own ? "to" : "from", peer);
}

static const char *change_in_node(arena *owner, const trace_event *event, uint16_t peer)
{
    switch (event->kind) {
    case TRACE_BOOTED:
        return "boots";
    case TRACE_POWERED_OFF:
        return "loses power, and all its keys";
    case TRACE_STAGE_BEGUN:
        return ARENA_FORMAT(owner, "begins stage %u", event->stage + 1);
    case TRACE_USAGE_OVER:
        return "ends its last usage phase";
    case TRACE_KEYED:
        return ARENA_FORMAT(owner, "stores a key for %u", peer);
    case TRACE_CONFIRMED:
        return ARENA_FORMAT(owner, "has confirmed its key for %u", peer);
    case TRACE_KEY_DELETED:
        return ARENA_FORMAT(owner, "deletes its key for %u: never confirmed", peer);
    case TRACE_DISPLACED:
        return ARENA_FORMAT(owner, "evicts %u from its full table, to make room for %u", peer,
                            event->culprit);
    case TRACE_REGISTRATION_TIMEOUT:
        return ARENA_FORMAT(owner, "removes %u from its table: registration timeout", peer);
    case TRACE_REMOVED_UNKEYED:
        return ARENA_FORMAT(owner, "removes %u from its table: establishment over, and no key",
                            peer);
    case TRACE_GAVE_WAY:
        return ARENA_FORMAT(owner, "gives up its keys for %u, to make room in its full table",
                            peer);
    case TRACE_REPAIRING:
        return event->frame.is_broadcast
                   ? "lacks or doubts links, and will call all its neighbors"
                   : ARENA_FORMAT(owner, "doubts its link with %u, and will call it", peer);
    case TRACE_OLD_KEY_WIPED:
        return ARENA_FORMAT(owner, "wipes its old key for %u", peer);
    case TRACE_LINK_WORKS:
        return ARENA_FORMAT(owner, "now has a working link with %u", peer);
    case TRACE_LINK_DIED:
        return ARENA_FORMAT(owner, "no longer has a working link with %u", peer);
    default:
        return "ends establishment";
    }
}

static bool admits_always(const replay *run)
{
    return run->setup.motes.config.admit == TINYAKE_ADMIT_ALWAYS;
}

static const char *job_done(arena *owner, const replay *run, const trace_event *event,
                            const char *frame)
{
    const char *took = duration(owner, ", in ", event->took, "");
    if (event->frame.type == TINYAKE_DATA)
        return ARENA_FORMAT(owner, "accepts %s", frame);
    if (event->frame.type >= TINYAKE_HELLO) /* not every such message has something to verify */
        return ARENA_FORMAT(owner, "has accepted %s%s%s", frame,
                            event->replies ? " and made its answer" : "", took);
    if (event->frame.type == TINYAKE_NEW1 && event->keyed) /* then there is nothing to verify */
        return ARENA_FORMAT(owner, "has made a key from %s%s", frame, took);
    return ARENA_FORMAT(owner, "has verified %s%s%s%s", frame,
                        event->replies ? " and made its reply" : "", took,
                        event->frame.type != TINYAKE_NEW2 || event->keyed ? ""
                        : admits_always(run)                              ? "; it gives no new key"
                                             : "; it was made for another nonce, and gives no key");
}

static const char *progress(arena *owner, const replay *run, const trace_event *event,
                            const char *frame, uint16_t peer)
{
    switch (event->kind) {
    case TRACE_SENT:
        return ARENA_FORMAT(owner, "sends %s", frame);
    case TRACE_RETRIED:
        return ARENA_FORMAT(owner, "retries %s: try %u", frame, event->tries);
    case TRACE_ACKNOWLEDGED:
        return ARENA_FORMAT(
            owner, "has %s acknowledged%s", frame,
            event->copies > 1 ? ARENA_FORMAT(owner, ", after %u copies", event->copies) : "");
    case TRACE_UNACKNOWLEDGED:
        return ARENA_FORMAT(owner, "gives up %s: no acknowledgment in %u %s", frame, event->tries,
                            event->tries == 1 ? "try" : "tries");
    case TRACE_REPEAT_DROPPED:
        return ARENA_FORMAT(owner, "has %s already, and only acknowledges it", frame);
    case TRACE_RECEIVED:
        return ARENA_FORMAT(owner, "receives %s", frame);
    case TRACE_QUEUED:
        return ARENA_FORMAT(owner, "queues %s, %s", frame, place_in_queue(owner, event));
    case TRACE_WAITING:
        return ARENA_FORMAT(owner, "queues %s, %s; it waits for %u's New1", frame,
                            place_in_queue(owner, event), peer);
    case TRACE_JOB_BEGUN:
        return ARENA_FORMAT(owner, "begins the job on %s%s", frame,
                            duration(owner, ", after ", event->took, " in the queue"));
    case TRACE_VERIFIED:
        return job_done(owner, run, event, frame);
    case TRACE_CHALLENGED:
        if (admits_always(run))
            return ARENA_FORMAT(owner,
                                "answers %s with a New1, which %u signs only if it lacks their key",
                                frame, peer);
        return ARENA_FORMAT(owner,
                            "finds a new nonce in %s, and will send a New1 to have its own "
                            "next one signed",
                            frame);
    default:
        return event->frame.type != TINYAKE_NEW2
                   ? ARENA_FORMAT(owner, "knows %s already, and will send its stored reply again",
                                  frame)
                   : ARENA_FORMAT(owner,
                                  "knows the sender's nonce in %s already, and will send its "
                                  "stored reply again",
                                  frame);
    }
}

static const char *interferer(arena *owner, const trace_event *event, double signal_mw)
{
    const double louder_db = linear_to_db(event->level_mw / signal_mw);
    return ARENA_FORMAT(owner, "a frame from %s (%.1f dB %s)", narration_culprit(owner, event),
                        fabs(louder_db), louder_db < 0 ? "weaker" : "stronger");
}

/* Of a frame or an acknowledgment that the event's side has missed. */
static const char *cause_on_air(arena *owner, const replay *run, const trace_event *event,
                                trace_kind cause)
{
    const radio_link *link = trace_link(&run->trace, 1 - event->side);
    const link_measurement state =
        link ? links_at(&run->record.net.links, link, event->time) : (link_measurement){0};
    switch (cause) {
    case TRACE_NO_LINK:
        return "no link";
    case TRACE_NOT_BOOTED:
        return "not yet booted";
    case TRACE_SWITCHED_OFF:
        return "switched off";
    case TRACE_ASLEEP:
        return ARENA_FORMAT(owner, "asleep, as none of the %u copies began while it was listening",
                            event->copies);
    case TRACE_TOO_WEAK:
        return ARENA_FORMAT(owner, "below the sensitivity (signal %.1f dBm, sensitivity %g dBm)",
                            linear_to_db(state.power_mw), run->setup.model->sensitivity_dbm);
    case TRACE_JAMMED:
        return "jamming";
    case TRACE_DEAD_LINK:
        return state.since > event->time ? "no link yet" : "dead link (it delivers 0)";
    case TRACE_RANDOM_LOSS:
        return isnan(state.prr)
                   ? "random loss"
                   : ARENA_FORMAT(owner, "random loss (the link delivers %.3g)", state.prr);
    case TRACE_NOISE:
        return ARENA_FORMAT(owner, "noise (signal %.1f dBm, noise %.1f dBm)",
                            linear_to_db(state.power_mw), linear_to_db(event->level_mw));
    case TRACE_COLLISION:
        return ARENA_FORMAT(
            owner, "collision with %s%s", interferer(owner, event, state.power_mw),
            event->frames > 1 ? ARENA_FORMAT(owner, " and %u more", event->frames - 1) : "");
    case TRACE_RADIO_SENDING:
        return "radio busy sending";
    default:
        return ARENA_FORMAT(owner, "radio locked on %s", interferer(owner, event, state.power_mw));
    }
}

static const char *cause_in_node(arena *owner, const replay *run, const trace_event *event)
{
    static const char *const causes[TRACE_KIND_COUNT] = {
        [TRACE_SEND_QUEUE_FULL] = "send queue full",
        [TRACE_UNSENT_AT_END] = "establishment over before it was sent",
        [TRACE_UNSENT_TO_REMOVED] = "removed from the table before it was sent",
        [TRACE_UNSENT_AT_POWER_OFF] = "power off with the frame unsent",
        [TRACE_QUEUED_AT_POWER_OFF] = "power off",
        [TRACE_SUPERSEDED] = "the handshake has moved on before it was sent",
        [TRACE_OUT_OF_TURN] = "it is not what this node waits for",
        [TRACE_REASSEMBLY_TIMEOUT] = "reassembly timeout, with a fragment missing",
        [TRACE_INCOMPLETE_EVICTED] = "a fragment is missing, and the full queue needs the room",
        [TRACE_INCOMPLETE_AT_END] = "establishment over, with a fragment missing",
        [TRACE_OVERLAPPED] = "another fragment overlaps those that it has",
        [TRACE_THROTTLED] = "throttled, as the allowance for such frames is spent",
        [TRACE_NO_KEY] = "it has no key",
        [TRACE_TOO_LATE] = "establishment over",
        [TRACE_COPY] = "redundant, as a copy is still queued",
        [TRACE_ALREADY_KEYED] = "it has a key already",
        [TRACE_PENDING_TIMEOUT] = "pending timeout, after waiting in vain for its New1",
        [TRACE_WAITING_AT_END] = "establishment over, after waiting in vain for its New1",
        [TRACE_QUEUED_AT_END] = "establishment over before its turn on the CPU",
    };
    const uint16_t entries = run->setup.motes.config.neighbors;
    switch (event->kind) {
    case TRACE_QUEUE_FULL:
        return ARENA_FORMAT(owner, "queue full (%s)", queue_content(owner, event));
    case TRACE_EVICTED:
        return ARENA_FORMAT(owner, "evicted from the full queue by a New1 from %s",
                            narration_culprit(owner, event));
    case TRACE_TABLE_FULL:
        return ARENA_FORMAT(owner, "table full (%u neighbor%s)", entries, plural(entries));
    default:
        return causes[event->kind];
    }
}

const char *narration_event(arena *owner, const replay *run, const trace_event *event)
{
    const uint16_t peer = run->trace.ids[1 - event->side];
    if (event->kind < TRACE_SENT)
        return change_in_node(owner, event, peer);

    const char *frame = narration_frame(owner, run, event);
    if (event->kind == TRACE_ACK_LOST)
        return ARENA_FORMAT(owner, "misses the acknowledgment of %s: %s", frame,
                            cause_on_air(owner, run, event, event->cause));
    if (!trace_is_failure(event->kind))
        return progress(owner, run, event, frame, peer);
    if (event->kind == TRACE_CHANNEL_BUSY)
        return ARENA_FORMAT(owner, "gives up %s: channel busy", frame);
    if (event->kind == TRACE_REJECTED)
        return ARENA_FORMAT(owner, "rejects %s: %s", frame,
                            event->frame.type == TINYAKE_DATA
                                ? "wrong key, or a counter that it has seen"
                                : "it does not verify");
    if (event->kind >= TRACE_NO_LINK && event->kind < TRACE_TOO_LATE)
        return ARENA_FORMAT(owner, "misses %s: %s", frame,
                            cause_on_air(owner, run, event, event->kind));
    return ARENA_FORMAT(owner, "drops %s: %s", frame, cause_in_node(owner, run, event));
}
