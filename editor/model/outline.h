/* The document as a show, quickly: without audio, recordings or compiling, and even with errors. */
#ifndef CUELIGHT_EDITOR_MODEL_OUTLINE_H
#define CUELIGHT_EDITOR_MODEL_OUTLINE_H

#include "editor/model/document.h"

/* A track's cues in order of their starts, in rows so that those that overlap all show. */
struct lane {
    LIST_OF(struct lane_cue {
        const struct cue *cue;
        int row;
    })
    cues;
    int rows;
};

struct outline {
    struct show *show;  /* its nodes are the document's own */
    struct lane *lanes; /* one a track */
    bool is_ok;
    uint64_t revision;
};

/* Fills a zeroed or used outline. When memory runs out it is false, and keeps the old one. */
bool outline_update(struct outline *outline, const struct document *document);
void outline_free(struct outline *outline);

#endif
