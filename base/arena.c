#include "base/arena.h"

#include <stdalign.h>
#include <stdint.h>
#include <string.h>

#include "base/array.h"

enum { CHUNK_SIZE = 64 * 1024, ALIGNMENT = alignof(max_align_t) };

struct arena_chunk {
    struct arena_chunk *older;
    size_t used, size;
    alignas(max_align_t) unsigned char memory[];
};

/*
 * Aligned allocations grow from the front of a chunk. Strings need no padding, and grow from its
 * end.
 */
static struct arena_chunk *chunk_with_room(struct arena *arena, size_t size)
{
    struct arena_chunk *chunk = arena->newest;
    if (!chunk || size > chunk->size - chunk->used) {
        size_t chunk_size = MAX(size, CHUNK_SIZE);
        chunk = calloc(1, sizeof *chunk + chunk_size);
        if (!chunk) {
            return NULL;
        }
        chunk->size = chunk_size;
        chunk->older = arena->newest;
        arena->newest = chunk;
    }
    return chunk;
}

void *arena_new(struct arena *arena, size_t count, size_t item_size)
{
    size_t size;
    if (__builtin_mul_overflow(count, item_size, &size) || size > SIZE_MAX / 2) {
        return NULL;
    }
    size = (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    struct arena_chunk *chunk = chunk_with_room(arena, size);
    if (!chunk) {
        return NULL;
    }
    chunk->used += size;
    return chunk->memory + chunk->used - size;
}

char *arena_strndup(struct arena *arena, const char *text, size_t length)
{
    struct arena_chunk *chunk = chunk_with_room(arena, length + 1);
    if (!chunk) {
        return NULL;
    }
    chunk->size -= length + 1;
    return memcpy(chunk->memory + chunk->size, text, length);
}

void arena_free(struct arena *arena)
{
    while (arena->newest) {
        struct arena_chunk *older = arena->newest->older;
        free(arena->newest);
        arena->newest = older;
    }
}
