/* Reading files, and replacing them atomically so that a failure leaves the old file intact. */
#ifndef CUELIGHT_BASE_FILE_H
#define CUELIGHT_BASE_FILE_H

#include <stdio.h>

#include "base/bytes.h"
#include "base/error.h"

/*
 * Appends the file to `contents`, followed by a NUL that `size` does not count. Fails if the result
 * exceeds `size_limit`. The caller frees `contents`, even after a failure.
 */
bool file_read(const char *path, size_t size_limit, struct bytes *contents, struct error *error);

/* Reads exactly `size` bytes, or returns false with errno set (ENODATA at end of file). */
bool file_read_at(int descriptor, uint64_t offset, void *data, size_t size);

/* Returns a value that changes whenever the file does, or 0 if the file does not exist. */
uint64_t file_fingerprint(const char *path);

/* Callback that writes a file's contents. It need not check for write errors: the caller does. */
typedef bool file_writer(FILE *file, const void *context, struct error *error);

/*
 * Writes a temporary file, syncs it and renames it over `path`. A symbolic link is followed, and a
 * device or a pipe is written directly.
 */
bool file_replace(const char *path, file_writer *writer, const void *context, struct error *error);

/* Like `file_replace`, with the contents in memory. Fails if `contents->failed` is set. */
bool file_replace_with(const char *path, const struct bytes *contents, struct error *error);

/*
 * Opens /dev/null in place of each of descriptors 0 to 2 that is closed. Otherwise a device could
 * get that number, and with it the program's messages. Writes to them still fail.
 */
bool file_reserve_standard_descriptors(struct error *error);

#endif
