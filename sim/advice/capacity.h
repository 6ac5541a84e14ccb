/* How large a neighbor table and queues the firmware can be built with. */
#ifndef SIM_CAPACITY_H
#define SIM_CAPACITY_H

#include "crypto/crypto.h"
#include "sim/system/problem.h"

/* One kind of firmware. Sizes are bytes of RAM on the MSP430. */
typedef struct {
    const char *prefix; /* of its NEIGHBORS and QUEUE in `make firmware` */
    uint32_t stack, other_variables, neighbor;
} firmware_build;

const firmware_build *capacity_build(tinyake_curve curve, bool full);

/* Whether they fit into a TelosB's RAM together. */
bool capacity_build_fits(const firmware_build *sizes, uint32_t neighbors, uint32_t queue);

/* For a pair that does not fit: adds the nearest that do to a message. */
void capacity_append_build_limits(problem *message, const firmware_build *sizes, uint32_t neighbors,
                                  uint32_t queue);

/* The same two for the curve's roomiest build. */
static inline bool capacity_fits(tinyake_curve curve, uint32_t neighbors, uint32_t queue)
{
    return capacity_build_fits(capacity_build(curve, false), neighbors, queue);
}

static inline void capacity_append_limits(problem *message, tinyake_curve curve, uint32_t neighbors,
                                          uint32_t queue)
{
    capacity_append_build_limits(message, capacity_build(curve, false), neighbors, queue);
}

#endif
