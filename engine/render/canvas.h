/* One pixel over a run of frames, as its cues are laid on top of each other. */
#ifndef CUELIGHT_ENGINE_RENDER_CANVAS_H
#define CUELIGHT_ENGINE_RENDER_CANVAS_H

#include "engine/effects/effect.h"
#include "engine/render/gamma.h"
#include "engine/show/track.h"

struct pixel_canvas {
    struct sample_block
        block; /* a frame is marked where its amber and white come from a recording */
    size_t count;
    bool has_extras; /* the pixel has an amber or a white LED */
};

void pixel_canvas_clear(struct pixel_canvas *canvas, const struct fixture *fixture, size_t count);

/* Joins frames 0 to `count - 1` of `top` to the canvas, from its frame `first` on. */
void pixel_canvas_blend(struct pixel_canvas *canvas, size_t first, size_t count,
                        const struct sample_block *top, enum paint paint, enum blend blend);

/* The same, but each frame goes only as far from what was there as `top`'s opacity says. */
void pixel_canvas_blend_alpha(struct pixel_canvas *canvas, size_t first, size_t count,
                              const struct sample_block *top, enum paint paint, enum blend blend);

/* Writes the duty of each of the pixel's channels; a frame's lie `stride` after the last one's. */
void pixel_canvas_duties(const struct pixel_canvas *canvas, const struct fixture *fixture,
                         const struct gamma_table *gamma, float *duties, size_t stride);

#endif
