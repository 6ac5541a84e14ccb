/* Makes a folder's tables from its store. Fresh, resumed and merged runs all go this one way, which
 * is why they end in the same bytes. */
#ifndef SIM_TABULATION_H
#define SIM_TABULATION_H

#include "sim/output/tables.h"
#include "sim/stats/summary.h"
#include "sim/store/folder.h"

/* Is told of each point once all its runs are in. A shard has no such points. */
typedef struct {
    void (*point_done)(void *context, const point_summary *point);
    void *context;
} point_observer;

typedef struct {
    result_folder *folder;
    point_observer observer;
    bool writing; /* not if the tables are there already */
    result_tables tables;
    summary *summary; /* null in a shard */
} tabulation;

/* Free it even if this fails. */
bool tabulation_begin(tabulation *out, result_folder *folder, point_observer observer,
                      problem *error);

/* Takes every slot in order, once its run is stored. */
bool tabulation_add(tabulation *self, uint64_t slot, problem *error);

bool tabulation_commit(tabulation *self, problem *error);
void tabulation_free(tabulation *self);

#endif
