/* Writes a KGC folder, with keys from the system's random source. No key is ever overwritten. Each
 * command waits for the folder's lock, and one that was stopped is finished by repeating it. */
#ifndef SIM_KGC_ISSUING_H
#define SIM_KGC_ISSUING_H

#include "sim/kgc/folder.h"

bool kgc_init(const char *path, tinyake_suite suite, problem *error);

/* First finishes an issue that was stopped, and counts its nodes in `resumed`. Beyond that, it
 * issues nothing if any other of the ids already has a key or a certificate. */
bool kgc_issue(uint32_t *resumed, const kgc_folder *folder, const id_list *ids, problem *error);

#endif
