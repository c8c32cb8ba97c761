/* A show's or a rig's document on disk, as JSON or XML, whether or not its content is sound. */
#ifndef CUELIGHT_FORMATS_DOCUMENT_DOCUMENT_FILE_H
#define CUELIGHT_FORMATS_DOCUMENT_DOCUMENT_FILE_H

#include "engine/show/show.h"

/* A `document_reader`. It also takes a rig where a show is expected. */
struct node *document_read(const char *path, const struct schema *schema, struct arena *arena,
                           struct problems *problems);

/* Which no save keeps. False for a file that cannot be read. */
bool document_has_comments(const char *path);

/* Whether the path's extension is one that `document_save` writes. */
bool document_can_save(const char *path);

/* Keeps order and spellings. A separate rig stays separate, and paths still lead where they did. */
bool document_save(const struct node *root, const struct schema *schema, const char *path,
                   struct error *error);

/* The same without a copy, for a tree in `arena` that is not used again. */
bool document_save_own(struct node *root, const struct schema *schema, const char *path,
                       struct arena *arena, struct error *error);

/* Appends what those would write. */
bool document_format(const struct node *root, const struct schema *schema, const char *path,
                     struct bytes *text, struct error *error);

/* Rewrites the paths in a copy of a document, for a file at `new_path`. */
bool document_rebase_paths(struct node *object, const struct schema *schema, const char *new_path,
                           struct arena *arena, struct error *error);

#endif
