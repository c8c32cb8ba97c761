/* Shows and rigs on disk, as JSON or XML. */
#ifndef CUELIGHT_FORMATS_SHOW_FILE_H
#define CUELIGHT_FORMATS_SHOW_FILE_H

#include "engine/show/show.h"

/* A show, or a rig as a show without tracks. NULL where `problems` gains an error. */
struct show *show_file_load(const char *path, struct problems *problems);

/* Whether the path's extension is one that `show_file_save` writes. */
bool show_file_can_save(const char *path);

/* Keeps order and spellings. A separate rig stays separate, and paths still lead where they did. */
bool show_file_save(const struct show *show, const char *path, struct error *error);

/* Rewrites the paths in a copy of a document, for a file at `new_path`. */
bool document_rebase_paths(struct node *object, const struct schema *schema, const char *new_path,
                           struct arena *arena, struct error *error);

#endif
