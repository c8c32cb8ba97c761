/* Colours as a show spells them. */
#ifndef CUELIGHT_ENGINE_DOCUMENT_COLOR_H
#define CUELIGHT_ENGINE_DOCUMENT_COLOR_H

#include "base/error.h"

/* The LEDs that a pixel can have. A colour gives levels for the first three. */
enum emitter { RED, GREEN, BLUE, AMBER, WHITE, EMITTER_COUNT, MONO = EMITTER_COUNT };

enum { COLOR_LEVELS = 3 };

struct color {
    double level[COLOR_LEVELS]; /* 0 to 1 */
};

/* "#ff8000", "#f80", a CSS name, or a grey from 0 to 1. */
bool color_parse(const char *text, struct color *color, struct error *error);

/* The colour that an LED of each kind has; white for MONO. */
struct color emitter_color(enum emitter emitter);

/* ", red", to follow the name of a pixel or a channel; empty for MONO. */
const char *emitter_suffix(enum emitter emitter);

#endif
