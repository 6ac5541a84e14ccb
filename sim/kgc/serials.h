/* The serial numbers that a KGC has given out. */
#ifndef SIM_KGC_SERIALS_H
#define SIM_KGC_SERIALS_H

#include "sim/kgc/folder.h"

enum {
    KGC_SERIAL_MAX = UINT16_MAX,
};

typedef struct {
    uint32_t last;                 /* no certificate has had a higher one */
    bool held[KGC_SERIAL_MAX + 1]; /* by a certificate that is in the folder now */
} kgc_serials;

/* Zero if the folder has no counter. */
bool kgc_read_counter(uint32_t *last_serial, const kgc_folder *folder, problem *error);

/* Goes by the counter and by the certificates, since releases up to 0.2.0 issue without counting.
 */
bool kgc_read_serials(kgc_serials *out, const kgc_folder *folder, problem *error);

/* The caller holds the lock, and calls this before a new certificate can be seen. */
bool kgc_write_counter(const kgc_folder *folder, uint32_t last_serial, problem *error);

#endif
