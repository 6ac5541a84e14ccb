/* A result folder, open and locked, and which of its runs are finished. */
#ifndef SIM_RESULT_FOLDER_H
#define SIM_RESULT_FOLDER_H

#include "sim/store/manifest.h"
#include "sim/store/store.h"

/* All zeros is a folder that is closed. */
typedef struct {
    const char *path;
    const study *study;
    shard part;
    run_store store;
    uint64_t runs;      /* that belong in it */
    uint64_t found;     /* of those, how many were finished when they were counted */
    uint64_t extent;    /* they all lie below this slot */
    bool resumed;       /* it was there before, for the same runs */
    bool extended;      /* it was there before, and has kept some of its runs */
    bool holds_others;  /* it was refused, because its results are those of another study */
    char outdated[160]; /* why the runs that it had must be done again; empty if they need not */
} result_folder;

/* Makes the folder and claims it, or takes it up where it was left. Outdated results of the same
 * study are cleared. Other results are refused; with `force`, any results are cleared. A refusal
 * changes nothing. Close it even if this fails. */
bool result_folder_open(result_folder *out, const char *path, const result_manifest *wanted,
                        bool force, problem *error);

/* The two halves of that. A claim that was refused may be tried again under the same lock. */
bool result_folder_lock(result_folder *out, const char *path, const result_manifest *wanted,
                        bool force, problem *error);
bool result_folder_claim(result_folder *self, const result_manifest *wanted, bool force,
                         problem *error);

/* Opens a folder that holds `held`, only to read it. Close it even if this fails. */
bool result_folder_view(result_folder *out, const char *path, const result_manifest *held,
                        problem *error);

/* The same for a folder that this process has locked. The view borrows its store, since closing a
 * second descriptor would give up the lock: do not close it. */
bool result_folder_view_locked(result_folder *out, const result_folder *locked,
                               const result_manifest *held, problem *error);

/* Whether the run was finished when they were counted. For any thread. */
bool result_folder_had(const result_folder *self, uint64_t slot);

/* Counts the finished runs anew, after some were copied in. */
bool result_folder_recount(result_folder *self, problem *error);

/* Whether every run was finished, and the tables are still as they were made from them. */
bool result_folder_is_sealed(const result_folder *self);

/* Once the tables are whole. */
bool result_folder_seal(result_folder *self, problem *error);

/* Returns `succeeded`, unless closing shows that a write had failed. */
bool result_folder_close(result_folder *self, bool succeeded, problem *error);

#endif
