/* A decoded picture, animation or line of text, which can be sampled at any scale. */
#ifndef CUELIGHT_ENGINE_EFFECTS_BITMAP_H
#define CUELIGHT_ENGINE_EFFECTS_BITMAP_H

#include <stdint.h>

#include "base/error.h"
#include "engine/rig/place.h"

enum { BITMAP_ALPHA = 3, BITMAP_PARTS = 4 };
enum { MAX_BITMAP_SIDE = 65535, MAX_BITMAP_MEGAPIXELS = 64 }; /* the pixels are of all frames */

/* Zeroed, it is empty. */
struct bitmap {
    int width, height;
    size_t frame_count;
    uint8_t *rgba;         /* frame by frame, and row by row from the top; premultiplied by alpha */
    int64_t *frame_end_us; /* of each frame, from the animation's start */
    struct bitmap *half;   /* the same at half the size, or NULL */
};

/* What a bitmap is made from: a picture's file, or a text and its font's file. */
struct bitmap_source {
    const char *path; /* NULL for a text in the built-in font */
    const char *text; /* NULL for a picture */
};

/* Fills an empty bitmap, which the caller frees even after a failure. */
typedef bool bitmap_reader(struct bitmap_source source, struct bitmap *bitmap, struct error *error);

/* Fails if a bitmap of this size would be empty or exceed the limits. */
bool bitmap_check_size(int64_t width, int64_t height, size_t frame_count, struct error *error);

/* Checks the size, and allocates transparent frames. */
bool bitmap_init(struct bitmap *bitmap, int64_t width, int64_t height, size_t frame_count,
                 struct error *error);
void bitmap_free(struct bitmap *bitmap);

static inline uint8_t *bitmap_pixel(const struct bitmap *bitmap, size_t frame, int x, int y)
{
    size_t row = frame * (size_t)bitmap->height + (size_t)y;
    return bitmap->rgba + (row * (size_t)bitmap->width + (size_t)x) * BITMAP_PARTS;
}

static inline size_t bitmap_bytes(const struct bitmap *bitmap)
{
    return bitmap->frame_count * (size_t)bitmap->height * (size_t)bitmap->width * BITMAP_PARTS;
}

/* Halves the bitmap until neither side exceeds `max_side`. */
bool bitmap_shrink(struct bitmap *bitmap, int max_side, struct error *error);

/* Adds the chain of halves, which keeps `bitmap_average` fast for large areas. */
bool bitmap_add_halves(struct bitmap *bitmap, struct error *error);

/* Returns the frame that shows at `time_us`. An animation loops. */
size_t bitmap_frame_at(const struct bitmap *bitmap, int64_t time_us);

/*
 * Sets `rgba` to the premultiplied mean, from 0 to 1, of an area in which the bitmap spans 0 to 1
 * in both directions. Everything outside the bitmap is transparent.
 */
void bitmap_average(const struct bitmap *bitmap, size_t frame, struct area area,
                    double rgba[BITMAP_PARTS]);

#endif
