/* Files that each exceed one of the documented limits. */
#ifndef CUELIGHT_TESTS_SUPPORT_OVERSIZE_H
#define CUELIGHT_TESTS_SUPPORT_OVERSIZE_H

#include <stddef.h>

#include "tests/support/process.h"

struct oversize {
    const char *name;    /* the file name */
    const char *refusal; /* part of the expected error message */

    /*
     * The text is `head`, `count` copies of `piece`, and `tail`. In each copy, # is replaced by its
     * number from 1, and ~ by its number from 0.
     */
    const char *head, *piece, *tail;
    size_t count;
};

/* Returns the case at `index`, or NULL past the last. */
const struct oversize *oversize_at(size_t index);

/*
 * Writes the file, and checks that the program rejects it. `cap` is a shell command to run first,
 * such as a ulimit.
 */
struct process oversize_refuse(const struct oversize *oversize, const char *cap);

#endif
