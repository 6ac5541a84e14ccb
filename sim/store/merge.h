/* Fills a result folder from shards, as if it had done their runs itself. */
#ifndef SIM_MERGE_H
#define SIM_MERGE_H

#include "sim/store/folder.h"
#include "sim/store/shard_set.h"

/* Copies the runs of every shard that is not outdated. The folder must be open for their study, and
 * must not be one of the shards. */
bool merge_shards(const shard_set *set, result_folder *folder, problem *error);

#endif
