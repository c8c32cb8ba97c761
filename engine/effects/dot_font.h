/* The built-in font. Its letters are 7 dots high and up to 5 wide, to suit small LED matrices. */
#ifndef CUELIGHT_ENGINE_EFFECTS_DOT_FONT_H
#define CUELIGHT_ENGINE_EFFECTS_DOT_FONT_H

#include "engine/effects/bitmap.h"

/* Draws the source's text in white, with each line centred. Fails if a letter is missing. */
bitmap_reader dot_font_draw;

#endif
