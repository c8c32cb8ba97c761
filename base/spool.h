/*
 * Bytes that are appended once and then read from anywhere. They move from memory to a nameless
 * temporary file as they grow, so that memory does not grow with a show's length.
 */
#ifndef CUELIGHT_BASE_SPOOL_H
#define CUELIGHT_BASE_SPOOL_H

#include <stdio.h>

#include "base/bytes.h"
#include "base/error.h"

/* A zeroed spool is empty. */
struct spool {
    struct bytes memory;
    FILE *file;      /* NULL while the bytes are in memory */
    uint64_t origin; /* where they start in the file */
    uint64_t size;
};

bool spool_append(struct spool *spool, const void *data, size_t size, struct error *error);

/* Makes an empty spool stand for a part of an open file, through a descriptor of its own. */
bool spool_open_part(struct spool *spool, int descriptor, uint64_t origin, uint64_t size,
                     struct error *error);

/* Several threads may read at once. */
bool spool_read(const struct spool *spool, uint64_t offset, void *data, size_t size,
                struct error *error);

void spool_free(struct spool *spool);

#endif
