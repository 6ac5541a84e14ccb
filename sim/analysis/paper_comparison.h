/* The paper's comparison of schemes, priced anew from its counts of work and bytes. */
#ifndef SIM_PAPER_COMPARISON_H
#define SIM_PAPER_COMPARISON_H

#include "sim/mote/ideal_handshake.h"

typedef struct {
    double scalar_mults; /* with the paper's allowance for hashing and the like */
    double bytes_sent, bytes_received;
} workload;

typedef struct {
    double cpu_s, compute_mj, radio_mj;
} expense;

/* A column of the paper's table: one handshake, both parties together. */
typedef struct {
    const char *name; /* in lower case, it is that of the scheme here */
    double scalar_mults, bytes;
    double printed_compute_mj, printed_radio_mj;
} compared_scheme;

/* Ended by an entry without a name. */
extern const compared_scheme compared_schemes[];

workload workload_of_scheme(const compared_scheme *scheme);

/* Of one TinyAKE node on secp160r1, with no loss and no retransmission. */
workload workload_of_node(uint32_t neighbors);

/* A scalar multiplication costs its share of the profile's handshake, so TinyAKE comes out as in a
 * run. The other schemes are only scaled from that. */
expense expense_of(workload work, const cost_profile *profile);

/* The same handshake as this project runs it. A cost is NaN if the profile lacks a price. */
ideal_handshake scheme_handshake(const compared_scheme *scheme);
expense expense_of_handshake(const ideal_handshake *run, const cost_profile *profile);

/* What its RSA operations come to in SM, at the paper's prices: as they should be, or swapped. */
double handshake_rsa_in_sm(const ideal_handshake *run, bool swapped);

/* What the paper's unit costs give. True if its table prints something else, beyond rounding. */
bool scheme_is_misprinted(expense *recomputed, const compared_scheme *scheme);

#endif
