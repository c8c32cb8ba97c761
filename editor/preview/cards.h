/*
 * Cards that the preview draws over the stage: an LED's details, and the show's errors.
 */
#ifndef CUELIGHT_EDITOR_PREVIEW_CARDS_H
#define CUELIGHT_EDITOR_PREVIEW_CARDS_H

#include "editor/stage/stage.h"
#include "editor/ui/draw/font.h"

void led_card_paint(const struct fonts *fonts, SDL_Rect stage, const struct stage_moment *moment,
                    struct stage_led led);

void error_card_paint(const struct fonts *fonts, SDL_Rect stage, struct short_string title,
                      const struct problems *problems);

#endif
