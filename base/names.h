/* A hash table from names to pointers. It copies neither. A zeroed table is empty. */
#ifndef CUELIGHT_BASE_NAMES_H
#define CUELIGHT_BASE_NAMES_H

#include <stdbool.h>
#include <stddef.h>

#include "base/text.h"

struct names {
    struct name_slot *slots;
    size_t count, capacity;
};

/* Adds a name that is not yet in the table. Returns false if memory runs out. */
bool names_add(struct names *names, const char *name, void *value);

/* Returns the value stored under `name`, or NULL. */
void *names_find(const struct names *names, const char *name);

/* Finds the name closest to a mistyped `word`, for `spelling_hint`. */
struct spelling names_nearest(const struct names *names, const char *word);

/* Returns the first name that is not in the table, among `stem`, "stem-2", "stem-3" and so on. */
struct short_string names_unused(const struct names *names, const char *stem);

/* Frees the table, but not its names or values. */
void names_free(struct names *names);

#endif
