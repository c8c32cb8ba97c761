/* Converts a colour for each frame into the simplest cues that reproduce it: set, blink or keys. */
#ifndef CUELIGHT_FORMATS_IMPORT_CUE_FITTING_H
#define CUELIGHT_FORMATS_IMPORT_CUE_FITTING_H

#include "formats/import/import_model.h"

struct frame_source {
    /* Frames count from 0. Returns false if the frame is transparent. */
    bool (*paint)(const void *context, int64_t frame, struct color *color);
    const void *context;
    int64_t first_frame, count, step_us;
};

void cue_fitting_add(struct import_model *model, struct node *cues,
                     const struct frame_source *source);

#endif
