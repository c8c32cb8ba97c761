/* Colours, and their notation in show files. */
#ifndef CUELIGHT_ENGINE_DOCUMENT_COLOR_H
#define CUELIGHT_ENGINE_DOCUMENT_COLOR_H

#include "base/error.h"

/* The kinds of LED in a pixel. A colour holds levels for the first three. */
enum emitter { RED, GREEN, BLUE, AMBER, WHITE, EMITTER_COUNT, MONO = EMITTER_COUNT };

enum { COLOR_LEVELS = 3 };

struct color {
    double level[COLOR_LEVELS]; /* 0 to 1 */
};

/* Parses "#ff8000", "#f80", a CSS colour name, or a grey level from 0 to 1. */
bool color_parse(const char *text, struct color *color, struct error *error);

/* Returns the colour of an LED of this kind; white for MONO. */
struct color emitter_color(enum emitter emitter);

/* Returns a static suffix such as ", red" for a pixel or channel name; "" for MONO. */
const char *emitter_suffix(enum emitter emitter);

#endif
