/* A result folder inside another, which holds the runs that an extension keeps while the outer
 * folder is cleared for its new scenario. It bears FILE_PARTIAL_SUFFIX except while it is whole, so
 * at any moment either it or the outer folder has all of those runs. */
#ifndef SIM_STAGING_H
#define SIM_STAGING_H

#include "sim/system/memory.h"
#include "sim/system/problem.h"

const char *staging_path(arena *owner, const char *folder, bool whole);

/* Whether the folder has a whole one. */
bool staging_exists(const char *folder);

/* Declares the partial one whole. */
bool staging_commit(const char *folder, problem *error);

/* Removes it, whole or partial, if there is one. */
bool staging_discard(const char *folder, problem *error);

#endif
