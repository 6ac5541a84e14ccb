/* Boots two cores, and carries each frame from one to the other until neither has more to do. */
#include "sim/mote/ideal_handshake.h"

#include <stdlib.h>
#include <string.h>

#include "proto/fragment.h"
#include "sim/mote/enrollment.h"
#include "sim/mote/processor.h"

enum {
    QUEUE = TINYAKE_TURNS_MAX + 1, /* holds the longest answer, and the longest message */
    ROUND_MS = 1000,
};

typedef struct {
    tinyake_node core;
    generator secrets;
    tinyake_neighbor peer;
    tinyake_slot receive_slots[QUEUE];
    tinyake_outgoing send_slots[QUEUE];
} party;

static void ignore(void *context, tinyake_event event, uint16_t peer)
{
    (void)context, (void)event, (void)peer;
}

static void work_all(ideal_handshake *out, processor *cpu, tinyake_node *core, tinyake_ms now)
{
    while (tinyake_node_begin_job(core, now)) {
        node_record unused = {0};
        uint32_t *sum =
            tinyake_node_job(core) == TINYAKE_JOB_RENEW ? out->stage_operations : out->operations;
        processor_work(cpu, core, NULL, &unused);
        for (operation each = 0; each < OPERATION_COUNT; each++)
            sum[each] += cpu->meter.calls[each];
        tinyake_node_end_job(core, now);
    }
}

static void note_frame(ideal_handshake *out, const tinyake_frame *frame)
{
    tinyake_fragment part = {.type = frame->type, .message_size = frame->size};
    tinyake_fragment_decode(&part, frame);
    out->frames++;
    out->bytes += (uint32_t)frame->size + TINYAKE_FRAME_OVERHEAD;
    if (part.offset == 0 && out->message_count < COUNT_OF(out->messages))
        out->messages[out->message_count++] =
            (ideal_message){part.type, (tinyake_role)frame->source, part.message_size};
}

static void exchange_all(ideal_handshake *out, processor *cpu, party parties[2], tinyake_ms now)
{
    for (size_t side = 0, silent = 0; silent < 2; side = 1 - side) {
        tinyake_frame frame;
        work_all(out, cpu, &parties[side].core, now);
        silent = tinyake_node_take_frame(&parties[side].core, now, &frame) ? 0 : silent + 1;
        if (silent == 0) {
            note_frame(out, &frame);
            tinyake_node_receive(&parties[1 - side].core, now, &frame);
        }
    }
}

static int by_type_and_sender(const void *left, const void *right)
{
    const ideal_message *a = left, *b = right;
    return a->type != b->type ? a->type - b->type : (int)a->sender - (int)b->sender;
}

/* As in a run, the two calls come at different times, and the first is answered before the second.
 */
static void converse(ideal_handshake *out, processor *cpu, party parties[2])
{
    for (tinyake_ms now = 0; now < ROUND_MS;) {
        tinyake_ms next[2];
        exchange_all(out, cpu, parties, now);
        for (size_t side = 0; side < 2; side++)
            tinyake_node_deadline(&parties[side].core, &next[side]); /* the round's end at least */
        now = next[0] < next[1] ? next[0] : next[1];
    }
    qsort(out->messages, out->message_count, sizeof *out->messages, by_type_and_sender);
}

static void shake_hands(ideal_handshake *out, const scheme_setup *scheme, stream_origin streams)
{
    const tinyake_config config = {.scheme = scheme->descriptor->scheme,
                                   .round_ms = ROUND_MS,
                                   .jitter_ms = ROUND_MS,
                                   .pending_timeout_ms = TINYAKE_NEVER,
                                   .registration_timeout_ms = TINYAKE_NEVER,
                                   .reassembly_timeout_ms = TINYAKE_NEVER,
                                   .neighbors = 1,
                                   .queue = QUEUE};
    const cost_profile no_cost = cost_find("none")->for_curve(scheme->suite.curve);
    processor cpu = {.cost = &no_cost};
    problem none; /* the symbolic back end does not fail */
    crypto_backend_model.open(&cpu.meter.inner, scheme->suite, &none);

    region memory = {0};
    enrollment enrolled;
    enrollment_make(&enrolled, &memory, scheme, &(const id_list){(uint16_t[]){0, 1}, 2}, NULL,
                    &cpu.meter.inner, streams);
    const size_t space = tinyake_workspace_size(&config, scheme->suite, &scheme->options);
    party *parties = REGION_ARRAY(&memory, party, 2);
    for (uint32_t side = 0; side < 2; side++) {
        party *each = &parties[side];
        generator_seed(&each->secrets, stream_open(streams, STREAM_CRYPTO, side), true);
        const tinyake_host host = {.identity = &enrolled.identities[side],
                                   .roster = &enrolled.roster,
                                   .crypto = meter_interface(&cpu.meter),
                                   .random = generator_interface(&each->secrets),
                                   .round_seed = 1 + side,
                                   .neighbors = &each->peer,
                                   .receive_slots = each->receive_slots,
                                   .send_slots = each->send_slots,
                                   .notify = ignore,
                                   .options = &scheme->options,
                                   .material = enrolled.materials[side],
                                   .workspace = REGION_ARRAY(&memory, char, space)};
        tinyake_node_boot(&each->core, &config, &host, 0);
    }

    *out = (ideal_handshake){0};
    converse(out, &cpu, parties);
    const uint8_t *key = tinyake_node_key(&parties[0].core, 1);
    const uint8_t *other = tinyake_node_key(&parties[1].core, 0);
    out->keyed = key && other && memcmp(key, other, TINYAKE_KEY_MAX) == 0;
    crypto_backend_model.close(&cpu.meter.inner);
    region_free(&memory);
}

void ideal_handshake_run(ideal_handshake *out, const scheme_setup *scheme)
{
    out->keyed = false;
    for (uint32_t pair = 0; pair < IDEAL_HANDSHAKE_PAIRS && !out->keyed; pair++)
        shake_hands(out, scheme, (stream_origin){.run = pair});
}

uint32_t ideal_handshake_count(const ideal_handshake *self, operation which)
{
    return self->operations[which] + self->stage_operations[which];
}

uint32_t ideal_handshake_scalar_mults(const ideal_handshake *self)
{
    uint32_t sum = 0;
    for (operation each = 0; each < OPERATION_COUNT; each++)
        sum += ideal_handshake_count(self, each) * operation_scalar_mults(each);
    return sum;
}

double ideal_handshake_cycles(const uint32_t operations[OPERATION_COUNT], const cost_profile *cost)
{
    double cycles = 0;
    for (operation each = 0; each < OPERATION_COUNT; each++)
        if (operations[each] > 0)
            cycles += cost->unpriced[each] ? NAN : (double)operations[each] * cost->cycles[each];
    return cycles;
}

double ideal_handshake_cpu_s(const scheme_setup *scheme, const cost_profile *cost)
{
    ideal_handshake handshake;
    ideal_handshake_run(&handshake, scheme);
    return cost_seconds(cost, ideal_handshake_cycles(handshake.operations, cost) / 2);
}
