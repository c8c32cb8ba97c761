/* A show's levels, before gamma, frame by frame. Its channels are the fixtures', in the rig's
 * order. */
#ifndef CUELIGHT_FORMATS_EXPORT_LEVEL_ROWS_H
#define CUELIGHT_FORMATS_EXPORT_LEVEL_ROWS_H

#include "engine/render/sampler.h"

struct level_rows {
    size_t width;
    struct timeline timeline;
    struct sampler *sampler;
    size_t *first_columns; /* of each fixture */
    float *duties, *levels;
    int64_t first_frame; /* of those in `levels` */
    size_t frames;
};

/* False when memory runs out; free it either way. */
bool level_rows_init(struct level_rows *rows, const struct show *show);
void level_rows_free(struct level_rows *rows);

/* `width` levels, until the next call. It is quickest for frames in order. */
const float *level_rows_at(struct level_rows *rows, int64_t frame);

#endif
