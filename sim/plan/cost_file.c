/* The keys of a cost file. None defaults to zero: a cost that was forgotten would pass for free. */
#include "sim/plan/cost_file.h"

#include "sim/input/suggestion.h"
#include "sim/input/yaml/schema.h"

typedef struct {
    uint32_t format;
    cost_profile profile;
} cost_record;

#define AT(field) offsetof(cost_record, profile.field)
#define CYCLES(which) KEY_COUNT, AT(cycles[which]), .max = 4e9
#define POWER(field)                                                                               \
    KEY_QUANTITY, AT(power.field), .unit = DIMENSION_POWER, .max = 1e5, .optional = true
#define LEFT_OUT UINT32_MAX /* above any number of cycles */

static const key_spec keys[] = {
    {"format", KEY_COUNT, offsetof(cost_record, format), "1", .min = 1, .max = 1},
    {"clock", KEY_QUANTITY, AT(clock_hz), "4194304 Hz", DIMENSION_FREQUENCY, .min = 32768,
     .max = 1e10},
    {"voltage", KEY_QUANTITY, AT(power.voltage_v), "3 V", DIMENSION_VOLTAGE, .min = 0.1,
     .max = 100},
    {"cycles.verify_certificate", CYCLES(OPERATION_VERIFY_CERTIFICATE)},
    {"cycles.encrypt", CYCLES(OPERATION_ENCRYPT)},
    {"cycles.sign", CYCLES(OPERATION_SIGN)},
    {"cycles.verify", CYCLES(OPERATION_VERIFY)},
    {"cycles.decrypt", CYCLES(OPERATION_DECRYPT)},
    {"cycles.square_root", CYCLES(OPERATION_SQUARE_ROOT)},
    {"cycles.generate", CYCLES(OPERATION_GENERATE), .optional = true},
    {"cycles.agree", CYCLES(OPERATION_AGREE), .optional = true},
    {"cycles.multiply_generator", CYCLES(OPERATION_MULTIPLY_GENERATOR), .optional = true},
    {"cycles.multiply_point", CYCLES(OPERATION_MULTIPLY_POINT), .optional = true},
    {"cycles.rsa_private", CYCLES(OPERATION_RSA_PRIVATE), .optional = true},
    {"cycles.rsa_public", CYCLES(OPERATION_RSA_PUBLIC), .optional = true},
    {"cycles.hash_block", CYCLES(OPERATION_HASH_BLOCK), .optional = true},
    {"cycles.aes_block", CYCLES(OPERATION_AES_BLOCK), .optional = true},
    {"energy.cycle", KEY_QUANTITY, AT(cycle_mj), .unit = DIMENSION_ENERGY, .max = 1},
    {"energy.byte_sent", KEY_QUANTITY, AT(byte_sent_mj), .unit = DIMENSION_ENERGY, .max = 1e3},
    {"energy.byte_received", KEY_QUANTITY, AT(byte_received_mj), .unit = DIMENSION_ENERGY,
     .max = 1e3},
    {"energy.listening", KEY_QUANTITY, AT(listen_mw), .unit = DIMENSION_POWER, .max = 1e5},
    {"power.sending", POWER(sending_mw)},
    {"power.receiving", POWER(receiving_mw)},
    {"power.cpu", POWER(cpu_mw)},
    {"power.asleep", POWER(asleep_mw)},
};

/* An operation on the curve costs what the nearest one does. RSA, hashing and AES are like none. */
static void fill_gaps(cost_profile *profile)
{
    static const struct {
        operation left_out, nearest;
    } defaults[] = {
        {OPERATION_GENERATE, OPERATION_SIGN},
        {OPERATION_AGREE, OPERATION_DECRYPT},
        {OPERATION_MULTIPLY_GENERATOR, OPERATION_GENERATE},
        {OPERATION_MULTIPLY_POINT, OPERATION_AGREE},
    };
    uint32_t *cycles = profile->cycles;
    for (size_t i = 0; i < COUNT_OF(defaults); i++)
        if (cycles[defaults[i].left_out] == LEFT_OUT)
            cycles[defaults[i].left_out] = cycles[defaults[i].nearest];
    for (operation each = 0; each < OPERATION_COUNT; each++) {
        profile->unpriced[each] = cycles[each] == LEFT_OUT;
        if (profile->unpriced[each])
            cycles[each] = 0;
    }
}

/* Without a section `power`, all but the power asleep follows from the section `energy`. */
static bool complete_power(cost_profile *profile, const file_content *content, problem *error)
{
    state_power *power = &profile->power;
    const char *missing = isnan(power->sending_mw)     ? "sending"
                          : isnan(power->receiving_mw) ? "receiving"
                          : isnan(power->cpu_mw)       ? "cpu"
                          : isnan(power->asleep_mw)    ? "asleep"
                                                       : NULL;
    if (!isnan(power->sending_mw) || !isnan(power->receiving_mw) || !isnan(power->cpu_mw) ||
        !isnan(power->asleep_mw))
        return !missing || BAD_INPUT(error, origin_of(content->path),
                                     "power.%s is missing; give all four states, or none", missing);
    power->sending_mw = profile->byte_sent_mj / BYTE_S;
    power->receiving_mw = profile->listen_mw;
    power->cpu_mw = profile->cycle_mj * profile->clock_hz;
    return true;
}

bool cost_file_parse(cost_profile *out, const file_content *content, problem *error)
{
    arena scratch = {0};
    cost_record record = {.profile.power = {NAN, NAN, NAN, NAN, NAN}};
    for (operation each = 0; each < OPERATION_COUNT; each++)
        record.profile.cycles[each] = LEFT_OUT;
    const bool parsed =
        schema_read(&record, &scratch, &(schema){keys, COUNT_OF(keys)}, content, error) &&
        complete_power(&record.profile, content, error);
    arena_free(&scratch);
    fill_gaps(&record.profile);
    *out = record.profile;
    return parsed;
}

const char *cost_file_advice(arena *owner, const char *name)
{
    suggestion near = suggestion_for(name);
    const char *names = "";
    for (const named_cost *cost = cost_builtins; cost->name; cost++) {
        names = ARENA_FORMAT(owner, "%s%s%s", names, *names ? ", " : "", cost->name);
        suggestion_offer(&near, cost->name, cost->name);
    }
    return ARENA_FORMAT(owner, ". The built-in profiles are %s%s", names, near.text);
}
