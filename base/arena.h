/* Many small allocations that are freed together. A zeroed arena is empty. */
#ifndef CUELIGHT_BASE_ARENA_H
#define CUELIGHT_BASE_ARENA_H

#include <stddef.h>

struct arena {
    struct arena_chunk *newest;
};

/* Zeroed memory, or NULL when there is none. */
void *arena_new(struct arena *arena, size_t count, size_t item_size);

/* A terminated copy of `length` characters, or NULL. */
char *arena_text(struct arena *arena, const char *text, size_t length);

void arena_free(struct arena *arena);

#endif
