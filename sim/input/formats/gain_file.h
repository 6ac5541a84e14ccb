/* TOSSIM gain files: lines of "gain A B DB" or "A B DB", and "noise ID FLOOR VARIANCE". */
#ifndef SIM_GAIN_FILE_H
#define SIM_GAIN_FILE_H

#include "sim/input/notes.h"
#include "sim/input/table/roster.h"
#include "sim/system/files.h"

/* If the file has names in place of ids, they are those of `placed`, unless that is null. */
bool gain_file_parse(gain_table *out, input_notes *notes, arena *owner, const file_content *content,
                     const node_set *placed, problem *error);

#endif
