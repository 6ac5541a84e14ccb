/* Does one run of a result folder again, following one pair, or one node for journey.h. Writes
 * nothing. */
#ifndef SIM_REPLAY_H
#define SIM_REPLAY_H

#include "sim/score/score.h"
#include "sim/store/manifest.h"

typedef struct {
    arena memory;
    const char *folder;
    result_manifest manifest;
    study study;
    plan plan;

    /* Of the run. */
    run_id id;
    run_setup setup;
    run_record record;
    pair_trace trace;
    pair_score score;
} replay;

/* Reads the folder's scenario. Free the replay even if this fails. */
bool replay_open(replay *out, const char *folder, problem *error);
void replay_free(replay *self);

/* Once, for a run that the study has and two different ids. An id that is no node is laid at `at`.
 */
bool replay_run(replay *self, run_id id, const uint16_t ids[2], origin at, problem *error);

#endif
