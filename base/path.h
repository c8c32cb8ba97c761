/* File paths. The caller frees every `char *` result; NULL means failure. */
#ifndef CUELIGHT_BASE_PATH_H
#define CUELIGHT_BASE_PATH_H

#include <stdbool.h>

#include "base/arena.h"

/* Returns the part of `path` after the last slash. */
const char *path_name(const char *path);

/* Returns the file name's extension, including the dot, or "" if it has none. */
const char *path_extension(const char *path);

/* Compares the extension, ignoring case. */
bool path_has_extension(const char *path, const char *extension);

/* Like `path_has_extension`, for a space-separated list such as ".json .xml". */
bool path_has_extension_of(const char *path, const char *extensions);

/* Resolves `path` relative to the folder that contains `base_file`. */
char *path_beside(const char *base_file, const char *path);

/*
 * Like `path_beside`, but if no such file exists, treats `path` as a Windows path: with
 * backslashes, a drive letter, and case-insensitive names.
 */
char *path_find(const char *base_file, const char *path);

/* Rewrites `path`, relative to `base_file`, as a path relative to `new_base_file`. */
char *path_rebase(const char *base_file, const char *path, const char *new_base_file);

/* Returns an absolute path. Symbolic links in its folder are resolved if the folder exists. */
char *path_absolute(const char *path);

/* Returns true if both paths exist and refer to the same file. */
bool path_same_file(const char *a, const char *b);

/* Also returns true for equal paths that do not exist, and for two NULLs. */
bool path_same_or_equal(const char *a, const char *b);

/* Like `path_absolute`, but the arena owns the result. Returns NULL on failure. */
const char *path_keep_absolute(struct arena *arena, const char *path);

#endif
