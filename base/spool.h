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
    FILE *file;      /* NULL while the bytes are in memory */
    char *path;      /* for messages; NULL for a temporary file */
    uint64_t origin; /* file offset of the first byte */
    uint64_t size;
};

/* Appends bytes. Fails if memory runs out or the temporary file cannot be written. */
bool spool_append(struct spool *spool, const void *data, size_t size, struct error *error);

/*
 * Makes an empty spool a read-only view of `size` bytes of an open file, from offset `origin`. It
 * duplicates `descriptor`, so the caller still owns that.
 */
bool spool_open_part(struct spool *spool, const char *path, int descriptor, uint64_t origin,
                     uint64_t size, struct error *error);

/* Reads exactly `size` bytes, or fails. Several threads may read at once. */
bool spool_read(const struct spool *spool, uint64_t offset, void *data, size_t size,
                struct error *error);

void spool_free(struct spool *spool);

#endif
