/*
 * Reads and writes show and rig documents as JSON or XML files, without validating their content.
 */
#ifndef CUELIGHT_FORMATS_DOCUMENT_DOCUMENT_FILE_H
#define CUELIGHT_FORMATS_DOCUMENT_DOCUMENT_FILE_H

#include "engine/show/show.h"

/* A `document_reader`. It also accepts a rig or a playlist where a show is expected. */
struct node *document_read(const char *path, const struct schema *schema, struct arena *arena,
                           struct problems *problems);

/* Returns whether the file has comments, which saving would lose. False if it cannot be read. */
bool document_has_comments(const char *path);

/* Returns whether `document_save` supports the path's extension. */
bool document_can_save(const char *path);

/*
 * Saves a document, preserving field order and number formats. A separate rig stays separate, and
 * relative paths are adjusted for the new location.
 */
bool document_save(const struct node *root, const struct schema *schema, const char *path,
                   struct error *error);

/* Like document_save, but modifies the tree, which is in `arena`, instead of copying it. */
bool document_save_in_place(struct node *root, const struct schema *schema, const char *path,
                            struct arena *arena, struct error *error);

/* Appends to `text` what document_save would write. */
bool document_format(const struct node *root, const struct schema *schema, const char *path,
                     struct bytes *text, struct error *error);

/* Rewrites a document's relative paths in place, for a file at `new_path`. */
bool document_rebase_paths(struct node *object, const struct schema *schema, const char *new_path,
                           struct arena *arena, struct error *error);

#endif
