/* A show's levels before gamma, frame by frame, for all fixture channels in the rig's order. */
#ifndef CUELIGHT_FORMATS_EXPORT_LEVEL_ROWS_H
#define CUELIGHT_FORMATS_EXPORT_LEVEL_ROWS_H

#include "engine/patch/patch.h"
#include "engine/render/renderer.h"

struct level_rows {
    size_t width; /* levels in a frame */
    struct timeline timeline;
    struct renderer *renderer;

    /* A batch of frames, rendered together. */
    float *levels;
    int64_t first_frame;
    size_t frame_count;
};

/* Returns false when memory runs out; free it either way. */
bool level_rows_init(struct level_rows *rows, const struct show *show);
void level_rows_free(struct level_rows *rows);

/* Returns `width` levels, valid until the next call. It is fastest for frames in order. */
const float *level_rows_at(struct level_rows *rows, int64_t frame);

#endif
