/* Loads a scheme that a user brings. */
#ifndef SIM_PLUGIN_LOAD_H
#define SIM_PLUGIN_LOAD_H

#include "sim/system/problem.h"

/* Runs the file's code, and lists its scheme. Call it before any study is read. */
bool plugin_load(const char *path, problem *error);

#endif
