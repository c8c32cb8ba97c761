/* A document and its files: opening, and saving so that a failure loses nothing. */
#ifndef CUELIGHT_EDITOR_MODEL_STORAGE_H
#define CUELIGHT_EDITOR_MODEL_STORAGE_H

#include "editor/model/document.h"
#include "formats/import/import.h"

/* Where a document came from. The texts are in its arena. */
struct origin {
    const char *path;     /* absolute; NULL for a show that has never been saved */
    const char *rig_path; /* absolute; NULL where the rig is in the show */
    const char *rig_spelling;
    uint64_t seen, rig_seen; /* fingerprints, from when they were last read or written */
    uint64_t rig_content;    /* a hash, so that an unchanged rig is not rewritten */
    uint64_t saved_state;
};

/* These fill a zeroed document and origin, and leave them so on failure. */

/* A show may have errors, as long as it can be parsed. A rig alone starts a new show on it. */
bool storage_open(struct document *document, struct origin *origin, const char *path,
                  struct error *error);

/* A copy with its rig inside it, which saving cannot put over the original. */
bool storage_open_copy(struct document *document, struct origin *origin, const char *path,
                       struct error *error);

/* Another program's file, as a show that has not been saved. */
bool storage_import(struct document *document, struct origin *origin, const char *path,
                    const struct import_options *options, struct error *error);

/* One chip with a strip and a lamp, and a track for each. */
bool storage_open_new(struct document *document, struct origin *origin, struct error *error);

/* Of a separate rig, as it would be written to its file; else 0. */
uint64_t storage_rig_hash(const struct document *document, const struct origin *origin);

bool storage_has_changes(const struct document *document, const struct origin *origin);

/* The file that saving to `path` would replace though someone else has changed it; else NULL. */
const char *storage_conflict(const struct document *document, const struct origin *origin,
                             const char *path);

/* The file whose comments saving to `path` would drop; else NULL. */
const char *storage_commented(const struct document *document, const struct origin *origin,
                              const char *path);

/* On failure the files, the document and the origin are as they were. */
bool storage_save(struct document *document, struct origin *origin, const char *path,
                  struct error *error);

#endif
