/* Tells the files that this program wrote in a result folder from a user's. It writes no links, so
 * a link is always the user's, and is neither followed nor removed. */
#ifndef SIM_OWNERSHIP_H
#define SIM_OWNERSHIP_H

#include "sim/store/manifest.h"

/* `held` is what the folder claims to hold. If that has no study, because it cannot be read or
 * trusted, every plain file with the name of a result counts as one. */

/* Refuses if writing `wanted` would replace a file of the user's, or one of its own inputs. */
bool ownership_check(const char *folder, const result_manifest *held, const result_manifest *wanted,
                     problem *error);

/* Refuses if anything has a name that the staging folder needs. */
bool ownership_check_staging(const char *folder, problem *error);

/* Removes the results, but for scenario.yaml and the store. */
bool ownership_clear(const char *folder, const result_manifest *held, problem *error);

#endif
