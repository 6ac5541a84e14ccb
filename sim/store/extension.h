/* Opens a result folder for a study that may have other runs than those it holds. */
#ifndef SIM_EXTENSION_H
#define SIM_EXTENSION_H

#include "sim/store/folder.h"

typedef struct {
    bool force;  /* whatever is not kept may be removed */
    bool extend; /* the runs that the study shares with the folder are kept */
} folder_policy;

/* As result_folder_open(). Without `force`, an extension is refused if most of the stored runs
 * would go. `removed` counts those that did. Stopping at any step loses no run that is to be kept.
 */
bool extension_open(result_folder *out, uint64_t *removed, const char *path,
                    const result_manifest *wanted, folder_policy policy, problem *error);

/* Adds to a refusal of other results that they can be extended, if they can. */
void extension_suggest(problem *refusal, const result_folder *refused,
                       const result_manifest *wanted);

#endif
