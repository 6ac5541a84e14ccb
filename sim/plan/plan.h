/* Turns each point of a study into something that the engine can run. */
#ifndef SIM_PLAN_H
#define SIM_PLAN_H

#include "sim/plan/inputs.h"
#include "sim/run/run.h"

typedef struct neighbor_rule neighbor_rule;
typedef struct id_set id_set;

/* What points have in common is worked out once, and kept here. */
typedef struct {
    const study *study;
    input_store inputs;
    id_list all_ids;
    neighbor_rule *neighbor_rules;
    void *rule_index; /* the same, for tsearch() */
    id_set *id_sets;
} plan;

/* Loads all inputs and checks every point, so that no bad input is left to be found once runs have
 * started. Free the plan even if this fails. */
bool plan_make(plan *out, const study *source, problem *error);
void plan_free(plan *self);

/* A plan that has loaded nothing yet, for one thread that needs only some of the points. */
void plan_begin(plan *out, const study *source);

/* After plan_make() this finds everything loaded, and changes nothing: any thread may call it. */
bool plan_point(run_setup *out, plan *self, size_t point, problem *error);

/* The ids of a key's value, which must all be nodes. It leaves `out` alone if the text is null. */
bool plan_ids(id_list *out, plan *self, const char *text, origin at, const char *role,
              const id_list *nodes, problem *error);

#endif
