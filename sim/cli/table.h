/* The summary on standard output: a row for each point of a sweep as it is finished, or else every
 * metric of the one point. */
#ifndef SIM_TABLE_H
#define SIM_TABLE_H

#include "sim/stats/intervals.h"
#include "sim/store/shard.h"

typedef struct {
    const study *study;
    bool shows_lifetime;
    int key_widths[SCENARIO_KEYS_MAX]; /* for each swept key */
} summary_table;

/* Prints the heading. */
summary_table table_begin(const study *source);
void table_add(const summary_table *table, const point_summary *point);

/* In place of the table. Means over some of the runs would pass for results, so it has none. */
void table_of_shard(const study *source, shard part);

#endif
