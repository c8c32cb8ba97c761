/* The rig's LEDs at their places, glowing on a dark ground. */
#ifndef CUELIGHT_EDITOR_STAGE_STAGE_H
#define CUELIGHT_EDITOR_STAGE_STAGE_H

#include "editor/stage/pixel_color.h"
#include "editor/ui/draw/painter.h"
#include "engine/rig/layout.h"

struct stage_led {
    const struct fixture *fixture; /* NULL for none */
    int pixel;
    SDL_Point centre;
    int radius;
};

/* From the stage's units to pixels. */
struct stage_view {
    SDL_Rect box;
    struct point origin;
    double scale;
};

/* Fits an area, and the LEDs at its edges, into a box. */
struct stage_view stage_view_of(const struct rig *rig, struct area area, SDL_Rect box);
SDL_Point stage_point(const struct stage_view *view, struct point at);
struct stage_led stage_led_of(const struct stage_view *view, const struct fixture *fixture,
                              int pixel);

/* The whole rig on its ground, filling the box. */
void stage_paint(struct painter *painter, SDL_Rect box, const struct stage_moment *moment);

/* The LEDs alone. `rig` may be a later version of the moment's; what that lacks is unlit. */
void stage_paint_leds(struct painter *painter, const struct stage_view *view, const struct rig *rig,
                      const struct stage_moment *moment);

struct stage_led stage_led_at(const struct rig *rig, const struct stage_view *view,
                              SDL_Point point);

#endif
