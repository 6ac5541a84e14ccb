/* tinyake explain: replays a run, and says why a pair has a key or none, or where a node's readings
 * went. */
#include <inttypes.h>
#include <string.h>

#include "sim/cli/commands.h"
#include "sim/explain/journey_text.h"
#include "sim/explain/narration.h"
#include "sim/explain/outages.h"
#include "sim/explain/stored_row.h"
#include "sim/explain/verdict.h"
#include "sim/input/list.h"
#include "sim/system/version.h"

#define COMMAND origin_of("tinyake explain")

/* An id, or else a name that just one node has. */
static bool parse_node(uint16_t *id, const network_setup *net, const char *text, problem *error)
{
    if (id_parse(id, text, COMMAND, error))
        return true;
    uint32_t found = 0;
    for (uint32_t node = 0; *text && net->names && node < net->nodes.count; node++)
        if (strcmp(net->names[node], text) == 0) {
            *id = net->nodes.ids[node];
            found++;
        }
    if (net->names)
        problem_append(error, ", and %s that name",
                       found > 1 ? "several nodes have" : "no node has");
    return found == 1;
}

static bool parse_pair(uint16_t ids[2], arena *owner, const network_setup *net, const char *text,
                       problem *error)
{
    char *second = ARENA_FORMAT(owner, "%s", text);
    const char *first = strsep(&second, ",");
    if (!second || strchr(second, ','))
        return BAD_INPUT(error, COMMAND, "--pair takes two node ids, such as 3,4, not \"%.40s\"",
                         text);
    if (!parse_node(&ids[0], net, first, error) ||
        !parse_node(&ids[1], net, second + strspn(second, " "), error))
        return false;
    return ids[0] != ids[1] ||
           BAD_INPUT(error, COMMAND, "--pair takes two different nodes, not %u twice", ids[0]);
}

static void print_fact(const char *label, const char *text)
{
    if (text)
        printf("  %-14s  %s\n", label, text);
}

static void print_header(arena *owner, const replay *run, const row_check *check)
{
    const uint16_t *ids = run->trace.ids;
    const char *const *names = run->setup.network.names;
    printf("Nodes %u and %u in run %u of point %zu\n", ids[0], ids[1], run->id.run, run->id.point);
    print_fact("point", narration_point(owner, run));
    for (uint32_t side = 0; names && side < 2; side++)
        if (*names[run->trace.nodes[side]])
            print_fact(ARENA_FORMAT(owner, "name of %u", ids[side]), names[run->trace.nodes[side]]);
    print_fact("distance", narration_distance(owner, run));
    for (uint32_t side = 0; side < 2; side++)
        print_fact(ARENA_FORMAT(owner, "%u -> %u", ids[side], ids[1 - side]),
                   narration_link(owner, run, side));
    print_fact("neighbor pair", narration_neighbors(owner, run));
    print_fact("scored", narration_scoring(owner, run));
    if (run->study.has_readings)
        print_fact("left out",
                   ARENA_FORMAT(owner,
                                "%" PRIu64 " frames with readings, beacons or broadcast keys",
                                run->trace.packets_sent));
    print_fact("replay", check->finding);
    for (size_t i = 0; i < run->trace.count; i++)
        if (run->trace.events[i].kind == TRACE_LINK_DIED)
            print_fact("outage", outage_story(owner, run, &run->trace.events[i]));
}

static void warn_if_different(const replay *run, row_check check)
{
    fflush(stdout);
    const char *version = run->manifest.identity.version;
    if (check.differs && version_is_earlier(version))
        fprintf(stderr,
                "%s: warning: the replay %s. The folder is from version %.30s, and this is the run "
                "as version " TINYAKE_VERSION " simulates it.\n",
                run->folder, check.finding, version);
    else if (check.differs)
        fprintf(stderr,
                "%s: warning: the replay %s. This may not be the trace of the stored run: the "
                "program or the folder has changed since.\n",
                run->folder, check.finding);
}

