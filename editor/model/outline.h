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
    bool has_curves;
    const char *part; /* what it plays of the open pattern: "" for all of it, NULL for nothing */

    /* The timeline sets these. */
    bool is_hidden;
    int folder_top, top, height; /* in pixels; a folder's heading lies between the two tops */
    int row_height;
};

/* While a pattern is open, the tracks that play it hold its cues, and the others are empty. */
struct open_pattern {
    const struct node *placer; /* the cue through which it was opened, or NULL */
    const struct node *node;
    int64_t start_us, end_us; /* of that cue's first repeat */
};

struct outline {
    struct show *show;  /* points to the document's own nodes */
    struct lane *lanes; /* one per track */
    struct open_pattern open;
    bool is_valid;
    uint64_t revision;
};

/*
 * Rebuilds a zeroed or existing outline if the document has changed. If out of memory, keeps the
 * old one and returns false.
 */
bool outline_update(struct outline *outline, const struct document *document);
void outline_free(struct outline *outline);

/* Opens the pattern that a cue plays, or closes it if `placer` is NULL, at the next update. */
void outline_open_pattern(struct outline *outline, const struct node *placer);

/* Returns the cue of a node, and sets the index of its track; or returns NULL. */
const struct cue *outline_find_cue(const struct outline *outline, const struct node *node,
                                   size_t *track);

/* Builds only the rig, as it is in the middle of an edit. Returns NULL if memory runs out. */
struct show *outline_build_rig(const struct node *rig);

/* Reuses the pictures that a full build has read, for the colour bars. */
void outline_reuse_bitmaps(struct outline *outline, const struct show *built);

#endif
