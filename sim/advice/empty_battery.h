/* Warns if nodes went on working after their batteries would have been empty. */
#ifndef SIM_EMPTY_BATTERY_H
#define SIM_EMPTY_BATTERY_H

#include "sim/store/folder.h"

/* The folder must be open, with all its runs done. */
void empty_battery_warn(FILE *out, const result_folder *folder);

#endif
