/* Allocation that does not return failure. Nothing useful can be done once memory has run out, so
 * the program says in one place how it ends then. */
#ifndef SIM_MEMORY_H
#define SIM_MEMORY_H

#include <stddef.h>
#include <stdio.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* The handler must end the process. Without one, the process aborts. */
void memory_on_exhaustion(void (*handler)(void));
_Noreturn void memory_exhausted(void);

/* Passes on what another allocator returned, unless it is null. */
void *memory_require(void *allocation) __attribute__((returns_nonnull));

/* Zeroed. The caller frees what these three return. */
void *memory_array(size_t count, size_t size) __attribute__((returns_nonnull));

/* Makes room for one more element in an array that has only ever been grown by this function. */
void *memory_grow(void *array, size_t count, size_t size) __attribute__((returns_nonnull));

char *memory_format(const char *format, ...) __attribute__((format(printf, 1, 2), returns_nonnull));

/* A copy that memory_grow() can go on with, and that the caller frees. Null for a null array. */
void *memory_copy(const void *array, size_t count, size_t size);

/* Gives what has been freed back to the system, where the C library would keep it. */
void memory_trim(void);

/* Text that is printed into memory. It must not move in between, and the caller frees the result.
 */
typedef struct {
    FILE *stream;
    char *text;
    size_t size;
} memory_text;

FILE *memory_text_begin(memory_text *out);
char *memory_text_end(memory_text *self) __attribute__((returns_nonnull));

/* Allocations that are freed together. All zeros is an empty arena. */
typedef struct {
    void **owned;
    size_t count;
} arena;

/* Takes over an allocation, and returns it. */
void *arena_keep(arena *owner, void *allocation);
void arena_free(arena *owner);

#define ARENA_ARRAY(owner, type, count)                                                            \
    ((type *)arena_keep(owner, memory_array(count, sizeof(type))))
#define ARENA_FORMAT(owner, ...) ((char *)arena_keep(owner, memory_format(__VA_ARGS__)))

#endif
