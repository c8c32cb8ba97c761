/* Files that are each past one of the manual's limits. */
#ifndef CUELIGHT_TESTS_SUPPORT_OVERSIZE_H
#define CUELIGHT_TESTS_SUPPORT_OVERSIZE_H

#include <stddef.h>

#include "tests/support/process.h"

struct oversize {
    const char *name;    /* of the file */
    const char *refusal; /* part of the message */

    /* The text is `head`, `count` times `piece`, and `tail`. A # in a piece is its number from 1,
     * and a ~ is that less one. */
    const char *head, *piece, *tail;
    size_t count;
};

/* NULL past the last. */
const struct oversize *oversize_at(size_t index);

/* Writes the file, and has the program refuse it. `cap` is a shell command that comes first. */
struct process oversize_refuse(const struct oversize *oversize, const char *cap);

#endif
