/* ELF files for the MSP430, which emulators take in place of Intel HEX. */
#ifndef SIM_ELF_H
#define SIM_ELF_H

#include "sim/deploy/contents.h"
#include "sim/system/problem.h"

#define ELF_MAGIC "\177ELF"

/* Writes it as file_replace_secret() does. It has no symbols. */
bool elf_write(const char *path, const flash_contents *contents, problem *error);

#endif
