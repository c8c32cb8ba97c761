/* A table from names to things. It keeps the caller's pointers; a zeroed table is empty. */
#ifndef CUELIGHT_BASE_NAMES_H
#define CUELIGHT_BASE_NAMES_H

#include <stdbool.h>
#include <stddef.h>

#include "base/text.h"

struct names {
    struct name_slot *slots;
    size_t count, capacity;
};

/* The name must be new. False when memory runs out. */
bool names_add(struct names *names, const char *name, void *thing);
void *names_find(const struct names *names, const char *name);
struct spelling names_nearest(const struct names *names, const char *word);
void names_free(struct names *names);

#endif
