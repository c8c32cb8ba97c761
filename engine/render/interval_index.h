/*
 * Finds the items of a list whose intervals overlap a range, in the list's own order. It is a
 * binary tree over that order, in which each node holds the hull of the intervals below it.
 */
#ifndef CUELIGHT_ENGINE_RENDER_INTERVAL_INDEX_H
#define CUELIGHT_ENGINE_RENDER_INTERVAL_INDEX_H

#include <stdbool.h>
#include <stdint.h>

#include "base/arena.h"

#define NO_ITEM SIZE_MAX

/* From `start` up to, but not including, `end`. */
struct interval {
    int64_t start, end;
};

struct interval_index {
    struct interval *tree; /* node n has the children 2n and 2n + 1; item i is node `leaves + i` */
    size_t leaves;
};

typedef struct interval interval_getter(const void *items, size_t index);

/* Allocates from the arena. Returns false when memory runs out. */
bool interval_index_init(struct interval_index *index, const void *items, size_t count,
                         interval_getter *get, struct arena *arena);

/* Returns the first item at or after `from` that overlaps `range`, or NO_ITEM. */
size_t interval_index_next(const struct interval_index *index, size_t from, struct interval range);

#endif
