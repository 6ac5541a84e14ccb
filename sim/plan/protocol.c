/* Converts the protocol's settings to a node's units. */
#include "sim/plan/protocol.h"

#include <math.h>

#include "proto/fragment.h"
#include "sim/kgc/folder.h"
#include "sim/scenario/duration.h"
#include "sim/scenario/plugin_pins.h"
#include "sim/schemes/registry.h"

tinyake_suite protocol_suite(const scenario *values)
{
    return (tinyake_suite){kgc_curves[values->protocol.curve], values->protocol.compressed};
}

static scheme_setup setup_of(const tinyake_descriptor *descriptor, tinyake_suite suite,
                             const option_list *given)
{
    scheme_setup made = {.descriptor = descriptor, .suite = suite};
    problem none; /* the options have been checked */
    options_fill(&made.options, descriptor, given, &none);
    return made;
}

scheme_setup protocol_scheme(const scenario *values)
{
    return setup_of(registry_schemes[values->protocol.scheme], protocol_suite(values),
                    &values->protocol.options);
}

scheme_setup protocol_default_scheme(const tinyake_descriptor *descriptor)
{
    return setup_of(descriptor, scheme_default_suite(descriptor), &(const option_list){0});
}

static tinyake_ms to_ms(double seconds)
{
    return isinf(seconds) ? TINYAKE_NEVER : (tinyake_ms)llround(seconds * 1000);
}

size_t protocol_largest_payload(const tinyake_scheme *scheme, tinyake_suite suite)
{
    const size_t new1 = scheme->new1_size(suite), new2 = scheme->new2_size(suite);
    return new1 > new2 ? new1 : new2;
}

/* The paper's exchange has no fragments. */
static bool check_single_frames(const scheme_setup *chosen, const scenario *values, origin at,
                                problem *error)
{
    const tinyake_scheme *scheme = chosen->descriptor->scheme;
    const tinyake_suite suite = chosen->suite, compressed = {suite.curve, true};
    return protocol_largest_payload(scheme, suite) <= TINYAKE_PAYLOAD_MAX ||
           BAD_INPUT(error, at,
                     "%s on %s with %s points needs %zu bytes for New1 and %zu for New2, but a "
                     "frame holds %d%s",
                     chosen->descriptor->name, kgc_curve_names[values->protocol.curve],
                     suite.compressed ? "compressed" : "uncompressed", scheme->new1_size(suite),
                     scheme->new2_size(suite), TINYAKE_PAYLOAD_MAX,
                     protocol_largest_payload(scheme, compressed) <= TINYAKE_PAYLOAD_MAX
                         ? "; set protocol.compressed: true"
                         : "");
}

/* 0 under the paper's exchange. */
static size_t longest_message(const scheme_setup *chosen)
{
    const tinyake_scheme *scheme = chosen->descriptor->scheme;
    return tinyake_exchange_of(scheme)->needs(scheme, chosen->suite, &chosen->options).longest;
}

bool protocol_check_scheme(const scheme_setup *chosen, origin at, problem *error)
{
    const tinyake_descriptor *scheme = chosen->descriptor;
    const char *objection = scheme->check ? scheme->check(chosen->suite, &chosen->options) : NULL;
    if (objection)
        return BAD_INPUT(error, at, "%s refuses these settings: %.300s", scheme->name, objection);
    const size_t longest = longest_message(chosen);
    return longest <= TINYAKE_MESSAGE_MAX ||
           BAD_INPUT(
               error, at,
               "%s has a message of %zu bytes, and fragments can carry at most %d; send it as "
               "several messages in a row",
               scheme->name, longest, TINYAKE_MESSAGE_MAX);
}

/* Each fragment waits in a place of the receive queue. */
static bool check_fragments(const scheme_setup *chosen, const scenario *values, origin at,
                            problem *error)
{
    const size_t longest = longest_message(chosen);
    return tinyake_message_frames(longest) <= values->protocol.queue ||
           BAD_INPUT(error, at,
                     "%s has a message of %zu bytes, whose %zu fragments never fit "
                     "protocol.queue: %u",
                     chosen->descriptor->name, longest, tinyake_message_frames(longest),
                     values->protocol.queue);
}

