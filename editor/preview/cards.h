/*
 * Cards that the preview draws over the stage: an LED's details, and the errors of a failed reload.
 */
#ifndef CUELIGHT_EDITOR_PREVIEW_CARDS_H
#define CUELIGHT_EDITOR_PREVIEW_CARDS_H

#include "editor/stage/stage.h"
#include "editor/ui/draw/font.h"

void led_card_paint(const struct fonts *fonts, SDL_Rect stage, const struct stage_moment *moment,
                    struct stage_led led);

void error_card_paint(const struct fonts *fonts, SDL_Rect stage, const struct problems *problems);

#endif
