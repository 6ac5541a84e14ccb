/* Tells where nodes died. They make no readings, so the delivery ratio does not show their loss. */
#ifndef SIM_DEATHS_H
#define SIM_DEATHS_H

#include "sim/output/results.h"
#include "sim/store/folder.h"

/* The folder must be open, with all its runs done. A shard gets no advice. */
void deaths_tell_after_run(FILE *out, const result_folder *folder);

/* Only if the delivery ratio is among the names in `shown`. */
void deaths_tell_beside(FILE *out, const results *source, const char *shown);

#endif
