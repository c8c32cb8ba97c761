/*
 * Finds the cues of a track that are active in a stretch of time, in the track's own order. It is
 * a binary tree over that order, where each node knows the time that its cues span.
 */
#ifndef CUELIGHT_ENGINE_RENDER_CUE_INDEX_H
#define CUELIGHT_ENGINE_RENDER_CUE_INDEX_H

#include "engine/show/track.h"

struct cue_index {
    const struct track *track;
    struct cue_span *tree;
    size_t leaves;
};

/* False when memory runs out. */
bool cue_index_init(struct cue_index *index, const struct track *track, struct arena *arena);

/* Fills `found`, which has room for all the track's cues, and returns how many. */
size_t cue_index_find(const struct cue_index *index, int64_t first_us, int64_t last_us,
                      const struct cue **found);

#endif
