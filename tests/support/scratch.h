/* Files for a test, in a folder that is removed when the program ends. */
#ifndef CUELIGHT_TESTS_SUPPORT_SCRATCH_H
#define CUELIGHT_TESTS_SUPPORT_SCRATCH_H

#include "base/bytes.h"
#include "base/text.h"

struct short_string scratch_path(const char *name);
struct short_string scratch_write_bytes(const char *name, const void *data, size_t size);

/* To keep JSON readable in C, each ' in `text` is written as ". */
struct short_string scratch_write(const char *name, const char *text);

/* Under its own name. */
struct short_string scratch_copy(const char *path);

/* Terminated, for the caller to free. */
struct bytes scratch_read(const char *path);

#endif
