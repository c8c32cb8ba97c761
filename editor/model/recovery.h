/*
 * Unsaved edits, kept on disk in case the editor dies. Each running editor has a slot, which it
 * holds by a lock. A slot with edits and no lock is therefore one that a crash left behind.
 */
#ifndef CUELIGHT_EDITOR_MODEL_RECOVERY_H
#define CUELIGHT_EDITOR_MODEL_RECOVERY_H

#include "editor/model/storage.h"

struct recovery {
    int lock; /* -1 for no slot */
    int slot;
};

#define NO_RECOVERY ((struct recovery){-1, 0})

/* Takes a slot if it has none. */
bool recovery_write(struct recovery *recovery, const struct document *document,
                    const struct origin *origin, struct error *error);

/* After a save or a deliberate discard: removes the edits, and gives the slot up. */
void recovery_discard(struct recovery *recovery);

/* Gives the slot up, and leaves the edits for a later run. */
void recovery_leave(struct recovery *recovery);

/*
 * Looks for edits that were left behind: to the show at an absolute path, or with NULL, to any. If
 * there are, it takes their slot and fills a zeroed document and origin.
 */
bool recovery_find(struct recovery *recovery, const char *path, struct document *document,
                   struct origin *origin);

#endif
