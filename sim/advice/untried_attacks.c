/* Holds each list of attackers against what its attacks need. */
#include "sim/advice/untried_attacks.h"

#include <inttypes.h>

#include "sim/schemes/registry.h"

#define NAME_OF(constant, name, keys) name,
static const char *const kinds[] = {ATTACK_KINDS(NAME_OF)};

static const attacker_list *attackers_at(const study *self, size_t point)
{
    return study_collection(self, SCENARIO_KEY(attackers), point);
}

static const tinyake_descriptor *scheme_at(const study *self, size_t point)
{
    return registry_schemes[study_values(self, point).protocol.scheme];
}

static bool has_keys(const study *self, size_t point)
{
    return !self->has_readings || study_values(self, point).traffic.secure;
}

static bool lacks_keys(problem *warning, plan *source, size_t point)
{
    const attacker_list *list = attackers_at(source->study, point);
    for (uint32_t i = 0; i < list->attack.count && !has_keys(source->study, point); i++) {
        const attack_kind kind = list->attack.each[i].kind;
        if (attack_harms_plain_traffic(kind))
            continue;
        problem_report(warning, PROBLEM_NONE, list->origins[i],
                       "warning: where traffic.secure is false there are no keys or handshakes, so "
                       "this attack (%s) is not tried and exposed_keys is empty; only jam and "
                       "replay act on plain traffic, although anyone could read or forge it",
                       kinds[kind]);
        return true;
    }
    return false;
}

static bool lacks_radio(problem *warning, plan *source, size_t point)
{
    const attacker_list *list = attackers_at(source->study, point);
    if (list->attack.count == 0 || list->radio_count > 0 || !has_keys(source->study, point))
        return false;
    problem_report(warning, PROBLEM_NONE, list->origins[0],
                   "warning: no attacker has a radio, so what a capture opens of recorded "
                   "handshakes is not tried, and exposed_keys and exposed_past_keys are empty "
                   "unless a captured node holds such keys; add {kind: eavesdrop}");
    return true;
}

/* A responder that cannot verify the initiator's first message has nothing to answer with. */
static bool never_initiates(problem *warning, plan *source, size_t point)
{
    const attacker_list *list = attackers_at(source->study, point);
    for (uint32_t i = 0; i < list->attack.count && has_keys(source->study, point); i++) {
        const attacker_setup *each = &list->attack.each[i];
        if ((each->kind != ATTACK_FORGE && each->kind != ATTACK_IMPERSONATE) ||
            each->nodes.count == 0)
            continue;
        run_setup setup;
        problem none; /* every point has been planned before */
        plan_point(&setup, source, point, &none);
        const id_list *real = &setup.network.nodes;
        if (!scheme_takes_turns(setup.motes.config.scheme) ||
            each->nodes.ids[0] < real->ids[real->count - 1])
            continue;
        problem_report(warning, PROBLEM_NONE, list->origins[i],
                       "warning: under %s the lower id begins a handshake, so this attacker only "
                       "ever responds, and its credentials may never be checked; add an id below "
                       "%u to its nodes",
                       setup.motes.scheme.descriptor->name, real->ids[real->count - 1]);
        return true;
    }
    return false;
}

void untried_attacks_foresee(plan *source, warning_listener *listen, void *context)
{
    static bool (*const checks[])(problem *, plan *, size_t) = {lacks_keys, lacks_radio,
                                                                never_initiates};
    for (size_t i = 0; study_has_attackers(source->study) && i < COUNT_OF(checks); i++) {
        problem warning;
        size_t point = 0;
        while (point < source->study->points && !checks[i](&warning, source, point))
            point++;
        if (point < source->study->points)
            listen(context, warning.message);
    }
}

typedef struct {
    uint64_t runs;
    size_t first_point;
} idle_runs;

static void count_run(idle_runs *idle, size_t point)
{
    if (idle->runs++ == 0)
        idle->first_point = point;
}

static bool has_other_than(const attacker_list *list, attack_kind one, attack_kind another)
{
    for (uint32_t i = 0; i < list->radio_count; i++)
        if (list->attack.each[i].kind != one && list->attack.each[i].kind != another)
            return true;
    return false;
}

