/* Finds what is missing from the descriptor of a plug-in, without calling any of its functions. */
#ifndef SIM_DESCRIPTOR_CHECK_H
#define SIM_DESCRIPTOR_CHECK_H

#include "proto/descriptor.h"
#include "sim/system/problem.h"

bool descriptor_check(const tinyake_descriptor *scheme, origin at, problem *error);

#endif
