/* The rig's LEDs at their places, glowing on a dark ground. */
#ifndef CUELIGHT_EDITOR_STAGE_STAGE_H
#define CUELIGHT_EDITOR_STAGE_STAGE_H

#include "editor/draw/painter.h"
#include "editor/stage/shine.h"

struct stage_led {
    const struct fixture *fixture; /* NULL for none */
    int pixel;
    SDL_Point centre;
    int radius;
};

void stage_paint(struct painter *painter, SDL_Rect box, const struct stage_moment *moment);

/* The LED under a point, when the stage fills `box`. */
struct stage_led stage_led_at(const struct rig *rig, SDL_Rect box, SDL_Point point);

#endif
