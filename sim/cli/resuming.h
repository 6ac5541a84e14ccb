/* Opens and closes a command's result folder, and tells the user how work on it goes on. */
#ifndef SIM_RESUMING_H
#define SIM_RESUMING_H

#include "sim/cli/arguments.h"
#include "sim/store/folder.h"

/* Obeys --force and --quiet. Until the folder is closed, Ctrl-C and SIGTERM print how to go on, and
 * end the process at once. Close the folder even if this fails. */
bool resuming_open(result_folder *out, const char *path, const result_manifest *wanted,
                   const arguments *given, problem *error);

/* Returns whether all went well. */
bool resuming_close(result_folder *folder, bool succeeded, const arguments *given, problem *error);

#endif