static void print_trace(arena *owner, const replay *run)
{
    const pair_trace *trace = &run->trace;
    const row_check check = stored_row_check(owner, run);
    print_header(owner, run, &check);

    printf("\n%10s  %5s  %s\n", "time (s)", "node", "event");
    for (const trace_event *event = trace->events; event < trace->events + trace->count; event++)
        printf("%10.3f  %5u  %s\n", ticks_to_s(event->time), trace->ids[event->side],
               narration_event(owner, run, event));

    const verdict found = verdict_of(owner, run);
    printf("\nVerdict: %s\n", found.state);
    for (size_t i = 0; i < found.count; i++)
        printf("  %s\n", found.reasons[i]);
    if (found.cause)
        printf("  %s\n", found.cause);
    warn_if_different(run, check);
}

static bool explain_pair(arena *owner, replay *run, run_id id, const char *text, problem *error)
{
    uint16_t ids[2];
    if (!parse_pair(ids, owner, &run->setup.network, text, error) ||
        !replay_run(run, id, ids, COMMAND, error))
        return false;
    print_trace(owner, run);
    return true;
}

static void print_journey(arena *owner, const replay *run, const journey *story)
{
    const row_check check = stored_row_check(owner, run);
    const char *const *names = run->setup.network.names;
    printf("Node %u in run %u of point %zu\n", run->record.net.nodes.ids[story->node], run->id.run,
           run->id.point);
    print_fact("point", narration_point(owner, run));
    print_fact("name", names && *names[story->node] ? names[story->node] : NULL);
    print_fact("readings", journey_tell_counts(owner, run, story));
    print_fact("delivered in", journey_tell_delivery(owner, run, story));
    print_fact("last path", journey_tell_path(owner, run, story));
    print_fact("replay", check.finding);
    journey_write(stdout, owner, run, story);
    warn_if_different(run, check);
}

static bool explain_node(arena *owner, replay *run, run_id id, const char *text, problem *error)
{
    uint16_t node = 0;
    journey story = {0};
    const bool done = (run->study.has_readings ||
                       BAD_INPUT(error, origin_of(run->folder),
                                 "its scenario has no traffic section, so there are no readings to "
                                 "follow; --pair tells why two nodes have a key or none")) &&
                      parse_node(&node, &run->setup.network, text, error) &&
                      journey_follow(&story, run, id, node, COMMAND, error);
    if (done)
        print_journey(owner, run, &story);
    journey_free(&story);
    return done;
}

static bool asks_one_thing(const arguments *given, problem *error)
{
    if (given->pair && given->node)
        return BAD_INPUT(error, COMMAND, "give either --pair or --node, not both");
    return given->pair || given->node ||
           BAD_INPUT(
               error, COMMAND,
               "say which two nodes, such as --pair 3,4, or whose readings, such as --node 3");
}

static bool explain(const arguments *given, problem *error)
{
    arena scratch = {0};
    replay run = {0};
    uint64_t point = 0, index = 0;
    bool done =
        asks_one_thing(given, error) && replay_open(&run, given->operands[0], error) &&
        arguments_index(&point, given->point, "--point", run.study.points, COMMAND, error) &&
        arguments_index(&index, given->run, "--run", run.study.first.runs, COMMAND, error) &&
        plan_point(&run.setup, &run.plan, (size_t)point, error);
    const run_id id = {(size_t)point, (uint32_t)index};
    done = done && (given->pair ? explain_pair(&scratch, &run, id, given->pair, error)
                                : explain_node(&scratch, &run, id, given->node, error));
    replay_free(&run);
    arena_free(&scratch);
    return done;
}

const command command_explain = {
    .name = "explain",
    .synopsis = " DIR (--pair A,B | --node ID) [--point P] [--run R] [--load FILE.so]...",
    .purpose = "Replay a run: why a pair has a key or none, or where readings went.",
    .details =
        "For a pair, it lists each frame between the two nodes as it is sent, lost, queued,\n"
        "dropped or verified, and ends with a verdict. It also tells when a link died,\n"
        "why, and when it healed. For a node in a run with traffic, it tells where its\n"
        "readings went and why, and which parents it had. It writes nothing.\n\n"
        "  --pair A,B          the ids or names of the two nodes\n"
        "  --node ID           the id or name of the node\n"
        "  --point P, --run R  the run, as in runs.csv; by default 0 and 0\n" HELP_FOR_LOAD
        "\nexample: tinyake explain out/quickstart --point 1 --run 2 --pair 3,4\n",
    .options = OPTION_PAIR | OPTION_NODE | OPTION_POINT | OPTION_RUN,
    .operands = 1,
    .run = explain,
};
