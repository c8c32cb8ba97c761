/*
 * Counts the marks that a cue has passed. A cursor remembers where the last query for a cue ended,
 * so the next one costs only the marks in between.
 */
#ifndef CUELIGHT_ENGINE_EFFECTS_MARK_CURSOR_H
#define CUELIGHT_ENGINE_EFFECTS_MARK_CURSOR_H

#include "engine/effects/cue.h"
#include "engine/effects/show_context.h"

struct mark_cursor {
    const struct cue *cue;
    size_t next;    /* the first mark after the time of the last query */
    int64_t passed; /* matching marks from the cue's start to that time */
    size_t latest;  /* the last of those, if there are any */
};

/* Zeroed, it is ready for use. It must not outlive the cues that it was used with. */
struct mark_cursors {
    struct mark_cursor slots[16];
};

/*
 * Moves the cue's cursor to a time within the cue, and returns it. Only marks whose names start
 * with `prefix` match; with NULL, all do. A cue must always pass the same prefix.
 */
const struct mark_cursor *mark_cursor_seek(struct mark_cursors *cursors,
                                           const struct show_context *show, const struct cue *cue,
                                           const char *prefix, int64_t time_us);

#endif
