/* tinyake costs: recomputes the paper's comparison of schemes. */
#include <stdlib.h>

#include "sim/analysis/paper_comparison.h"
#include "sim/cli/commands.h"
#include "sim/input/list.h"
#include "sim/output/csv.h"
#include "sim/plan/cost_file.h"

#define COMMAND "tinyake costs"

enum {
    COST_FILE_MAX = 4 << 20,
};

static bool load_profile(cost_profile *out, const char *name, problem *error)
{
    const named_cost *builtin = cost_find(name);
    if (builtin) {
        *out = builtin->for_curve(TINYAKE_SECP160R1);
        return true;
    }
    if (!file_exists(name)) {
        arena scratch = {0};
        problem_report(error, PROBLEM_BAD_INPUT, origin_of(COMMAND),
                       "there is no cost profile \"%.200s\"%s", name,
                       cost_file_advice(&scratch, name));
        arena_free(&scratch);
        return false;
    }
    file_content content = {0};
    const bool loaded =
        file_read(&content, name, COST_FILE_MAX, error) && cost_file_parse(out, &content, error);
    free(content.bytes);
    return loaded;
}

static void print_schemes(const cost_profile *profile)
{
    puts("One handshake, both parties together, from the paper's counts:\n");
    printf("%-9s %7s %6s %9s %11s %9s\n", "scheme", "SM", "bytes", "CPU s", "compute mJ",
           "radio mJ");
    for (const compared_scheme *scheme = compared_schemes; scheme->name; scheme++) {
        const expense cost = expense_of(workload_of_scheme(scheme), profile);
        expense recomputed;
        printf("%-9s %7.2f %6.0f %9.2f %11.2f %9.2f%s\n", scheme->name, scheme->scalar_mults,
               scheme->bytes, cost.cpu_s, cost.compute_mj, cost.radio_mj,
               scheme_is_misprinted(&recomputed, scheme) ? "  *" : "");
    }

    puts("\n* The paper's table disagrees with the paper's own unit costs:");
    for (const compared_scheme *scheme = compared_schemes; scheme->name; scheme++) {
        expense recomputed;
        if (scheme_is_misprinted(&recomputed, scheme))
            printf("  %s prints %.2f mJ of computation, for %.2f.\n", scheme->name,
                   scheme->printed_compute_mj, recomputed.compute_mj);
    }
}

/* "-" if it is not known. */
static void print_figure(int width, double value)
{
    if (isnan(value))
        printf(" %*s", width, "-");
    else
        printf(" %*.2f", width, value);
}

static void print_runs(const cost_profile *profile)
{
    puts("\nThe same handshake as it runs here, with hellos and fragment headers. All but TinyAKE "
         "are\nreconstructions:\n");
    printf("%-9s %3s %11s %10s %6s %6s %9s %11s %9s\n", "scheme", "SM", "RSA private", "RSA public",
           "bytes", "frames", "CPU s", "compute mJ", "radio mJ");
    for (const compared_scheme *scheme = compared_schemes; scheme->name; scheme++) {
        const ideal_handshake run = scheme_handshake(scheme);
        const expense cost = expense_of_handshake(&run, profile);
        printf("%-9s %3u %11u %10u %6u %6u", scheme->name, ideal_handshake_scalar_mults(&run),
               run.operations[OPERATION_RSA_PRIVATE], run.operations[OPERATION_RSA_PUBLIC],
               run.bytes, run.frames);
        print_figure(9, cost.cpu_s);
        print_figure(11, cost.compute_mj);
        print_figure(9, cost.radio_mj);
        putchar('\n');
    }

    puts("\nThe paper has swapped the prices of RSA's private and public operation. Runs use the "
         "right ones:");
    for (const compared_scheme *scheme = compared_schemes; scheme->name; scheme++) {
        const ideal_handshake run = scheme_handshake(scheme);
        if (run.operations[OPERATION_RSA_PRIVATE] > 0)
            printf("  %s prints %.2f SM. The swapped prices give %.2f, and the right ones %.2f.\n",
                   scheme->name, scheme->scalar_mults, handshake_rsa_in_sm(&run, true),
                   handshake_rsa_in_sm(&run, false));
    }
}

