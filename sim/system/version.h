/* The program's version. */
#ifndef SIM_VERSION_H
#define SIM_VERSION_H

#include <stdbool.h>

#include "tinyake.h" /* for TINYAKE_VERSION */

/* Whether this is MAJOR.MINOR.PATCH, and came before the program's own. */
bool version_is_earlier(const char *version);

#endif
