/* runs.store: the exact metrics of every finished run, and the lock on their folder.
 *
 * Each run has a slot of fixed size with a checksum of its own. So runs are stored in any order by
 * a single write each, a slot that was torn or never written reads as missing, and the finished
 * file is always the same. The tables are always made from it.
 *
 * Format 1 is little-endian 64-bit words: a header, and then a slot for each run of the folder, in
 * the order of runs.csv.
 *
 *     header  "tinyruns" in ASCII; the format; the number of metrics; a fingerprint of the version,
 *             the values and the input checksums; I and N of the shard; a checksum of scenario.yaml
 *             and the tables, or 0 until they are written; a checksum of the header
 *     slot    point x runs + run; each metric as an IEEE 754 double; a checksum of the run's detail
 *             files; a checksum of the slot, which starts from the fingerprint
 *
 * Checksums are 64-bit FNV-1a. A slot is written after the detail files, and counts only if both of
 * its checksums hold, so nothing waits for the disk.
 *
 * The lock is a POSIX record lock. It ends with its process, and holds between NFS clients unless
 * they mount with nolock or local_lock. */
#ifndef SIM_STORE_H
#define SIM_STORE_H

#include "sim/score/metrics.h"
#include "sim/store/shard.h"

typedef struct {
    metric_values values;
    uint64_t detail_sum; /* of the run's detail files */
} stored_run;

/* All zeros is a store that is closed. */
typedef struct {
    char *path;
    int descriptor;
    bool unlocked; /* its file system has no locks */
    uint64_t fingerprint;
    shard part;
    size_t metrics;      /* in each slot; an earlier version stored only the first so many */
    uint64_t tables_sum; /* see store_seal() */
} run_store;

typedef enum {
    STORE_BLANK, /* new, or its header is damaged */
    STORE_SAME,
    STORE_OTHER_RUNS,
    STORE_OTHER_FORMAT,
} store_state;

/* Changes no byte. A store that another process has locked is bad input. */
bool store_open(run_store *out, const char *folder, bool for_writing, problem *error);

/* Says whose runs are expected from now on, and compares that with the header. */
store_state store_expect(run_store *self, uint64_t fingerprint, shard part);

/* The same, for whichever fingerprint the header has. */
store_state store_adopt(run_store *self, shard part);

/* Puts an empty file in its place. */
bool store_replace(run_store *self, const char *folder, problem *error);

/* Writes the header if it is not there, and cuts off whatever lies beyond `slots`. */
bool store_begin(run_store *self, uint64_t slots, size_t metrics, problem *error);

/* No slot from this one on has been written. */
uint64_t store_extent(const run_store *self);

/* Any thread may call these three, each for a slot of its own. A metric that the store lacks
 * reads as NaN. */
bool store_get(stored_run *out, const run_store *self, uint64_t slot); /* false if missing */
bool store_put(const run_store *self, uint64_t slot, const stored_run *run, problem *error);
bool store_forget(const run_store *self, uint64_t slot, problem *error);

/* Records the checksum of the tables that were made from all the runs. */
bool store_seal(run_store *self, uint64_t tables_sum, problem *error);

/* Waits until all that was written is on the disk. */
bool store_sync(const run_store *self, problem *error);

/* Gives up the lock. False if a write turns out to have failed, as NFS may report only now. */
bool store_close(run_store *self, problem *error);

#endif
