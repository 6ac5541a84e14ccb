/* Intel HEX files for the MSP430F1611. */
#ifndef SIM_HEX_H
#define SIM_HEX_H

#include "sim/deploy/contents.h"
#include "sim/system/files.h"

/* `out` must be empty. Start addresses are skipped: the chip starts at its reset vector. A problem
 * never quotes the file, which may hold secrets. Parsing alters the content. */
bool hex_parse(flash_contents *out, const file_content *content, problem *error);
bool hex_read(flash_contents *out, const char *path, problem *error);

/* Writes it as file_replace_secret() does. */
bool hex_write(const char *path, const flash_contents *contents, problem *error);

#endif
