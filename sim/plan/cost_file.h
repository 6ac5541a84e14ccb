/* A user's own cost profile, as YAML. */
#ifndef SIM_COST_FILE_H
#define SIM_COST_FILE_H

#include "sim/mote/cost.h"
#include "sim/system/files.h"
#include "sim/system/memory.h"

bool cost_file_parse(cost_profile *out, const file_content *content, problem *error);

/* To follow a message that `name` is neither a file nor a built-in profile. */
const char *cost_file_advice(arena *owner, const char *name);

#endif
