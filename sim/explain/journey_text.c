/* The wording of "explain --node". docs/guides/explain.md quotes it. */
#include "sim/explain/journey_text.h"

#include <inttypes.h>

#include "sim/score/diagnosis.h"

enum {
    ENDS_MAX = 8,
    SPELLS_MAX = 6,
    PATH_MAX_HOPS = 20,
};

#define DAY_S 86400.0

static unsigned id_of(const replay *run, uint32_t node)
{
    return run->record.net.nodes.ids[node];
}

static const char *moment(arena *owner, ticks time)
{
    const double time_s = ticks_to_s(time);
    return time_s < DAY_S ? ARENA_FORMAT(owner, "%.1f s", time_s)
                          : ARENA_FORMAT(owner, "%.3f d", time_s / DAY_S);
}

const char *journey_tell_counts(arena *owner, const replay *run, const journey *story)
{
    const reading_totals *totals = ledger_of_node(run->record.readings, story->node);
    const uint64_t delivered = totals->fates[FATE_DELIVERED];
    if (!run->record.nodes[story->node].is_sender)
        return "none: it is not one of traffic.senders, and only relays";
    if (totals->made == 0)
        return "none: it was off whenever one was due, or the run ended first";
    return ARENA_FORMAT(
        owner, "%" PRIu64 " made, %" PRIu64 " delivered (%s)", totals->made, delivered,
        delivered == 0 ? "0%" : cause_percent(owner, (double)delivered / (double)totals->made));
}

const char *journey_tell_delivery(arena *owner, const replay *run, const journey *story)
{
    const reading_totals *totals = ledger_of_node(run->record.readings, story->node);
    const double delivered = (double)totals->fates[FATE_DELIVERED];
    if (delivered == 0)
        return NULL;
    return ARENA_FORMAT(owner, "%.1f hops and %.3f s on average; the slowest took %.3f s",
                        (double)totals->hops / delivered, story->latency_sum_s / delivered,
                        story->latency_max_s);
}

static const char *tell_bad_link(arena *owner, const replay *run, const journey *story,
                                 obstacle cause)
{
    const radio_links *links = &run->record.net.links;
    const radio_link *link = links_find(links, cause.node, cause.peer);
    const unsigned node = id_of(run, cause.node), peer = id_of(run, cause.peer);
    if (!link)
        return ARENA_FORMAT(owner, "node %u heard beacons of node %u, but has no link to it", node,
                            peer);
    const link_tries counts = story->links[link - links->all];
    return ARENA_FORMAT(owner,
                        "the link from %u to %u was bad: %" PRIu64 " of its %" PRIu64
                        " tries in the run were acknowledged",
                        node, peer, counts.acknowledged, counts.tries);
}

/* Null if there is none. */
static const char *tell_obstacle(arena *owner, const replay *run, const journey *story,
                                 obstacle cause)
{
    const unsigned node = id_of(run, cause.node);
    switch (cause.kind) {
    case OBSTACLE_NO_NEIGHBOR:
        return ARENA_FORMAT(owner, "node %u had no neighbor", node);
    case OBSTACLE_ISLAND:
        return ARENA_FORMAT(owner, "no chain of neighbors led from node %u to a sink", node);
    case OBSTACLE_OFF:
        return ARENA_FORMAT(owner, "node %u was off", node);
    case OBSTACLE_EMPTY_BATTERY:
        return ARENA_FORMAT(owner, "the battery of node %u ran out at %s", node,
                            moment(owner, run->record.nodes[cause.node].died));
    case OBSTACLE_NO_KEY:
        return ARENA_FORMAT(owner, "nodes %u and %u had no working key", node,
                            id_of(run, cause.peer));
    case OBSTACLE_ATTACK:
        return ARENA_FORMAT(owner, "an attacker was on the air at node %u", node);
    case OBSTACLE_BAD_LINK:
        return tell_bad_link(owner, run, story, cause);
    case OBSTACLE_NOT_FOUND:
        return "a path to a sink existed, but too few beacons had come over it to build a route";
    default:
        return NULL;
    }
}

static const char *tell_cause(arena *owner, const replay *run, const journey *story,
                              const journey_end *end)
{
    static const char *const by_itself[FATE_COUNT] = {
        [FATE_UNOPENED] = "its receive queue was full, or its key or power went just then",
        [FATE_QUEUE_FULL] = "readings came faster than it could pass them on",
        [FATE_LOOPED] = "the nodes' parents formed a circle for a while",
    };
    const char *told = tell_obstacle(owner, run, story, end->cause);
    const bool is_of_path = end->fate >= FATE_QUEUE_FULL && end->fate != FATE_DIED &&
                            end->cause.kind >= OBSTACLE_OFF && end->cause.kind <= OBSTACLE_NO_KEY;
    if (is_of_path)
        return ARENA_FORMAT(owner, "%s, and no other path to a sink worked", told);
    return told ? told : by_itself[end->fate];
}

