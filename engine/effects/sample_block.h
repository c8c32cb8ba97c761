/*
 * The unit of rendering: a few pixels over a few frames. Sample `pixel * frame_count + frame` is
 * one pixel in one frame. Each emitter has its own array, so the same flat loops serve one pixel
 * over many frames and many pixels in one frame, and the compiler can vectorise them.
 */
#ifndef CUELIGHT_ENGINE_EFFECTS_SAMPLE_BLOCK_H
#define CUELIGHT_ENGINE_EFFECTS_SAMPLE_BLOCK_H

#include "engine/rig/rig.h"

enum {
    SAMPLE_BLOCK_SIZE = 256, /* small enough that all the arrays in use fit in the L1 cache */
    SAMPLE_BLOCK_FRAMES = SAMPLE_BLOCK_SIZE, /* the maximum, reached with a single pixel */
};

struct sample_block {
    double level[EMITTER_COUNT][SAMPLE_BLOCK_SIZE];
    double opacity[SAMPLE_BLOCK_SIZE];
};

/* How an effect has filled a block. */
enum paint {
    PAINT_NOTHING,  /* every sample is transparent, and the block need not be set */
    PAINT_OPAQUE,   /* red, green and blue; `opacity` is not set */
    PAINT_ALPHA,    /* red, green, blue and `opacity` */
    PAINT_RECORDED, /* the same, plus amber and white, which replace the mixed ones */
    PAINT_MASK,     /* black with an `opacity`, which ignores the track's blend */
};

static inline void samples_fill(double *samples, size_t count, double value)
{
    for (size_t i = 0; i < count; i++) {
        samples[i] = value;
    }
}

/* Copies the first pixel's `frame_count` samples to the other pixels, up to `count` samples. */
void samples_repeat(double *samples, size_t frame_count, size_t count);

/* The same for red, green and blue. */
void block_repeat_colors(struct sample_block *block, size_t frame_count, size_t count);

/* Lets an effect skip its colours where none of them would show. */
bool block_is_transparent(const struct sample_block *block, size_t count);

/* Recorded or live levels: a byte for each sample, for each letter of a fixture's "colors". */
struct byte_block {
    uint8_t part[EMITTER_COUNT][SAMPLE_BLOCK_SIZE];
};

/* Sets every emitter's levels from the bytes. Emitters that the fixture lacks are 0. */
void paint_bytes(struct sample_block *block, size_t count, const struct fixture *fixture,
                 const struct byte_block *bytes);

#endif
