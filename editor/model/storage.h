/* Opens and saves documents. A failed save loses nothing. */
#ifndef CUELIGHT_EDITOR_MODEL_STORAGE_H
#define CUELIGHT_EDITOR_MODEL_STORAGE_H

#include "editor/model/document.h"
#include "formats/import/import.h"

/* The files that a document came from. The strings are in the document's arena. */
struct origin {
    const char *path;     /* absolute; NULL for a show that has never been saved */
    const char *rig_path; /* absolute; NULL if the rig is inside the show */
    const char *rig_reference;
    uint64_t fingerprint, rig_fingerprint; /* from the last read or write */
    uint64_t rig_hash;                     /* so that an unchanged rig is not rewritten */
    uint64_t saved_state;
    bool may_change_rig; /* the user has agreed that saving this show rewrites the rig file */
};

/* The next four functions fill a zeroed document and origin, and leave them zeroed on failure. */

/*
 * Opens a show, which may have errors as long as it parses. A rig file starts a new show on that
 * rig.
 */
bool storage_open(struct document *document, struct origin *origin, const char *path,
                  struct error *error);

/* Opens an untitled copy with the rig inside it, so that saving cannot overwrite the original. */
bool storage_open_copy(struct document *document, struct origin *origin, const char *path,
                       struct error *error);

/* Imports another program's file as an unsaved show. */
bool storage_import(struct document *document, struct origin *origin, const char *path,
                    const struct import_options *options, struct error *error);

/* Starts a new show: one chip with a strip and a lamp, and a track for each. */
bool storage_open_new(struct document *document, struct origin *origin, struct error *error);

/* Returns a hash of the rig as it would be saved, or 0 if the rig has no file of its own. */
uint64_t storage_rig_hash(const struct document *document, const struct origin *origin);

bool storage_has_changes(const struct document *document, const struct origin *origin);

/* Returns whether saving to `path` would change a rig file without the user's agreement. */
bool storage_needs_rig_consent(const struct document *document, const struct origin *origin,
                               const char *path);

/* Returns the externally modified file that saving to `path` would overwrite, or NULL. */
const char *storage_conflict(const struct document *document, const struct origin *origin,
                             const char *path);

/* Returns the file whose comments would be lost by saving to `path`, or NULL. */
const char *storage_file_with_comments(const struct document *document, const struct origin *origin,
                                       const char *path);

/*
 * Saves the show. A changed rig goes to its own file if the user has agreed, and otherwise into the
 * show, because other shows may use that file. On failure the files, the document and the origin
 * are unchanged.
 */
bool storage_save(struct document *document, struct origin *origin, const char *path,
                  struct error *error);

#endif