static void print_nodes(const cost_profile *profile, const id_list *degrees)
{
    puts("\nOne TinyAKE node, with no loss and no retransmission:\n");
    printf("%9s %9s %8s %9s %10s %11s %9s\n", "neighbors", "SM", "sent", "received", "CPU s",
           "compute mJ", "radio mJ");
    for (uint32_t i = 0; i < degrees->count; i++) {
        const workload work = workload_of_node(degrees->ids[i]);
        const expense cost = expense_of(work, profile);
        printf("%9u %9.2f %8.0f %9.0f %10.2f %11.2f %9.2f\n", degrees->ids[i], work.scalar_mults,
               work.bytes_sent, work.bytes_received, cost.cpu_s, cost.compute_mj, cost.radio_mj);
    }
}

static void print_text(const char *name, const cost_profile *profile, const id_list *degrees)
{
    const named_cost *builtin = cost_find(name);
    printf("Cost profile %s: %s.\n", name, builtin ? builtin->provenance : "from a file");
    printf("A scalar multiplication (SM) is 1/%g of one party's TinyAKE handshake.\n\n",
           HANDSHAKE_SM);
    print_schemes(profile);
    print_runs(profile);
    print_nodes(profile, degrees);
}

static void print_cells(workload work, const cost_profile *profile)
{
    const expense cost = expense_of(work, profile);
    const double cells[] = {work.scalar_mults, work.bytes_sent, work.bytes_received,
                            cost.cpu_s,        cost.compute_mj, cost.radio_mj};
    for (size_t i = 0; i < COUNT_OF(cells); i++)
        csv_number(stdout, cells[i]);
}

static void print_run_cells(const compared_scheme *scheme, const cost_profile *profile)
{
    const ideal_handshake run = scheme_handshake(scheme);
    const expense cost = expense_of_handshake(&run, profile);
    const double cells[] = {ideal_handshake_scalar_mults(&run),
                            run.operations[OPERATION_RSA_PRIVATE],
                            run.operations[OPERATION_RSA_PUBLIC],
                            run.bytes,
                            run.frames,
                            cost.cpu_s,
                            cost.compute_mj,
                            cost.radio_mj};
    for (size_t i = 0; i < COUNT_OF(cells); i++)
        csv_number(stdout, cells[i]);
}

static void print_csv(const cost_profile *profile, const id_list *degrees)
{
    puts("scheme,scope,neighbors,scalar_mults,bytes_sent,bytes_received,cpu_s,compute_mj,radio_mj,"
         "printed_compute_mj,printed_radio_mj,misprinted,run_scalar_mults,run_rsa_private_ops,"
         "run_rsa_public_ops,run_bytes,run_frames,run_cpu_s,run_compute_mj,run_radio_mj");
    for (const compared_scheme *scheme = compared_schemes; scheme->name; scheme++) {
        expense recomputed;
        printf("%s,pair,", scheme->name);
        print_cells(workload_of_scheme(scheme), profile);
        csv_number(stdout, scheme->printed_compute_mj);
        csv_number(stdout, scheme->printed_radio_mj);
        printf(",%d", scheme_is_misprinted(&recomputed, scheme));
        print_run_cells(scheme, profile);
        putchar('\n');
    }
    for (uint32_t i = 0; i < degrees->count; i++) {
        printf("TinyAKE,node,%u", degrees->ids[i]);
        print_cells(workload_of_node(degrees->ids[i]), profile);
        puts(",,,,,,,,,,,");
    }
}

static bool compare(const arguments *given, problem *error)
{
    const char *name = given->cost ? given->cost : "paper";
    cost_profile profile;
    id_list degrees;
    if (!load_profile(&profile, name, error) ||
        !id_list_parse(&degrees, given->neighbors ? given->neighbors : "1,2,4,8,16",
                       origin_of(COMMAND " --neighbors"), error))
        return false;

    if (given->given & OPTION_CSV)
        print_csv(&profile, &degrees);
    else
        print_text(name, &profile, &degrees);
    free(degrees.ids);
    return true;
}

const command command_costs = {
    .name = "costs",
    .synopsis = " [--cost PROFILE] [--neighbors COUNTS] [--csv]",
    .purpose = "Recompute the paper's comparison of schemes, beside what they cost in a run.",
    .details = "  --cost PROFILE      a built-in profile or a cost file; by default, paper\n"
               "  --neighbors COUNTS  give a node's cost with so many neighbors: 8, 1..16 or\n"
               "                      1,2,4,8,16 (the default)\n"
               "  --csv               print CSV\n"
               "\nexample: tinyake costs --cost telosb --neighbors 1..8\n",
    .options = OPTION_COST | OPTION_NEIGHBORS | OPTION_CSV,
    .run = compare,
};
