/*
 * An append-only byte store with random-access reads. It moves from memory to an unlinked temporary
 * file as it grows, so that memory use does not depend on a show's length.
 */
#ifndef CUELIGHT_BASE_SPOOL_H
#define CUELIGHT_BASE_SPOOL_H

#include <stdio.h>

#include "base/bytes.h"
#include "base/error.h"

/* A zeroed spool is empty. Release it with `spool_free`. */
struct spool {
    struct bytes memory;
    FILE *file;              /* NULL while the bytes are in memory */
    bool may_stay_in_memory; /* if no temporary file can be made; its owner may set this */
    uint64_t size;
};

/* Appends bytes. Fails if memory runs out or the temporary file cannot be written. */
bool spool_append(struct spool *spool, const void *data, size_t size, struct error *error);

/* Reads exactly `size` bytes, or fails. Several threads may read at once. */
bool spool_read(const struct spool *spool, uint64_t offset, void *data, size_t size,
                struct error *error);

void spool_free(struct spool *spool);

#endif
