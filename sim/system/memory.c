/* Checked allocation, and arenas. */
#include "sim/system/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif

static void (*exhaustion_handler)(void);

void memory_on_exhaustion(void (*handler)(void))
{
    exhaustion_handler = handler;
}

_Noreturn void memory_exhausted(void)
{
    if (exhaustion_handler)
        exhaustion_handler();
    abort();
}

void *memory_require(void *allocation)
{
    if (!allocation)
        memory_exhausted();
    return allocation;
}

void *memory_array(size_t count, size_t size)
{
    return memory_require(calloc(count > 0 ? count : 1, size));
}

void *memory_grow(void *array, size_t count, size_t size)
{
    /* The capacity need not be stored: the array is full just when the count is a power of two. */
    if ((count & (count - 1)) != 0)
        return array;
    return memory_require(realloc(array, (count > 0 ? 2 * count : 1) * size));
}

void *memory_copy(const void *array, size_t count, size_t size)
{
    size_t room = 1;
    while (room < count)
        room *= 2;
    return array ? memcpy(memory_require(malloc(room * size)), array, count * size) : NULL;
}

void memory_trim(void)
{
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

FILE *memory_text_begin(memory_text *out)
{
    *out = (memory_text){0};
    return out->stream = memory_require(open_memstream(&out->text, &out->size));
}

char *memory_text_end(memory_text *self)
{
    if (fclose(self->stream) != 0)
        memory_exhausted();
    return memory_require(self->text);
}

char *memory_format(const char *format, ...)
{
    memory_text text;
    va_list arguments;
    va_start(arguments, format);
    const int written = vfprintf(memory_text_begin(&text), format, arguments);
    va_end(arguments);
    if (written < 0)
        memory_exhausted();
    return memory_text_end(&text);
}

void *arena_keep(arena *owner, void *allocation)
{
    owner->owned = memory_grow(owner->owned, owner->count, sizeof *owner->owned);
    owner->owned[owner->count++] = allocation;
    return allocation;
}

void arena_free(arena *owner)
{
    for (size_t i = 0; i < owner->count; i++)
        free(owner->owned[i]);
    free(owner->owned);
    *owner = (arena){0};
}
