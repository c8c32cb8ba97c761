/* Files that the editor keeps between runs, in $XDG_STATE_HOME/cuelight. */
#ifndef CUELIGHT_EDITOR_MODEL_STATE_DIR_H
#define CUELIGHT_EDITOR_MODEL_STATE_DIR_H

#include "base/array.h"
#include "base/bytes.h"

/*
 * Creates the state directory, and returns the path of a file in it, which the caller frees.
 * Returns NULL if there is no home directory or no memory.
 */
char *state_path(const char *name);

enum { MAX_RECENT_FILES = 8 };

struct recent_files {
    struct bytes text;
    const char *paths[MAX_RECENT_FILES]; /* existing files only, newest first */
    size_t count;
};

/* The list is only a convenience, so these ignore failures. The caller frees `recent->text`. */
void recent_files_read(struct recent_files *recent);
void recent_files_add(struct recent_files *recent, const char *path);

#endif
