/* Reading files, and replacing them so that a failure leaves the old one whole. */
#ifndef CUELIGHT_BASE_FILE_H
#define CUELIGHT_BASE_FILE_H

#include <stdio.h>

#include "base/bytes.h"
#include "base/error.h"

/* Appends the file to `contents`, with a NUL after it that `size` does not count. */
bool file_read(const char *path, size_t size_limit, struct bytes *contents, struct error *error);

/* Exactly `size` bytes. On failure errno says why: ENODATA where the file ends early. */
bool file_read_at(int descriptor, uint64_t offset, void *data, size_t size);

/* Changes whenever the file at a path does. It is 0 where there is none. */
uint64_t file_fingerprint(const char *path);

/* Fills `file`. A write error that it leaves on the stream is noticed by the caller. */
typedef bool file_writer(FILE *file, const void *context, struct error *error);

/* Writes a temporary file, syncs it and renames it over `path`. */
bool file_replace(const char *path, file_writer *writer, const void *context, struct error *error);
bool file_replace_with(const char *path, const struct bytes *contents, struct error *error);

#endif
