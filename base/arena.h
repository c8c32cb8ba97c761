/* Arena allocator: many small allocations that are freed together. A zeroed arena is empty. */
#ifndef CUELIGHT_BASE_ARENA_H
#define CUELIGHT_BASE_ARENA_H

#include <stddef.h>

struct arena {
    struct arena_chunk *newest;
};

/* Returns `count` zeroed items that the arena owns, or NULL if memory runs out. */
void *arena_new(struct arena *arena, size_t count, size_t item_size);

/* Returns a NUL-terminated copy of `length` bytes in the arena, or NULL if memory runs out. */
char *arena_strndup(struct arena *arena, const char *text, size_t length);

/* Frees every allocation, and leaves the arena empty and reusable. */
void arena_free(struct arena *arena);

#endif
