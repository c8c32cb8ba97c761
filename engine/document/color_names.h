/* The named colours of CSS. */
#ifndef CUELIGHT_ENGINE_DOCUMENT_COLOR_NAMES_H
#define CUELIGHT_ENGINE_DOCUMENT_COLOR_NAMES_H

#include <stdint.h>

struct color_name {
    const char *name;
    uint32_t rgb;
};

/* Ends with a NULL name. */
extern const struct color_name color_names[];

#endif
