/* The colours of a block of pixels and frames, onto which cues and layers are blended in turn. */
#ifndef CUELIGHT_ENGINE_RENDER_CANVAS_H
#define CUELIGHT_ENGINE_RENDER_CANVAS_H

#include "engine/effects/sample_block.h"
#include "engine/show/track.h"

/* The times of consecutive frames. None is before the previous one. */
struct frame_times {
    size_t count;
    double time_us[SAMPLE_BLOCK_FRAMES];
};

/* Samples are in the order of a `struct sample_block`. */
struct canvas {
    const struct fixture *fixture;
    const struct frame_times *frames;
    int first_pixel, pixel_count;
    size_t count;    /* of samples */
    bool has_extras; /* the fixture has amber or white LEDs; without them, the rest is only RGB */
    double level[EMITTER_COUNT][SAMPLE_BLOCK_SIZE];
    bool is_recorded[SAMPLE_BLOCK_SIZE]; /* amber and white are given, and must not be mixed */
};

/* The samples of the canvas that a painted block lands on. */
struct canvas_region {
    int first_pixel, pixel_step, pixel_count; /* numbered as in the fixture */
    size_t first_frame, frame_count;          /* numbered as in the canvas */
};

/* `count` is from 1 to SAMPLE_BLOCK_FRAMES. */
void frame_times_init(struct frame_times *frames, struct frame_rate rate, int64_t first_frame,
                      size_t count);

/* Returns how many of the frames come before a time. */
size_t frame_times_before(const struct frame_times *frames, int64_t time_us);

/*
 * Starts a black canvas with as many of the pixels from `first_pixel` up to `end_pixel` as fit.
 * It keeps the pointers.
 */
void canvas_start(struct canvas *canvas, const struct fixture *fixture, int first_pixel,
                  int end_pixel, const struct frame_times *frames);

/* Blends a block onto the canvas. The block is used as scratch space. */
void canvas_blend(struct canvas *canvas, const struct canvas_region *region,
                  struct sample_block *block, enum paint paint, enum blend blend);

/* Copies the samples, for `canvas_fade_from`. */
void canvas_copy(struct canvas *copy, const struct canvas *canvas);

/* Keeps only part of what was painted since `before` was copied, by an opacity for each frame. */
void canvas_fade_from(struct canvas *canvas, const struct canvas *before, const double *opacity);

#endif
