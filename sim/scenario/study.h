/* A study: a scenario file with the command line's changes to it. It reads no other file. */
#ifndef SIM_STUDY_H
#define SIM_STUDY_H

#include "sim/scenario/cases.h"

enum {
    STUDY_RUNS_MAX = 1000000000, /* over all points */
};

typedef struct {
    arena memory;
    const char *path;
    const study_case *cases;
    size_t case_count;              /* 1 if the scenario has none */
    bool varies[SCENARIO_KEYS_MAX]; /* whether a key differs between the cases */
    scenario first;                 /* the values at point 0 */
    sweep swept;                    /* the cases, if there are any, are its first axis */
    size_t points, case_points;     /* in all, and of each case */
    traffic_kind traffic;
    bool has_readings; /* it has a traffic section */
    bool is_empty;     /* its file has no key */
    input_pin *pins;
    size_t pin_count;
} study;

typedef struct {
    size_t point;
    uint32_t run;
} run_id;

/* Every value is checked against its key. Free the study even if this fails. */
bool study_read(study *out, const char *path, const study_change *changes, size_t change_count,
                problem *error);
bool study_parse(study *out, const file_content *file, const study_change *changes,
                 size_t change_count, problem *error);
void study_free(study *self);

/* A study without a file: the defaults, and changes to them. Problems with a
 * default are laid at `name`. Free the study even if this fails. */
bool study_of_changes(study *out, const char *name, const study_change *changes,
                      size_t change_count, problem *error);

/* If at every point a file or the other kind of traffic takes the place of this key, or it lacks
 * the file that it is about: words that say so. Otherwise null. */
const char *study_replaces(const study *self, size_t key);

/* Whether the key is in use, with the same value at every point. */
bool study_fixes(const study *self, size_t key);

/* The one way to write what a case has for a key, before the sweep. Null if the key is unset,
 * replaced or swept; but a collection stays what it is even if its members are swept. */
const char *study_label(arena *owner, const study *self, size_t case_index, size_t key);

/* A few points that between them have every value of a key, in every case. */
size_t study_sample_count(const study *self, size_t key);
size_t study_sample_point(const study *self, size_t key, size_t sample);

static inline bool study_makes_keys(const study *self)
{
    return traffic_makes_keys(self->traffic);
}

/* Whether any point has attackers. */
bool study_has_attackers(const study *self);

/* Whether, at any point, the radio model goes by range (or, for false, by gains and noise). */
bool study_uses_model(const study *self, bool by_range);

const study_case *study_case_at(const study *self, size_t point);
scenario study_values(const study *self, size_t point);

/* Where the field of a collection lies, for as long as the study lasts. */
const void *study_collection(const study *self, size_t key, size_t point);

/* What gave the key its value at a point: the value as it was written, or a long range. */
setting study_setting(const study *self, size_t key, size_t point);

setting_layer study_layer(const study *self, size_t key, size_t point);

/* Of two keys that conflict, where the user gave the last. */
origin study_blame(const study *self, size_t key, size_t other, size_t point);

#endif
