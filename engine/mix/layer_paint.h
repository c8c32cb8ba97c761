/* Paints a layer, or the duties of a stream, onto a canvas. */
#ifndef CUELIGHT_ENGINE_MIX_LAYER_PAINT_H
#define CUELIGHT_ENGINE_MIX_LAYER_PAINT_H

#include "engine/mix/layer.h"
#include "engine/patch/patch.h"
#include "engine/render/renderer.h"

/* One thread's scratch space; see `struct renderer`. */
struct layer_painter {
    struct renderer renderer;
    struct frame_times times; /* in the layer's show */
    struct canvas below;
};

/* `origin_us` is the clock time of the canvas's time 0. */
void layer_paint(struct layer_painter *painter, const struct layer *layer, int64_t origin_us,
                 struct canvas *canvas);

/* Covers the canvas with the levels that give these duties. Channels outside the rows are black. */
void layer_paint_duties(struct layer_painter *painter, const struct channel_rows *duties,
                        struct canvas *canvas);

#endif
