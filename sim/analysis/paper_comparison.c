/* The figures are those of Sun et al.'s table "Performance Evaluation", for 80-bit security. */
#include "sim/analysis/paper_comparison.h"

#include <strings.h>

#include "sim/plan/protocol.h"
#include "sim/schemes/registry.h"

const compared_scheme compared_schemes[] = {
    {"EPKI", 4, 106, 44.60, 9.31},
    {"TinyPK", 41.80, 609, 583.69, 53.47},
    {"LSSL-RSA", 55.37, 934, 734.97, 82.01},
    {"LSSL-ECC", 6.05, 341, 67.06, 29.94},
    {"CL-EKM", 10.13, 387, 112.95, 33.98},
    {"NZMA", 6.25, 276, 69.67, 24.23},
    {"AKAI", 12.09, 304, 134.75, 26.69},
    {"TinyAKE", 16.49, 452, 183.85, 39.69},
    {0},
};

workload workload_of_scheme(const compared_scheme *scheme)
{
    return (workload){scheme->scalar_mults, scheme->bytes, scheme->bytes};
}

workload workload_of_node(uint32_t neighbors)
{
    const tinyake_suite suite = {.curve = TINYAKE_SECP160R1};
    const double new1 = (double)(TINYAKE_FRAME_OVERHEAD + tinyake_scheme_tinyake.new1_size(suite));
    const double new2 = (double)(TINYAKE_FRAME_OVERHEAD + tinyake_scheme_tinyake.new2_size(suite));
    return (workload){HANDSHAKE_SM * neighbors, new1 + new2 * neighbors, (new1 + new2) * neighbors};
}

expense expense_of(workload work, const cost_profile *profile)
{
    const double cycles = work.scalar_mults / HANDSHAKE_SM * cost_handshake_cycles(profile);
    return (expense){
        .cpu_s = cost_seconds(profile, cycles),
        .compute_mj = cycles * profile->cycle_mj,
        .radio_mj = work.bytes_sent * profile->byte_sent_mj +
                    work.bytes_received * profile->byte_received_mj,
    };
}

ideal_handshake scheme_handshake(const compared_scheme *scheme)
{
    size_t row = 0;
    while (strcasecmp(registry_names[row], scheme->name) != 0)
        row++;
    const scheme_setup setup = protocol_default_scheme(registry_schemes[row]);
    ideal_handshake run;
    ideal_handshake_run(&run, &setup);
    return run;
}

expense expense_of_handshake(const ideal_handshake *run, const cost_profile *profile)
{
    const double cycles = ideal_handshake_cycles(run->operations, profile) +
                          ideal_handshake_cycles(run->stage_operations, profile);
    expense cost = expense_of((workload){0, run->bytes, run->bytes}, profile);
    cost.cpu_s = cost_seconds(profile, cycles);
    cost.compute_mj = cycles * profile->cycle_mj;
    return cost;
}

double handshake_rsa_in_sm(const ideal_handshake *run, bool swapped)
{
    const cost_profile paper = cost_find("paper")->for_curve(TINYAKE_SECP160R1);
    const double slow = paper.cycles[OPERATION_RSA_PRIVATE],
                 fast = paper.cycles[OPERATION_RSA_PUBLIC];
    const double cycles = run->operations[OPERATION_RSA_PRIVATE] * (swapped ? fast : slow) +
                          run->operations[OPERATION_RSA_PUBLIC] * (swapped ? slow : fast);
    return cycles / cost_handshake_cycles(&paper) * HANDSHAKE_SM;
}

bool scheme_is_misprinted(expense *recomputed, const compared_scheme *scheme)
{
    /* The table rounds both the scalar multiplications and the energy to two places. */
    const double rounding = 0.005;
    const cost_profile paper = cost_find("paper")->for_curve(TINYAKE_SECP160R1);
    const double slack_mj =
        rounding + expense_of((workload){.scalar_mults = rounding}, &paper).compute_mj;
    *recomputed = expense_of(workload_of_scheme(scheme), &paper);
    return fabs(recomputed->compute_mj - scheme->printed_compute_mj) > slack_mj ||
           fabs(recomputed->radio_mj - scheme->printed_radio_mj) > rounding;
}