static void write_end(FILE *out, arena *owner, const replay *run, const journey *story,
                      const journey_end *end)
{
    static const char *const fates[FATE_COUNT][2] = {
        [FATE_UNOPENED] = {"lost at", ", which acknowledged but never opened them"},
        [FATE_TRIES] = {"lost at", ", which used up its tries"},
        [FATE_QUEUE_FULL] = {"lost at", ", whose queue was full"},
        [FATE_NO_ROUTE] = {"lost at", ", which had no route"},
        [FATE_LOOPED] = {"lost at", ", after going round a loop"},
        [FATE_DIED] = {"lost at", ", which held them when its power went"},
        [FATE_UNDER_WAY] = {"still at", " when the run ended"},
        [FATE_DELIVERED] = {"delivered to", ""},
    };
    const char *first = moment(owner, end->first_made), *cause = tell_cause(owner, run, story, end);
    fprintf(out, "%10" PRIu64 "  %s node %u%s; made %s\n", end->count, fates[end->fate][0],
            id_of(run, end->at), fates[end->fate][1],
            end->count == 1
                ? ARENA_FORMAT(owner, "at %s", first)
                : ARENA_FORMAT(owner, "from %s to %s", first, moment(owner, end->last_made)));
    if (cause)
        fprintf(out, "%10s    because %s\n", "", cause);
}

static void write_ends(FILE *out, arena *owner, const replay *run, const journey *story)
{
    uint64_t others[FATE_COUNT] = {0};
    if (story->end_count > 0)
        fprintf(out, "\n%10s  %s\n", "readings", "fate");
    for (size_t i = 0; i < story->end_count; i++)
        if (i < ENDS_MAX)
            write_end(out, owner, run, story, &story->ends[i]);
        else
            others[story->ends[i].fate] += story->ends[i].count;
    for (reading_fate fate = 0; fate < FATE_COUNT; fate++)
        if (others[fate] > 0)
            fprintf(out,
                    "%10" PRIu64 "  more with the fate %s, at other nodes or for other causes\n",
                    others[fate], fate_name(fate));
}

static void write_spells(FILE *out, arena *owner, const replay *run, const journey *story)
{
    fprintf(out, "\n%10s  %10s  %6s  %12s  %12s\n", "parent", "of the run", "times", "first from",
            "last until");
    for (size_t i = 0; i < story->spell_count && i < SPELLS_MAX; i++) {
        const journey_spell *each = &story->spells[i];
        const char *parent = !each->is_on ? "(off)"
                             : each->parent == TINYAKE_BROADCAST
                                 ? "(no route)"
                                 : ARENA_FORMAT(owner, "%u", each->parent);
        fprintf(out, "%10s  %10s  %6" PRIu64 "  %12s  %12s\n", parent,
                cause_percent(owner, (double)each->total / (double)run->record.end), each->times,
                moment(owner, each->first), moment(owner, each->last));
    }
    if (story->spell_count > SPELLS_MAX)
        fprintf(out, "%10s  and %zu more, each for less time\n", "",
                story->spell_count - SPELLS_MAX);
}

static void write_pairs(FILE *out, const replay *run, const journey *story)
{
    obstacle told[ENDS_MAX + 1];
    size_t count = 0;
    const size_t shown = story->end_count < ENDS_MAX ? story->end_count : ENDS_MAX;
    for (size_t i = 0; i <= shown; i++) {
        const obstacle cause = i < shown ? story->ends[i].cause : story->at_end;
        size_t same = 0;
        while (same < count && (told[same].node != cause.node || told[same].peer != cause.peer))
            same++;
        if (cause.kind != OBSTACLE_NO_KEY || same < count)
            continue;
        if (count == 0)
            fputs("\nTo see why a key was missing, replace --node with:\n", out);
        told[count++] = cause;
        fprintf(out, "  --pair %u,%u\n", id_of(run, cause.node), id_of(run, cause.peer));
    }
}

void journey_write(FILE *out, arena *owner, const replay *run, const journey *story)
{
    write_ends(out, owner, run, story);
    write_spells(out, owner, run, story);
    write_pairs(out, run, story);
}

const char *journey_tell_path(arena *owner, const replay *run, const journey *story)
{
    const id_list *nodes = &run->record.net.nodes;
    bool *is_passed = ARENA_ARRAY(owner, bool, nodes->count);
    uint32_t node = story->node, hops = 0;
    const char *path = ARENA_FORMAT(owner, "%u", id_of(run, node));
    while (!is_passed[node]) {
        is_passed[node] = true;
        if (!id_list_find(nodes, run->record.nodes[node].parent, &node))
            break;
        if (++hops <= PATH_MAX_HOPS)
            path = ARENA_FORMAT(owner, "%s -> %u", path, id_of(run, node));
    }
    if (hops > PATH_MAX_HOPS)
        path = ARENA_FORMAT(owner, "%s and on, in %u hops, to %u", path, hops, id_of(run, node));

    const node_record *last = &run->record.nodes[node];
    if (!last->is_on_at_end)
        return ARENA_FORMAT(
            owner, "%s, %s", path,
            last->died == TICKS_NEVER
                ? "which is off"
                : ARENA_FORMAT(owner, "whose battery ran out at %s", moment(owner, last->died)));
    if (last->is_sink)
        return ARENA_FORMAT(owner, "%s, a sink", path);
    return ARENA_FORMAT(owner, "%s, %s: %s", path,
                        last->parent == TINYAKE_BROADCAST ? "which has no route" : "in a loop",
                        tell_obstacle(owner, run, story, story->at_end));
}
