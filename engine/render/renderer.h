/* Paints shows onto a canvas. It knows pixels and time, but not devices. */
#ifndef CUELIGHT_ENGINE_RENDER_RENDERER_H
#define CUELIGHT_ENGINE_RENDER_RENDERER_H

#include "engine/effects/effect.h"
#include "engine/render/canvas.h"
#include "engine/render/timeline.h"

/*
 * One thread's scratch space and caches. Zeroed, it is ready for use. It is too large for the
 * stack, and must not be used after a show that it has painted is freed.
 */
struct renderer {
    const struct cue *held_cue; /* a blink or breath to hold, or NULL */
    enum hold hold;

    struct sample_block block;
    struct mark_cursors mark_cursors;
    struct recording_cache recording_cache;
};

/*
 * Blends the cues that light `fixture` onto the canvas. The fixture is one of the timeline's own,
 * and stands for the canvas's fixture pixel by pixel. Frames after the show's end are left alone.
 */
void render_show(struct renderer *renderer, const struct timeline *timeline,
                 const struct fixture *fixture, struct canvas *canvas);

/* The same for only some frames of the canvas, from `first_frame` on, at these times of the show.
 */
void render_show_at(struct renderer *renderer, const struct timeline *timeline,
                    const struct fixture *fixture, const struct frame_times *times,
                    size_t first_frame, struct canvas *canvas);

/* Returns true if `render_show` is certain to paint all of the pixels alike in each frame. */
bool render_is_uniform(const struct timeline *timeline, const struct fixture *fixture,
                       struct interval pixels, const struct frame_times *frames);

/* Returns false if reading a recording has failed. Those frames were painted black. */
bool renderer_check(const struct renderer *renderer, struct error *error);

#endif
