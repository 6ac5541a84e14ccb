/* Puts a study's conditions, sweep, runs and statistics into sentences. */
#include "sim/report/report.h"

#include "sim/plot/conditions.h"
#include "sim/plot/wording.h"
#include "sim/scenario/caption.h"
#include "sim/scenario/subject.h"
#include "sim/system/version.h"

enum {
    LISTED_MAX = 12,
};

/* The first few values, and any that a reader must know something about. */
static void write_swept_key(FILE *out, arena *owner, const sweep_axis *axis)
{
    size_t listed = 0;
    fprintf(out, "%s (", wording_in_sentence(owner, wording_of_key(axis->spec)));
    for (size_t i = 0; i < axis->count; i++)
        if (i < LISTED_MAX || caption_remark(axis->key, sweep_step_of(axis, i, SWEEP_ROOM)->label))
            fprintf(out, "%s%s", listed++ > 0 ? ", " : "", wording_of_step(owner, axis, i));
    if (listed < axis->count)
        fprintf(out, " and %zu more", axis->count - listed);
    fputc(')', out);
}

static void write_design(FILE *out, arena *owner, const study *source)
{
    const sweep *swept = &source->swept;
    size_t varied = 0;
    for (const sweep_axis *axis = swept->axes; axis < swept->axes + swept->count; axis++)
        if (axis->count > 1) {
            fputs(varied++ == 0 ? " We varied " : " and ", out);
            write_swept_key(out, owner, axis);
        }
    if (varied > 1)
        fprintf(out, ", in all %zu combinations", source->points);
    fprintf(out, "%s was run ", varied > 0 ? ". Each setting" : " The scenario");
    if (source->first.runs > 1)
        fprintf(out, "%u times", source->first.runs);
    else
        fputs("once", out);
    if (study_fixes(source, SCENARIO_KEY(seed)))
        fprintf(out, ", from seed %llu%s", (unsigned long long)source->first.seed,
                varied > 0 ? ", and runs of the same number use the same random streams at every "
                             "setting, so comparisons are paired"
                           : "");
    fputc('.', out);
}

static void write_ratio(FILE *out, const study *source)
{
    const bool by_range = study_uses_model(source, true), by_gain = study_uses_model(source, false);
    fputs(
        " The secure-connection ratio is the share of neighbor pairs whose two nodes hold the same "
        "key when establishment ends. Two nodes are neighbors if ",
        out);
    if (by_gain && study_fixes(source, SCENARIO_KEY(neighbor_prr)))
        fprintf(out, "their links deliver at least %g%% of frames both ways on an idle channel",
                100 * source->first.neighbor_prr);
    else if (by_gain)
        fputs("their links deliver a set share of frames both ways on an idle channel", out);
    if (by_range)
        fprintf(out, "%sthey are in range", by_gain ? " or, under the disk model, if " : "");
    fputc('.', out);
}

static void write_traffic(FILE *out, const study *source)
{
    fputs(" Senders report to sinks on mains power, over a collection tree in the manner of CTP. ",
          out);
    if (subject_lacks_keys(source))
        fputs("The traffic is unsecured: no keys are made, and nothing is sealed.", out);
    else
        fprintf(out,
                "%s tree uses only links with a working key, and each reading is sealed anew for "
                "each hop.",
                study_fixes(source, SCENARIO_KEY(traffic.secure))
                    ? "The"
                    : "Unsecured traffic makes no keys; otherwise the");
    fputs(" The delivery ratio is the share of the readings made that reach any sink, and latency "
          "and hops are those of the delivered readings.",
          out);
}

const char *methods_of(arena *owner, const results *source)
{
    const study *held = &source->study;
    const char *version = held->first.version ? held->first.version : TINYAKE_VERSION;
    memory_text text;
    FILE *out = memory_text_begin(&text);
    fprintf(out,
            "The results come from TinyAKE %.30s, a discrete-event simulator of key establishment "
            "in IEEE 802.15.4 sensor networks. The conditions were: %s.",
            version, conditions_listed(owner, held));
    write_design(out, owner, held);
    if (held->has_readings)
        write_traffic(out, held);
    if (subject_batteries_empty(held))
        fputs(" Where batteries empty, a node dies once it has drawn its charge, and does nothing "
              "more.",
              out);
    if (!subject_lacks_keys(held))
        write_ratio(out, held);
    if (held->first.runs > 1)
        fprintf(
            out,
            " Values are means over the runs, with 95%% confidence intervals%s. These cover "
            "chance, and not the error of the models.",
            version_is_earlier(version) ? ""
            : !study_makes_keys(held)
                ? " from Student's t, widened for rare losses in the receptions per frame"
                : ": Wilson's for ratios, at Korn and Graubard's effective sample size, Fieller's "
                  "for gains, and Student's otherwise, cut to what a metric can be");
    fputs(" Nothing was measured on physical motes.", out);
    return arena_keep(owner, memory_text_end(&text));
}
