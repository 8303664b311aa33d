#define _DEFAULT_SOURCE /* NOLINT: for madvise */
#include "support/arena.h"

#include <stdalign.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "support/effort.h"
#include "support/fatal.h"

enum { FIRST_CHUNK_BYTES = 1 << 13, CHUNK_BYTES = 1 << 18, FIRST_CAPACITY = 4 };
enum { HUGE_PAGE_BYTES = 1 << 21, HUGE_CHUNK_BYTES = 1 << 22, LARGE_ARENA_BYTES = 1 << 25 };

typedef struct Chunk Chunk;
struct Chunk {
    Chunk *previous;
    size_t used, capacity;
    alignas(max_align_t) unsigned char bytes[];
};

struct Arena {
    Chunk *current;
    size_t bytes;
};

Arena *arena_create(void)
{
    return must_allocate(calloc(1, sizeof(Arena)));
}

void arena_destroy(Arena *arena)
{
    if (!arena)
        return;
    while (arena->current) {
        Chunk *previous = arena->current->previous;
        effort_allocate(-(int64_t)arena->current->capacity);
        free(arena->current);
        arena->current = previous;
    }
    free(arena);
}

/* Tables are read all over a large arena, where small pages cost a third of the time. */
static Chunk *huge_chunk(void)
{
    Chunk *chunk = must_allocate(aligned_alloc(HUGE_PAGE_BYTES, HUGE_CHUNK_BYTES));
#ifdef MADV_HUGEPAGE
    (void)madvise(chunk, HUGE_CHUNK_BYTES, MADV_HUGEPAGE); /* only a hint */
#endif
    return memset(chunk, 0, HUGE_CHUNK_BYTES);
}

static Chunk *add_chunk(Arena *arena, size_t least)
{
    const size_t huge = HUGE_CHUNK_BYTES - sizeof(Chunk);
    size_t capacity = arena->bytes >= LARGE_ARENA_BYTES ? huge
                      : arena->bytes < CHUNK_BYTES      ? arena->bytes + FIRST_CHUNK_BYTES
                                                        : CHUNK_BYTES;
    capacity = least > capacity ? least : capacity;
    effort_allocate((int64_t)capacity);
    Chunk *chunk =
        capacity == huge ? huge_chunk() : must_allocate(calloc(1, sizeof *chunk + capacity));
    chunk->capacity = capacity;
    chunk->previous = arena->current;
    arena->bytes += capacity;
    return arena->current = chunk;
}

void *arena_alloc(Arena *arena, size_t bytes)
{
    const size_t align = alignof(max_align_t);
    bytes = (bytes + align - 1) / align * align;
    Chunk *chunk = arena->current;
    if (!chunk || chunk->capacity - chunk->used < bytes)
        chunk = add_chunk(arena, bytes);
    void *start = chunk->bytes + chunk->used;
    chunk->used += bytes;
    return start;
}

void *arena_copy(Arena *arena, const void *from, size_t bytes)
{
    void *copy = arena_alloc(arena, bytes);
    if (bytes > 0)
        memcpy(copy, from, bytes);
    return copy;
}

char *arena_strndup(Arena *arena, const char *text, size_t length)
{
    char *copy = arena_alloc(arena, length + 1);
    if (length > 0)
        memcpy(copy, text, length);
    return copy;
}

char *arena_printf(Arena *arena, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    char first_try[BUFSIZ]; /* measuring alone is slower than printing */
    size_t bytes = (size_t)vsnprintf(first_try, sizeof first_try, format, args) + 1;
    va_end(args);
    if (bytes <= sizeof first_try)
        return arena_copy(arena, first_try, bytes);
    char *text = arena_alloc(arena, bytes);
    va_start(args, format);
    vsnprintf(text, bytes, format, args);
    va_end(args);
    return text;
}

/* The capacity is implied by the count: the next power of two. */
void *arena_grow(Arena *arena, void *items, int count, size_t item_bytes)
{
    if (count == 0)
        return arena_alloc(arena, FIRST_CAPACITY * item_bytes);
    if (count < FIRST_CAPACITY || (count & (count - 1)) != 0)
        return items;
    void *larger = arena_alloc(arena, 2 * (size_t)count * item_bytes);
    return memcpy(larger, items, (size_t)count * item_bytes);
}
