/* File paths. A function that returns `char *` gives memory to free, or NULL on failure. */
#ifndef CUELIGHT_BASE_PATH_H
#define CUELIGHT_BASE_PATH_H

#include <stdbool.h>

#include "base/arena.h"

/* What follows the last slash. */
const char *path_name(const char *path);

/* From the name's last dot on; empty where there is none. */
const char *path_extension(const char *path);
bool path_has_extension(const char *path, const char *extension);

/* One of several, with spaces between: ".json .xml". */
bool path_has_extension_of(const char *path, const char *extensions);

/* Where `path` leads when the file `holder` names it. */
char *path_beside(const char *holder, const char *path);

/* The same, but where no file is there, one that a Windows machine would have meant. */
char *path_find(const char *holder, const char *path);

/* What the file `new_holder` must write to mean what `holder` means by `path`. */
char *path_rebase(const char *holder, const char *path, const char *new_holder);

/* From the root, with its folder's links resolved where that exists. */
char *path_absolute(const char *path);

bool path_same_file(const char *a, const char *b);

/* Absolute, so that it means the same to a later run from another folder. NULL without memory. */
const char *path_keep_absolute(struct arena *arena, const char *path);

#endif
