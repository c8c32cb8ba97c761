/*
 * A quick build of the document for display. It skips audio, recordings and compiling, and
 * tolerates errors.
 */
#ifndef CUELIGHT_EDITOR_MODEL_OUTLINE_H
#define CUELIGHT_EDITOR_MODEL_OUTLINE_H

#include "editor/model/document.h"

/* A track's cues, sorted by start time. Overlapping cues are put in separate rows. */
struct lane {
    LIST_OF(struct lane_cue {
        const struct cue *cue;
        int row;
    })
    cues;
    int rows;
};

struct outline {
    struct show *show;  /* points to the document's own nodes */
    struct lane *lanes; /* one per track */
    bool is_valid;
    uint64_t revision;
};

/*
 * Rebuilds a zeroed or existing outline if the document has changed. If out of memory, keeps the
 * old one and returns false.
 */
bool outline_update(struct outline *outline, const struct document *document);
void outline_free(struct outline *outline);

#endif
