/* Movement files: those of BonnMotion, ns-2 and Cooja's mobility plug-in, and tables of time, id,
 * x and y. Each becomes a track of waypoints for every node. */
#ifndef SIM_MOVEMENT_FILE_H
#define SIM_MOVEMENT_FILE_H

#include "radio-models/layout.h"
#include "sim/input/notes.h"
#include "sim/input/table/roster.h"
#include "sim/system/files.h"

typedef enum {
    MOVEMENT_NONE,
    MOVEMENT_BONNMOTION,
    MOVEMENT_NS2,
    MOVEMENT_COOJA,
    MOVEMENT_TABLE,
} movement_format;

typedef struct {
    double time_s;
    position at;
} waypoint;

/* At least one waypoint, in order of time. A node goes straight from each to the next, so a jump
 * is two waypoints at one time. It stands still before the first and after the last. */
typedef struct {
    waypoint *waypoints;
    size_t count;
} track;

typedef struct {
    node_set set;
    track *tracks; /* in the order of the ids */
} movement;

/* The text is UTF-8, and is not altered. A table in which no node has a second row is none. */
movement_format movement_file_recognize(const file_content *text);

const char *movement_format_name(movement_format format);

/* Reading alters the text. */
bool movement_file_parse(movement *out, input_notes *notes, arena *owner, const file_content *text,
                         movement_format format, problem *error);

#endif
