/* What the editor keeps between runs, in $XDG_STATE_HOME/cuelight. */
#ifndef CUELIGHT_EDITOR_MODEL_STATE_DIR_H
#define CUELIGHT_EDITOR_MODEL_STATE_DIR_H

#include "base/array.h"
#include "base/bytes.h"

/* The path of a file there, to be freed. It makes the folder. NULL where there can be none. */
char *state_path(const char *name);

enum { MAX_RECENT_FILES = 8 };

struct recent_files {
    struct bytes text;
    const char *paths[MAX_RECENT_FILES]; /* those that still exist, the latest first */
    size_t count;
};

/* The list is a convenience, so a failure only leaves it as it was. Free its `text`. */
void recent_files_read(struct recent_files *recent);
void recent_files_note(struct recent_files *recent, const char *path);

#endif
