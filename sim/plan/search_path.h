/* Finds the files that a scenario names. */
#ifndef SIM_SEARCH_PATH_H
#define SIM_SEARCH_PATH_H

#include "sim/input/suggestion.h"
#include "sim/scenario/study.h"

typedef struct {
    const char *folders[5];
    size_t count;
} search_path;

/* In order: the working folder, for a name from the command line; the scenario's folder;
 * $TINYAKE_DATA; $TOSDIR/lib/tossim/noise; the user's data folder. */
search_path search_path_for(arena *owner, const study *self, bool from_command_line);

/* Looks in each folder for the name, and for the name with `extension` added. Failing that, it
 * looks as Windows would: in any letter case, and with \ for /. Null if not found. */
const char *search_path_find(arena *owner, const search_path *where, const char *name,
                             const char *extension);

/* Offers the files whose names are near one that was not found. */
void search_path_offer(suggestion *near, const search_path *where, const char *name);

/* The folders, parted by commas. */
const char *search_path_describe(arena *owner, const search_path *where);

#endif
