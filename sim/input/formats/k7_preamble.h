/* The line of JSON with which a K7 trace begins. */
#ifndef SIM_K7_PREAMBLE_H
#define SIM_K7_PREAMBLE_H

#include "sim/input/notes.h"
#include "sim/system/files.h"

/* In seconds since 1970; NaN where the line does not say. Its node_count is often wrong. */
typedef struct {
    double start_s, stop_s;
} k7_preamble;

/* If the text begins with such a line, reads it and blanks it out. */
bool k7_preamble_take(k7_preamble *out, input_notes *notes, const file_content *text,
                      problem *error);

#endif
