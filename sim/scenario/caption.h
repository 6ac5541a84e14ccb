/* Says in words what a study's results rest on, for tables and figures. */
#ifndef SIM_CAPTION_H
#define SIM_CAPTION_H

#include "sim/scenario/study.h"

/* What a reader must know about a key's value, such as "synthetic". Null if nothing. */
const char *caption_remark(size_t key, const char *label);

/* A short label for a swept value: "quiet (synthetic)", or a file's name without its folders. It
 * names the curve if the points differ in that. */
const char *caption_step(arena *owner, const sweep_axis *axis, const sweep_step *step);

/* The label with a curve, unless that is null or it names it already: "edhoc (secp256r1)". */
const char *caption_on_curve(arena *owner, const char *label, const char *curve);

/* The main settings that are the same at all points, as short phrases, ended by null. */
const char *const *caption_conditions(arena *owner, const study *self);

typedef struct {
    const char *name;
    double seconds;
} time_unit;

/* The unit that suits a time of this length, and the time in it with three digits: "2.5 h". */
time_unit caption_time_unit(double seconds);
const char *caption_time(arena *owner, double seconds);

/* What lifetime_days assumes, to follow "if": "keys are renewed every 10 min". */
const char *caption_life(arena *owner, const study *self);

/* The phrases as lines of at most `width` bytes, where they allow it, ended by null. */
const char *const *caption_wrap(arena *owner, const char *const *phrases, size_t width);

/* A key's name without its sections. A member of a list keeps its whole name. */
const char *caption_key(const key_spec *key);

#endif
