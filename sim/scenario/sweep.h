/* The swept keys of a study. Every combination of their values is a point. */
#ifndef SIM_SWEEP_H
#define SIM_SWEEP_H

#include "sim/scenario/scenario.h"

enum {
    SWEEP_POINTS_MAX = 1000000,
};

typedef struct {
    setting value;
    const char *cell;  /* as in CSV: a bare number in the base unit, or a name */
    const char *label; /* with its unit */
    const char *curve; /* that it stands for, if the points differ in that; otherwise null */
} sweep_step;

typedef struct {
    size_t key;           /* into scenario_schema, to tell which key this is or lies in */
    const key_spec *spec; /* its name, type and unit. Never take these from the schema */
    size_t count;
    sweep_step *steps; /* of a long range, only the first; sweep_step_of() has them all */
    setting range;     /* without text, unless the axis is one long range of seeds or counts */
    uint64_t first;    /* of that range */
} sweep_axis;

/* Where a step of a long range is spelled out, so that such a range takes no memory. */
typedef struct {
    sweep_step step;
    char digits[24];
} sweep_room;

/* Lasts as long as the block that it stands in. */
#define SWEEP_ROOM (&(sweep_room){0})

typedef struct {
    sweep_axis axes[SCENARIO_KEYS_MAX];
    size_t count;
} sweep;

/* Reads an axis from values and ranges of whole numbers: a YAML list, or "0..5" or "A,B". */
bool sweep_axis_from_document(sweep_axis *out, arena *owner, const key_spec *key,
                              const document_node *values, problem *error);
bool sweep_axis_from_text(sweep_axis *out, arena *owner, const key_spec *key, setting values,
                          problem *error);

/* An axis over some of the choices of `spec`, which stands in for the table's key. */
bool sweep_axis_of_choices(sweep_axis *out, arena *owner, size_t key, const key_spec *spec,
                           const setting *values, size_t count, problem *error);

/* Replaces the axis of the same name, or else becomes the last. */
bool sweep_put(sweep *swept, sweep_axis axis, problem *error);

/* For an axis that the sweep does not have yet. */
bool sweep_put_first(sweep *swept, sweep_axis axis, problem *error);

/* Takes out the key, and all that lies in it. */
void sweep_remove(sweep *swept, const key_spec *key);

/* Null if the key is not swept. For a collection, the first of its members that is. */
const sweep_axis *sweep_find(const sweep *swept, size_t key);
const sweep_axis *sweep_find_named(const sweep *swept, const char *name);

/* Saturates just above SWEEP_POINTS_MAX. */
size_t sweep_points(const sweep *swept);

/* How many points apart two neighboring steps of the axis are. */
size_t sweep_stride(const sweep *swept, const sweep_axis *axis);

/* Which step of the axis a point has. */
size_t sweep_index_at(const sweep *swept, const sweep_axis *axis, size_t point);

/* The result may lie in the room. */
const sweep_step *sweep_step_of(const sweep_axis *axis, size_t index, sweep_room *room);
const sweep_step *sweep_step_at(const sweep *swept, const sweep_axis *axis, size_t point,
                                sweep_room *room);

#endif
