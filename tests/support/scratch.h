/* Temporary files for a test, in a folder that is removed at exit. Writers return the path. */
#ifndef CUELIGHT_TESTS_SUPPORT_SCRATCH_H
#define CUELIGHT_TESTS_SUPPORT_SCRATCH_H

#include "base/bytes.h"
#include "base/text.h"

struct short_string scratch_path(const char *name);
struct short_string scratch_write_bytes(const char *name, const void *data, size_t size);

/* To keep JSON readable in C, each ' in `text` is written as ". */
struct short_string scratch_write(const char *name, const char *text);

/* Copies a file into the folder, keeping its name. */
struct short_string scratch_copy(const char *path);

/* Returns a file's contents, NUL-terminated. The caller frees them. */
struct bytes scratch_read(const char *path);

#endif