static problem begin_warning(const study *self, idle_runs idle, uint32_t attacker)
{
    problem warning;
    problem_report(&warning, PROBLEM_NONE, attackers_at(self, idle.first_point)->origins[attacker],
                   "warning: in %" PRIu64 " run%s", idle.runs, idle.runs == 1 ? "" : "s");
    if (self->points > 1)
        problem_append(&warning, ", first at point %zu,", idle.first_point);
    return warning;
}

static void warn(FILE *out, const study *self, idle_runs idle, const char *what, const char *remedy)
{
    if (idle.runs == 0)
        return;
    const problem warning = begin_warning(self, idle, 0);
    fprintf(out, "%s the attackers %s; %s\n", warning.message, what, remedy);
}

/* `run` is the first of them. */
static void warn_of_idle(FILE *out, const study *self, idle_runs idle, const metric_values *run)
{
    const attacker_list *list = attackers_at(self, idle.first_point);
    const double number = run->of[METRIC_FIRST_IDLE_ATTACKER];
    if (idle.runs == 0 || !(number >= 1 && number <= list->radio_count))
        return;
    const uint32_t index = (uint32_t)number - 1;
    const attack_kind kind = list->attack.each[index].kind;
    problem warning = begin_warning(self, idle, index);
    problem_append(&warning,
                   " an attacker tried nothing: this one (%s) was out of range of every node, or "
                   "%s while it was active",
                   kinds[kind], kind == ATTACK_EAVESDROP ? "heard nothing" : "sent nothing");
    if (run->of[METRIC_IDLE_ATTACKERS] > 1)
        problem_append(&warning, " (and %.0f more)", run->of[METRIC_IDLE_ATTACKERS] - 1);
    fprintf(
        out,
        "%s; each needs a position within range of the nodes, and a time before their rounds end\n",
        warning.message);
}

typedef struct {
    idle_runs deaf, jamming, idle;
    metric_values first_idle;
} tally;

/* Whether the first idle attacker is one that lacks_keys() has warned of. */
static bool is_idle_for_lack_of_keys(const study *self, size_t point, const metric_values *run)
{
    const double number = run->of[METRIC_FIRST_IDLE_ATTACKER];
    const attack_setup *attack = &attackers_at(self, point)->attack;
    return !has_keys(self, point) && number >= 1 && number <= attack->count &&
           !attack_harms_plain_traffic(attack->each[(uint32_t)number - 1].kind);
}

static void judge_run(tally *found, const study *self, size_t point, const metric_values *run)
{
    const attacker_list *list = attackers_at(self, point);
    const bool is_deaf = has_keys(self, point) &&
                         scheme_at(self, point)->keys != TINYAKE_KEYS_UNKNOWN &&
                         isnan(run->of[METRIC_EXPOSED_KEYS]);
    const bool has_jammed =
        !has_other_than(list, ATTACK_JAM, ATTACK_FRAGMENT) && run->of[METRIC_ATTACK_FRAMES] > 0;
    if (is_deaf)
        count_run(has_jammed ? &found->jamming : &found->deaf, point);
    const bool is_told = (is_deaf && !has_jammed && list->radio_count == 1) ||
                         is_idle_for_lack_of_keys(self, point, run);
    if (is_told || !(run->of[METRIC_IDLE_ATTACKERS] > 0))
        return;
    if (found->idle.runs == 0)
        found->first_idle = *run;
    count_run(&found->idle, point);
}

void untried_attacks_report(FILE *out, const result_folder *folder)
{
    const study *self = folder->study;
    if (!study_has_attackers(self) || !study_makes_keys(self) || !shard_is_whole(folder->part))
        return;

    tally found = {0};
    for (size_t point = 0; point < self->points; point++)
        for (uint32_t i = 0; attackers_at(self, point)->radio_count > 0 && i < self->first.runs;
             i++) {
            stored_run run;
            if (store_get(&run, &folder->store, (uint64_t)point * self->first.runs + i))
                judge_run(&found, self, point, &run.values);
        }
    warn(out, self, found.deaf,
         "heard no handshake, so no key was attacked and exposed_keys is empty",
         "give one a position within range of the nodes, and a time before their rounds end");
    warn(out, self, found.jamming, "heard no handshake while they jammed, so exposed_keys is empty",
         "to attack keys as well, add {kind: eavesdrop} elsewhere");
    warn_of_idle(out, self, found.idle, &found.first_idle);
}
