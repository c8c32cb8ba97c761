#include "devices/base/arena.h"

#include <stdalign.h>
#include <stdint.h>
#include <string.h>

#include "devices/base/array.h"

enum { CHUNK_SIZE = 64 * 1024, ALIGNMENT = alignof(max_align_t) };

struct arena_chunk {
    struct arena_chunk *older;
    size_t used, size;
    alignas(max_align_t) unsigned char memory[];
};

void *arena_new(struct arena *arena, size_t count, size_t item_size)
{
    if (item_size > 0 && count > SIZE_MAX / 2 / item_size) {
        return NULL;
    }
    size_t size = (count * item_size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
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
    void *memory = chunk->memory + chunk->used;
    chunk->used += size;
    return memory;
}

char *arena_text(struct arena *arena, const char *text, size_t length)
{
    char *copy = arena_new(arena, length + 1, 1);
    if (copy) {
        memcpy(copy, text, length);
    }
    return copy;
}

void arena_free(struct arena *arena)
{
    while (arena->newest) {
        struct arena_chunk *older = arena->newest->older;
        free(arena->newest);
        arena->newest = older;
    }
}
