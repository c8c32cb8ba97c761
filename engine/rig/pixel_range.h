/* Parses the text of a "pixels" field, such as "1-8, 12, 30-20/2". */
#ifndef CUELIGHT_ENGINE_RIG_PIXEL_RANGE_H
#define CUELIGHT_ENGINE_RIG_PIXEL_RANGE_H

#include <stddef.h>

#include "base/error.h"

/* Pixels `first`, `first + step` and so on, counted from 0. */
struct pixel_range {
    int first, step, count;
};

/*
 * Reads one part of the list and advances `*text` past it and its comma, or to NULL after the last
 * part. Fails if the part is malformed or names a pixel past `pixel_count`.
 */
bool pixel_range_parse(const char **text, size_t pixel_count, struct pixel_range *range,
                       struct error *error);

#endif
