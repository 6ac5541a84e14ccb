/* Counts the operations that pass through the crypto interface. */
#ifndef SIM_METER_H
#define SIM_METER_H

#include "sim/mote/certificate_cache.h"
#include "sim/mote/cost.h"

typedef struct {
    tinyake_crypto inner;
    certificate_cache *cache; /* may be null */
    uint32_t calls[OPERATION_COUNT];

    /* Whether hashing and AES count. They do not for the schemes with New1 and New2, whose prices
     * include their hashing, nor for Data, which costs the same nothing under every scheme. */
    bool counts_blocks;
} crypto_meter;

/* An interface that counts in `meter`, and leaves the work to meter->inner. It is extended if
 * that is. */
tinyake_crypto meter_interface(crypto_meter *meter);

#endif
