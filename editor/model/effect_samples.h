/* A small show with one cue of each effect, for their thumbnails. Zeroed, it is not yet built. */
#ifndef CUELIGHT_EDITOR_MODEL_EFFECT_SAMPLES_H
#define CUELIGHT_EDITOR_MODEL_EFFECT_SAMPLES_H

#include "editor/model/outline.h"

enum { SAMPLE_COLUMNS = 16, SAMPLE_ROWS = 9, SAMPLE_PIXELS = SAMPLE_COLUMNS * SAMPLE_ROWS };

struct effect_samples {
    struct document document;
    struct outline outline;
    struct loudness loudness; /* made up, as is the picture */
    struct bitmap picture;
};

/* Builds the show unless it is built. Returns false if memory runs out. */
bool effect_samples_build(struct effect_samples *samples);
void effect_samples_free(struct effect_samples *samples);

/* Fills in 0xRRGGBB for each pixel, row by row. `effect` is an index for `effect_schema_at`. */
void effect_samples_paint(const struct effect_samples *samples, size_t effect, int64_t time_us,
                          uint32_t colors[SAMPLE_PIXELS]);

#endif