/* Where the user gave what a scheme most likely objects to. */
static origin origin_of_settings(const scenario *values, const study *source, size_t point)
{
    const option_list *given = &values->protocol.options;
    const tinyake_descriptor *scheme = registry_schemes[values->protocol.scheme];
    const size_t curve = SCENARIO_KEY(protocol.curve), name = SCENARIO_KEY(protocol.scheme);
    if (scheme->suite.curve && scheme->suite.curve != protocol_suite(values).curve)
        return study_blame(source, curve, name, point);
    for (size_t i = 0; i < given->count; i++)
        if (options_find(scheme, given->each[i].name))
            return given->each[i].value.at;
    return study_blame(source, name, curve, point);
}

static bool check_scheme(const scenario *values, const study *source, size_t point, problem *error)
{
    const tinyake_descriptor *scheme = registry_schemes[values->protocol.scheme];
    scheme_setup chosen = {.descriptor = scheme, .suite = protocol_suite(values)};
    if (!options_check_names(&values->protocol.options, error) ||
        !options_fill(&chosen.options, scheme, &values->protocol.options, error) ||
        !protocol_check_scheme(&chosen, origin_of_settings(values, source, point), error))
        return false;

    const size_t key = SCENARIO_KEY(protocol.scheme);
    if (scheme_takes_turns(chosen.descriptor->scheme))
        return check_fragments(
            &chosen, values, study_blame(source, SCENARIO_KEY(protocol.queue), key, point), error);
    return check_single_frames(
        &chosen, values, study_blame(source, SCENARIO_KEY(protocol.curve), key, point), error);
}

bool protocol_config(tinyake_config *out, const scenario *values, const study *source, size_t point,
                     problem *error)
{
    if (!plugin_check_present(source, registry_schemes[values->protocol.scheme], point, error))
        return false;
    if (values->protocol.stages > UINT16_MAX)
        return BAD_INPUT(
            error,
            study_blame(source, SCENARIO_KEY(protocol.usage_s), SCENARIO_KEY(duration_s), point),
            "the duration holds %u stages of %g s, and a node can count %d; give a longer "
            "protocol.usage",
            values->protocol.stages, scenario_stage_s(values), UINT16_MAX);
    *out = (tinyake_config){
        .scheme = registry_schemes[values->protocol.scheme]->scheme,
        .retransmissions = (uint8_t)values->protocol.retransmissions,
        .round_ms = to_ms(values->protocol.round_s),
        .jitter_ms = to_ms(values->protocol.jitter_s),
        .reply_jitter_ms = to_ms(values->protocol.reply_jitter_s),
        .pending_timeout_ms = to_ms(values->protocol.pending_timeout_s),
        .registration_timeout_ms = to_ms(values->protocol.registration_timeout_s),
        .neighbors = (uint16_t)values->protocol.neighbors,
        .queue = (uint16_t)values->protocol.queue,
        .renewals = (uint16_t)(values->protocol.stages - 1),
        .usage_ms = to_ms(values->protocol.usage_s),
        .admit = (tinyake_admission)values->protocol.admit,
        .reassembly_timeout_ms = to_ms(values->protocol.reassembly_timeout_s),
    };
    const size_t scheme = SCENARIO_KEY(protocol.scheme);
    if (out->admit == TINYAKE_ADMIT_ALWAYS && !out->scheme->always)
        return BAD_INPUT(error, study_blame(source, SCENARIO_KEY(protocol.admit), scheme, point),
                         "protocol.admit: always needs the scheme tinyake or hardened; %s cannot "
                         "replace a key safely within a stage",
                         scenario_schema.keys[scheme].choices[values->protocol.scheme]);

    const size_t round = SCENARIO_KEY(protocol.round_s);
    if (out->jitter_ms > out->round_ms)
        return BAD_INPUT(error, study_blame(source, SCENARIO_KEY(protocol.jitter_s), round, point),
                         "protocol.jitter (%g s) is longer than protocol.round (%g s)",
                         values->protocol.jitter_s, values->protocol.round_s);

    const uint64_t rounds_ms = (uint64_t)out->round_ms * (out->retransmissions + 1U);
    if (rounds_ms > TINYAKE_SPAN_MAX)
        return BAD_INPUT(error,
                         study_blame(source, round, SCENARIO_KEY(protocol.retransmissions), point),
                         "the rounds together are longer than 24 days, the span of a node's clock");
    if (rounds_ms + out->usage_ms > TINYAKE_SPAN_MAX)
        return BAD_INPUT(error, study_blame(source, SCENARIO_KEY(protocol.usage_s), round, point),
                         "the rounds and usage together are longer than 24 days, the span of a "
                         "node's clock");
    return check_scheme(values, source, point, error);
}
