/* Reads PNG, JPEG and GIF files, and draws text with font files. */
#ifndef CUELIGHT_FORMATS_PICTURE_PICTURE_FILE_H
#define CUELIGHT_FORMATS_PICTURE_PICTURE_FILE_H

#include "engine/effects/bitmap.h"

#define PICTURE_EXTENSIONS ".png .jpg .jpeg .gif"
#define FONT_EXTENSIONS ".ttf .otf .ttc .bdf .pcf .otb"

enum { MAX_PICTURE_FILE_MB = 64, MAX_CUE_PICTURE_SIDE = 1024 };

/*
 * Reads a picture upright, halved until no side exceeds `max_side`. The caller frees the bitmap,
 * even after a failure.
 */
bool picture_file_read(const char *path, int max_side, struct bitmap *bitmap, struct error *error);

/* Makes the bitmap of an image cue or a text cue. */
bitmap_reader cue_bitmap_read;

#endif
