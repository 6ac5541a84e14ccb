/* Finds attacks that could not be tried, whose results would pass for a scheme's strength. */
#ifndef SIM_UNTRIED_ATTACKS_H
#define SIM_UNTRIED_ATTACKS_H

#include "sim/advice/neighbor_counts.h"
#include "sim/store/folder.h"

/* From the scenario alone. Each warning is given once, however many points it holds for. */
void untried_attacks_foresee(plan *source, warning_listener *listen, void *context);

/* From the runs that are finished: attackers who heard no handshake, and each that tried nothing.
 */
void untried_attacks_report(FILE *out, const result_folder *folder);

#endif
