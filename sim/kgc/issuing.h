/* Writes a KGC folder, with keys from the system's random source. No key is ever overwritten. Each
 * command waits for the folder's lock, and one that was stopped is finished by repeating it. */
#ifndef SIM_KGC_ISSUING_H
#define SIM_KGC_ISSUING_H

#include "sim/kgc/folder.h"

bool kgc_init(const char *path, tinyake_suite suite, problem *error);

typedef struct {
    uint32_t resumed;      /* nodes of an issue that had been stopped */
    uint32_t kept_keys;    /* that were there without a certificate */
    bool inferred_counter; /* from the certificates, in a folder of an earlier release */
} kgc_issue_notes;

/* First finishes an issue that was stopped. Beyond that, it issues nothing if any other of the ids
 * already has a certificate. A key without one is kept, and certified. */
bool kgc_issue(kgc_issue_notes *notes, const kgc_folder *folder, const id_list *ids,
               problem *error);

#endif
