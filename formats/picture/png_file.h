/* Saves pictures as PNG files. */
#ifndef CUELIGHT_FORMATS_PICTURE_PNG_FILE_H
#define CUELIGHT_FORMATS_PICTURE_PNG_FILE_H

#include <stdint.h>

#include "base/error.h"

/* Red, green and blue bytes, row by row from the top. */
struct picture {
    int width, height;
    uint8_t *rgb;
};

bool png_file_save(const struct picture *picture, const char *path, struct error *error);

#endif
