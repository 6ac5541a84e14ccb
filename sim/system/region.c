/* Keeps a list of arrays. The large ones lie side by side, so that they fill whole huge pages. */
#include "sim/system/region.h"

#include <stdlib.h>
#include <string.h>

#include "sim/system/huge_pages.h"
#include "sim/system/prefetch.h"

enum {
    LARGE_MIN = HUGE_PAGE_SIZE / 8,
    SHARED_SIZE = 8 * HUGE_PAGE_SIZE,
};

static void *list(region *self, void *start, size_t size)
{
    self->arrays = memory_grow(self->arrays, self->count, sizeof *self->arrays);
    self->arrays[self->count++] = (region_span){start, size};
    return start;
}

void *region_sparse_array(region *self, size_t count, size_t size)
{
    return list(self, arena_keep(&self->allocations, memory_array(count, size)), count * size);
}

static void *huge_pages(region *self, size_t size)
{
    const size_t count = (size + HUGE_PAGE_SIZE - 1) / HUGE_PAGE_SIZE;
    void *pages = memory_require(aligned_alloc(HUGE_PAGE_SIZE, count * HUGE_PAGE_SIZE));
    return arena_keep(&self->allocations, prefer_huge_pages(pages, size));
}

static void *carve(region *self, size_t size)
{
    if (size > SHARED_SIZE / 2)
        return huge_pages(self, size);
    if (size > self->spare.size)
        self->spare = (region_span){huge_pages(self, SHARED_SIZE), SHARED_SIZE};
    char *start = self->spare.start;
    self->spare = (region_span){start + size, self->spare.size - size};
    return start;
}

void *region_array(region *self, size_t count, size_t size)
{
    if (size > 0 && count > SIZE_MAX / 2 / size)
        memory_exhausted();
    const size_t total = count * size;
    if (total < LARGE_MIN)
        return region_sparse_array(self, count, size);
    return list(self, memset(carve(self, in_whole_lines(total)), 0, total), total);
}

void *region_save(const region *self)
{
    size_t total = 1;
    for (size_t i = 0; i < self->count; i++)
        total += self->arrays[i].size;
    char *const copy = memory_require(malloc(total));
    for (size_t i = 0, at = 0; i < self->count; at += self->arrays[i++].size)
        memcpy(copy + at, self->arrays[i].start, self->arrays[i].size);
    return copy;
}

void region_restore(region *self, const void *copy)
{
    for (size_t i = 0, at = 0; i < self->count; at += self->arrays[i++].size)
        memcpy(self->arrays[i].start, (const char *)copy + at, self->arrays[i].size);
}

void region_free(region *self)
{
    arena_free(&self->allocations);
    free(self->arrays);
    *self = (region){0};
}
