/* Draws the rig's LEDs at their positions, glowing on a dark background. */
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

/* Maps stage coordinates to pixels. */
struct stage_view {
    SDL_Rect box;
    struct point origin;
    double scale;
};

/* Returns a view that fits `area`, and the LEDs on its edges, into `box`. */
struct stage_view stage_view_of(const struct rig *rig, struct area area, SDL_Rect box);

/* Returns a view that fits exactly `area` into `box`. */
struct stage_view stage_view_showing(struct area area, SDL_Rect box);

/* These convert from stage coordinates to pixels, and back. */
SDL_Point stage_point(const struct stage_view *view, struct point at);
struct point stage_position(const struct stage_view *view, SDL_Point at);

/* Returns the position and radius of one pixel of a fixture. */
struct stage_led stage_led_of(const struct stage_view *view, const struct fixture *fixture,
                              int pixel);

/* Draws the background and the whole rig, fitted to `box`. */
void stage_paint(struct painter *painter, SDL_Rect box, const struct stage_moment *moment);

/*
 * Draws only the LEDs. `rig` may be newer than the simulated rig; its new fixtures are drawn unlit.
 */
void stage_paint_leds(struct painter *painter, const struct stage_view *view, const struct rig *rig,
                      const struct stage_moment *moment);

/* Returns a number that changes when `stage_paint_leds` would draw something else. */
uint64_t stage_leds_hash(const struct stage_view *view, const struct rig *rig,
                         const struct stage_moment *moment);

/* Returns the LED under `point`. Its `fixture` is NULL if there is none. */
struct stage_led stage_led_at(const struct rig *rig, const struct stage_view *view,
                              SDL_Point point);

#endif
