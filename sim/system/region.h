/* Memory that is freed together, and that can be put back as it was at an earlier time.
 *
 * All that changes during a run lies in one region. Nothing in it ever moves, so its pointers are
 * still right after a copy has been restored. */
#ifndef SIM_REGION_H
#define SIM_REGION_H

#include "sim/system/memory.h"

typedef struct {
    void *start;
    size_t size;
} region_span;

/* All zeros is an empty region. The fields are private. */
typedef struct {
    arena allocations;
    region_span *arrays;
    size_t count;
    region_span spare; /* what is left of the huge pages that its large arrays share */
} region;

/* Both are zeroed. Most of a sparse array is never touched, and that part takes no memory. */
void *region_array(region *self, size_t count, size_t size) __attribute__((returns_nonnull));
void *region_sparse_array(region *self, size_t count, size_t size) __attribute__((returns_nonnull));

#define REGION_ARRAY(owner, type, count) ((type *)region_array(owner, count, sizeof(type)))

/* The caller frees the copy. No array may be added between these two. */
void *region_save(const region *self);
void region_restore(region *self, const void *copy);

void region_free(region *self);

#endif
