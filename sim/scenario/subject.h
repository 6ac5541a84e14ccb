/* What a study is about: keys, readings or beacons. Tables, figures and advice ask here, so that
 * they lead with the same metric, and never speak of keys that no node tried to make. */
#ifndef SIM_SUBJECT_H
#define SIM_SUBJECT_H

#include "sim/scenario/study.h"
#include "sim/score/metrics.h"

/* The metric that a table or a figure leads with. */
metric subject_headline(const study *self);

/* Why a point makes no keys, as in "beacons make no keys". Null if it makes some. */
const char *subject_lacks_keys_at(const study *self, size_t point);

/* The same, if no point makes any. */
const char *subject_lacks_keys(const study *self);

/* False if every point has cost: none. */
bool subject_draws_power(const study *self);

/* Whether nodes can die of an empty battery at any point. */
bool subject_batteries_empty(const study *self);

/* How long a run of the protocol lasts at least. Late boots can make it longer. */
double subject_length_s(const study *self, size_t point);

/* The detail files of each run, as bits of output_kind. */
uint32_t subject_outputs(const study *self);

#endif
