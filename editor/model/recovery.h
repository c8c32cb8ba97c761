/*
 * Autosave and crash recovery. Each running editor locks one slot, and writes its unsaved edits
 * there. A slot that has edits but no lock was therefore left by a crash.
 */
#ifndef CUELIGHT_EDITOR_MODEL_RECOVERY_H
#define CUELIGHT_EDITOR_MODEL_RECOVERY_H

#include "editor/model/storage.h"

struct recovery {
    int lock; /* file descriptor; -1 if no slot is held */
    int slot;
};

#define NO_RECOVERY ((struct recovery){-1, 0})

/* Writes the document to the editor's slot, acquiring a slot first if necessary. */
bool recovery_write(struct recovery *recovery, const struct document *document,
                    const struct origin *origin, struct error *error);

/* Deletes the stored edits and releases the slot. Call it after a save or a deliberate discard. */
void recovery_discard(struct recovery *recovery);

/* Releases the slot, and keeps the stored edits for a later run. */
void recovery_release(struct recovery *recovery);

/*
 * Looks for abandoned edits to the show at the absolute `path`, or to any show if it is NULL. If it
 * finds some, it acquires their slot, fills the zeroed document and origin, and returns true.
 */
bool recovery_find(struct recovery *recovery, const char *path, struct document *document,
                   struct origin *origin);

#endif
